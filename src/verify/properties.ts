/** The properties that `verify` checks, on one labelled shape. src/program/theory.ts names them. */
import { NONE } from '../graph/shape.js';
import type { Program } from '../program/program.js';
import type { Claim, Constraint, Flaw } from '../program/theory.js';
import { ConstrainedStates } from './decision-diagram.js';
import { explore, Found } from './reachability.js';
import type { StateSpace } from './state-space.js';
import type { State } from './states.js';

export function claimsOf({ theory }: Program): [Flaw, Claim][] {
  return Object.entries(theory.claims) as [Flaw, Claim][];
}

export interface LabellingResult {
  configurations: number;
  valid: number;
  /** Of each flaw that it has, the configurations that have it. */
  flaws: Partial<Record<Flaw, Found>>;
  periodic: State | null;
}

/** `count` is called for each state that is visited. */
export function checkProperties(space: StateSpace, count: () => void): LabellingResult {
  const { program } = space.moves.swarm;
  const { target, candidates } = program.theory;
  const [stuck, validNotFinal, notOneLeader] = [new Found(), new Found(), new Found()];

  // Valid configurations are found first if they are the targets, and otherwise among the final ones as those are met.
  const targets = new Set<State>();
  const successors = new Int32Array(space.maxSteps);
  for (const state of target === 'valid' ? meeting(space, candidates!) : []) {
    const { broken, leaders } = space.swarm(state).judge();
    if (broken > 0) continue;
    targets.add(state);
    if (space.successors(state, successors) > 0) validNotFinal.add(state);
    if (leaders?.length !== 1) notOneLeader.add(state);
  }
  let valid = targets.size;
  const isValid = (state: State): boolean => {
    if (target === 'valid') return targets.has(state);
    const { broken, leaders } = space.swarm(state).judge();
    const meetsGoal = broken === 0 && (leaders?.length ?? 1) === 1;
    if (meetsGoal) valid++;
    return meetsGoal;
  };

  const { trapped, periodic } = explore(space, targets, (state, _, steps) => {
    count();
    if (steps > 0) return false;
    if (!isValid(state)) stuck.add(state);
    return target === 'final';
  });
  const found: Record<Flaw, Found> = { stuck, validNotFinal, notOneLeader, trapped };
  const flaws = Object.entries(found).filter(([, { count }]) => count > 0);
  return { configurations: space.size, valid, flaws: Object.fromEntries(flaws), periodic };
}

function* meeting(space: StateSpace, constraint: Constraint): Generator<State> {
  const some = new ConstrainedStates(space.moves, constraint);
  for (let one = 0; one < some.size; one++) {
    const state = space.states.find(some.read(one));
    if (state !== NONE) yield state;
  }
}
