// The K-state token ring of Dijkstra, "Self-stabilizing systems in spite of distributed control", CACM 17(11), 1974.
//
//   gouda run --algorithm dijkstra.ts --shape cycle:5 --serve
//   gouda verify --algorithm dijkstra.ts --shape cycle:5 --fairness none --param K=3
import type { Algorithm, Neighbour, ShapeFacts } from 'gouda-swarm';

type Register = { x: number; root: boolean };

export const parameters = { K: ({ size }: ShapeFacts) => size };

/** The root has a token if it equals its predecessor, which is behind port 0. Any other has one if it differs. */
function hasToken(me: Register, neighbours: readonly (Neighbour<Register> | null)[]): boolean {
  if (neighbours.length !== 2) throw new Error('it needs a ring, such as --shape cycle:5');
  return neighbours[0] !== null && me.root === (me.x === neighbours[0].register.x);
}

export default ({ K }: { K: number }): Algorithm<Register, string> => ({
  name: 'dijkstra',
  assumes: ['root', 'chirality'],
  silent: false,
  variables: { x: Array.from({ length: K }, (_, x) => x) },

  step(me, neighbours) {
    if (!hasToken(me, neighbours)) return undefined;
    return { x: me.root ? (me.x + 1) % K : neighbours[0]!.register.x };
  },

  check(particles) {
    let tokens = 0;
    for (const { register, neighbours } of particles) if (hasToken(register, neighbours)) tokens++;
    return tokens === 1 ? undefined : `there are ${tokens} tokens`;
  },

  draw: ({ x }) => ({ colour: x, label: x }),
});
