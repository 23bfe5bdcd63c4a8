import { closest } from 'fastest-levenshtein';

/** The user's input is at fault. The message names the cause and the place, and is shown with no stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A user's algorithm is at fault, so no run of it can go on. The message names its file. */
export class AlgorithmError extends InputError {}

/** What stands in a text for bytes that were not UTF-8. */
export const NOT_UTF8 = '\ufffd';

/** Runs `work`, and puts `place` in front of any complaint about input. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof AlgorithmError)) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

/** Quotes the user's text for a message: short, and with no control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** The complaint about a word that is not among the `known` ones, with the nearest that is. */
export function unknownWord(kind: string, word: string, known: readonly string[]): InputError {
  const typed = word.slice(0, 60).toLowerCase();
  // By letters alone, `sync` is nearest to its opposite, `async`.
  const nearest =
    known.find((candidate) => typed.length > 2 && candidate.startsWith(typed)) ?? closest(typed, [...known]);
  const choices = known.length <= 15 ? ` (one of ${known.join(', ')})` : '';
  return new InputError(`unknown ${kind} ${quote(word)}; did you mean "${nearest}"?${choices}`);
}

/** Returns `word` as one of the `known` words, in any letter case. */
export function oneOf<Word extends string>(kind: string, word: string, known: readonly Word[]): Word {
  const found = known.find((candidate) => candidate === word.trim().toLowerCase());
  if (found === undefined) throw unknownWord(kind, word, known);
  return found;
}

export function messageOf(error: unknown): string {
  // A connection to a name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join(', ');
  return error instanceof Error ? error.message : String(error);
}
