/** A rough layout in little more than linear time, from the distances to four nodes that lie far apart. */
import type { Neighbours } from '../adjacency.js';
import { breadthFirst, farthestFrom } from '../traversal.js';
import type { Point } from './points.js';

/** Nodes may coincide. The pairs of pivots are the diagonals, so that a mesh comes out upright. */
export function pivotLayout(neighbours: Neighbours): Point[] {
  const a = farthestFrom(neighbours, [0]);
  const b = farthestFrom(neighbours, [a]);
  const c = farthestFrom(neighbours, [farthestFrom(neighbours, [a, b])]);
  const d = farthestFrom(neighbours, [c]);
  const [fromA, fromB, fromC, fromD] = [a, b, c, d].map((pivot) => breadthFirst(neighbours, [pivot]).depth);
  return neighbours.map((_, node) => {
    const [u, v] = [fromB[node] - fromA[node], fromD[node] - fromC[node]];
    return { x: (u + v) / 4, y: (u - v) / 4 };
  });
}

/** Points that coincide are dealt into the columns of a square, in their order from left to right and top to bottom. */
export function withoutOverlap(points: Point[]): Point[] {
  const order = [...points.keys()].sort((a, b) => points[a].x - points[b].x || points[a].y - points[b].y);
  const touches = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
  if (!order.some((node, i) => i > 0 && touches(points[node], points[order[i - 1]]))) return points;
  const side = Math.ceil(Math.sqrt(points.length));
  const dealt = [...points];
  for (let x = 0; x < side; x++) {
    const column = order.slice(x * side, (x + 1) * side).sort((a, b) => points[a].y - points[b].y);
    column.forEach((node, y) => (dealt[node] = { x, y }));
  }
  return dealt;
}
