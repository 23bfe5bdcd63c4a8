/** The steps of a scripted daemon, and their text. */
import type { Name } from '../graph/name.js';
import { wordOf } from '../graph/quoted-names.js';

/** A particle's part in a step. */
export interface Activation {
  at: Name;
  /** The place of its outcome in the list, from 0, in place of a coin. A shorter list is counted round. */
  draw?: number;
}

export interface Script {
  /** In each, the particles that are activated together. */
  steps: Activation[][];
  /** After the last step comes the one at this index. */
  repeatFrom: number;
}

/** The line before the first step that is repeated. */
export const REPEAT = 'repeat:';

export function wordOfActivation({ at, draw }: Activation): string {
  return draw === undefined ? wordOf(at) : `${wordOf(at)}@${draw}`;
}

export function linesOf({ steps, repeatFrom }: Script): string[] {
  const lines = steps.map((step) => step.map(wordOfActivation).join(' '));
  return repeatFrom === 0 ? lines : lines.toSpliced(repeatFrom, 0, REPEAT);
}
