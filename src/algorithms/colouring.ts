/** Self-stabilising colouring: with more colours than a particle has ports, one is always free. */
import type { Name } from '../graph/name.js';
import type { Setting } from '../graph/shape.js';
import type { Algorithm } from '../particle/algorithm.js';

const LEAST_COLOURS = 7;

export default function colouring({ ports }: Setting): Algorithm<{ colour: number }, Name> {
  const colours = Array.from({ length: Math.max(LEAST_COLOURS, ports + 1) }, (_, colour) => colour);
  return {
    name: 'colouring',
    variables: { colour: colours },

    step(me, neighbours) {
      const taken = neighbours.map((other) => other?.register.colour);
      return taken.includes(me.colour) ? { colour: colours.find((colour) => !taken.includes(colour)) } : undefined;
    },

    check(particles) {
      for (const { at, register, neighbours } of particles) {
        const twin = neighbours.find((other) => other?.register.colour === register.colour);
        if (twin) return `${String(at)} and ${String(twin.at)} both have colour ${register.colour}`;
      }
      return undefined;
    },
  };
}
