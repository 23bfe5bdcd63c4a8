/** How the ports of a shape's particles lie, and who has which id. No particle may count on it, so an adversary chooses. */
import { Random } from '../base/random.js';
import { givenOrientation, orientationsOf, type Configuration } from '../graph/configuration.js';
import { portOfSide, sidesByPort, type Choose, type Orientation } from '../graph/orientation.js';
import { membersOf } from '../particle/masks.js';
import type { Layout } from '../program/register-layout.js';
import { drawIds, packConstants } from '../swarm/constants.js';

/** All that is fixed before an execution starts: how ports lie, and each particle's bits of `root` and `id`. */
export interface Labelling {
  orientations: readonly Orientation[];
  constants: readonly number[];
}

/** A labelling but for its root. `ids` is empty unless the algorithm assumes them. */
export interface Rootless {
  orientations: Orientation[];
  ids: number[];
}

/** The labellings of one shape. Both ways of listing them begin with the same one. */
export class Labellings {
  /** How many there are: on the grid 12 for each particle, but for what is given or assumed, times the orders of any ids. */
  readonly count: number;
  /** It has seeded rotations, and every second particle mirrored. */
  readonly first: Rootless;
  private readonly idOrders: number;
  private readonly random: Random;

  constructor(
    private readonly configuration: Configuration,
    private readonly layout: Layout,
  ) {
    const { shape } = configuration;
    const random = (this.random = new Random(shape.size, `verify ${shape.names().join(' ')}`));
    const orientations = shape.names().map((_, particle) =>
      this.orient(particle, (bound, given) => {
        const chosen = bound === 2 ? particle % 2 : random.below(bound);
        return given ?? chosen;
      }),
    );
    this.first = { orientations, ids: layout.id ? drawIds(shape.size, random) : [] };
    this.idOrders = this.first.ids.reduce((product, _, index) => product * (index + 1), 1);
    this.count = orientations.reduce<number>((count, _, particle) => count * this.countAt(particle), this.idOrders);
  }

  /**
   * With each particle as its root in turn, or with the one that is given. A graph of triangles does not say which way
   * round chirality goes, so there each is also mirrored as a whole.
   */
  variantsOf({ orientations, ids }: Rootless): Labelling[] {
    const { layout, configuration } = this;
    const roots =
      layout.root && configuration.root === undefined ? [...orientations.keys()] : [configuration.root ?? 0];
    const hasMirror =
      layout.chirality && !configuration.ports && orientations.some((one) => typeof one !== 'number' && one.length > 2);
    const senses = hasMirror
      ? [orientations, orientations.map((one) => sidesByPort(one).toReversed())]
      : [orientations];
    return senses.flatMap((sense) =>
      roots.map((root) => ({ orientations: sense, constants: packConstants(layout, sense.length, root, ids) })),
    );
  }

  /** Different ones, until there is no other. In the second all particles lie alike, and the rest are drawn. */
  *sample(): Generator<Rootless> {
    const { configuration, layout, random } = this;
    const alike = orientationsOf(configuration, layout, (_, given) => given ?? 0);
    const fixed = [this.first, { orientations: alike, ids: [...this.first.ids.keys()] }];
    for (const seen = new Set<string>(); seen.size < this.count;) {
      const labelling = fixed.shift() ?? drawRootless(configuration, layout, random);
      if (seen.size < seen.add(JSON.stringify(labelling)).size) yield labelling;
    }
  }

  /**
   * One of each class that an algorithm can tell apart. Two orientations of a particle are alike if they give its
   * neighbours the same ports, as mirror images do when it has only one. All classes are of one size.
   */
  distinct(): { count: number; list(): Generator<Rootless> } {
    const { orientations, ids } = this.first;
    const classes = orientations.map((_, particle) => this.classesAt(particle));
    function* from(chosen: Orientation[]): Generator<Rootless> {
      if (chosen.length === classes.length)
        for (const order of ordersOf(ids)) yield { orientations: chosen, ids: order };
      else for (const orientation of classes[chosen.length].list()) yield* from([...chosen, orientation]);
    }
    return { count: classes.reduce((product, { count }) => product * count, this.idOrders), list: () => from([]) };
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
      const orientation = n < 0 ? this.first.orientations[particle] : this.nth(particle, n);
      if (seen.size < seen.add(occupied.map((side) => portOfSide(orientation, side)).join()).size) yield orientation;
    }
  }

  private orient(particle: number, choose: Choose): Orientation {
    return this.configuration.shape.orient(
      particle,
      givenOrientation(this.configuration, particle),
      this.layout,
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
export function drawLabelling(configuration: Configuration, layout: Layout, random: Random): Labelling {
  const { orientations, ids } = drawRootless(configuration, layout, random);
  const root = layout.root ? (configuration.root ?? random.below(orientations.length)) : 0;
  return { orientations, constants: packConstants(layout, orientations.length, root, ids) };
}

function drawRootless(configuration: Configuration, layout: Layout, random: Random): Rootless {
  const orientations = orientationsOf(configuration, layout, (bound, given) => given ?? random.below(bound));
  return { orientations, ids: layout.id ? drawIds(orientations.length, random) : [] };
}

/** The first is the order that they have. */
function* ordersOf(items: number[]): Generator<number[]> {
  if (items.length === 0) yield [];
  for (const [index, item] of items.entries())
    for (const rest of ordersOf(items.toSpliced(index, 1))) yield [item, ...rest];
}
