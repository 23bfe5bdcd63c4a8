// A randomised colouring, after Gradinariu and Tixeuil, "Self-stabilizing vertex coloration of arbitrary graphs",
// OPODIS 2000. The built-in colouring needs one move at a time; with a coin, neighbours may move together.
//
//   gouda run --algorithm random-colouring.ts --init blank --daemon synchronous
//   gouda verify --algorithm random-colouring.ts --shape cycle:5 --daemon distributed --fairness none
import type { Algorithm, ShapeFacts } from 'gouda-swarm';

export const parameters = { colours: ({ degree }: ShapeFacts) => degree + 1 };

export default ({ colours }: { colours: number }): Algorithm<{ colour: number }, unknown> => {
  const all = Array.from({ length: colours }, (_, colour) => colour);
  return {
    name: 'random-colouring',
    variables: { colour: all },

    // A particle that shares its colour tosses a coin: it keeps the colour, or takes the lowest that is free.
    step(me, neighbours) {
      const taken = neighbours.map((other) => other?.register.colour);
      if (!taken.includes(me.colour)) return undefined;
      return [{ colour: me.colour }, { colour: all.find((colour) => !taken.includes(colour)) ?? me.colour }];
    },

    check(particles) {
      for (const { at, register, neighbours } of particles) {
        const twin = neighbours.find((other) => other?.register.colour === register.colour);
        if (twin) return `${at} and ${twin.at} both have colour ${register.colour}`;
      }
      return undefined;
    },

    draw: ({ colour }) => ({ colour: 1 + colour, label: colour }),
  };
};
