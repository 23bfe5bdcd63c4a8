/** Searches a shape that is too large to enumerate. Its budget is cut into attempts, whatever the number of threads. */
import type { Program } from '../program/program.js';
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import type { Pool } from '../threads/task.js';
import type { Witness } from '../verify/witness.js';
import type { Attempt, AttemptJob, Query } from './attempt.js';

export const DEFAULT_BUDGET = 20_000_000;
const MAX_PARTICLES = 2000;

/** An attempt takes this many steps, or more on a large shape or for a large budget. */
const LEAST_STEPS = 250_000;
const STEPS_PER_PAIR = 300;

export interface Search extends Attempt {
  interrupted: boolean;
}

export function requireSearchable(size: number): void {
  if (size <= MAX_PARTICLES) return;
  throw new InputError(`it has ${formatCount(size)} particles; the limit is ${formatCount(MAX_PARTICLES)}`);
}

export type AttemptPool = Pool<AttemptJob, Attempt, Attempt>;

/** `report` gets the search so far. */
export async function search(
  program: Program,
  query: Query,
  budget: number,
  pool: AttemptPool,
  report?: (sofar: Attempt) => void,
): Promise<Search> {
  const { length: size } = query.outline.particles;
  // A fair cycle activates everyone, so all its configurations are tidy.
  const starts = program.theory.tidy && query.fairness !== 'none' && query.starts === 'all' ? 'tidy' : query.starts;
  const share = Math.max(LEAST_STEPS, Math.min(STEPS_PER_PAIR * size ** 2, Math.ceil(budget / 16)));
  function* jobs(): Generator<AttemptJob> {
    for (let index = 0; index * share < budget; index++) {
      yield { ...query, starts, index, steps: Math.min(share, budget - index * share) };
    }
  }

  const add = (sum: Attempt, one: Attempt): Attempt => ({
    steps: sum.steps + one.steps,
    best: one.best && (!sum.best || isBetter(query, one.best, sum.best)) ? one.best : sum.best,
    circled: sum.circled || one.circled,
  });
  let finished: Attempt = { steps: 0, best: null, circled: false };
  let count = 0;
  // What unfinished attempts have reported depends on timing, so it counts only if the search is interrupted.
  const partial = new Map<number, Attempt>();
  const sofar = (): Attempt => [...partial.values()].reduce(add, finished);
  const hear = (note: Attempt, index: number): void => {
    partial.set(index, note);
    report?.(sofar());
  };
  for await (const result of pool.perform(jobs(), hear)) {
    partial.delete(count++);
    finished = add(finished, result);
    if (finished.best && query.goal === 'cycle' && !query.shrink) return { ...finished, interrupted: false };
    report?.(sofar());
  }
  return { ...sofar(), interrupted: count * share < budget };
}

function isBetter({ goal }: Query, one: Witness, other: Witness): boolean {
  const longer = one.steps.length - other.steps.length;
  return goal === 'moves' ? longer > 0 : (one.start.particles.length - other.start.particles.length || longer) < 0;
}
