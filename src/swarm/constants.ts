/** Who is the root, and who has which id. */
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { Random } from '../base/random.js';
import type { Configuration } from '../graph/configuration.js';
import { formatName } from '../graph/name.js';
import { MAX_PARTICLES } from '../graph/shape.js';
import type { Layout } from '../program/register-layout.js';

/** By particle, the bits of its constants. */
export function packConstants(layout: Layout, size: number, root: number, ids: readonly number[]): number[] {
  if (layout.constantMask === 0) return [];
  const words = new Int32Array(1);
  return Array.from({ length: size }, (_, index) => {
    layout.root?.set(words, Number(index === root));
    layout.id?.set(words, ids[index]);
    return words[0];
  });
}

export function drawIds(size: number, random: Random): number[] {
  return random.sample([...new Array<void>(size).keys()], size);
}

/** Those that the configuration gives, whatever the start. The others are drawn from the seed. */
export function constantsOf(layout: Layout, configuration: Configuration, seed: number): number[] {
  const { size } = configuration.shape;
  const root = layout.root ? (givenRoot(configuration) ?? new Random(seed, 'root').below(size)) : 0;
  const ids = layout.id ? (givenIds(configuration) ?? drawIds(size, new Random(seed, 'ids'))) : [];
  return packConstants(layout, size, root, ids);
}

/** A saved swarm has gaps in its ids where particles were removed. */
export function countIds(configuration: Configuration): number {
  return (givenIds(configuration) ?? []).reduce((most, id) => Math.max(most, id + 1), configuration.shape.size);
}

/** A verdict on a configuration must not rest on a draw. */
export function requireConstants(layout: Layout, configuration: Configuration): void {
  if (layout.root && givenRoot(configuration) === undefined)
    throw new InputError(
      'the algorithm assumes a root, and none is given; put "root": true among the variables of one particle',
    );
  if (layout.id && givenIds(configuration) === undefined)
    throw new InputError(
      'the algorithm assumes ids, and none are given; put an "id" among the variables of each particle',
    );
}

export function givenRoot({ root, variables, shape }: Configuration): number | undefined {
  if (root !== undefined || !variables?.some((one) => one?.root !== undefined)) return root;
  const name = (index: number): string => formatName(shape.name(index));
  const odd = variables.findIndex((one) => typeof (one?.root ?? false) !== 'boolean');
  if (odd >= 0) throw new InputError(`particle ${name(odd)}: root must be true or false`);
  const roots = variables.flatMap((one, index) => (one?.root ? index : []));
  if (roots.length === 1) return roots[0];
  const found = roots.length === 0 ? 'it is true for none' : `it is for ${name(roots[0])} and ${name(roots[1])}`;
  throw new InputError(`root must be true for one particle, and ${found}`);
}

function givenIds({ variables, shape }: Configuration): number[] | undefined {
  if (!variables?.some((one) => one?.id !== undefined)) return undefined;
  const seen = new Set<unknown>();
  return shape.names().map((name, index) => {
    const id = variables[index]?.id;
    const isNumber = typeof id === 'number' && Number.isInteger(id) && id >= 0 && id < MAX_PARTICLES;
    if (isNumber && seen.size < seen.add(id).size) return id;
    throw new InputError(
      `particle ${formatName(name)}: ${isNumber ? `the id ${id} is repeated` : `id must be a whole number below ${formatCount(MAX_PARTICLES)}`}; ` +
        'give each particle an id of its own, or give none',
    );
  });
}
