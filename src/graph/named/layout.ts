/** Where a graph's nodes are drawn. */
import type { Adjacency, Neighbours, Place } from './adjacency.js';
import { discLayout } from './layout/tutte.js';
import { FORCE_WORK, forceLayout, layoutAround } from './layout/force.js';
import { latticeLayout } from './layout/lattice.js';
import { sideBySide } from './layout/packing.js';
import { rescaled, type Point } from './layout/points.js';
import { completeLayout, cycleLayout, pathLayout, starLayout } from './layout/regular.js';
import { treeLayout } from './layout/tree.js';
import { componentsOf } from './traversal.js';

/** Each takes a connected graph, and gives null if it is not of its kind. The first that fits is used. */
const BY_STRUCTURE: ((neighbours: Neighbours) => Point[] | null)[] = [
  pathLayout,
  cycleLayout,
  starLayout,
  completeLayout,
  treeLayout,
  latticeLayout,
  discLayout,
];

/** x and y for each node, with y downwards and a short edge about 1 long. It depends on nothing but the graph. */
export function layoutOf({ neighbours, places = [] }: Adjacency): Float64Array {
  // JSON has null where a place is missing.
  const known = places.map((place) => place ?? undefined);
  const given = areDistinct(known) ? known : [];
  const isPlaced = (nodes: number[]): boolean => nodes.some((node) => given[node]);
  const components = componentsOf(neighbours);
  // Given places also fix where components lie from each other, so those components make one piece.
  const pieces = [components.filter(isPlaced).flat(), ...components.filter((nodes) => !isPlaced(nodes))]
    .filter((nodes) => nodes.length > 0)
    .map((nodes) => nodes.sort((a, b) => a - b));

  const indexInPiece = new Int32Array(neighbours.length);
  const drawings = pieces.map((nodes) => {
    nodes.forEach((node, index) => (indexInPiece[node] = index));
    const piece =
      pieces.length === 1 ? neighbours : nodes.map((node) => neighbours[node].map((other) => indexInPiece[other]));
    const work = (FORCE_WORK * nodes.length) / neighbours.length;
    if (!isPlaced(nodes)) return byStructure(piece) ?? forceLayout(piece, work);
    const fixed = nodes.map((node) => given[node] && { x: given[node][0], y: -given[node][1] });
    return fixed.every((point) => point !== undefined) ? rescaled(piece, fixed) : layoutAround(piece, fixed, work);
  });

  const layout = new Float64Array(2 * neighbours.length);
  sideBySide(drawings).forEach((points, piece) =>
    points.forEach(({ x, y }, index) => layout.set([x, y], 2 * pieces[piece][index])),
  );
  return layout;
}

function byStructure(neighbours: Neighbours): Point[] | null {
  for (const layout of BY_STRUCTURE) {
    const points = layout(neighbours);
    if (points) return points;
  }
  return null;
}

/** Places that are all one say nothing about the picture. */
function areDistinct(places: readonly (Place | undefined)[]): boolean {
  const first = places.find((place) => place);
  return first !== undefined && places.some((place) => place && (place[0] !== first[0] || place[1] !== first[1]));
}
