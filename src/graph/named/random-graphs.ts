import { InputError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { join, MAX_NEIGHBOURS } from './adjacency.js';
import { componentsOf } from './traversal.js';

/** Uniform over the labelled trees that are within the limit on neighbours, by Aldous's construction. */
export function randomTree(size: number, random: Random): number[][] {
  return drawWithinLimit(size, (neighbours) => {
    const labels = random.sample([...neighbours.keys()], size);
    for (let i = 1; i < size; i++) join(neighbours, labels[i], labels[Math.min(random.below(size), i - 1)]);
  });
}

/** G(n, p), with each smaller component then joined to the larger ones by one random edge. */
export function randomGraph(size: number, probability: number, random: Random): number[][] {
  return drawWithinLimit(size, (neighbours) => {
    // The gaps between edges are geometric, so the pairs that are not edges cost nothing.
    const gap = (): number => Math.floor(random.exponential(-1 / Math.log1p(-probability)));
    for (let node = 1; node < size && probability > 0; node++) {
      for (let other = gap(); other < node; other += 1 + gap()) join(neighbours, other, node);
    }
    const pick = (nodes: number[]): number => nodes[random.below(nodes.length)];
    const [joined, ...others] = componentsOf(neighbours);
    for (const component of others) {
      join(neighbours, pick(joined), pick(component));
      for (const node of component) joined.push(node);
    }
  });
}

/** Refuses a G(n, p) that expects a node over the limit. For any other, a few draws are enough, whatever the seed. */
export function requireSparse(size: number, probability: number): void {
  if (size - 1 <= MAX_NEIGHBOURS || expectedOverLimit(size, probability) < 1) return;
  let most = probability;
  while (expectedOverLimit(size, most) >= 1) most = Number((most * 0.94).toPrecision(2));
  throw new InputError(`some node would have over the limit of ${MAX_NEIGHBOURS} neighbours; try P up to ${most}`);
}

/** The tail of the binomial distribution of a degree, times the number of nodes. */
function expectedOverLimit(size: number, probability: number): number {
  if (probability === 1) return size;
  let term = (1 - probability) ** (size - 1);
  let tail = 1;
  for (let degree = 0; degree <= MAX_NEIGHBOURS; degree++) {
    tail -= term;
    term *= ((size - 1 - degree) * probability) / ((degree + 1) * (1 - probability));
  }
  return size * tail;
}

function drawWithinLimit(size: number, draw: (neighbours: number[][]) => void): number[][] {
  for (;;) {
    const neighbours = Array.from({ length: size }, (): number[] => []);
    draw(neighbours);
    if (neighbours.every((list) => list.length <= MAX_NEIGHBOURS)) return neighbours;
  }
}
