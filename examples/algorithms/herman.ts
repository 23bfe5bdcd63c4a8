// The token ring of Herman, "Probabilistic self-stabilization", Information Processing Letters 35(2), 1990.
// It needs no root, but an odd ring and the synchronous daemon.
//
//   gouda run --algorithm herman.ts --shape cycle:7 --daemon synchronous
//   gouda verify --algorithm herman.ts --shape cycle:7 --daemon synchronous --exact
import type { Algorithm, Neighbour } from 'gouda-swarm';

type Register = { bit: number };

/** A particle has a token if its bit equals that of its predecessor, which is behind port 0. */
function hasToken(me: Register, neighbours: readonly (Neighbour<Register> | null)[]): boolean {
  if (neighbours.length !== 2) throw new Error('it needs a ring, such as --shape cycle:7');
  return me.bit === neighbours[0]?.register.bit;
}

export default {
  name: 'herman',
  assumes: ['chirality'],
  silent: false,
  variables: { bit: [0, 1] },

  step(me, neighbours) {
    if (hasToken(me, neighbours)) return [{ bit: 0 }, { bit: 1 }];
    return neighbours[0]?.register;
  },

  check(particles) {
    const tokens = particles.filter(({ register, neighbours }) => hasToken(register, neighbours)).length;
    return tokens === 1 ? undefined : `there are ${tokens} tokens`;
  },

  draw: ({ bit }) => ({ colour: 1 + bit, label: bit }),
} satisfies Algorithm<Register, string>;
