// Greedy colouring, as in --algorithm colouring. With more colours than a particle has neighbours, one is always free.
// It needs one move at a time: neighbours that move together may take the same colour for ever.
//
//   gouda run --algorithm colouring.ts --init blank
//   gouda verify --algorithm colouring.ts --shape cycle:4 --fairness none
import type { Algorithm, ShapeFacts } from 'gouda-swarm';

export const parameters = { colours: ({ degree }: ShapeFacts) => Math.max(7, degree + 1) };

export default ({ colours }: { colours: number }): Algorithm<{ colour: number }, unknown> => {
  const all = Array.from({ length: colours }, (_, colour) => colour);
  return {
    name: 'my-colouring',
    variables: { colour: all },

    // A particle that shares its colour takes the lowest that is free.
    step(me, neighbours) {
      const taken = neighbours.map((other) => other?.register.colour);
      if (!taken.includes(me.colour)) return undefined;
      return { colour: all.find((colour) => !taken.includes(colour)) ?? me.colour };
    },

    check(particles) {
      for (const { at, register, neighbours } of particles) {
        const twin = neighbours.find((other) => other?.register.colour === register.colour);
        if (twin) return `${at} and ${twin.at} both have colour ${register.colour}`;
      }
      return undefined;
    },
  };
};
