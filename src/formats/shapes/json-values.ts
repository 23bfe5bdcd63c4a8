import { InputError, quote } from '../../base/errors.js';
import { isRecord } from '../../base/records.js';
import type { ParticleEntry } from '../../graph/configuration.js';

export type JsonObject = Record<string, unknown>;

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isDirection(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 6;
}

/** A whole number in quotes, as a converter from CSV writes it, as a number; the same for the items of a list. */
export function unquoted(value: unknown): unknown {
  const one = (item: unknown): unknown =>
    typeof item === 'string' && /^\s*[+-]?\d+(\.0{1,2})?\s*$/.test(item) ? Number(item) : item;
  return isList(value) ? value.map(one) : one(value);
}

/** The complaint about a value that is absent or has the wrong form. */
export function mustBe(what: string, form: string, value: unknown): InputError {
  if (value === undefined) return new InputError(`${what} is missing; it must be ${form}`);
  return new InputError(`${what} must be ${form}, not ${show(value)}`);
}

/** Looks one level deep, since a value from YAML or from a program may be huge or circular. */
function show(value: unknown, inner = false): string {
  if (typeof value === 'string') return quote(value);
  if (isRecord(value)) return 'an object';
  if (!isList(value)) return String(value);
  if (inner) return '[…]';
  const items = value.slice(0, 8).map((item) => show(item, true));
  return `[${items.join(', ')}${value.length > 8 ? ', …' : ''}]`;
}

/** The algorithm checks the names and values, when it is known. */
export function variablesOf(variables: unknown): ParticleEntry['variables'] {
  if (variables === undefined || isRecord(variables)) return variables as ParticleEntry['variables'];
  throw mustBe('"variables"', 'an object such as {"colour": 2}', variables);
}
