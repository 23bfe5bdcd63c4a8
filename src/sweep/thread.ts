import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { PATIENCE_MS, sharedCalls, watchWorker } from '../program/mistakes/watchdog.js';
import { packagePath } from '../base/assets.js';
import { AlgorithmError } from '../base/errors.js';
import type { Combination } from './plan.js';
import type { Fields } from './row.js';

export interface Job {
  combination: Combination;
  seed: number;
}

/** Runs with consecutive seeds. A message each way for every run would take a sixth of a sweep of small ones. */
export interface Batch extends Job {
  count: number;
}

/** A thread answers after this long, with the runs that it has done. */
export const BATCH_MS = 50;

export type Reply = { fields: Fields } | { complaint: string } | { error: unknown };
export type Answer = Reply[] | { endless: string };

/** A thread that does one run at a time. A user's code may loop in it for ever, and then it hears no message. */
export class Thread {
  private readonly worker: Worker;
  /** Whether it has answered all that it was asked. */
  private idle = true;
  private giveUp = (): void => {};

  constructor() {
    const calls = sharedCalls();
    this.worker = new Worker(packagePath('dist', 'sweep-worker.js'), { workerData: calls });
    watchWorker(this.worker, calls);
  }

  /** Gives no reply if the run does not end after `stop`. */
  async perform(batch: Batch): Promise<Reply[]> {
    this.idle = false;
    this.worker.postMessage(batch);
    const [answer] = await Promise.race([
      once(this.worker, 'message') as Promise<[Answer]>,
      new Promise<[]>((resolve) => (this.giveUp = () => resolve([]))),
    ]);
    if (answer && 'endless' in answer) throw new AlgorithmError(answer.endless);
    this.idle = answer !== undefined;
    return answer ?? [];
  }

  /** Interrupts the run under way, which then closes its processes. */
  stop(): void {
    this.worker.postMessage('stop');
    setTimeout(() => this.giveUp(), PATIENCE_MS).unref();
  }

  /** Waits for the hosts that it has kept to end. Those of a run that is still under way see their input close, and exit. */
  async end(): Promise<void> {
    if (this.idle) {
      this.worker.postMessage('end');
      await once(this.worker, 'message');
    }
    await this.worker.terminate();
  }
}
