import { InputError, quote } from '../../base/errors.js';
import type { Name } from '../name.js';
import {
  orientationOfEntry,
  type Choose,
  type Orientation,
  type OrientationEntry,
  type PortRules,
} from '../orientation.js';
import { NONE, Shape, type Holes, type Setting, type Xy } from '../shape.js';
import type { Adjacency } from './adjacency.js';
import { chiralityOf, follows, type Chirality } from './chirality.js';
import { layoutOf } from './layout.js';
import { NodeNames } from './naming.js';
import { nearOrder } from './order.js';
import { anyOrder, arePorts, goesRound, portsRound, requireFans, roundOrder, startingAt } from './ports.js';
import { surveyOf } from './paper-class.js';

/** A shape off the grid: any graph, whose nodes have names. A node has one side for each neighbour. It cannot grow. */
export class NamedGraph extends Shape {
  readonly size: number;
  readonly capacity: number;
  readonly naming: NodeNames;
  // Each is worked out when it is first wanted.
  private layout: Float64Array | undefined;
  private ranks: Int32Array | undefined;
  private readonly mostPorts = new Map<boolean, number>();
  private readonly chiralities = new Map<boolean, Chirality | null>();

  constructor(readonly adjacency: Adjacency) {
    super();
    this.size = this.capacity = adjacency.names.length;
    this.naming = new NodeNames(adjacency);
  }

  name(index: number): string {
    return this.adjacency.names[index];
  }

  find(name: Name): number {
    return this.naming.find(name);
  }

  include(name: Name): number {
    return this.find(name);
  }

  place(name: Name): Xy {
    const index = this.find(name);
    this.layout ??= layoutOf(this.adjacency);
    return [this.layout[2 * index], this.layout[2 * index + 1]];
  }

  rank(index: number): number {
    return (this.ranks ??= nearOrder(this.adjacency))[index];
  }

  sides(index: number): number {
    return this.adjacency.neighbours[index].length;
  }

  neighbour(index: number, side: number): number {
    return this.adjacency.neighbours[index][side];
  }

  opposite(index: number, side: number): number {
    return this.sideTo(this.neighbour(index, side), index);
  }

  isFirstEnd(index: number, side: number): boolean {
    return index < this.neighbour(index, side);
  }

  holes(): Holes {
    const { holes, flaw } = surveyOf(this.adjacency);
    return { holes, hole: null, flaw };
  }

  setting(triangles: boolean): Setting {
    let ports = this.mostPorts.get(triangles);
    if (ports === undefined) {
      ports = 1;
      for (let index = 0; index < this.size; index++) {
        ports = Math.max(ports, triangles ? portsRound(requireFans(this.adjacency, index)) : this.sides(index));
      }
      this.mostPorts.set(triangles, ports);
    }
    return { ports, views: false };
  }

  /** Ports that were saved for an algorithm with no triangles do not go round them, and are drawn again. */
  orient(index: number, given: OrientationEntry, rules: PortRules, choose: Choose): Orientation {
    const { triangles = false, chirality } = rules;
    const ports = given.ports && (orientationOfEntry(given) as number[]);
    if (ports && (!triangles || goesRound(this.adjacency, index, ports))) return ports;
    if (!chirality)
      return triangles ? roundOrder(requireFans(this.adjacency, index), choose) : anyOrder(this.sides(index), choose);
    const { isCycle, orders } = this.requireChirality(triangles);
    return isCycle || orders[index].length === 0
      ? orders[index]
      : startingAt(orders[index], choose(orders[index].length));
  }

  /** Ports that are all given may go either way. Once a particle has been removed, the graph may no longer show a way. */
  requirePorts({ triangles = false, chirality, compass }: PortRules, given: (index: number) => OrientationEntry): void {
    if (compass) throw new InputError('the algorithm assumes a compass, which only the triangular grid can give');
    if (!chirality) return;
    const all = this.adjacency.names.map((_, index) => given(index).ports?.map((side) => side ?? NONE));
    const isWhole = all.every(Boolean);
    const emptyIn = (ports: number[] = []): number => ports.filter((side) => side === NONE).length;
    const known = this.chiralityFor(triangles);
    if (isWhole && all.some((ports, index) => emptyIn(ports) > emptyIn(known?.orders[index]))) return;
    const { isCycle, orders } = this.requireChirality(triangles);
    const firstAgainst = (turn: (order: number[]) => number[]): number =>
      all.findIndex((ports, index) => ports && !follows(ports, turn(orders[index]), isCycle));
    const against = firstAgainst((order) => order);
    if (against === NONE || (isWhole && firstAgainst((order) => order.toReversed()) === NONE)) return;
    throw new InputError(
      `the algorithm assumes chirality, and the "ports" of ${quote(this.name(against))} go another way; leave them out`,
    );
  }

  accepts(name: Name, orientation: Orientation): boolean {
    const index = this.find(name);
    return index !== NONE && typeof orientation !== 'number' && arePorts(orientation, this.sides(index));
  }

  copy(): NamedGraph {
    return this;
  }

  only(indices: readonly number[]): NamedGraph {
    const { names, neighbours, places } = this.adjacency;
    const kept = new Map(indices.map((index, next) => [index, next]));
    return new NamedGraph({
      names: indices.map((index) => names[index]),
      neighbours: indices.map((index) => neighbours[index].flatMap((other) => kept.get(other) ?? [])),
      ...(places && { places: indices.map((index) => places[index]) }),
    });
  }

  private chiralityFor(triangles: boolean): Chirality | null {
    if (!this.chiralities.has(triangles)) this.chiralities.set(triangles, chiralityOf(this.adjacency, triangles));
    return this.chiralities.get(triangles)!;
  }

  private requireChirality(triangles: boolean): Chirality {
    const chirality = this.chiralityFor(triangles);
    if (chirality) return chirality;
    const cycle = triangles ? '' : 'a cycle, ';
    throw new InputError(
      `the algorithm assumes chirality, which this graph cannot give; that takes ${cycle}a disc or the triangular grid`,
    );
  }
}
