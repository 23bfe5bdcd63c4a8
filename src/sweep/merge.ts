import { existsSync, readFileSync, statSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { writeWhole, writing } from '../base/output-file.js';
import { formatCount } from '../base/quantities.js';
import type { StoredRow } from './csv-reader.js';
import { clashesAmong, gapsAmong, readPart, type Part } from './shard-files.js';
import type { Plan } from './plan.js';
import { BUDGET, Candidates, recheck } from './recheck.js';
import { leftAsItIs, Refusal } from './refusal.js';
import { columnsOf, csvLine } from './row.js';

const MAX_COMPLAINTS = 20;

/** Writes the rows of all the parts to `out`, in the order of the sweep. If it throws or is aborted, nothing is written. */
export async function merge(
  plan: Plan,
  paths: readonly string[],
  out: string,
  workers: number,
  signal: AbortSignal,
): Promise<void> {
  const lines = [csvLine(columnsOf(plan)), ...Array<string>(plan.runs).fill('')];
  const parts: Part[] = [];
  const chosen: (StoredRow & { path: string })[] = [];
  const unusable: string[] = [];
  for (const path of paths) {
    const candidates = new Candidates(plan);
    try {
      const part = await readPart(path, plan, (stored) => {
        lines[stored.index + 1] = csvLine(Object.values(stored.row));
        candidates.add(stored);
      });
      parts.push(part);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      unusable.push(complaintAbout(path, error));
    }
    if (signal.aborted) return;
    chosen.push(...candidates.choose(BUDGET / paths.length).map((stored) => ({ ...stored, path })));
  }
  const clashes = clashesAmong(parts);
  const gaps = clashes.length === 0 && parts.length > 0 ? gapsAmong(parts, plan) : [];
  requireNone([...unusable, ...clashes, ...gaps], out);
  requireReplaceable(out, lines);

  const pathOf = new Map(chosen.map(({ index, path }) => [index, path]));
  const differing = new Map<string, string>();
  await recheck(plan, chosen, workers, signal, (refusal, index) => {
    const path = pathOf.get(index)!;
    if (!differing.has(path)) differing.set(path, complaintAbout(path, refusal));
  });
  requireNone([...differing.values()], out);
  if (signal.aborted) return;
  // The check may have taken long.
  requireReplaceable(out, lines);
  writeWhole(out, lines);
}

function complaintAbout(path: string, { message, remedy }: Refusal): string {
  return `${path}: ${message}${remedy === undefined ? '' : `; ${remedy}`}`;
}

function requireNone(complaints: string[], out: string): void {
  if (complaints.length === 0) return;
  const more = complaints.length - MAX_COMPLAINTS;
  const shown = [...complaints.slice(0, MAX_COMPLAINTS), ...(more > 0 ? [`and ${formatCount(more)} more`] : [])];
  throw new InputError(`--merge: nothing is written to ${out}, since\n  ${shown.join('\n  ')}`);
}

/** Nothing is lost with a file that the merged one begins with, such as that of an earlier merge. */
function requireReplaceable(path: string, lines: readonly string[]): void {
  if (!existsSync(path)) return;
  const fits = statSync(path).size <= lines.reduce((bytes, line) => bytes + Buffer.byteLength(line), 0);
  if (
    fits &&
    beginWith(
      lines,
      writing(path, () => readFileSync(path)),
    )
  )
    return;
  throw leftAsItIs(path, new Refusal('it holds something else than the rows of these parts'));
}

function beginWith(lines: readonly string[], start: Buffer): boolean {
  for (let at = 0, i = 0; at < start.length; i++) {
    const line = Buffer.from(lines[i]).subarray(0, start.length - at);
    if (!line.equals(start.subarray(at, at + line.length))) return false;
    at += line.length;
  }
  return true;
}
