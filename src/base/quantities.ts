import { InputError, quote } from './errors.js';

const UNIT_MS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const DECIMAL = /^(\d+(\.\d*)?|\.\d+)(e-?\d+)?$/i;

/** 1.000 is one in some countries and a thousand in others. */
export const GROUPED = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

/** Node's timers overflow at 24.8 days. */
const MAX_DURATION_MS = 24 * 24 * UNIT_MS.h;

/** Reads `250ms` or `2s` as milliseconds. Only `0` needs no unit. */
export function parseDuration(text: string): number {
  const [, digits = '', unit = ''] = /^([\d.]+) ?([a-z]*)$/.exec(text.trim().toLowerCase().replace(/[µμ]/, 'u')) ?? [];
  if (DECIMAL.test(digits) && Number(digits) === 0 && unit === '') return 0;
  if (!DECIMAL.test(digits) || !Object.hasOwn(UNIT_MS, unit)) {
    throw new InputError(`${quote(text)} is not a duration; give a number and a unit (us, ms, s, m, h), as in 250ms`);
  }
  const ms = Number(digits) * UNIT_MS[unit];
  if (ms > MAX_DURATION_MS) throw new InputError(`${quote(text)} is over the limit of 24 days`);
  return ms;
}

export function formatDuration(ms: number): string {
  return ms < 1000 ? `${Number(ms.toPrecision(3))}ms` : `${Number((ms / 1000).toFixed(2))}s`;
}

export function parseNumber(text: string, min: number, max: number, kind = 'number'): number {
  const value = Number(text);
  if (!DECIMAL.test(text.trim()) || value < min || value > max) {
    throw new InputError(`${quote(text)} is not a ${kind} from ${formatCount(min)} to ${formatCount(max)}`);
  }
  return value;
}

export function parseProbability(text: string): number {
  return parseNumber(text, 0, 1, 'probability');
}

export function parseInteger(text: string, min: number, max: number = Number.MAX_SAFE_INTEGER): number {
  const value = Number(text);
  if (GROUPED.test(text.trim()))
    throw new InputError(`${quote(text)} may be a decimal or thousands; write digits only`);
  if (!/^\d+$/.test(text.trim()) || value < min || value > max) {
    throw new InputError(`${quote(text)} is not a whole number from ${formatCount(min)} to ${formatCount(max)}`);
  }
  return value;
}

/** Groups thousands. `toLocaleString` would do the same, but loading its data slows every start. */
export function formatCount(count: number): string {
  return String(count).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 hole`, `2 holes`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A count that may be too large to be exact. */
export function formatLarge(count: number): string {
  if (Number.isSafeInteger(count)) return formatCount(count);
  return `over 10^${Math.floor(Math.log10(Math.min(count, Number.MAX_VALUE)))}`;
}

/** Times are kept to the microsecond, so that they read the same in a result and in a trace. */
export function roundMs(ms: number): number {
  return Math.round(ms * 1000) / 1000;
}
