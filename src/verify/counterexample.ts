/** From a configuration with a flaw to an execution that shows it. */
import { plural } from '../base/quantities.js';
import type { ConfigurationFile } from '../graph/configuration.js';
import type { Flaw } from '../program/theory.js';
import type { Convergence } from './convergence.js';
import type { Evidence } from './properties.js';
import { endOfWalk, pathBetween, shortestCycle, shortestPath } from './shortest-paths.js';
import type { StateSpace } from './state-space.js';
import type { State } from './states.js';
import type { Arc } from './steps.js';
import { cutOff, outcomeOf, startOf, type Witness } from './witness.js';

export interface Counterexample {
  /** The number of configurations with this flaw. */
  count: number;
  example: ConfigurationFile;
  /** What the algorithm's checker says of the example, or of where it leads. */
  complaints: string[];
  witness: Witness;
}

export function counterexampleOf(
  space: StateSpace,
  graph: Convergence,
  flaw: Flaw,
  evidence: Evidence,
): Counterexample {
  const { count, first } = evidence;
  const exampleOf = (state: State): ConfigurationFile => startOf(space.swarm(state));
  if (flaw === 'unclosed') return { count, example: exampleOf(first!), ...leaving(space, graph, first!) };
  const cycle = evidence.cycle?.();
  const state = cycle?.at(-1)!.to ?? first!;
  const isJudged = flaw === 'stuck' || flaw === 'notOneLeader' || !space.moves.swarm.program.silent;
  return {
    count,
    example: exampleOf(state),
    complaints: isJudged ? complaintsOf(space, state) : [],
    witness: cycle ? lasso(space, graph, cycle) : witnessFrom(space, graph, state),
  };
}

/** Once round a shortest cycle through this state. */
export function cycleThrough(space: StateSpace, graph: Convergence, state: State): Witness {
  return witnessOf(space, state, shortestCycle(graph, state), 0);
}

function complaintsOf(space: StateSpace, state: State): string[] {
  const { program } = space.moves.swarm;
  const { violations, leaders } = space.swarm(state).judge(1);
  if (violations.length > 0) return violations.map(({ rule, message }) => `${rule}: ${message}`);
  return [`which has ${plural(leaders!.length, program.theory.leader)}`];
}

/** The nearest start from which to come to this state: itself, or the blank one. */
function startFor(space: StateSpace, state: State): State {
  return space.starts === space.size ? state : 0;
}

/** A shortest way from a start to this state, and on from there to a final state or once round a cycle. */
function witnessFrom(space: StateSpace, graph: Convergence, state: State): Witness {
  const end = endOfWalk(graph, state);
  // If the target is `valid`, a trap may hold final states. Its witness is then only the cycle.
  const startsAnywhere =
    space.starts === space.size || (!end.final && space.moves.swarm.program.theory.target === 'valid');
  const first = !startsAnywhere ? 0 : end.final ? state : end.state;
  const via = startsAnywhere ? first : state;
  const path = [...pathBetween(graph, first, via), ...pathBetween(graph, via, end.state)];
  if (end.final) return witnessOf(space, first, path, null);
  return witnessOf(space, first, [...path, ...shortestCycle(graph, end.state)], path.length);
}

/** A shortest way from a start to any state of the cycle, and once round it from there. */
function lasso(space: StateSpace, graph: Convergence, cycle: Arc[]): Witness {
  const places = new Map(cycle.map(({ to }, index) => [to, index + 1]));
  const first = startFor(space, cycle.at(-1)!.to);
  const path = places.has(first) ? [] : shortestPath(graph, first, (to) => places.has(to))!;
  const place = places.get(path.at(-1)?.to ?? first)!;
  return witnessOf(space, first, [...path, ...cycle.slice(place), ...cycle.slice(0, place)], path.length);
}

/** A shortest way from a start to this legitimate state, and the step from it to one that is not. */
function leaving(space: StateSpace, graph: Convergence, state: State): Pick<Counterexample, 'complaints' | 'witness'> {
  const first = startFor(space, state);
  const [last] = shortestPath(space, state, (to) => !graph.isLegitimate!(to))!;
  const path = [...pathBetween(space, first, state), last];
  const moves = path.reduce((sum, { to }, i) => sum + space.movesBetween(path[i - 1]?.to ?? first, to), 0);
  const witness = { ...witnessOf(space, first, path, null), ...cutOff(space.swarm(last.to), moves) };
  return { complaints: complaintsOf(space, last.to).map((words) => `then ${words.replace(/^which/, 'it')}`), witness };
}

function witnessOf(space: StateSpace, first: State, path: Arc[], cycleFrom: number | null): Witness {
  return {
    start: startOf(space.swarm(first)),
    steps: path.map((arc, i) => space.activationsOf(path[i - 1]?.to ?? first, arc)),
    cycleFrom,
    outcome: cycleFrom === null ? outcomeOf(space.swarm(path.at(-1)?.to ?? first)) : 'livelock',
  };
}
