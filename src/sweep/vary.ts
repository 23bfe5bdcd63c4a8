import { InputError, quote, within } from '../base/errors.js';
import { isIdentifier } from '../program/declaration.js';
import { dashed, keyOf, ALL_KEYS, SCENARIO_KEYS, type Key, type ScenarioOptions } from '../scenario/options.js';

/** One `--vary`. */
export interface Factor {
  key: keyof ScenarioOptions;
  /** Which one, if the key is `param`. */
  parameter?: string;
  values: string[];
}

export const CELLS = "in a list of roots, the comma of a cell needs a backslash, as in 'root=0\\,0,1\\,0'";
const PARAMETERS = 'to vary a parameter, write param.NAME=A,B,C, as in param.K=5,6,7';

const BEFORE_VALUE = /(?<!\\),/;
/** The comma of a cell is never followed by `WHEN:` or by `none`. */
const BEFORE_FAULT = /(?<!\\),(?=\s*(?:none\s*)?(?:,|$)|[^,;]*:)/i;

export function parseFactors(texts: readonly string[]): Factor[] {
  const factors: Factor[] = [];
  for (const text of texts) {
    within(`--vary ${quote(text)}`, () => {
      const factor = parseFactor(text);
      if (factors.some((other) => nameOf(other) === nameOf(factor))) {
        throw new InputError(`${nameOf(factor)} is varied twice; list all its values in one --vary`);
      }
      factors.push(factor);
    });
  }
  return factors;
}

/** As in `max-moves` or `param.K`. */
export function nameOf({ key, parameter }: Factor): string {
  return parameter === undefined ? dashed(key) : `${key}.${parameter}`;
}

/** The faults that one value of `--vary fault` stands for. */
export function faultsOf(value: string): string[] {
  return /^none$/i.test(value) ? [] : value.split(';').map((fault) => fault.trim());
}

/** A word that is no option may have been meant as a parameter. */
function optionOf(word: string): Key {
  try {
    return keyOf(word, ALL_KEYS);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message} (${PARAMETERS})`) : error;
  }
}

function parseFactor(text: string): Factor {
  const [, word, list] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (word === undefined) throw new InputError('write OPTION=A,B,C, as in shape=hexagon:2,hexagon:3');
  const [option, ...rest] = word.split('.');
  const parameter = rest.length > 0 ? rest.join('.').trim() : undefined;
  const named = optionOf(option);
  if (named === 'seed') throw new InputError('seeds are set by --seed FIRST and --seeds N');
  const key = SCENARIO_KEYS.find((candidate) => candidate === named);
  if (key === undefined) throw new InputError(`${named} is an output, and cannot be varied`);
  if (key === 'param' ? !isIdentifier(parameter ?? '') : parameter !== undefined) {
    throw new InputError(PARAMETERS);
  }

  const values = list
    .split(key === 'fault' ? BEFORE_FAULT : BEFORE_VALUE)
    .map((value) => value.replaceAll('\\,', ',').trim())
    .map((value) => (key === 'fault' ? value.replace(/\s*;\s*/g, '; ') : value));
  const seen = new Set<string>();
  for (const value of values) {
    if (value === '') throw new InputError('a value is empty');
    if (/\p{Cc}/u.test(value)) throw new InputError(`${quote(value)} holds a control character`);
    if (seen.has(value)) throw new InputError(`${quote(value)} is listed twice${key === 'root' ? `; ${CELLS}` : ''}`);
    seen.add(value);
  }
  return { key, ...(parameter && { parameter }), values };
}
