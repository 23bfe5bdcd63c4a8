/** Paths, cycles, stars and complete graphs. */
import type { Neighbours } from '../adjacency.js';
import { breadthFirst, edgeCount } from '../traversal.js';
import { polygon, type Point } from './points.js';

/** Between two leaves of a star. */
const LEAF_SPACING = 0.7;

export function pathLayout(neighbours: Neighbours): Point[] | null {
  const end = neighbours.findIndex((list) => list.length < 2);
  if (end < 0 || neighbours.some((list) => list.length > 2)) return null;
  return Array.from(breadthFirst(neighbours, [end]).depth, (x) => ({ x, y: 0 }));
}

/** Clockwise from the first node, towards the lower of its neighbours. */
export function cycleLayout(neighbours: Neighbours): Point[] | null {
  if (neighbours.some((list) => list.length !== 2)) return null;
  const points = new Array<Point>(neighbours.length);
  let [previous, node] = [Math.max(...neighbours[0]), 0];
  for (const corner of polygon(neighbours.length)) {
    points[node] = corner;
    [previous, node] = [node, neighbours[node][neighbours[node][0] === previous ? 1 : 0]];
  }
  return points;
}

export function starLayout(neighbours: Neighbours): Point[] | null {
  const leaves = neighbours.length - 1;
  const centre = neighbours.findIndex((list) => list.length === leaves);
  if (centre < 0 || edgeCount(neighbours) !== leaves) return null;
  return polygon(leaves, Math.max(1, (leaves * LEAF_SPACING) / (2 * Math.PI))).toSpliced(centre, 0, { x: 0, y: 0 });
}

export function completeLayout(neighbours: Neighbours): Point[] | null {
  return neighbours.every((list) => list.length === neighbours.length - 1) ? polygon(neighbours.length) : null;
}
