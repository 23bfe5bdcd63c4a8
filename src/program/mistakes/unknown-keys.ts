/** What happens when a user's code reads a key that is not there. It would get `undefined`, and perhaps a wrong verdict. */
import { distance } from 'fastest-levenshtein';
import { InputError, quote } from '../../base/errors.js';
import type { Layout } from '../register-layout.js';

/** What tools look for on any object that they print. */
const PROBES = ['toJSON', 'then', 'href', 'inspect'];

/**
 * The prototypes of what a user's functions are given. A register refuses every unknown key. A `check` may keep notes of
 * its own on a particle or a neighbour, so those refuse only a key that looks like a mistake.
 */
export function prototypesOf(layout: Layout): Record<'register' | 'particle' | 'neighbour', object> {
  const outer = (kind: string, keys: string[], absent: Record<string, string> = {}): object =>
    refusing((key) => {
      if (layout.find(key) ?? layout.constant(key))
        throw new InputError(`${key} is in the register; write .register.${key}`);
      const meant = [...keys, ...Object.keys(absent)].find((known) => isMisspelling(key, known));
      if (meant === undefined) return;
      throw new InputError(`a ${kind} has no key ${quote(key)}; ${absent[meant] ?? `did you mean "${meant}"?`}`);
    });
  const sides = ['next', 'previous'];
  const unsensed = (layout.triangles ? [] : sides).map((key) => [key, `it has ${key} only with triangles: true`]);
  return {
    register: refusing((key) => layout.variable(key)),
    particle: outer('particle', ['register', 'neighbours']),
    neighbour: outer('neighbour', ['register', 'back', ...(layout.triangles ? sides : [])], {
      ...(Object.fromEntries(unsensed) as Record<string, string>),
      neighbours: 'it has no neighbours of its own, so in check, find the particle with the same at',
    }),
  };
}

/** A prototype is reached only for a key that the object does not have. */
function refusing(refuse: (key: string) => unknown): object {
  return new Proxy(
    {},
    {
      get(target, key): unknown {
        if (typeof key === 'string' && !(key in target) && !PROBES.includes(key)) refuse(key);
        return Reflect.get(target, key);
      },
    },
  );
}

/** As `neighbors`, `regsiter`, `bak` and `prev` are, and `registered` and `rank` are not. */
function isMisspelling(typed: string, key: string): boolean {
  const word = typed.toLowerCase();
  if (word.startsWith(key)) return word.length <= key.length + 1;
  const letters = (text: string): string => [...text].sort().join('');
  const isShortFor = word.length >= 3 && key.startsWith(word);
  return isShortFor || letters(word) === letters(key) || distance(word, key) <= (key.length - 1) / 3;
}
