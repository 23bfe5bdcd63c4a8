/**
 * Runs some stored rows again. A sweep's id covers its options and files, but not all that an algorithm may read, such
 * as the environment, so only a run can show that old and new rows belong together.
 */
import { quote } from '../base/errors.js';
import type { StoredRow } from './csv-reader.js';
import type { Plan } from './plan.js';
import { Refusal } from './refusal.js';
import { REFUSED, REPEATABLE, runtimeOf, type Row } from './row.js';
import { roundedRefusal } from './spreadsheet.js';
import { runSweep } from './run-sweep.js';

/** The effort of a check, in activations and messages: about a second. It is not a time, so that the choice repeats. */
export const BUDGET = 300_000;
/** What a run costs before its first activation. */
const SETUP = 1500;
/** All of the first rows are candidates, so that a sweep of few combinations has enough. */
const FIRST_ROWS = 100;
const GOLDEN_RATIO = 1.618033988749895;

interface Candidate {
  stored: StoredRow;
  /** Its place among the rows of its combination, from 1. */
  nth: number;
}

/** Chooses the rows of one file to run again, and keeps few of the others meanwhile. */
export class Candidates {
  private readonly kept: Candidate[] = [];
  private readonly lastOfAlgorithm = new Map<string, StoredRow>();
  private combination = -1;
  private nth = 0;

  constructor(private readonly plan: Plan) {}

  add(stored: StoredRow): void {
    const { row, index } = stored;
    if (row.sweep !== this.plan.id || !isRepeatable(row)) return;
    const combination = Math.floor(index / this.plan.seeds);
    const nth = (this.nth = combination === this.combination ? this.nth + 1 : 1);
    this.combination = combination;
    if (this.kept.length < FIRST_ROWS || Number.isInteger(Math.log2(nth))) this.kept.push({ stored, nth });
    this.lastOfAlgorithm.set(`${row.algorithm} ${row.fingerprint}`, stored);
  }

  /**
   * The last row of each algorithm, whatever it costs, and then what fits the budget: a row of each combination, a
   * second of each, and so on. A short run may agree by chance, and so the shorter they are, the more are chosen.
   */
  choose(budget: number): StoredRow[] {
    const chosen = new Set(this.lastOfAlgorithm.values());
    let left = [...chosen].reduce((rest, { row }) => rest - costOf(row), budget);
    // The budget may not reach every combination, and should not all go to the first ones.
    const scatter = ({ stored }: Candidate): number => (Math.floor(stored.index / this.plan.seeds) * GOLDEN_RATIO) % 1;
    for (const { stored } of this.kept.toSorted((a, b) => a.nth - b.nth || scatter(a) - scatter(b))) {
      if (chosen.has(stored) || costOf(stored.row) > left) continue;
      chosen.add(stored);
      left -= costOf(stored.row);
    }
    return [...chosen];
  }
}

/** Runs these rows again, and tells `onDiffering` of each that comes out otherwise, in the order of the sweep. */
export async function recheck(
  plan: Plan,
  rows: readonly StoredRow[],
  workers: number,
  signal: AbortSignal,
  onDiffering: (refusal: Refusal, index: number) => void,
): Promise<void> {
  const byIndex = new Map(rows.map((stored) => [stored.index, stored]));
  const runs = [...byIndex.keys()].sort((a, b) => a - b);
  await runSweep(plan, runs, workers, signal, (index, again) => {
    const { row, line } = byIndex.get(index)!;
    const column = REPEATABLE.find((name) => row[name] !== again[name]);
    if (column === undefined || !isRepeatable(again)) return;
    const place = `line ${line} has ${column} ${quote(row[column])}, but its run now gives ${quote(again[column])}`;
    onDiffering(
      roundedRefusal(row[column], again[column], place) ??
        new Refusal(
          `its rows do not repeat (${place})`,
          'unless the file was edited, the algorithm depends on something that has changed, such as an environment ' +
            'variable. Put that back, or name another file',
        ),
      index,
    );
  });
}

/** Under `atomic`, a limit on time is wall time. */
function isRepeatable(row: Row): boolean {
  if (runtimeOf(row) === 'atomic') return row.outcome !== 'timeout' || row.explanation.includes('limit on moves');
  return runtimeOf(row) === 'virtual';
}

/** A refused run has no counts, and may have been long. */
function costOf({ outcome, size, activations, messages }: Row): number {
  return outcome === REFUSED ? BUDGET / 10 : SETUP + Number(size) + Number(activations) + Number(messages);
}
