/** The objects that `check` is given. `verify` makes millions, and a class makes one far sooner than `setPrototypeOf` does. */
import type { Name } from '../graph/name.js';
import type { Neighbour as Sensed, Variables } from '../particle/algorithm.js';

type Placed = Sensed<Variables> & { at: Name };

export interface CheckClasses {
  Particle: new (
    at: Name,
    register: Variables,
    neighbours: (Placed | null)[],
  ) => { at: Name; register: Variables; neighbours: (Placed | null)[] };
  Neighbour: new (at: Name, register: Variables, back: number) => Placed;
  NeighbourInTriangles: new (at: Name, register: Variables, sensed: Sensed<Variables>) => Placed;
}

export function checkClassesOf(prototypes: Record<'particle' | 'neighbour', object>): CheckClasses {
  class Particle {
    constructor(
      public at: Name,
      public register: Variables,
      public neighbours: (Placed | null)[],
    ) {}
  }
  class Neighbour {
    constructor(
      public at: Name,
      public register: Variables,
      public back: number,
    ) {}
  }
  class NeighbourInTriangles extends Neighbour {
    next: Placed['next'];
    previous: Placed['previous'];

    constructor(at: Name, register: Variables, { back, next, previous }: Sensed<Variables>) {
      super(at, register, back);
      [this.next, this.previous] = [next, previous];
    }
  }
  Object.setPrototypeOf(Particle.prototype, prototypes.particle);
  Object.setPrototypeOf(Neighbour.prototype, prototypes.neighbour);
  return { Particle, Neighbour, NeighbourInTriangles };
}
