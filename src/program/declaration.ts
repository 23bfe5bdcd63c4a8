import { InputError, quote, unknownWord } from '../base/errors.js';
import { isRecord } from '../base/records.js';
import type { Algorithm, Assumption, Value } from '../particle/algorithm.js';

export const FUNCTIONS = ['step', 'check', 'leader', 'draw'] as const;
export const INITS = ['random', 'links', 'blank'] as const;

const ASSUMPTIONS: readonly Assumption[] = ['root', 'ids', 'chirality', 'compass'];
/** By the name of each constant, the assumption that gives it. */
export const CONSTANTS = new Map<string, Assumption>([
  ['root', 'root'],
  ['id', 'ids'],
]);

/** Fingerprints depend on this order. */
export const DATA = ['name', 'variables', 'portVariables', 'triangles', 'start', 'assumes', 'silent'] as const;
const KEYS: readonly string[] = [...DATA, ...FUNCTIONS];

export function isValue(item: unknown): item is Value {
  return item === null || typeof item === 'string' || typeof item === 'boolean' || Number.isFinite(item);
}

export function isIdentifier(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !(name in Object.prototype);
}

function demand(condition: boolean, complaint: string): asserts condition {
  if (!condition) throw new InputError(complaint);
}

/** Refuses anything that does not have the form of an algorithm. */
export function checkAlgorithm(value: unknown): asserts value is Algorithm {
  demand(isRecord(value), 'it has no algorithm; write: export default { name, variables, step, check }');
  demand(
    !('parameters' in value),
    'parameters are an export of their own, and the algorithm is a function of them: ' +
      'export const parameters = { K: 5 }; export default ({ K }) => ({ name, variables, step, check })',
  );
  const stray = Object.keys(value).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw unknownWord('key', stray, KEYS);

  const {
    name,
    variables = {},
    portVariables = {},
    triangles = false,
    start = 'random',
    assumes = [],
    silent = true,
  } = value;
  demand(typeof name === 'string' && /^[^\p{Cc}]{1,60}$/u.test(name), 'name must be text, of up to 60 characters');
  demand(typeof triangles === 'boolean', 'triangles must be true or false');
  demand(typeof silent === 'boolean', 'silent must be true or false');
  demand(Array.isArray(assumes), `assumes must be a list, such as ['root'], of ${ASSUMPTIONS.join(', ')}`);
  for (const one of assumes as Assumption[])
    if (!ASSUMPTIONS.includes(one)) throw unknownWord('assumption', String(one), ASSUMPTIONS);
  demand(
    INITS.some((init) => init === start),
    `start must be one of ${INITS.join(', ')}`,
  );
  for (const key of FUNCTIONS) {
    demand(
      typeof value[key] === 'function' || (value[key] === undefined && key !== 'step'),
      `${key} must be a function`,
    );
  }
  demand(Boolean(value.check ?? value.leader), 'it needs check or leader, to tell whether the goal is met');

  const seen = new Set<string>();
  for (const [key, all] of Object.entries({ variables, portVariables })) {
    demand(isRecord(all), `${key} must be an object such as { colour: [0, 1, 2] }`);
    for (const [variable, values] of Object.entries(all)) {
      demand(
        !assumes.includes(CONSTANTS.get(variable)),
        `${variable} comes from assumes, so it cannot be a variable too`,
      );
      demand(isIdentifier(variable), `${quote(variable)} cannot name a variable; use letters, digits and _`);
      demand(!seen.has(variable), `${variable} is both a variable and a port variable`);
      seen.add(variable);
      checkValues(variable, values);
    }
  }
}

function checkValues(variable: string, values: unknown): void {
  demand(Array.isArray(values) && values.length > 0, `${variable} needs a list of all its values, such as [0, 1, 2]`);
  demand(
    Array.from(values).every(isValue),
    `the values of ${variable} must be text, finite numbers, true, false or null`,
  );
  demand(new Set(values).size === values.length, `${variable} lists a value twice`);
}
