import { roundMs } from '../base/quantities.js';
import type { Name } from '../graph/name.js';
import { NONE, type ParameterValues } from '../graph/shape.js';
import type { Execution } from './execution.js';
import type { Outcome } from './outcome.js';
import type { Recovery } from './recoveries.js';

export const RUNTIMES = ['processes', 'virtual', 'atomic'] as const;
export type Runtime = (typeof RUNTIMES)[number];

/** How a run ended. docs/formats.md defines each count. */
export interface Result<At = Name> {
  format: 1;
  outcome: Outcome;
  /** The algorithm's name. */
  algorithm: string;
  /** A digest of the algorithm's source; null for a built-in one. */
  fingerprint: string | null;
  /** Only if the algorithm has any. */
  parameters?: ParameterValues;
  /** Only if the algorithm assumes one. */
  root?: At;
  /** Null unless the outcome is `elected`, or `stabilised` with a leader. */
  leader: At | null;
  size: number;
  components: number;
  holes: number;
  seed: number;
  runtime: Runtime;
  hosts: number;
  /** Those that reached their write, the ones that confirm a verdict included. */
  activations: number;
  moves: number;
  /** Moves that changed a variable, and not only the view. In the election, the variables are the links. */
  linkMoves: number;
  rounds: number;
  /** Reads and replies sent between particles. */
  messages: number;
  staleReads: number;
  /** Activations that ended with no write. */
  abandoned: number;
  /**
   * How often an activation in flight broke a configuration in which no particle was activable; or if the algorithm
   * never stops, how often a step left the legitimate configurations.
   */
  relapses: number;
  /** Half the mean round trip of a read, as measured. */
  meanDelayMs: number;
  /** The mean of the swarm-wide delay that was last asked for. */
  askedDelayMs: number;
  /** How many times the swarm's clock was slowed. All durations are in the swarm's time. */
  dilation: number;
  /**
   * Whether the machine added to an activation, on average, at most 10% of the shortest delay or wait asked for. Null if
   * there was no delay and no fixed wait.
   */
  faithful: boolean | null;
  elapsedMs: number;
  /** The time of the last move, so without the confirmation. If `legitimate`, the time since which that has held. */
  stableMs: number;
  /** These three are only for an algorithm that never stops. It is not legitimate while a particle is down or cut off. */
  legitimate?: boolean;
  /** The moves, and the rounds begun, before the present legitimate stretch; null if there is none. */
  stableMoves?: number | null;
  stableRounds?: number | null;
  recoveries: Recovery[];
  /** The outcome in plain words. */
  explanation: string;
}

/** The result so far. */
export type Status = Omit<Result, 'outcome'> & { outcome: Outcome | 'starting' | 'running' };

/** The share of the shortest duration asked for that the machine may add to an activation, in a faithful run. */
const FAITHFUL_SHARE = 0.1;

export const UNFAITHFUL = `added over ${100 * FAITHFUL_SHARE}% of the shortest delay or wait to the average activation`;

/** What to tell the user of a run that was not faithful; otherwise null. */
export function unfaithful({ faithful, dilation }: Status): string | null {
  if (faithful !== false) return null;
  return (
    `Timers and sockets ${UNFAITHFUL}, so these numbers partly measure this machine. ` +
    `Pass --dilate ${dilation > 1 ? `with more than ${dilation}` : 'auto'}, or --runtime virtual.`
  );
}

/** What a result holds that the execution does not know. `shortestMs` is Infinity if no duration was asked for. */
export type Circumstances = { shortestMs: number; mostRecoveries?: number } & Pick<
  Status,
  'outcome' | 'leader' | 'seed' | 'runtime' | 'hosts' | 'askedDelayMs' | 'dilation' | 'elapsedMs' | 'explanation'
>;

export function resultOf(execution: Execution, circumstances: Circumstances): Status {
  const { outcome, leader, askedDelayMs, shortestMs, mostRecoveries, elapsedMs, explanation, ...setting } =
    circumstances;
  const { swarm, counts, traffic, topology } = execution;
  const { root } = swarm;
  const { parameters } = swarm.program.layout.setting;
  const moment = execution.moment(elapsedMs);
  const since = moment.legitimateSince;
  return {
    format: 1,
    outcome,
    leader: outcome === 'stabilised' ? execution.leader : leader,
    algorithm: swarm.program.name,
    fingerprint: swarm.program.fingerprint,
    ...(parameters && { parameters }),
    ...(root !== NONE && { root: swarm.name(root) }),
    size: swarm.size,
    components: topology.components,
    holes: topology.holes,
    ...setting,
    ...counts,
    rounds: execution.activity.rounds,
    messages: traffic.messages,
    meanDelayMs: traffic.roundTrips > 0 ? roundMs(traffic.roundTripMs / traffic.roundTrips / 2) : 0,
    askedDelayMs: roundMs(askedDelayMs),
    faithful:
      shortestMs === Infinity
        ? null
        : execution.overheadMs <= FAITHFUL_SHARE * shortestMs * Math.max(1, counts.activations),
    elapsedMs,
    stableMs: since?.ms ?? execution.lastMoveMs,
    ...(since !== undefined && {
      legitimate: since !== null,
      stableMoves: since && since.moves,
      stableRounds: since && since.rounds,
    }),
    recoveries: execution.recoveries.list(moment, mostRecoveries),
    explanation,
  };
}
