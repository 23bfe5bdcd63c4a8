import type { Neighbours } from '../adjacency.js';
import type { Point } from './points.js';

/** A piece of the triangular lattice is unfolded triangle by triangle, in axial coordinates, so that all are equal. */
export function latticeLayout(neighbours: Neighbours): Point[] | null {
  if (neighbours.some((list) => list.length > 6)) return null;
  const apexes = (a: number, b: number): number[] => neighbours[a].filter((c) => neighbours[b].includes(c));
  const second = neighbours[0][0];
  const [third] = apexes(0, second);
  if (third === undefined) return null;

  const qs = new Int32Array(neighbours.length);
  const rs = new Int32Array(neighbours.length);
  const placed = new Uint8Array(neighbours.length);
  const cells = new Set<number>();
  const place = (node: number, q: number, r: number): void => {
    [qs[node], rs[node], placed[node]] = [q, r, 1];
    cells.add(q * 2 * neighbours.length + r);
  };
  place(0, 0, 0);
  place(second, 1, 0);
  place(third, 0, 1);

  // Each entry is an edge, and the apex of a triangle on it that is already in place.
  const edges = [
    [0, second, third],
    [second, third, 0],
    [third, 0, second],
  ];
  for (const [a, b, behind] of edges) {
    for (const apex of apexes(a, b)) {
      if (placed[apex]) continue;
      place(apex, qs[a] + qs[b] - qs[behind], rs[a] + rs[b] - rs[behind]);
      edges.push([a, apex, b], [apex, b, a]);
    }
  }

  const isUnit = (q: number, r: number): boolean => q * q + q * r + r * r === 1;
  const fits =
    cells.size === neighbours.length &&
    neighbours.every((list, a) => list.every((b) => isUnit(qs[a] - qs[b], rs[a] - rs[b])));
  return fits ? neighbours.map((_, node) => ({ x: qs[node] + rs[node] / 2, y: (rs[node] * Math.sqrt(3)) / 2 })) : null;
}
