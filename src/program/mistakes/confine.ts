/** Keeps a user's code from printing among our results, and from ending our process. The library leaves its caller's alone. */
import { isMainThread } from 'node:worker_threads';
import { AlgorithmError, InputError } from '../../base/errors.js';
import { exit, writeError } from '../../base/process.js';
import { algorithmError, underWay } from './errors.js';
import { placeIn } from '../loading/modules.js';

class Exit extends InputError {}

let confined = false;

/** Ends this process over a fault of the algorithm, where no exception can get out. */
export function endWith({ message }: AlgorithmError, lastly?: () => void): never {
  writeError(`gouda: ${message}\n`);
  lastly?.();
  return exit(2);
}

/** From now on, only `print` writes to stdout, and only `exit` exits. `complain` hears of a timer that throws. */
export function confine(complain: (error: AlgorithmError) => void = endWith): void {
  if (confined) return;
  confined = true;
  // A worker's streams pass through the main thread, and would lose their last lines when it is ended.
  if (!isMainThread) process.stderr.write = writeAtOnce;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  const realExit = process.exit.bind(process);
  process.exit = () => {
    throw new Exit('it calls process.exit, which would end Gouda; return a complaint from check, or throw an error');
  };
  process.on('uncaughtException', function onError(error: unknown) {
    const { source } = underWay;
    // Our own code throws nothing but errors.
    const isTheirs = error instanceof Exit || error instanceof AlgorithmError || !(error instanceof Error);
    // An error of the file system has no stack to go by, and we leave none of ours uncaught.
    if (source && (isTheirs || 'path' in error || placeIn(error, source))) {
      return complain(algorithmError(error, source, 'a timer or a promise of its own'));
    }
    process.off('uncaughtException', onError);
    process.exit = realExit;
    process.nextTick(() => {
      throw error;
    });
  });
}

function writeAtOnce(chunk: string | Uint8Array, ...rest: unknown[]): boolean {
  writeError(chunk);
  for (const done of rest) if (typeof done === 'function') queueMicrotask(done as () => void);
  return true;
}
