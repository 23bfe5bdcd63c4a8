import { InputError, quote } from '../base/errors.js';
import { parseInteger } from '../base/quantities.js';
import { MAX_RUNS, type Plan } from './plan.js';

/** Every `step`th run of a sweep, from the run `first`, which counts from 0. */
export interface Shard {
  first: number;
  step: number;
}

export const WHOLE: Shard = { first: 0, step: 1 };

export function parseShard(text: string): Shard {
  const [, number, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? [];
  if (number === undefined) throw new InputError(`${quote(text)} is not I/N; write 3/16 for the third of 16 shards`);
  const step = parseInteger(count, 1, MAX_RUNS);
  if (Number(number) < 1 || Number(number) > step) {
    throw new InputError(`there is no shard ${quote(text)}; they go from 1/${step} to ${step}/${step}`);
  }
  return { first: Number(number) - 1, step };
}

export function formatShard({ first, step }: Shard): string {
  return `${first + 1}/${step}`;
}

/** None, if the sweep has fewer runs than the shard's number. */
export function runsOf(plan: Plan, { first, step }: Shard): number[] {
  return Array.from({ length: Math.max(0, Math.ceil((plan.runs - first) / step)) }, (_, i) => first + i * step);
}
