import { roundMs } from '../base/quantities.js';
import type { Name } from '../graph/name.js';

/** A swarm that serves for months must not grow, so only the latest faults are kept. A trace has them all. */
const MAX_RECOVERIES = 10_000;

/** What it took to settle again after one fault. */
export interface Recovery {
  fault: string;
  /** When the fault came, counted from the start of the run. */
  atMs: number;
  /** If false, the swarm had not settled again, and the counts are those so far. */
  settled: boolean;
  /** These two leave out the observation of an algorithm that never stops. */
  moves: number;
  rounds: number;
  elapsedMs: number;
  /** From the fault to the last move, so without the confirmation; 0 if no move followed. */
  stableMs: number;
  /** Only if the algorithm never stops. All three count up to when it became legitimate; null if it has not. */
  stableMoves?: number | null;
  stableRounds?: number | null;
  /** Null if the swarm had no leader before the fault, or has not settled since. */
  leaderChanged: boolean | null;
}

/** A place in an execution. */
export interface Mark {
  ms: number;
  moves: number;
  rounds: number;
}

export interface Moment extends Mark {
  lastMoveMs: number;
  /** Only for an algorithm that never stops: since when it has been legitimate, or null. */
  legitimateSince?: Mark | null;
}

/** For each fault, what it took until the swarm next settled. */
export class Recoveries {
  /** The leader when the swarm last settled. */
  leader: Name | null = null;
  private closed: Recovery[] = [];
  private open: { fault: string; atMs: number; from: Mark }[] = [];

  fault(fault: string, from: Moment): void {
    if (this.open.push({ fault, atMs: from.ms, from }) > MAX_RECOVERIES) this.open.shift();
  }

  /** Those that are open leave out what came before this. */
  countFrom(mark: Mark): void {
    for (const recovery of this.open) recovery.from = mark;
  }

  settle(leader: Name | null, now: Moment): void {
    const leaderChanged = this.leader === null ? null : leader === null || String(this.leader) !== String(leader);
    const done = this.list(now).map((entry) => (entry.settled ? entry : { ...entry, settled: true, leaderChanged }));
    this.closed = done.slice(-MAX_RECOVERIES);
    this.open = [];
    this.leader = leader;
  }

  get count(): number {
    return this.closed.length + this.open.length;
  }

  /** The latest `most`, oldest first. */
  list(now: Moment, most = Infinity): Recovery[] {
    const first = Math.max(0, this.count - most);
    const open = this.open.slice(Math.max(0, first - this.closed.length)).map(({ fault, atMs, from }) => ({
      fault,
      atMs,
      settled: false,
      moves: now.moves - from.moves,
      rounds: now.rounds - from.rounds,
      elapsedMs: roundMs(now.ms - from.ms),
      stableMs: now.moves > from.moves ? roundMs(now.lastMoveMs - from.ms) : 0,
      ...untilLegitimate(from, now),
      leaderChanged: null,
    }));
    return [...this.closed.slice(first), ...open];
  }
}

function untilLegitimate(from: Mark, { legitimateSince: since }: Moment): Partial<Recovery> {
  if (!since) return since === null ? { stableMoves: null, stableRounds: null } : {};
  const moves = Math.max(0, since.moves - from.moves);
  const rounds = moves > 0 ? since.rounds - from.rounds : 0;
  return {
    moves,
    rounds,
    stableMs: moves > 0 ? roundMs(since.ms - from.ms) : 0,
    stableMoves: moves,
    stableRounds: rounds,
  };
}
