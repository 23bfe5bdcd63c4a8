/** The particles of a configuration off the grid, each with a name and its neighbours. */
import { InputError, quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import type { Configuration } from '../../graph/configuration.js';
import { MAX_NODES, requireName, type Place } from '../../graph/named/adjacency.js';
import { NamedGraph } from '../../graph/named/named-graph.js';
import { arePorts } from '../../graph/named/ports.js';
import { requireNeighbours } from '../../graph/named/symmetry.js';
import type { OrientationEntry } from '../../graph/orientation.js';
import { NONE } from '../../graph/shape.js';
import { MAX_PORTS } from '../../particle/masks.js';
import { isList, mustBe, variablesOf, type JsonObject } from './json-values.js';

export const GRAPH_KEYS = ['at', 'neighbours', 'pos', 'out', 'variables', 'ports'];

/** `item` gives a particle whose keys have been checked, and `describe` says where it is. */
export function graphConfiguration(
  count: number,
  item: (index: number) => JsonObject,
  describe: (index: number) => string,
): Configuration {
  if (count > MAX_NODES) throw new InputError(`there are more nodes than the limit of ${formatCount(MAX_NODES)}`);
  const each = <T>(work: (index: number) => T): T[] =>
    Array.from({ length: count }, (_, index) => {
      try {
        return work(index);
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${describe(index)}: ${error.message}`) : error;
      }
    });
  const items = each(item);
  const indices = new Map<string, number>();
  const names = each((index) => {
    const name = nameOf('"at"', items[index].at);
    requireName(name);
    if (indices.has(name))
      throw new InputError(`the name ${quote(name)} is repeated; it is first at ${describe(indices.get(name)!)}`);
    indices.set(name, index);
    return name;
  });
  const indicesIn = (key: string, list: unknown): number[] => {
    if (!isList(list)) throw mustBe(`"${key}"`, 'a list of names', list);
    return list.map((value) => {
      const name = nameOf(`each of "${key}"`, value);
      if (!indices.has(name)) throw new InputError(`"${key}" names ${quote(name)}, and there is no such particle`);
      return indices.get(name)!;
    });
  };
  const neighbours = each((index) => indicesIn('neighbours', items[index].neighbours));
  each((index) => requireNeighbours({ names, neighbours }, index));

  const maskOf = (index: number): number =>
    indicesIn('out', items[index].out ?? []).reduce((mask, other) => {
      const side = neighbours[index].indexOf(other);
      if (side < 0) throw new InputError(`"out" names ${quote(names[other])}, which is not a neighbour`);
      return mask | (1 << side);
    }, 0);
  const given = (key: string): boolean => items.some((one) => one[key] !== undefined);
  return {
    shape: new NamedGraph({
      names,
      neighbours,
      ...(given('pos') && { places: each((index) => placeOf(items[index].pos)) }),
    }),
    ...(given('out') && { out: Int32Array.from(each(maskOf)) }),
    ...(given('variables') && { variables: each((index) => variablesOf(items[index].variables)) }),
    ...(given('ports') && { ports: each((index) => portsOf(items[index].ports, neighbours[index].length)) }),
  };
}

/** YAML takes the name 3 for a number. */
function nameOf(what: string, value: unknown): string {
  if (typeof value === 'string' || Number.isSafeInteger(value)) return String(value);
  throw mustBe(what, 'a name in quotes, since the particles have "neighbours"', value);
}

function placeOf(pos: unknown): Place | undefined {
  if (pos === undefined || (isList(pos) && pos.length === 2 && pos.every(Number.isFinite)))
    return pos as Place | undefined;
  throw mustBe('"pos"', 'two numbers, as in [0,1.5]', pos);
}

function portsOf(ports: unknown, degree: number): OrientationEntry['ports'] {
  if (ports === undefined) return undefined;
  const sides = isList(ports)
    ? ports.map((side) => (side === null ? NONE : typeof side === 'number' && side >= 0 ? side : NaN))
    : [NaN];
  if (arePorts(sides, degree)) return ports as OrientationEntry['ports'];
  throw mustBe(
    '"ports"',
    `a list of up to ${MAX_PORTS} with each place in "neighbours" once, from 0, and null for an empty port`,
    ports,
  );
}
