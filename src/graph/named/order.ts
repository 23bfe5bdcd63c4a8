import { NONE } from '../shape.js';
import type { Adjacency } from './adjacency.js';
import { breadthFirst, componentsOf } from './traversal.js';

/**
 * A rank for each node, such that a block of consecutive ranks holds mostly neighbours. It is the preorder of a
 * breadth-first forest, whose subtrees are arcs of a cycle, rows of a mesh and sectors of a disc.
 */
export function nearOrder({ neighbours }: Adjacency): Int32Array {
  const roots = componentsOf(neighbours).map(([first]) => first);
  const { parent } = breadthFirst(neighbours, roots);
  const ranks = new Int32Array(neighbours.length).fill(NONE);
  const stack = roots.reverse();
  for (let rank = 0, node = stack.pop(); node !== undefined; node = stack.pop()) {
    ranks[node] = rank++;
    for (const other of neighbours[node].toReversed()) if (parent[other] === node) stack.push(other);
  }
  return ranks;
}
