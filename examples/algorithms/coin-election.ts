// The election of Chalopin, Das and Kokkou (arXiv 2408.08775), in which a particle tosses a coin before it moves. That
// is the transformer of Devismes, Tixeuil and Yamashita, "Weak vs. self vs. probabilistic stabilization", ICDCS 2008.
//
//   gouda run --algorithm coin-election.ts --daemon synchronous
//   gouda verify --algorithm coin-election.ts --up-to 4 --daemon synchronous
import type { Algorithm } from 'gouda-swarm';
import election from './election.js';

export default {
  ...election,
  name: 'coin-election',

  // Heads, it follows the paper's rule. Tails, it stays as it is.
  step: (me, neighbours) => [election.step(me, neighbours), undefined],
} satisfies Algorithm<{ out: readonly boolean[] }>;
