/** An algorithm that is a function of parameters: their defaults, the values that a user gives, and the call. */
import { InputError, quote, unknownWord } from '../base/errors.js';
import { isRecord } from '../base/records.js';
import type { ParameterValues } from '../graph/shape.js';
import type { Algorithm, ShapeFacts, Value } from '../particle/algorithm.js';
import { checkAlgorithm, isIdentifier, isValue } from './declaration.js';
import { without } from './mistakes/purity.js';

/** What an algorithm's file exports. */
export interface Exported {
  algorithm: unknown;
  /** Only if the algorithm is a function. */
  parameters?: unknown;
}

/** An algorithm is first made for `hexagon:1`, to learn what is needed of it before its shape is known. */
export const FIRST_FACTS: ShapeFacts = { size: 7, diameter: 2, degree: 6 };
const FIXED_KEYS = ['name', 'assumes', 'triangles', 'silent', 'start'] as const;

/** The value of every parameter: the one that is `given`, or else its default. Undefined if there is no parameter. */
export function valuesOf(
  { parameters = {} }: Exported,
  facts: ShapeFacts,
  given: ParameterValues = {},
): ParameterValues | undefined {
  if (!isRecord(parameters)) throw new InputError('parameters must be an object such as { K: 5 }');
  const entries = Object.entries(parameters).map(([name, declared]): [string, Value] => {
    if (!isIdentifier(name)) throw new InputError(`${quote(name)} cannot name a parameter; use letters, digits and _`);
    if (Object.hasOwn(given, name)) return [name, given[name]];
    const value = typeof declared === 'function' ? callWith(declared, facts, 'fact of a shape') : declared;
    if (isValue(value)) return [name, value];
    throw new InputError(`${name} must be text, a finite number, true, false or null, or a function that gives one`);
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The algorithm for these values, checked. It must agree with the `first` that was made. */
export function algorithmOf({ algorithm }: Exported, values: ParameterValues = {}, first?: Algorithm): Algorithm {
  const made = typeof algorithm === 'function' ? callWith(algorithm, values, 'parameter') : algorithm;
  if (made === undefined && typeof algorithm === 'function')
    throw new InputError(
      'its function returns nothing; write: export default ({ K }) => ({ name, variables, step, check })',
    );
  checkAlgorithm(made);
  const changed = first && FIXED_KEYS.find((key) => String(made[key]) !== String(first[key]));
  if (changed) throw new InputError(`${changed} may not depend on a parameter`);
  return made;
}

/** Refuses a name that is no parameter, and a value of another type than its default. Text is read as that type. */
export function checkedValues(given: ParameterValues, defaults: ParameterValues = {}): ParameterValues {
  const entries = Object.entries(given).map(([name, value]): [string, Value] => {
    if (!Object.hasOwn(defaults, name)) throw unknown('parameter', name, defaults);
    const type = typeof defaults[name];
    if (type === 'string') return [name, String(value)];
    const read = typeof value === 'string' ? valueOfText(value) : value;
    if (defaults[name] === null || typeof read === type) return [name, read];
    throw new InputError(
      `${name} takes ${type === 'number' ? 'a number' : 'true or false'}, not ${quote(String(value))}`,
    );
  });
  return Object.fromEntries(entries);
}

/** As in `K=7, fast=true`. */
export function formatValues(values: ParameterValues): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(', ');
}

function valueOfText(text: string): Value {
  if (/^(true|false|null)$/i.test(text)) return JSON.parse(text.toLowerCase()) as Value;
  return /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

function unknown(kind: string, name: string, known: object): InputError {
  const names = Object.keys(known);
  return names.length > 0
    ? unknownWord(kind, name, names)
    : new InputError(
        `unknown ${kind} ${quote(name)}: the algorithm has none. A file declares them as: export const parameters = { K: 5 }`,
      );
}

/** A key that the argument does not have is refused, where it would read as `undefined`. */
function callWith(callee: unknown, argument: object, kind: string): unknown {
  const strict = new Proxy(Object.freeze(argument), {
    get(target, key): unknown {
      if (typeof key === 'string' && !(key in target) && key !== 'toJSON') throw unknown(kind, key, target);
      return Reflect.get(target, key);
    },
  });
  return without(['Math.random', 'Date.now'], () => (callee as (argument: object) => unknown)(strict));
}
