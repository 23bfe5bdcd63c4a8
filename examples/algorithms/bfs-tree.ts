// A breadth-first spanning tree, after Dolev, Israeli and Moran, "Self-stabilization of dynamic systems assuming only
// read/write atomicity", Distributed Computing 7(1), 1993. D bounds the distance from the root.
//
//   gouda run --algorithm bfs-tree.ts --shape mesh:5x4 --root 0 --serve
//   gouda verify --algorithm bfs-tree.ts --shape path:4 --fairness none
import type { Algorithm, ShapeFacts } from 'gouda-swarm';

type Register = { distance: number; parent: readonly boolean[]; root: boolean };

export const parameters = { D: ({ diameter }: ShapeFacts) => diameter };

export default ({ D }: { D: number }): Algorithm<Register, unknown> => ({
  name: 'bfs-tree',
  assumes: ['root'],
  variables: { distance: Array.from({ length: D + 1 }, (_, distance) => distance) },
  portVariables: { parent: [false, true] },

  // The parent is the first of the neighbours that are nearest to the root.
  step(me, neighbours) {
    if (me.root) return { distance: 0, parent: neighbours.map(() => false) };
    const distances = neighbours.map((other) => other?.register.distance ?? Infinity);
    const least = Math.min(...distances);
    return { distance: Math.min(least + 1, D), parent: distances.map((_, port) => port === distances.indexOf(least)) };
  },

  check(particles) {
    for (const { at, register, neighbours } of particles) {
      const { root, distance, parent } = register;
      const parents = neighbours.filter((other, port) => other && parent[port]);
      if (parents.length !== (root ? 0 : 1)) return `${at} has ${parents.length} parents`;
      if (distance !== (root ? 0 : parents[0]!.register.distance + 1)) return `${at} has the wrong distance`;
      if (neighbours.some((other) => other && other.register.distance + 1 < distance)) return `${at} has a shorter way`;
    }
    return undefined;
  },

  draw: ({ distance, parent }) => ({ colour: distance, label: distance, arrows: parent }),
});
