import { ThreadPool } from '../threads/pool.js';
import { runAt, type Combination, type Plan } from './plan.js';
import { rowOf, type Fields, type Row } from './row.js';

/** Runs with consecutive seeds. A message each way for every run would take a sixth of a sweep of small ones. */
export interface Batch {
  combination: Combination;
  seed: number;
  count: number;
  /** A thread answers after this long, with the runs that it has done. */
  withinMs: number;
}

const BATCH_MS = 50;
/** How many finished runs may wait behind a slow one. They are what an interrupt throws away. */
const MAX_WAITING = 10_000;

/**
 * Does these runs, and gives `onRow` their rows in order. Aborting `signal` ends the runs under way and gives no row for
 * them. However it ends, no thread is left by then.
 */
export async function runSweep(
  plan: Plan,
  runs: readonly number[],
  workers: number,
  signal: AbortSignal,
  onRow: (index: number, row: Row) => void,
): Promise<void> {
  // Not its `perform`: a batch is sized by the one before and may come back in part, and a failure stops all at once.
  const pool = new ThreadPool<Batch, Fields[], void>({ entry: 'sweep-worker.js', graceful: true }, workers, signal);
  const waiting = new Map<number, Fields>();
  const idle: (() => void)[] = [];
  const failures: unknown[] = [];
  // Both are places in `runs`.
  let [next, done] = [0, 0];

  const wake = (): void => idle.splice(0).forEach((resume) => resume());
  const combinationAt = (place: number): number => Math.floor(runs[place] / plan.seeds);

  function enter(place: number, finished: Fields): void {
    waiting.set(place, finished);
    for (let fields; (fields = waiting.get(done)); done++) {
      waiting.delete(done);
      onRow(runs[done], rowOf(plan, runs[done], fields));
    }
  }

  /** Does the runs from `place` up to `end`, which have consecutive seeds. */
  async function perform(place: number, end: number): Promise<void> {
    while (pool.open && place < end) {
      let finished: Fields[] = [];
      try {
        await pool.run(
          { ...runAt(plan, runs[place]), count: end - place, withinMs: BATCH_MS },
          (all) => (finished = all),
        );
      } finally {
        if (pool.open) for (const fields of finished) enter(place++, fields);
      }
      wake();
    }
  }

  /** Where a batch of at most `count` runs ends. Its runs are of one combination, and have consecutive seeds. */
  function endOfBatch(first: number, count: number): number {
    let end = first + 1;
    while (end < first + count && runs[end] === runs[end - 1] + 1 && combinationAt(end) === combinationAt(first)) end++;
    return end;
  }

  async function feed(): Promise<void> {
    let count = 1;
    while (pool.open && next < runs.length) {
      if (waiting.size >= MAX_WAITING) {
        await new Promise<void>((resume) => idle.push(resume));
        continue;
      }
      const [first, startMs] = [next, performance.now()];
      const end = (next = endOfBatch(first, count));
      await perform(first, end);
      // A new combination may be much slower, and must not all go to one thread.
      const fitting = Math.floor((BATCH_MS * (end - first)) / (performance.now() - startMs));
      count = combinationAt(next) > combinationAt(first) ? 1 : Math.max(1, Math.min(fitting, 2 * count));
    }
  }

  const fail = (error: unknown): void => {
    failures.push(error);
    void pool.close();
  };
  await Promise.all(Array.from({ length: workers }, () => feed().catch(fail).finally(wake)));
  await pool.close();
  if (failures.length > 0) throw failures[0];
}
