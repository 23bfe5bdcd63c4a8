import { digest } from '../../base/digest.js';

const DIGITS = 12;

/** Of the texts of an algorithm's files, with the entry first. A page and the command line must agree on it. */
export function fingerprintOf(...texts: string[]): string {
  return digest(texts.join('\0'), DIGITS);
}
