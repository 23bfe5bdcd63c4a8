import { without } from './purity.js';

export const TIMED_OUT = Symbol('timed out');

/** Making one takes longer than a small run does. */
let context: object | undefined;

/** Runs a user's code, and gives up after this long. Under a debugger and in a page there is no limit. */
export function withinTime<T>(limitMs: number, work: () => T): T | typeof TIMED_OUT {
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node || node.getBuiltinModule('node:inspector').url() !== undefined) return work();
  const { createContext, runInContext } = node.getBuiltinModule('node:vm');
  const scope = Object.assign((context ??= createContext()), { work });
  try {
    // A script that times out runs no `finally`, so this `without` puts back what an inner one took away.
    return without([], () => runInContext('work()', scope, { timeout: limitMs }) as T);
  } catch (error) {
    if ((error as NodeJS.ErrnoException | null)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return TIMED_OUT;
  }
}
