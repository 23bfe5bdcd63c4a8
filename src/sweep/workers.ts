import { InputError } from '../base/errors.js';
import { runAt, type Plan } from './plan.js';
import { rowOf, type Fields, type Row } from './row.js';
import { BATCH_MS, Thread, type Reply } from './thread.js';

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
  const threads = Array.from({ length: Math.min(workers, runs.length) }, () => new Thread());
  const waiting = new Map<number, Fields>();
  const idle: (() => void)[] = [];
  const failures: unknown[] = [];
  // Both are places in `runs`.
  let [next, done] = [0, 0];

  const going = (): boolean => !signal.aborted && failures.length === 0;
  const wake = (): void => idle.splice(0).forEach((resume) => resume());
  const stop = (): void => threads.forEach((thread) => thread.stop());
  const combinationAt = (place: number): number => Math.floor(runs[place] / plan.seeds);

  function enter(place: number, reply: Reply): void {
    if ('complaint' in reply) throw new InputError(reply.complaint);
    if ('error' in reply) throw reply.error;
    waiting.set(place, reply.fields);
    for (let fields; (fields = waiting.get(done)); done++) {
      waiting.delete(done);
      onRow(runs[done], rowOf(plan, runs[done], fields));
    }
  }

  /** Does the runs from `place` up to `end`, which have consecutive seeds. */
  async function perform(thread: Thread, place: number, end: number): Promise<void> {
    while (place < end) {
      const replies = await thread.perform({ ...runAt(plan, runs[place]), count: end - place });
      if (!going()) return;
      for (const reply of replies) enter(place++, reply);
      wake();
    }
  }

  /** Where a batch of at most `count` runs ends. Its runs are of one combination, and have consecutive seeds. */
  function endOfBatch(first: number, count: number): number {
    let end = first + 1;
    while (end < first + count && runs[end] === runs[end - 1] + 1 && combinationAt(end) === combinationAt(first)) end++;
    return end;
  }

  async function feed(thread: Thread): Promise<void> {
    let count = 1;
    while (going() && next < runs.length) {
      if (waiting.size >= MAX_WAITING) {
        await new Promise<void>((resume) => idle.push(resume));
        continue;
      }
      const [first, startMs] = [next, performance.now()];
      const end = (next = endOfBatch(first, count));
      await perform(thread, first, end);
      // A new combination may be much slower, and must not all go to one thread.
      const fitting = Math.floor((BATCH_MS * (end - first)) / (performance.now() - startMs));
      count = combinationAt(next) > combinationAt(first) ? 1 : Math.max(1, Math.min(fitting, 2 * count));
    }
  }

  signal.addEventListener('abort', stop);
  await Promise.all(
    threads.map(async (thread) => {
      try {
        await feed(thread);
      } catch (error) {
        failures.push(error);
        stop();
      }
      wake();
      await thread.end();
    }),
  );
  signal.removeEventListener('abort', stop);
  if (failures.length > 0) throw failures[0];
}
