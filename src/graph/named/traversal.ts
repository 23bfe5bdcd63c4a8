import { NONE } from '../shape.js';
import type { Neighbours } from './adjacency.js';

export interface BreadthFirst {
  /** The nodes that were reached, nearest first. */
  order: number[];
  depth: Int32Array;
  parent: Int32Array;
}

export function breadthFirst(neighbours: Neighbours, sources: readonly number[]): BreadthFirst {
  const order = [...sources];
  const depth = new Int32Array(neighbours.length).fill(NONE);
  const parent = new Int32Array(neighbours.length).fill(NONE);
  for (const source of sources) depth[source] = 0;
  for (const node of order) {
    for (const other of neighbours[node]) {
      if (depth[other] !== NONE) continue;
      depth[other] = depth[node] + 1;
      parent[other] = node;
      order.push(other);
    }
  }
  return { order, depth, parent };
}

export function farthestFrom(neighbours: Neighbours, sources: readonly number[]): number {
  const { order } = breadthFirst(neighbours, sources);
  return order[order.length - 1];
}

/** Largest first. Each starts with its lowest node. */
export function componentsOf(neighbours: Neighbours): number[][] {
  const seen = new Uint8Array(neighbours.length);
  const components: number[][] = [];
  for (let first = 0; first < neighbours.length; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    const component = [first];
    for (const node of component) {
      for (const other of neighbours[node]) {
        if (!seen[other]) component.push(other);
        seen[other] = 1;
      }
    }
    components.push(component);
  }
  return components.sort((a, b) => b.length - a.length);
}

export function edgeCount(neighbours: Neighbours): number {
  return neighbours.reduce((sum, list) => sum + list.length, 0) / 2;
}

/** Each edge once, with its lower node first. */
export function edgesOf(neighbours: Neighbours): [number, number][] {
  const edges: [number, number][] = [];
  neighbours.forEach((list, node) => {
    for (const other of list) if (node < other) edges.push([node, other]);
  });
  return edges;
}
