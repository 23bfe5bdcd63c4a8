/** The files of a sweep's shards. No column says which shard a file is: its first two rows do. */
import { identityOf, isDevice } from '../base/output-file.js';
import { formatCount, plural } from '../base/quantities.js';
import { misplaced, readCsv, type StoredRow } from './csv-reader.js';
import type { Plan } from './plan.js';
import { Refusal } from './refusal.js';
import { formatShard, runsOf } from './shard.js';

export interface Part {
  path: string;
  rows: number;
  /** Unknown if it has no row. */
  first?: number;
  /** Unknown unless it has two. */
  step?: number;
}

/** Throws a `Refusal` unless the file holds the first rows of some shard. */
export async function readPart(path: string, plan: Plan, onRow: (stored: StoredRow) => void): Promise<Part> {
  if (isDevice(path)) throw new Refusal('it is not a plain file');
  const part: Part = { path, rows: 0 };
  const { torn, version } = await readCsv(path, plan, (stored) => {
    const first = (part.first ??= stored.index);
    if (part.rows === 1) part.step = stored.index - first;
    const due = first + part.rows++ * (part.step ?? 0);
    if ((part.step ?? Infinity) <= first || due >= plan.runs) {
      throw new Refusal(`it has been changed or sorted (no shard has the row of line ${stored.line} there)`);
    }
    if (stored.index !== due) throw new Refusal(`it has been changed or sorted (${misplaced(plan, stored, due)})`);
    onRow(stored);
  });
  if (version !== undefined) throw new Refusal(`Gouda ${version} wrote it, and some results have been corrected since`);
  if (torn) throw new Refusal(`it is unfinished: it has ${plural(part.rows, 'row')}, and ends in a torn one`);
  return part;
}

/** Parts that are given twice, or that split the sweep another way than most do. */
export function clashesAmong(parts: readonly Part[]): string[] {
  const step = stepOf(parts);
  const seen = new Map<number | string, Part>();
  return parts.flatMap((part) => {
    const { path, first } = part;
    if (step !== undefined && first !== undefined && (first >= step || (part.step ?? step) !== step)) {
      const what = part.step === undefined ? `begins at run ${first + 1}` : `is shard ${first + 1}/${part.step}`;
      return `${path} ${what}, but other parts are of ${plural(step, 'shard')}`;
    }
    const key = first ?? identityOf(path);
    const earlier = seen.get(key);
    seen.set(key, earlier ?? part);
    if (earlier?.path === path) return `${path} is given twice`;
    return earlier ? `${path} repeats the shard of ${earlier.path}` : [];
  });
}

/** The shards that are missing or unfinished, among parts that do not clash. */
export function gapsAmong(parts: readonly Part[], plan: Plan): string[] {
  const known = stepOf(parts);
  // With at most one row in each part, there are at least as many shards as the highest of them.
  const step = known ?? parts.reduce((most, { first = 0 }) => Math.max(most, first + 1), 1);
  const byFirst = new Map(parts.map((part) => [part.first, part]));
  const name = (first: number): string => (known ? formatShard({ first, step }) : String(first + 1));

  const gaps: string[] = [];
  for (let first = 0; first < Math.min(step, plan.runs); first++) {
    const part = byFirst.get(first);
    const { length } = runsOf(plan, { first, step });
    if (!part) gaps.push(`shard ${name(first)} is missing`);
    else if (part.rows < length) {
      const held = `${formatCount(part.rows)} of ${plural(length, 'run')}`;
      gaps.push(
        known
          ? `${part.path} is unfinished: it holds ${held} of shard ${name(first)}`
          : `${part.path} is unfinished, or shard ${name(first + step)} is missing`,
      );
    }
  }
  // A part with no row is no fault in itself, since there may be more shards than runs.
  const empty = parts.filter(({ rows }) => rows === 0).map(({ path }) => `${path} has no rows`);
  return gaps.length > 0 ? [...gaps, ...empty] : [];
}

/** The number of shards, by most of the parts that show it. */
function stepOf(parts: readonly Part[]): number | undefined {
  const counts = new Map<number, number>();
  for (const { step } of parts) if (step !== undefined) counts.set(step, (counts.get(step) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}
