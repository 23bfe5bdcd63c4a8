/** Checks what a user's functions return. */
import { InputError, unknownWord } from '../../base/errors.js';
import { isRecord } from '../../base/records.js';
import type { Drawing } from '../../particle/algorithm.js';

const DRAWING_KEYS = ['colour', 'label', 'arrows'];

export function kindOf(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** `true` may be meant as "the goal is met" and `false` as "it is not", so neither is guessed at. */
export function complaintOf(value: unknown): string {
  if (value === undefined || value === null || typeof value === 'string') return value ?? '';
  throw new InputError(`it must return a complaint in words, or nothing if the goal is met, and not ${kindOf(value)}`);
}

/** A bit may stand for a truth. A word, such as a state, would make every particle a leader. */
export function claimOf(value: unknown): boolean {
  if (!value || value === true || value === 1) return Boolean(value);
  throw new InputError(`it must return true or false, and not ${JSON.stringify(value)}`);
}

export function drawingOf(value: unknown): Drawing {
  if (value === undefined || value === null) return {};
  if (!isRecord(value)) throw new InputError(`it must return { colour, label, arrows }, and not ${kindOf(value)}`);
  const stray = Object.keys(value).find((key) => !DRAWING_KEYS.includes(key));
  if (stray !== undefined) throw unknownWord('key', stray, DRAWING_KEYS);
  const { colour, arrows } = value;
  if (colour !== undefined && !(Number.isInteger(colour) && (colour as number) >= 0)) {
    throw new InputError('colour must be a whole number from 0, which is a place in the palette');
  }
  if (arrows !== undefined && !Array.isArray(arrows)) throw new InputError('arrows must be a list, by port');
  return value;
}
