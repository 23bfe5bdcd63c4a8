/** The lengths of executions, computed and not sampled. It takes 13 bytes a state. */
import { explore, type Transitions } from './reachability.js';
import type { State } from './states.js';

export interface Lengths {
  /** The most moves of any execution; null if there is a cycle. */
  longest: number | null;
  /**
   * The expected moves when each step is drawn uniformly, from a uniform start. Null if an execution may never end, and
   * absent if it could not be computed.
   */
  meanMoves?: number | null;
  /** The same from the worst start. */
  worstMeanMoves?: number | null;
}

/** Iteration ends when no expectation changes by more than this share of itself. */
const TOLERANCE = 1e-13;
/** Up to this many states that can reach a cycle are solved directly, unless a few sweeps over them are enough. */
export const MAX_DIRECT = 4096;
const FEW_SWEEPS = 200;
/** More states get this many sweeps. */
export const MAX_SWEEPS = 100_000;

/** With no `maxSweeps` at all, it gives the means only if there is no cycle. */
export function measure(graph: Transitions, maxSweeps = MAX_SWEEPS): Lengths {
  const longest = new Int32Array(graph.size);
  // A state that can reach a cycle stays at NaN, since it is visited before one of its successors has a number.
  const means = new Float64Array(graph.size).fill(NaN);
  const pending: State[] = [];
  const { trapped, periodic } = explore(graph, [], (state, successors, count) => {
    for (let step = 0; step < count; step++) {
      longest[state] = Math.max(longest[state], graph.movesIn(step) + longest[successors[step]]);
    }
    means[state] = meanOf(graph, means, successors, count);
    if (Number.isNaN(means[state])) pending.push(state);
    return count === 0;
  });
  if (trapped.count > 0) return { longest: null, meanMoves: null, worstMeanMoves: null };

  if (pending.length > 0) {
    const isDirect = maxSweeps > 0 && pending.length <= MAX_DIRECT;
    if (!iterate(graph, means, pending, isDirect ? FEW_SWEEPS : maxSweeps)) {
      if (!isDirect) return { longest: null };
      solve(graph, means, pending);
    }
  }

  let [most, sum, worst] = [0, 0, 0];
  for (let start = 0; start < graph.starts; start++) {
    most = Math.max(most, longest[start]);
    sum += means[start];
    worst = Math.max(worst, means[start]);
  }
  return { longest: periodic === null ? most : null, meanMoves: sum / graph.starts, worstMeanMoves: worst };
}

/** Over shapes or labellings: the largest, but the mean of the means. One that is endless or unknown makes the whole so. */
export class LengthsTally {
  private sum: Lengths = { longest: 0, meanMoves: 0, worstMeanMoves: 0 };
  private count = 0;

  add({ longest, meanMoves, worstMeanMoves }: Lengths): void {
    type Figure = Lengths['meanMoves'];
    const join = (a: Figure, b: Figure, both: (a: number, b: number) => number): Figure =>
      a === null || b === null ? null : a === undefined || b === undefined ? undefined : both(a, b);
    const share = 1 / ++this.count;
    this.sum = {
      longest: join(this.sum.longest, longest, Math.max) ?? null,
      meanMoves: join(this.sum.meanMoves, meanMoves, (mean, next) => mean + share * (next - mean)),
      worstMeanMoves: join(this.sum.worstMeanMoves, worstMeanMoves, Math.max),
    };
  }

  get lengths(): Lengths {
    return this.sum;
  }
}

function meanOf(graph: Transitions, means: Float64Array, successors: Int32Array, count: number): number {
  let sum = 0;
  for (let step = 0; step < count; step++) sum += graph.movesIn(step) + means[successors[step]];
  return count === 0 ? 0 : sum / count;
}

/** Gauss-Seidel iteration, from below. Tells whether it settled. */
function iterate(graph: Transitions, means: Float64Array, pending: State[], sweeps: number): boolean {
  for (const state of pending) means[state] = 0;
  const successors = new Int32Array(graph.maxSteps);
  let settled = false;
  for (let sweep = 0; sweep < sweeps && !settled; sweep++) {
    settled = true;
    for (const state of pending) {
      const mean = meanOf(graph, means, successors, graph.successors(state, successors));
      if (mean - means[state] > TOLERANCE * mean) settled = false;
      means[state] = mean;
    }
  }
  return settled;
}

/**
 * Eliminates the pending states one by one. As in the method of Grassmann, Taksar and Heyman it never subtracts, so a
 * chain that is seldom left loses no precision.
 */
function solve(graph: Transitions, means: Float64Array, pending: State[]): void {
  const { length } = pending;
  const indices = new Map(pending.map((state, index) => [state, index]));
  // A row holds the chance of a step to each pending state, that of a step to any other, and the moves that are known.
  const [OUT, MOVES] = [length, length + 1];
  const successors = new Int32Array(graph.maxSteps);
  const rows = pending.map((state) => {
    const row = new Float64Array(length + 2);
    const count = graph.successors(state, successors);
    for (let step = 0; step < count; step++) {
      const index = indices.get(successors[step]);
      row[index ?? OUT] += 1 / count;
      row[MOVES] += (graph.movesIn(step) + (index === undefined ? means[successors[step]] : 0)) / count;
    }
    return row;
  });

  rows.forEach((row, i) => {
    const onward = row.subarray(i + 1, MOVES).reduce((sum, chance) => sum + chance);
    const columns = [];
    for (let j = i + 1; j <= MOVES; j++) if ((row[j] /= onward) > 0) columns.push(j);
    for (const later of rows.slice(i + 1)) if (later[i] > 0) for (const j of columns) later[j] += later[i] * row[j];
  });
  for (let i = length - 1; i >= 0; i--) {
    let mean = rows[i][MOVES];
    for (let j = i + 1; j < length; j++) mean += rows[i][j] * means[pending[j]];
    means[pending[i]] = mean;
  }
}
