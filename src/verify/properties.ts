/** The properties that `verify` checks, on one labelled shape. src/program/theory.ts names them. */
import { NONE } from '../graph/shape.js';
import { meetsGoal, type Program } from '../program/program.js';
import type { Claim, Constraint, Flaw } from '../program/theory.js';
import type { Convergence } from './convergence.js';
import { ConstrainedStates } from './decision-diagram.js';
import { fairComponents } from './end-components.js';
import type { Fairness } from './fairness.js';
import { explore, Found } from './reachability.js';
import type { StateSpace } from './state-space.js';
import type { State } from './states.js';
import { Steps, type Arc } from './steps.js';

const EXECUTIONS = { strong: 'strongly fair execution', weak: 'weakly fair execution', none: 'execution' };

export function claimsOf({ theory, silent }: Program, fairness: Fairness): [Flaw, Claim][] {
  return (Object.entries(theory.claims) as [Flaw, Claim][]).map(([flaw, claim]) => {
    if (flaw !== 'trapped' || fairness === 'gouda') return [flaw, claim];
    const statement = `every ${EXECUTIONS[fairness]} reaches a ${silent ? 'final' : 'legitimate'} configuration`;
    return ['diverges', { property: 'converges', statement }];
  });
}

/** The configurations that have a flaw. A cycle shows it, if the first of them alone does not. */
export type Evidence = Pick<Found, 'count' | 'first'> & { cycle?: () => Arc[] };

export interface LabellingResult {
  configurations: number;
  valid: number;
  trapped: number;
  /** Those that refute a claim. */
  flaws: Partial<Record<Flaw, Evidence>>;
  /** A state on a cycle that has not converged. */
  periodic: State | null;
  /** A state that is legitimate and final. */
  halt: State | null;
}

/** `count` is called for each state that is visited. */
export function checkProperties(
  space: StateSpace,
  graph: Convergence,
  fairness: Fairness,
  count: () => void,
): LabellingResult {
  const { program } = space.moves.swarm;
  const { target } = program.theory;
  // Valid configurations are found first if they are the targets, and otherwise among the final ones as those are met.
  const { targets, validNotFinal, notOneLeader } = validStates(space);
  const stuck = new Found();
  let valid = targets.size;
  const { trapped, periodic, reachesCycle } = explore(graph, targets, (state, steps) => {
    count();
    if (steps.count > 0) return false;
    if (target === 'final' && meetsGoal(space.swarm(state).judge())) valid++;
    else if (graph.isLegitimate?.(state)) return true;
    else if (!targets.has(state)) stuck.add(state);
    return target === 'final';
  });
  const { legitimate, unclosed, halts } = closureOf(space, graph);

  const fair = fairness === 'gouda' || periodic === null ? null : fairComponents(graph, reachesCycle, fairness);
  // An execution that ends outside the legitimate configurations is fair in every sense.
  const ended = target === 'legitimate' ? stuck : new Found();
  const shown = ended.count > 0 || !fair ? ended : { ...fair.found, cycle: fair.cycle };
  const diverges = { ...shown, count: ended.count + (fair?.found.count ?? 0) };

  const found: Record<Flaw, Evidence> = { stuck, validNotFinal, notOneLeader, trapped, diverges, unclosed };
  const flaws = claimsOf(program, fairness).flatMap(([flaw]) =>
    found[flaw].count > 0 ? [[flaw, found[flaw]] as const] : [],
  );
  return {
    configurations: space.size,
    valid: valid + legitimate,
    trapped: trapped.count,
    flaws: Object.fromEntries(flaws),
    periodic,
    halt: halts.first,
  };
}

/** None unless they are the theory's targets. */
function validStates(space: StateSpace): { targets: Set<State>; validNotFinal: Found; notOneLeader: Found } {
  const { target, candidates } = space.moves.swarm.program.theory;
  const [targets, validNotFinal, notOneLeader, steps] = [new Set<State>(), new Found(), new Found(), new Steps()];
  for (const state of target === 'valid' ? meeting(space, candidates!) : []) {
    const { broken, leaders } = space.swarm(state).judge();
    if (broken > 0) continue;
    targets.add(state);
    if (space.steps(state, steps) > 0) validNotFinal.add(state);
    if (leaders?.length !== 1) notOneLeader.add(state);
  }
  return { targets, validNotFinal, notOneLeader };
}

function closureOf(space: StateSpace, graph: Convergence): { legitimate: number; unclosed: Found; halts: Found } {
  const closure = { legitimate: 0, unclosed: new Found(), halts: new Found() };
  if (!graph.isLegitimate) return closure;
  const steps = new Steps();
  for (let state = 0; state < space.size; state++) {
    if (!graph.isLegitimate(state)) continue;
    closure.legitimate++;
    const count = space.steps(state, steps);
    if (count === 0) closure.halts.add(state);
    if (steps.to.subarray(0, count).some((to) => !graph.isLegitimate!(to))) closure.unclosed.add(state);
  }
  return closure;
}

function* meeting(space: StateSpace, constraint: Constraint): Generator<State> {
  const some = new ConstrainedStates(space.moves, constraint);
  for (let one = 0; one < some.size; one++) {
    const state = space.states.find(some.read(one));
    if (state !== NONE) yield state;
  }
}
