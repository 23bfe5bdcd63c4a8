import type { Pool } from './task.js';
import { Thread, type ThreadOptions } from './thread.js';

/** Threads are started as there is work for them. Aborting `signal` closes the pool. */
export class ThreadPool<Job, Note, Result> implements Pool<Job, Note, Result> {
  private readonly threads: Thread<Job, Note, Result>[] = [];
  private closing?: Promise<unknown>;
  private readonly onAbort = (): void => void this.close();

  constructor(
    private readonly options: ThreadOptions,
    private readonly most: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.onAbort);
  }

  get open(): boolean {
    return !this.closing && !this.signal.aborted;
  }

  /** Does a job at once, so the caller keeps to `most` at a time. It gives nothing if the pool is closed meanwhile. */
  async run(job: Job, hear: (note: Note) => void): Promise<Result | undefined> {
    let thread = this.threads.find(({ state }) => state === 'idle');
    if (!thread) this.threads.push((thread = new Thread(this.options)));
    try {
      const result = await thread.ask({ job }, (note) => this.open && hear(note));
      return this.open ? result : undefined;
    } catch (error) {
      if (this.open) throw error;
      return undefined;
    }
  }

  async *perform(jobs: Iterable<Job>, hear: (note: Note, index: number) => void): AsyncGenerator<Result> {
    const queue = jobs[Symbol.iterator]();
    const results: Promise<Result | undefined>[] = [];
    let given = 0;
    const giveOut = (): void => {
      const next = queue.next();
      if (next.done || !this.open) return;
      const index = given++;
      const result = this.run(next.value, (note) => hear(note, index));
      results.push(result);
      // A failure waits for its turn too, so that the same one is reported on any number of threads.
      result.then(giveOut, () => {});
    };
    for (let i = 0; i < this.most; i++) giveOut();
    while (this.open && results.length > 0) {
      const result = await results.shift();
      if (this.open) yield result as Result;
    }
  }

  /** No thread is left by the time it settles. */
  close(): Promise<unknown> {
    this.signal.removeEventListener('abort', this.onAbort);
    return (this.closing ??= Promise.all(this.threads.map((thread) => thread.close())));
  }
}
