import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../base/assets.js';
import { AlgorithmError, InputError } from '../base/errors.js';
import { toPortable } from '../program/loading/portable.js';
import { PATIENCE_MS, sharedCalls, watchWorker } from '../program/mistakes/watchdog.js';
import type { Program } from '../program/program.js';
import type { Order, Reply, Setup } from './worker-side.js';

export interface ThreadOptions {
  /** The file in dist that calls `serve`. */
  entry: string;
  /** What `serveTask` is to load. */
  program?: Program;
  /** Whether its jobs start processes, so that it must be given time to close them. */
  graceful?: boolean;
}

/** Does one job at a time. A user's code may loop in it for ever, and then it hears no message. */
export class Thread<Job, Note, Result> {
  state: 'idle' | 'busy' | 'broken' = 'idle';
  private readonly worker: Worker;
  private listener?: (reply: Reply<Note, Result>) => void;
  private answer?: Promise<Result>;

  constructor(private readonly options: ThreadOptions) {
    const { entry, program } = options;
    const workerData: Setup = { portable: program && toPortable(program), calls: sharedCalls() };
    this.worker = new Worker(packagePath('dist', entry), { workerData });
    watchWorker(this.worker, workerData.calls);
    const die = (error: Error): void => {
      this.listener?.({ error, broken: true });
      this.state = 'broken';
    };
    const name = program?.source?.entry ?? program?.name ?? 'the algorithm';
    this.worker.on('message', (reply: Reply<Note, Result>) => this.listener?.(reply));
    this.worker.on('error', die);
    this.worker.on('exit', () => die(new AlgorithmError(`${name}: it ended the thread that ran it`)));
  }

  ask(order: Order<Job>, hear?: (note: Note) => void): Promise<Result> {
    this.state = 'busy';
    this.worker.postMessage(order);
    return (this.answer = new Promise((resolve, reject) => {
      this.listener = (reply) => {
        if ('note' in reply) return hear?.(reply.note);
        this.listener = undefined;
        this.state = 'broken' in reply ? 'broken' : 'idle';
        if ('result' in reply) resolve(reply.result);
        else
          reject(
            'error' in reply ? reply.error : new (reply.ofAlgorithm ? AlgorithmError : InputError)(reply.complaint),
          );
      };
    }));
  }

  /** This also ends a loop. The processes of a job that does not stop see their input close, and exit. */
  async close(): Promise<void> {
    if (this.options.graceful && this.state === 'busy') {
      this.worker.postMessage('stop' satisfies Order<Job>);
      await Promise.race([Promise.allSettled([this.answer]), setTimeout(PATIENCE_MS, null, { ref: false })]);
    }
    if (this.options.graceful && this.state === 'idle') await Promise.allSettled([this.ask('close')]);
    await this.worker.terminate();
  }
}
