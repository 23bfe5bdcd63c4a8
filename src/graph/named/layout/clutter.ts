import type { Neighbours } from '../adjacency.js';
import { edgesOf } from '../traversal.js';
import { distance, type Point } from './points.js';

/** An edge that passes this near to a node seems to end there, which misleads more than a crossing does. */
const GRAZING_DISTANCE = 0.28;
const GRAZING_COST = 4;

/** How hard a picture is to read: it counts the edges that cross, and those that graze a node. */
export function clutterOf(neighbours: Neighbours, points: readonly Point[]): number {
  const edges = edgesOf(neighbours).map(([a, b]) => [points[a], points[b]]);
  let clutter = 0;
  edges.forEach(([a, b], index) => {
    for (const [c, d] of edges.slice(0, index)) {
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) clutter++;
    }
    const length = distance(a, b);
    for (const point of points) {
      const isBetween = distance(a, point) < length && distance(b, point) < length;
      if (isBetween && Math.abs(turn(a, b, point)) < GRAZING_DISTANCE * length) clutter += GRAZING_COST;
    }
  });
  return clutter;
}

/** Twice the signed area of a triangle. */
function turn(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}
