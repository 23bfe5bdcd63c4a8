/** How the ports of a shape's particles lie. No particle may count on it, so an adversary chooses. */
import { Random } from '../base/random.js';
import { givenOrientation, orientationsOf, type Configuration } from '../graph/configuration.js';
import { portOfSide, type Choose, type Orientation, type PortRules } from '../graph/orientation.js';
import { membersOf } from '../particle/masks.js';

/** The labellings of one shape. Both ways of listing them begin with the same one. */
export class Labellings {
  /** How many there are: on the grid 12 for each particle, but for what the file gave. */
  readonly count: number;
  /** It has seeded rotations, and every second particle mirrored. */
  readonly first: Orientation[];
  private readonly random: Random;

  constructor(
    private readonly configuration: Configuration,
    private readonly rules: PortRules,
  ) {
    const { shape } = configuration;
    const random = (this.random = new Random(shape.size, `verify ${shape.names().join(' ')}`));
    this.first = shape.names().map((_, particle) =>
      this.orient(particle, (bound, given) => {
        const chosen = bound === 2 ? particle % 2 : random.below(bound);
        return given ?? chosen;
      }),
    );
    this.count = this.first.reduce<number>((count, _, particle) => count * this.countAt(particle), 1);
  }

  /** Different ones, until there is no other. In the second all particles lie alike, and the rest are drawn. */
  *sample(): Generator<Orientation[]> {
    const { configuration, rules, random } = this;
    const fixed = [this.first, orientationsOf(configuration, rules, (_, given) => given ?? 0)];
    for (const seen = new Set<string>(); seen.size < this.count;) {
      const orientations = fixed.shift() ?? drawLabelling(configuration, rules, random);
      if (seen.size < seen.add(orientations.join(' ')).size) yield orientations;
    }
  }

  /**
   * One of each class that an algorithm can tell apart. Two orientations of a particle are alike if they give its
   * neighbours the same ports, as mirror images do when it has only one. All classes are of one size.
   */
  distinct(): { count: number; list(): Generator<Orientation[]> } {
    const classes = this.first.map((_, particle) => this.classesAt(particle));
    function* from(chosen: Orientation[]): Generator<Orientation[]> {
      if (chosen.length === classes.length) yield chosen;
      else for (const orientation of classes[chosen.length].list()) yield* from([...chosen, orientation]);
    }
    return { count: classes.reduce((product, { count }) => product * count, 1), list: () => from([]) };
  }

  /** With a neighbour on every side no two orientations are alike, and off the grid they may be too many to hold. */
  private classesAt(particle: number): { count: number; list(): Iterable<Orientation> } {
    const { shape } = this.configuration;
    const occupied = membersOf(shape.occupiedSides(particle));
    const count = this.countAt(particle);
    const list = (): Iterable<Orientation> => this.different(particle, occupied, count);
    if (occupied.length === shape.sides(particle)) return { count, list };
    const some = [...list()];
    return { count: some.length, list: () => some };
  }

  private *different(particle: number, occupied: number[], count: number): Generator<Orientation> {
    const seen = new Set<string>();
    for (let n = -1; n < count; n++) {
      const orientation = n < 0 ? this.first[particle] : this.nth(particle, n);
      if (seen.size < seen.add(occupied.map((side) => portOfSide(orientation, side)).join()).size) yield orientation;
    }
  }

  private orient(particle: number, choose: Choose): Orientation {
    return this.configuration.shape.orient(
      particle,
      givenOrientation(this.configuration, particle),
      this.rules,
      choose,
    );
  }

  private countAt(particle: number): number {
    let count = 1;
    this.orient(particle, (bound, given) => {
      if (given === undefined) count *= bound;
      return given ?? 0;
    });
    return count;
  }

  /** The digits of `n` are the choices that are open, the first lowest. */
  private nth(particle: number, n: number): Orientation {
    return this.orient(particle, (bound, given) => {
      if (given !== undefined) return given;
      const digit = n % bound;
      n = (n - digit) / bound;
      return digit;
    });
  }
}

/** Keeps what the configuration gives, and draws the rest. */
export function drawLabelling(configuration: Configuration, rules: PortRules, random: Random): Orientation[] {
  return orientationsOf(configuration, rules, (bound, given) => given ?? random.below(bound));
}
