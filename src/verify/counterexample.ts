/** From a configuration with a flaw to an execution that shows it. */
import { plural } from '../base/quantities.js';
import type { ConfigurationFile } from '../graph/configuration.js';
import type { Flaw } from '../program/theory.js';
import type { Found } from './reachability.js';
import { endOfWalk, pathBetween, shortestCycle } from './shortest-paths.js';
import type { StateSpace } from './state-space.js';
import type { State } from './states.js';
import { outcomeOf, startOf, type Witness } from './witness.js';

export interface Counterexample {
  /** The number of configurations with this flaw. */
  count: number;
  example: ConfigurationFile;
  /** What the algorithm's checker says of the example. */
  complaints: string[];
  witness: Witness;
}

/** What is said of a configuration with each flaw, besides the execution that shows it. */
const COMPLAINTS: Record<Flaw, (space: StateSpace, state: State) => string[]> = {
  stuck: complaintsOf,
  notOneLeader: complaintsOf,
  validNotFinal: () => [],
  trapped: () => [],
};

export function counterexampleOf(space: StateSpace, flaw: Flaw, { count, first }: Found): Counterexample {
  const example = startOf(space.swarm(first!));
  const complaints = COMPLAINTS[flaw](space, first!);
  return { count, example, complaints, witness: witnessFrom(space, first!) };
}

/** Once round a shortest cycle through this state. */
export function cycleThrough(space: StateSpace, state: State): Witness {
  return witnessOf(space, [state, ...shortestCycle(space, state)], 0);
}

function complaintsOf(space: StateSpace, state: State): string[] {
  const { program } = space.moves.swarm;
  const { violations, leaders } = space.swarm(state).judge(1);
  if (violations.length > 0) return violations.map(({ rule, message }) => `${rule}: ${message}`);
  return [`which has ${plural(leaders!.length, program.theory.leader)}`];
}

/** A shortest way from a start to this state, and on from there to a final state or once round a cycle. */
function witnessFrom(space: StateSpace, state: State): Witness {
  const end = endOfWalk(space, state);
  // A run repeats the whole script. If the target is `valid`, a trap may hold final states, which its first part could then lead to.
  const startsAnywhere =
    space.starts === space.size || (!end.final && space.moves.swarm.program.theory.target === 'valid');
  const first = !startsAnywhere ? 0 : end.final ? state : end.state;
  const via = startsAnywhere ? first : state;
  const path = [first, ...pathBetween(space, first, via), ...pathBetween(space, via, end.state)];
  if (end.final) return witnessOf(space, path, null);
  return witnessOf(space, [...path, ...shortestCycle(space, end.state)], path.length - 1);
}

function witnessOf(space: StateSpace, path: State[], cycleFrom: number | null): Witness {
  return {
    start: startOf(space.swarm(path[0])),
    steps: path.slice(1).map((state, i) => space.movers(path[i], state)),
    cycleFrom,
    outcome: cycleFrom === null ? outcomeOf(space.swarm(path.at(-1)!)) : 'livelock',
  };
}
