import { Worker } from 'node:worker_threads';
import type { Program } from '../program/program.js';
import { toPortable, type Portable } from '../program/loading/portable.js';
import { sharedCalls, watchWorker } from '../program/mistakes/watchdog.js';
import { packagePath } from '../base/assets.js';
import { AlgorithmError, InputError } from '../base/errors.js';
import type { Crew, Tasks } from './tasks.js';

export interface Setup {
  portable: Portable;
  /** The thread's count of the calls of a user's functions, which is odd during one. */
  calls: Int32Array;
}

export interface Order<K extends keyof Tasks> {
  task: K;
  job: Tasks[K]['job'];
}

type Ending = { result: unknown } | { complaint: string; ofAlgorithm: boolean } | { error: unknown };
export type Reply = { note: unknown } | Ending;

interface Thread {
  worker: Worker;
  /** Null while it has no job. */
  listener: ((reply: Reply) => void) | null;
}

/** Threads are started as there is work for them. Aborting `signal` ends `perform`; `close` ends the threads. */
export class Threads implements Crew {
  private readonly threads: Thread[] = [];
  private wake = (): void => {};

  constructor(
    private readonly program: Program,
    private readonly most: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.wake());
  }

  async *perform<K extends keyof Tasks>(
    task: K,
    jobs: Iterable<Tasks[K]['job']>,
    hear: (note: Tasks[K]['note'], index: number) => void,
  ): AsyncGenerator<Tasks[K]['result']> {
    const queue = jobs[Symbol.iterator]();
    // A failure waits for its turn too, so that the same one is reported on any number of threads.
    const ended = new Map<number, Ending>();
    let [given, taken] = [0, 0];
    const giveOut = (): void => {
      while (this.threads.filter(({ listener }) => listener).length < this.most) {
        const next = queue.next();
        if (next.done) return;
        const index = given++;
        const thread = this.threads.find(({ listener }) => !listener) ?? this.start();
        thread.worker.postMessage({ task, job: next.value } satisfies Order<K>);
        thread.listener = (reply) => {
          if ('note' in reply) return hear(reply.note as Tasks[K]['note'], index);
          if (!ended.has(index)) ended.set(index, reply);
          if ('result' in reply) thread.listener = null;
          this.wake();
        };
      }
    };

    while (!this.signal.aborted) {
      giveOut();
      if (taken === given) return;
      const reply = ended.get(taken);
      if (!reply) await new Promise<void>((resolve) => (this.wake = resolve));
      else if ('error' in reply) throw reply.error;
      else if ('complaint' in reply) throw new (reply.ofAlgorithm ? AlgorithmError : InputError)(reply.complaint);
      else {
        ended.delete(taken++);
        yield reply.result as Tasks[K]['result'];
      }
    }
  }

  /** This also stops a thread that is in a loop. */
  async close(): Promise<void> {
    for (const thread of this.threads) thread.listener = null;
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private start(): Thread {
    const calls = sharedCalls();
    const workerData: Setup = { portable: toPortable(this.program), calls };
    const worker = new Worker(packagePath('dist', 'explore-worker.js'), { workerData });
    const thread: Thread = { worker, listener: null };
    watchWorker(worker, calls);
    worker.on('message', (reply: Reply) => thread.listener?.(reply));
    worker.on('error', (error) => thread.listener?.({ error }));
    worker.on('exit', () => {
      const complaint = `${this.program.source?.entry ?? this.program.name}: it ended the thread that ran it`;
      thread.listener?.({ complaint, ofAlgorithm: true });
    });
    this.threads.push(thread);
    return thread;
  }
}
