/** What is needed of this process when a user's code may have changed it, or may never return. */
import { writeSync } from 'node:fs';

const exitProcess = process.exit.bind(process);

/** No listener can change the code, since ours is the last. */
export function exit(code: number): never {
  process.on('exit', () => (process.exitCode = code));
  return exitProcess(code);
}

/** Writes to stderr at once, from any thread. If no one reads it any more, the text is dropped. */
export function writeError(text: string | Uint8Array): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
