/** Whether a graph is in the class for which the election is proved. */
import { quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import type { Adjacency, Neighbours } from './adjacency.js';
import { breadthFirst, componentsOf, edgeCount } from './traversal.js';
import { fansOf } from './triangles.js';

const LEAST_INNER_DEGREE = 6;

export interface Survey {
  components: number;
  holes: number;
  /** A node outside the largest component. */
  stray: number | null;
  /** Why the graph is outside the paper's class, as a clause that names a node. */
  flaw: string | null;
}

export function surveyOf(adjacency: Adjacency): Survey {
  const { neighbours } = adjacency;
  const components = componentsOf(neighbours);
  const characteristic = neighbours.length - edgeCount(neighbours) + triangleCount(neighbours);
  return {
    components: components.length,
    holes: Math.max(0, components.length - characteristic),
    stray: components.length > 1 ? components[1][0] : null,
    flaw: flawOf(adjacency, components, characteristic),
  };
}

function flawOf(adjacency: Adjacency, components: number[][], characteristic: number): string | null {
  const { names, neighbours } = adjacency;
  const name = (node: number): string => quote(names[node]);
  if (components.length > 1) return `no path leads from ${name(components[0][0])} to ${name(components[1][0])}`;
  for (let node = 0; node < neighbours.length; node++) {
    const fans = fansOf(adjacency, node);
    const degree = neighbours[node].length;
    if (!fans) return `the neighbours of ${name(node)} form neither one cycle nor disjoint paths`;
    if (fans.closed && degree < LEAST_INNER_DEGREE) {
      return (
        `the ${degree} neighbours of ${name(node)} go all the way round it, ` +
        `and the theorem needs ${LEAST_INNER_DEGREE} or more`
      );
    }
  }
  if (characteristic === 1) return null;
  return (
    `a cycle through ${name(nodeAtHole(neighbours))} goes round a hole: ` +
    `nodes - edges + triangles is ${characteristic < 0 ? '-' : ''}${formatCount(Math.abs(characteristic))}, ` +
    'and the theorem needs 1'
  );
}

/**
 * Where two shortest paths from node 0 meet from either side of a hole. With no hole, and no inner degree under 6, a
 * node's nearer neighbours are next to each other, and two neighbours at one depth share a nearer one.
 */
function nodeAtHole(neighbours: Neighbours): number {
  const { order, depth, parent } = breadthFirst(neighbours, [0]);
  const meets = (node: number, other: number): boolean =>
    depth[other] === depth[node]
      ? !neighbours[node].some((third) => depth[third] < depth[node] && neighbours[other].includes(third))
      : depth[other] < depth[node] && other !== parent[node] && !neighbours[other].includes(parent[node]);
  return order.find((node) => neighbours[node].some((other) => meets(node, other))) ?? 0;
}

function triangleCount(neighbours: Neighbours): number {
  let count = 0;
  neighbours.forEach((around, a) => {
    for (const b of around) {
      if (b > a) for (const c of neighbours[b]) if (c > b && around.includes(c)) count++;
    }
  });
  return count;
}
