/** Errors for someone who is writing an algorithm. */
import { AlgorithmError, InputError, messageOf } from '../../base/errors.js';
import { placeIn } from '../loading/modules.js';
import type { Source } from '../program.js';

const MAX_INPUT_CHARACTERS = 2000;

/** What V8, SpiderMonkey and JavaScriptCore say of a write to a frozen object. */
const FROZEN = /read.?only|not extensible|cannot delete|non-configurable/i;

/** The call of a user's function that is under way, for a watchdog to name. */
export const underWay: {
  errorOf: ((error: unknown) => AlgorithmError) | null;
  calls: Int32Array;
  source: Source | null;
} = {
  /** The algorithm that was loaded last. */
  source: null,
  errorOf: null,
  /** Odd during a call. A watchdog replaces it with memory that its thread shares. */
  calls: new Int32Array(1),
};

/** Names the file, the line if the error's stack has one, and the input. */
export function algorithmError(error: unknown, where: Source | string, what: string, input?: object): AlgorithmError {
  if (error instanceof AlgorithmError) return error;
  const cause =
    error instanceof InputError
      ? `${what}: ${error.message}`
      : input && error instanceof TypeError && FROZEN.test(error.message)
        ? `${what} writes to what it was given (${error.message}). A particle may not write to a neighbour, and ` +
          'sets its own variables by returning them from step'
        : `${what} threw ${error instanceof Error ? `${error.name}: ` : ''}${messageOf(error)}`;
  const isCopy = error instanceof ReferenceError && typeof where !== 'string' && !where.modules[where.entry].meta;
  const hint = isCopy
    ? '. Real processes get only the text of its functions; if they use more, pass the path of its file'
    : '';
  const lines = Object.entries(input ?? {}).map(([name, value]) => `\n  ${name} = ${JSON.stringify(value)}`);
  const place = typeof where === 'string' ? where : (placeIn(error, where) ?? where.entry);
  return new AlgorithmError(`${place}: ${cause}${hint}${lines.join('').slice(0, MAX_INPUT_CHARACTERS)}`);
}
