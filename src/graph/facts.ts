/** What the default of a parameter may depend on. */
import type { ShapeFacts } from '../particle/algorithm.js';
import { membersOf } from '../particle/masks.js';
import type { Neighbours } from './named/adjacency.js';
import { breadthFirst, componentsOf } from './named/traversal.js';
import type { Shape } from './shape.js';

/** Each is worked out when it is first read. The diameter of a split shape is the largest of its components'. */
export function factsOf(shape: Shape): ShapeFacts {
  let [degree, diameter]: (number | undefined)[] = [];
  const neighbours = (): Neighbours =>
    Array.from({ length: shape.size }, (_, node) =>
      membersOf(shape.occupiedSides(node)).map((side) => shape.neighbour(node, side)),
    );
  return {
    size: shape.size,
    get degree() {
      return (degree ??= neighbours().reduce((most, { length }) => Math.max(most, length), 0));
    },
    get diameter() {
      return (diameter ??= diameterOf(neighbours()));
    },
  };
}

/** The method of Takes and Kosters: each search bounds the eccentricity of every node, so most need no search of their own. */
function diameterOf(neighbours: Neighbours): number {
  const [lower, upper] = [new Int32Array(neighbours.length), new Int32Array(neighbours.length).fill(neighbours.length)];
  let diameter = 0;
  for (let open of componentsOf(neighbours)) {
    // On a cycle no bound would spare a search.
    if (open.every((node) => neighbours[node].length === 2)) diameter = Math.max(diameter, open.length >> 1);
    else if (open.length - 1 > diameter) {
      for (let outer = true; open.length > 0; outer = !outer) {
        const source = open.reduce((a, b) => ((outer ? upper[b] > upper[a] : lower[b] < lower[a]) ? b : a));
        const { order, depth } = breadthFirst(neighbours, [source]);
        const farthest = depth[order.at(-1)!];
        diameter = Math.max(diameter, farthest);
        for (const node of open) {
          lower[node] = Math.max(lower[node], depth[node], farthest - depth[node]);
          upper[node] = Math.min(upper[node], farthest + depth[node]);
        }
        open = open.filter((node) => upper[node] > diameter);
      }
    }
  }
  return diameter;
}
