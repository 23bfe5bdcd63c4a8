/** A sense of direction that all nodes of a graph share. */
import { NONE } from '../shape.js';
import type { Adjacency } from './adjacency.js';
import { breadthFirst, componentsOf } from './traversal.js';
import { fansOf } from './triangles.js';

export interface Chirality {
  /** On a cycle the order starts at port 0. Round triangles it may start at any port. */
  isCycle: boolean;
  /** By node, its sides in order. With `triangles`, a `NONE` follows those that do not close. */
  orders: number[][];
}

/** Null unless each component is a cycle, or the graph is one surface of triangles that has two sides, as a disc is. */
export function chiralityOf(adjacency: Adjacency, triangles: boolean): Chirality | null {
  const isCycle = !triangles && adjacency.neighbours.every(({ length }) => length === 2);
  const orders = isCycle ? backAndOnward(adjacency) : roundTriangles(adjacency, triangles);
  return orders && { isCycle, orders };
}

/** Whether these ports, of which any may be empty, have the sides in this order. */
export function follows(ports: readonly number[], order: readonly number[], isCycle: boolean): boolean {
  const [used, wanted] = [ports, order].map((sides) => sides.filter((side) => side !== NONE));
  if (isCycle) return String(ports) === String(order);
  const start = wanted.indexOf(used[0]);
  return used.every((side, i) => side === wanted[(start + i) % wanted.length]);
}

/** Onward from a cycle's first node is its neighbour that was named first. */
function backAndOnward({ neighbours }: Adjacency): number[][] {
  const orders = new Array<number[]>(neighbours.length);
  for (const [first] of componentsOf(neighbours)) {
    for (let [last, node] = [Math.max(...neighbours[first]), first]; !orders[node];) {
      const back = neighbours[node].indexOf(last);
      orders[node] = [back, 1 - back];
      [last, node] = [node, neighbours[node][1 - back]];
    }
  }
  return orders;
}

function roundTriangles(adjacency: Adjacency, triangles: boolean): number[][] | null {
  const { neighbours } = adjacency;
  const fans = neighbours.map((_, node) => fansOf(adjacency, node));
  if (fans.some((one) => !one || one.paths.length > 1 || one.paths[0]?.length === 1)) return null;
  const orders = fans.map((one) => one!.paths[0] ?? []);
  const after = (node: number, other: number): number | undefined => {
    const place = orders[node].indexOf(neighbours[node].indexOf(other)) + 1;
    return neighbours[node][orders[node][fans[node]!.closed ? place % orders[node].length : place]];
  };
  // If c follows b round a, then a follows c round b.
  const agrees = (a: number, b: number): boolean => {
    const c = after(a, b);
    return c === undefined ? after(b, a) !== undefined : after(b, c) === a;
  };
  const { order, parent } = breadthFirst(neighbours, [0]);
  if (order.length < neighbours.length) return null;
  for (const node of order) if (parent[node] !== NONE && !agrees(parent[node], node)) orders[node].reverse();
  if (!order.every((node) => neighbours[node].every((other) => agrees(node, other)))) return null;
  return orders.map((sides, node) => (triangles && !fans[node]!.closed && sides.length > 0 ? [...sides, NONE] : sides));
}
