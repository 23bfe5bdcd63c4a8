import type { Adjacency } from './adjacency.js';

/** The triangles at a node. A side is an index into the node's neighbours. */
export interface Fans {
  /** Whether the sides form one cycle, which is then the only list. */
  closed: boolean;
  /** Two sides that follow each other bound a triangle. A neighbour in no triangle is a path of one. */
  paths: number[][];
}

/** A node's sides in order round it, or null if its neighbours form neither one cycle nor disjoint paths. */
export function fansOf({ neighbours }: Pick<Adjacency, 'neighbours'>, node: number): Fans | null {
  const around = neighbours[node];
  const beside: number[][] = around.map(() => []);
  for (let side = 0; side < around.length; side++) {
    for (let other = 0; other < side; other++) {
      if (!neighbours[around[side]].includes(around[other])) continue;
      if (beside[side].push(other) > 2 || beside[other].push(side) > 2) return null;
    }
  }
  const seen = around.map(() => false);
  const walkFrom = (start: number): number[] => {
    const path: number[] = [];
    for (let side: number | undefined = start; side !== undefined; side = beside[side].find((next) => !seen[next])) {
      seen[side] = true;
      path.push(side);
    }
    return path;
  };
  const paths: number[][] = [];
  for (let side = 0; side < around.length; side++) {
    if (!seen[side] && beside[side].length < 2) paths.push(walkFrom(side));
  }
  const closed = paths.length === 0 && around.length > 0;
  if (closed) paths.push(walkFrom(0));
  return seen.includes(false) ? null : { closed, paths };
}
