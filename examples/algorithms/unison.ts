// The synchronous unison of Arora, Dolev and Gouda, "Maintaining digital clocks in step", Parallel Processing Letters
// 1(1), 1991. Clocks count modulo M, and come to agree. It needs the synchronous daemon.
//
//   gouda run --algorithm unison.ts --daemon synchronous
//   gouda verify --algorithm unison.ts --shape path:4 --daemon synchronous --param M=4
import type { Algorithm, ShapeFacts } from 'gouda-swarm';

export const parameters = { M: ({ diameter }: ShapeFacts) => Math.max(2, 2 * diameter - 1) };

export default ({ M }: { M: number }): Algorithm<{ clock: number }, unknown> => ({
  name: 'unison',
  silent: false,
  variables: { clock: Array.from({ length: M }, (_, clock) => clock) },

  step(me, neighbours) {
    const clocks = neighbours.map((other) => other?.register.clock ?? me.clock);
    return { clock: (Math.min(me.clock, ...clocks) + 1) % M };
  },

  check([first, ...others]) {
    const odd = others.find(({ register }) => register.clock !== first.register.clock);
    return odd && `${first.at} shows ${first.register.clock}, and ${odd.at} shows ${odd.register.clock}`;
  },

  draw: ({ clock }) => ({ colour: clock, label: clock }),
});
