/** The side of a `Thread` that runs in the worker. */
import { parentPort, workerData } from 'node:worker_threads';
import { AlgorithmError, InputError } from '../base/errors.js';
import { fromPortable, type Portable } from '../program/loading/portable.js';
import { answerWatchdog } from '../program/mistakes/watchdog.js';
import type { Task } from './task.js';

export type Setup = { portable: Portable | undefined; calls: Int32Array };
export type Order<Job> = { job: Job } | 'stop' | 'close';
type Failure = ({ complaint: string; ofAlgorithm: boolean } | { error: Error }) & { broken?: true };
export type Reply<Note, Result> = { note: Note } | { result: Result } | Failure;

interface Service<Job, Note, Result> {
  perform(job: Job, report: (note: Note) => void): Result | Promise<Result>;
  /** Ends the job under way early. */
  stop?(): void;
  close?(): Promise<void>;
  /** Words a mistake of the algorithm that `perform` cannot catch, such as an endless loop. */
  explain?(error: AlgorithmError): AlgorithmError;
}

export function serve<Job, Note, Result>(service: Service<Job, Note, Result>): void {
  const send = (reply: Reply<Note, unknown>): void => parentPort!.postMessage(reply);
  const failure = (error: InputError): Failure => ({
    complaint: error.message,
    ofAlgorithm: error instanceof AlgorithmError,
  });
  answerWatchdog((workerData as Setup).calls, (error) =>
    send({ ...failure(service.explain?.(error) ?? error), broken: true }),
  );

  async function obey(order: Order<Job>): Promise<void> {
    if (order === 'stop') return service.stop?.();
    try {
      send({
        result: await (order === 'close' ? service.close?.() : service.perform(order.job, (note) => send({ note }))),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      send(failure(error));
    }
  }
  parentPort!.on('message', (order: Order<Job>) => void obey(order));
}

export function serveTask<Job, Note, Result>(task: Task<Job, Note, Result>): void {
  serve<Job, Note, Result>({ perform: (job, report) => task(program, job, report) });
  // A user's file runs as it loads, so the watchdog comes first.
  const program = fromPortable((workerData as Setup).portable!);
}
