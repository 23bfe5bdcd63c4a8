/** The lengths of executions, computed and not sampled. It takes 13 bytes a state. */
import type { Convergence } from './convergence.js';
import { explore } from './reachability.js';
import type { State } from './states.js';
import { Steps } from './steps.js';

/** In moves, or in steps of the daemon. */
export interface Length {
  /** Of any execution; null if there is no bound, or if one ends and has not converged. */
  longest: number | null;
  /**
   * The expectation when each choice of the daemon is drawn uniformly, from a uniform start. Null if an execution may
   * never converge, and absent if it could not be computed.
   */
  mean?: number | null;
  /** The same from the worst start. */
  worstMean?: number | null;
}

export type Unit = 'moves' | 'steps';

/** Iteration ends when no expectation changes by more than this share of itself. */
const TOLERANCE = 1e-13;
/** Up to this many states that can reach a cycle are solved directly, unless a few sweeps over them are enough. */
export const MAX_DIRECT = 4096;
const FEW_SWEEPS = 200;
/** More states get this many sweeps. */
export const MAX_SWEEPS = 100_000;

/** With no `maxSweeps` at all, it gives the means only if there is no cycle. */
export function measure(graph: Convergence, unit: Unit, maxSweeps = MAX_SWEEPS): Length {
  const longest = new Int32Array(graph.size);
  // A state that can reach a cycle stays at NaN, since it is visited before one of its successors has a number.
  const means = new Float64Array(graph.size).fill(NaN);
  const pending: State[] = [];
  /** Whether a step of some length may leave all as it is. */
  let repeats = false;
  const { trapped, periodic } = explore(graph, [], (state, steps) => {
    for (let step = 0; step < steps.count; step++) {
      if (steps.to[step] === state) repeats ||= unit === 'steps';
      else longest[state] = Math.max(longest[state], lengthOf(steps, step, unit) + longest[steps.to[step]]);
    }
    means[state] = meanOf(state, steps, unit, means);
    if (Number.isNaN(means[state])) pending.push(state);
    return steps.count === 0 && (graph.isLegitimate?.(state) ?? true);
  });
  if (trapped.count > 0) return { longest: null, mean: null, worstMean: null };

  if (pending.length > 0) {
    const isDirect = maxSweeps > 0 && pending.length <= MAX_DIRECT;
    if (!iterate(graph, unit, means, pending, isDirect ? FEW_SWEEPS : maxSweeps)) {
      if (!isDirect) return { longest: null };
      solve(graph, unit, means, pending);
    }
  }

  let [most, sum, worst] = [0, 0, 0];
  for (let start = 0; start < graph.starts; start++) {
    most = Math.max(most, longest[start]);
    sum += means[start];
    worst = Math.max(worst, means[start]);
  }
  return { longest: periodic === null && !repeats ? most : null, mean: sum / graph.starts, worstMean: worst };
}

/** Over shapes or labellings: the largest, but the mean of the means. One that is endless or unknown makes the whole so. */
export class LengthTally {
  length: Length = { longest: 0, mean: 0, worstMean: 0 };
  private count = 0;

  add({ longest, mean, worstMean }: Length): void {
    type Figure = Length['mean'];
    const join = (a: Figure, b: Figure, both: (a: number, b: number) => number): Figure =>
      a === null || b === null ? null : a === undefined || b === undefined ? undefined : both(a, b);
    const share = 1 / ++this.count;
    this.length = {
      longest: join(this.length.longest, longest, Math.max) ?? null,
      mean: join(this.length.mean, mean, (sofar, next) => sofar + share * (next - sofar)),
      worstMean: join(this.length.worstMean, worstMean, Math.max),
    };
  }
}

function lengthOf(steps: Steps, step: number, unit: Unit): number {
  return unit === 'steps' ? 1 : steps.movesIn(step);
}

/** The steps that leave the state as it is are solved for. */
function meanOf(state: State, steps: Steps, unit: Unit, means: Float64Array): number {
  let [sum, leaving] = [0, 0];
  for (let step = 0; step < steps.count; step++) {
    const stays = steps.to[step] === state;
    sum += steps.chanceOf(step) * (lengthOf(steps, step, unit) + (stays ? 0 : means[steps.to[step]]));
    if (!stays) leaving += steps.chanceOf(step);
  }
  return steps.count === 0 ? 0 : sum / leaving;
}

/** Gauss-Seidel iteration, from below. Tells whether it settled. */
function iterate(graph: Convergence, unit: Unit, means: Float64Array, pending: State[], sweeps: number): boolean {
  for (const state of pending) means[state] = 0;
  const steps = new Steps();
  let settled = false;
  for (let sweep = 0; sweep < sweeps && !settled; sweep++) {
    settled = true;
    for (const state of pending) {
      graph.steps(state, steps);
      const mean = meanOf(state, steps, unit, means);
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
function solve(graph: Convergence, unit: Unit, means: Float64Array, pending: State[]): void {
  const { length } = pending;
  const indices = new Map(pending.map((state, index) => [state, index]));
  // A row holds the chance of a step to each pending state, that of a step to any other, and the length that is known.
  // Its scale does not matter, since it is divided by its chance of going onward.
  const [OUT, KNOWN] = [length, length + 1];
  const steps = new Steps();
  const rows = pending.map((state) => {
    const row = new Float64Array(length + 2);
    const count = graph.steps(state, steps);
    for (let step = 0; step < count; step++) {
      const [index, chance] = [indices.get(steps.to[step]), steps.chanceOf(step)];
      row[index ?? OUT] += chance / count;
      row[KNOWN] +=
        (chance * (lengthOf(steps, step, unit) + (index === undefined ? means[steps.to[step]] : 0))) / count;
    }
    return row;
  });

  rows.forEach((row, i) => {
    const onward = row.subarray(i + 1, KNOWN).reduce((sum, chance) => sum + chance);
    const columns = [];
    for (let j = i + 1; j <= KNOWN; j++) if ((row[j] /= onward) > 0) columns.push(j);
    for (const later of rows.slice(i + 1)) if (later[i] > 0) for (const j of columns) later[j] += later[i] * row[j];
  });
  for (let i = length - 1; i >= 0; i--) {
    let mean = rows[i][KNOWN];
    for (let j = i + 1; j < length; j++) mean += rows[i][j] * means[pending[j]];
    means[pending[i]] = mean;
  }
}
