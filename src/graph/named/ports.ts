/** How the ports of a node are numbered off the grid. Different choices always give different orientations. */
import { InputError, quote } from '../../base/errors.js';
import { MAX_PORTS } from '../../particle/masks.js';
import { inOrder, sidesByPort, type Choose } from '../orientation.js';
import { NONE } from '../shape.js';
import type { Adjacency } from './adjacency.js';
import { fansOf, type Fans } from './triangles.js';

/** One port for each neighbour, in any order. */
export function anyOrder(sides: number, choose: Choose): number[] {
  return shuffled(sidesByPort(inOrder(sides)).slice(), choose);
}

/** The ports go round the node's triangles, with an empty one after each path. */
export function roundOrder({ closed, paths }: Fans, choose: Choose): number[] {
  const count = portsRound({ closed, paths });
  if (count === 0) return [];
  const start = choose(count);
  const [first, ...others] = paths.map((path) => (path.length > 1 && choose(2) === 1 ? path.toReversed() : path));
  const round = closed ? first : [first, ...shuffled(others, choose)].flatMap((path) => [...path, NONE]);
  return startingAt(round, start);
}

export function startingAt(round: readonly number[], start: number): number[] {
  return [...round.slice(start), ...round.slice(0, start)];
}

export function portsRound({ closed, paths }: Fans): number {
  return paths.reduce((sum, { length }) => sum + length + Number(!closed), 0);
}

/** The triangles at a node, for an algorithm that senses them. */
export function requireFans(adjacency: Adjacency, node: number): Fans {
  const fans = fansOf(adjacency, node);
  const name = (): string => quote(adjacency.names[node]);
  if (!fans) {
    throw new InputError(
      `the neighbours of ${name()} form neither one cycle nor disjoint paths, so its ports cannot go round its ` +
        'triangles. The election, and any algorithm with triangles, needs that even with --any-shape; try --algorithm colouring',
    );
  }
  if (portsRound(fans) <= MAX_PORTS) return fans;
  throw new InputError(
    `${name()} would have ${portsRound(fans)} ports, and the limit is ${MAX_PORTS}: for the election, and any algorithm ` +
      'with triangles, it has one for each neighbour and an empty one after each path of them',
  );
}

/** Whether two ports follow each other just where their neighbours are next to each other, and a lone one has its empty port. */
export function goesRound({ neighbours }: Adjacency, node: number, sides: readonly number[]): boolean {
  const others = sides.map((side) => neighbours[node][side]);
  const follow = (a: number, b: number): boolean => b === a + 1 || (a === 0 && b === sides.length - 1);
  const isRight = (a: number, b: number): boolean =>
    sides[a] === NONE ||
    sides[b] === NONE ||
    (sides.length > 2 && neighbours[others[a]].includes(others[b]) === follow(a, b));
  return sides.length !== 1 && sides.every((_, b) => sides.slice(0, b).every((_, a) => isRight(a, b)));
}

/** Whether these are ports for a node with that many neighbours: one for each, and any number of empty ones. */
export function arePorts(sides: readonly number[], degree: number): boolean {
  const used = sides.filter((side) => side !== NONE).sort((a, b) => a - b);
  return sides.length <= MAX_PORTS && used.length === degree && used.every((side, i) => side === i);
}

function shuffled<T>(items: T[], choose: Choose): T[] {
  for (let i = 0; i < items.length - 1; i++) {
    const other = i + choose(items.length - i);
    [items[i], items[other]] = [items[other], items[i]];
  }
  return items;
}
