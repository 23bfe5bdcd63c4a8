import { hierarchy, tree } from 'd3-hierarchy';
import type { Neighbours } from '../adjacency.js';
import { breadthFirst, edgeCount, farthestFrom } from '../traversal.js';
import type { Point } from './points.js';

/** An edge that runs further across than this for each step down would graze the siblings of its child. */
const MAX_RUN = 3;

/** In layers, from a centre. */
export function treeLayout(neighbours: Neighbours): Point[] | null {
  if (edgeCount(neighbours) !== neighbours.length - 1) return null;
  const { order, depth, parent } = breadthFirst(neighbours, [centreOf(neighbours)]);
  const [root, ...below] = order;

  // The nodes are linked here, since `hierarchy` takes quadratic time to link a deep tree.
  const nodes = neighbours.map(() => hierarchy<object>({}));
  for (const node of below) {
    nodes[node].parent = nodes[parent[node]];
    (nodes[parent[node]].children ??= []).push(nodes[node]);
  }
  tree<object>()
    .nodeSize([1, 1])
    .separation(() => 1)(nodes[root]);
  const xs = nodes.map(({ x = 0 }) => x);

  const gaps: number[] = [0];
  for (const node of below) {
    gaps[depth[node]] = Math.max(gaps[depth[node]] ?? 1, Math.abs(xs[node] - xs[parent[node]]) / MAX_RUN);
  }
  let y = 0;
  const ys = gaps.map((gap) => (y += gap));
  return xs.map((x, node) => ({ x, y: ys[depth[node]] }));
}

/** The middle of a longest path. */
function centreOf(neighbours: Neighbours): number {
  const { order, depth, parent } = breadthFirst(neighbours, [farthestFrom(neighbours, [0])]);
  const end = order[order.length - 1];
  let centre = end;
  while (2 * depth[centre] > depth[end]) centre = parent[centre];
  return centre;
}
