/** Self-stabilising colouring: a particle has at most six neighbours, so one of seven colours is always free. */
import type { Name } from '../graph/name.js';
import type { Algorithm } from '../particle/algorithm.js';

const COLOURS = [0, 1, 2, 3, 4, 5, 6];

const colouring: Algorithm<{ colour: number }, Name> = {
  name: 'colouring',
  variables: { colour: COLOURS },

  step(me, neighbours) {
    const taken = neighbours.map((other) => other?.register.colour);
    return taken.includes(me.colour) ? { colour: COLOURS.find((colour) => !taken.includes(colour)) } : undefined;
  },

  check(particles) {
    for (const { at, register, neighbours } of particles) {
      const twin = neighbours.find((other) => other?.register.colour === register.colour);
      if (twin) return `${String(at)} and ${String(twin.at)} both have colour ${register.colour}`;
    }
    return undefined;
  },
};

export default colouring;
