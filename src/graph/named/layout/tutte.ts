/** Tutte's embedding: with the boundary on a circle, and each other node at the mean of its neighbours, no edges cross. */
import type { Neighbours } from '../adjacency.js';
import { edgeCount } from '../traversal.js';
import { fansOf } from '../triangles.js';
import { polygon, rescaled, type Point } from './points.js';

/** Of the residual's square, relative to its first value. */
const TOLERANCE = 1e-18;

/** Steps times nodes. A disc that needs more is left as it stands. */
const MAX_WORK = 1e8;

/** For a triangulated disc. */
export function discLayout(neighbours: Neighbours): Point[] | null {
  const boundary = boundaryOf(neighbours);
  if (!boundary) return null;
  const xs = new Float64Array(neighbours.length);
  const ys = new Float64Array(neighbours.length);
  polygon(boundary.length).forEach(({ x, y }, i) => ([xs[boundary[i]], ys[boundary[i]]] = [x, y]));
  const fixed = new Set(boundary);
  const inner = [...neighbours.keys()].filter((node) => !fixed.has(node));
  for (const values of [xs, ys]) relax(neighbours, inner, values);
  const points = neighbours.map((_, node) => ({ x: xs[node], y: ys[node] }));
  return rescaled(neighbours, points);
}

/** In order round the disc, or null if the graph is not a triangulated disc. */
function boundaryOf(neighbours: Neighbours): number[] | null {
  const along = new Map<number, number[]>();
  for (let node = 0; node < neighbours.length; node++) {
    const fans = fansOf({ neighbours }, node);
    if (fans?.paths.length !== 1 || neighbours[node].length < 2) return null;
    const [path] = fans.paths;
    if (!fans.closed) along.set(node, [neighbours[node][path[0]], neighbours[node][path[path.length - 1]]]);
  }
  // Of the surfaces with a boundary, only the disc meets Euler's formula.
  if (along.size === 0 || edgeCount(neighbours) !== 3 * neighbours.length - 3 - along.size) return null;
  const [first] = along.keys();
  const boundary = [first];
  while (boundary.length < along.size) {
    const [one, other] = along.get(boundary[boundary.length - 1]) ?? [];
    boundary.push(one === boundary[boundary.length - 2] ? other : one);
  }
  return boundary;
}

/** Makes each inner value the mean of its neighbours', by conjugate gradients. */
function relax(neighbours: Neighbours, inner: number[], values: Float64Array): void {
  const laplacian = (vector: Float64Array, node: number): number => {
    let sum = 0;
    for (const other of neighbours[node]) sum += vector[node] - vector[other];
    return sum;
  };
  const residual = new Float64Array(values.length);
  for (const node of inner) residual[node] = -laplacian(values, node);
  const direction = residual.slice();
  const image = new Float64Array(values.length);
  let error = dot(residual, residual);
  const goal = error * TOLERANCE;
  for (let work = 0; error > goal && work < MAX_WORK; work += values.length) {
    for (const node of inner) image[node] = laplacian(direction, node);
    const step = error / dot(direction, image);
    for (const node of inner) {
      values[node] += step * direction[node];
      residual[node] -= step * image[node];
    }
    const previous = error;
    error = dot(residual, residual);
    for (const node of inner) direction[node] = residual[node] + (error / previous) * direction[node];
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
