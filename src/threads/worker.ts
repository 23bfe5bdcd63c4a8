/** The program of the threads of `verify` and `search`. */
import { parentPort, workerData } from 'node:worker_threads';
import { fromPortable } from '../program/loading/portable.js';
import { answerWatchdog } from '../program/mistakes/watchdog.js';
import { AlgorithmError, InputError } from '../base/errors.js';
import { TASKS, type Tasks } from './tasks.js';
import type { Order, Reply, Setup } from './pool.js';

const { portable, calls } = workerData as Setup;
const send = (reply: Reply): void => parentPort!.postMessage(reply);
const complain = (error: InputError): void =>
  send({ complaint: error.message, ofAlgorithm: error instanceof AlgorithmError });

answerWatchdog(calls, complain);
const program = fromPortable(portable);

parentPort!.on('message', <K extends keyof Tasks>({ task, job }: Order<K>) => {
  try {
    send({ result: TASKS[task](program, job, (note) => send({ note })) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error);
  }
});
