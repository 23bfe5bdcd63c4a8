/**
 * Notices a call of a user's function that does not return. A thread in a loop hears no signal and no message, but
 * another thread can interrupt it through the inspector, which opens no port, and make it name its line and input.
 */
import { closeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Inspector from 'node:inspector';
import { threadId, Worker } from 'node:worker_threads';
import { InputError, type AlgorithmError } from '../../base/errors.js';
import { underWay } from './errors.js';
import { confine, endWith } from './confine.js';
import type { Program } from '../program.js';

const TICK_MS = 250;
export const PATIENCE_MS = 3000;
const INTERRUPT = 'goudaStuck';

/** It is loaded late, since few runs need it. */
function inspector(): typeof Inspector {
  return createRequire(import.meta.url)('node:inspector') as typeof Inspector;
}

/** Whether a debugger can attach to this process. A call may then stand at a breakpoint for any time. */
function isDebugged(): boolean {
  return inspector().url() !== undefined;
}

/** Ticks are counted and not timed, so that a process that was stopped for a while is not taken for a loop. */
function watch(calls: Int32Array, tickMs: number, patienceMs: number, onStuck: () => void): NodeJS.Timeout {
  let [last, ticks] = [0, 0];
  return setInterval(() => {
    const now = Atomics.load(calls, 0);
    ticks = now === last && (now & 1) === 1 ? ticks + 1 : 0;
    last = now;
    if (ticks * tickMs === patienceMs) onStuck();
  }, tickMs);
}

/** Memory for a thread's count of calls, which is odd during one. */
export function sharedCalls(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** In the watched thread. `complain` is called in the middle of the loop, which then goes on. */
function listen(calls: Int32Array, complain: (error: AlgorithmError) => void): void {
  const cause = `it has not returned after ${PATIENCE_MS / 1000} s, so it seems to loop for ever`;
  underWay.calls = calls;
  Object.assign(globalThis, {
    [INTERRUPT]: (id: number) => id === threadId && complain(underWay.errorOf!(new InputError(cause))),
  });
}

/** In a worker that runs a user's code. `complain` hears of a loop, and of an error that no call of ours can catch. */
export function answerWatchdog(calls: Int32Array, complain: (error: AlgorithmError) => void): void {
  confine(complain);
  listen(calls, complain);
}

/** Watches a worker that has called `answerWatchdog`, until it exits. */
export function watchWorker(worker: Worker, calls: Int32Array): void {
  const params = { expression: `globalThis.${INTERRUPT}?.(${worker.threadId})` };
  const interrupt = (): void => {
    if (isDebugged()) return;
    const session = new (inspector().Session)();
    const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params });
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId } }) =>
      session.post('NodeWorker.sendMessageToWorker', { sessionId, message }),
    );
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  };
  const timer = watch(calls, TICK_MS, PATIENCE_MS, interrupt);
  worker.once('exit', () => clearInterval(timer));
}

/** Watches a user's algorithm on the main thread, and exits with 2. Only our own programs call this, never the library. */
export function watchForEndlessSteps({ source }: Program): void {
  if (!source || INTERRUPT in globalThis) return;
  // At the exit Node would say that it waits for a debugger, which is only the watchdog.
  listen(sharedCalls(), (error) => isDebugged() || endWith(error, () => closeSync(2)));
  const program = `(${String(watch)})(require('node:worker_threads').workerData, ${TICK_MS}, ${PATIENCE_MS}, () => {
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: '${INTERRUPT}(0)' }, () => session.disconnect());
  })`;
  new Worker(program, { eval: true, workerData: underWay.calls, execArgv: [] }).unref();
}
