/** How the ports of a shape's particles lie. No particle may count on it, so an adversary chooses. */
import { Random } from '../base/random.js';
import { DQ, type Cell } from '../graph/grid/cell.js';
import { UNSET, type Configuration } from '../graph/configuration.js';
import { orient, ORIENTATIONS, portOfDirection, type Orientation } from '../graph/grid/orientation.js';
import { NONE, Shape } from '../graph/grid/grid.js';

/** A shape as it goes to a thread, with the rotations and mirrorings that its file gave. */
export interface Outline extends Pick<Configuration, 'rotation' | 'mirrored'> {
  cells: Cell[];
}

export function outlineOf({ shape, rotation, mirrored }: Configuration): Outline {
  return { cells: shape.cells(), rotation, mirrored };
}

/** Keeps what was given, and asks `choose` for the rest: a rotation below 6, or a mirroring below 2. */
export function labelling(outline: Outline, choose: (bound: number, particle: number) => number): Orientation[] {
  return outline.cells.map((_, particle) => orientationOf(outline, particle, choose));
}

function orientationOf(
  outline: Outline,
  particle: number,
  choose: (bound: number, particle: number) => number,
): Orientation {
  const either = (given: Int8Array | undefined, bound: number): number =>
    given && given[particle] !== UNSET ? given[particle] : choose(bound, particle);
  return orient(either(outline.rotation, 6), either(outline.mirrored, 2) === 1);
}

/** The labellings of one shape. Both ways of listing them begin with the same one. */
export class Labellings {
  /** How many there are: 12 for each particle, but for what the file gave. */
  readonly count: number = 1;
  /** It has seeded rotations, and every second particle mirrored. */
  readonly first: Orientation[];
  private readonly random: Random;

  constructor(private readonly outline: Outline) {
    this.random = new Random(outline.cells.length, `verify ${outline.cells.join(' ')}`);
    const rotations = outline.cells.map(() => this.random.below(6));
    this.first = labelling(outline, (bound, i) => (bound === 6 ? rotations[i] : i % 2));
    let count = 1;
    labelling(outline, (bound) => (count *= bound));
    this.count = count;
  }

  /** Different ones, until there is no other. In the second all particles lie alike, and the rest are drawn. */
  *sample(): Generator<Orientation[]> {
    const { outline, random } = this;
    const fixed = [this.first, labelling(outline, () => 0)];
    for (const seen = new Set<string>(); seen.size < this.count;) {
      const orientations = fixed.shift() ?? labelling(outline, (bound) => random.below(bound));
      if (seen.size < seen.add(orientations.join()).size) yield orientations;
    }
  }

  /**
   * One of each class that an algorithm can tell apart. Two orientations of a particle are alike if they give its
   * neighbours the same ports, as mirror images do when it has only one. All classes are of one size.
   */
  distinct(): { count: number; list(): Generator<Orientation[]> } {
    const { outline, first } = this;
    const shape = Shape.of(outline.cells);
    const choices = first.map((own, particle) => {
      const occupied = DQ.map((_, direction) => direction).filter((d) => shape.neighbour(particle, d) !== NONE);
      const allowed = Array.from({ length: ORIENTATIONS }, (_, i) =>
        orientationOf(outline, particle, (bound) => (bound === 6 ? i % 6 : Math.floor(i / 6))),
      );
      const byPorts = new Map<string, Orientation>();
      for (const orientation of [own, ...allowed]) {
        const ports = occupied.map((direction) => portOfDirection(orientation, direction)).join();
        if (!byPorts.has(ports)) byPorts.set(ports, orientation);
      }
      return [...byPorts.values()];
    });
    function* from(chosen: Orientation[]): Generator<Orientation[]> {
      if (chosen.length === choices.length) yield chosen;
      else for (const orientation of choices[chosen.length]) yield* from([...chosen, orientation]);
    }
    return { count: choices.reduce((product, { length }) => product * length, 1), list: () => from([]) };
  }
}
