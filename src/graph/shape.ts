import { sizeOf } from '../particle/masks.js';
import type { Value } from '../particle/algorithm.js';
import type { Name, Naming } from './name.js';
import type { Choose, Orientation, OrientationEntry, PortRules } from './orientation.js';

export const MAX_PARTICLES = 2_000_000;
/** In place of an index, a slot, a port or a side: there is none. */
export const NONE = -1;

export type Xy = readonly [x: number, y: number];

export interface Holes {
  holes: number;
  /** Where one is, if the shape can tell. */
  hole: Name | null;
  /** Only off the grid: why the graph is outside the paper's class, as a clause that names a node; null if it is inside. */
  flaw?: string | null;
}

/** The value of each of an algorithm's parameters. */
export type ParameterValues = Record<string, Value>;

/** What an algorithm's register and rules depend on, of the run that they are for. */
export interface Setting {
  /** The most ports of one particle. */
  readonly ports: number;
  /** Whether the paper's views can tell a particle its triangles. */
  readonly views: boolean;
  /** How many ids there are, if the algorithm assumes them. */
  readonly ids?: number;
  /** Absent if the algorithm has none. */
  readonly parameters?: ParameterValues;
}

/**
 * Who is next to whom, under what name, and where each is drawn: what `--shape` gives. Nodes are numbered from 0. Each
 * has sides, in an order that users know and particles do not. On the grid they are the directions, and may be empty.
 */
export abstract class Shape {
  abstract readonly size: number;
  /** The most nodes that it has room for. */
  abstract readonly capacity: number;
  abstract readonly naming: Naming;

  abstract name(index: number): Name;
  /** The index of a name, or `NONE`. */
  abstract find(name: Name): number;
  /** The index of a name, which on the grid is added if it is new. */
  abstract include(name: Name): number;
  /** Where it is drawn. Neighbours are about 1 apart, and y grows downwards. */
  abstract place(name: Name): Xy;

  /** Its place in an order in which those that are close together are mostly neighbours. */
  abstract rank(index: number): number;

  abstract sides(index: number): number;
  /** The node on that side, or `NONE`. */
  abstract neighbour(index: number, side: number): number;
  /** The side of that neighbour which faces back. */
  abstract opposite(index: number, side: number): number;
  /** True at one end of each edge. Each triangle has one corner at which both edges are so. */
  abstract isFirstEnd(index: number, side: number): boolean;
  abstract holes(): Holes;

  /** `triangles` says whether the algorithm senses them. It refuses a shape that cannot give that. */
  abstract setting(triangles: boolean): Setting;
  /** Numbers a node's ports. `choose` makes each choice that the shape leaves open. */
  abstract orient(index: number, given: OrientationEntry, rules: PortRules, choose: Choose): Orientation;
  /** Refuses rules that this shape cannot keep, or that the orientations which are `given` break. */
  abstract requirePorts(rules: PortRules, given: (index: number) => OrientationEntry): void;
  /** Whether a particle could have this name and orientation. */
  abstract accepts(name: Name, orientation: Orientation): boolean;

  /** The same nodes under the same indices, with room for `spare` more. */
  abstract copy(spare: number): Shape;
  /** These nodes, in this order, and the edges between them. */
  abstract only(indices: readonly number[]): Shape;

  names(): Name[] {
    return Array.from({ length: this.size }, (_, index) => this.name(index));
  }

  /** The sides that have a neighbour, as a mask. */
  occupiedSides(index: number): number {
    let mask = 0;
    for (let side = this.sides(index); side-- > 0;) if (this.neighbour(index, side) !== NONE) mask |= 1 << side;
    return mask;
  }

  /** The side of one node that faces another, or `NONE`. */
  sideTo(from: number, to: number): number {
    let side = this.sides(from) - 1;
    while (side >= 0 && this.neighbour(from, side) !== to) side--;
    return side;
  }

  countEdges(): number {
    let ends = 0;
    for (let index = 0; index < this.size; index++) ends += sizeOf(this.occupiedSides(index));
    return ends / 2;
  }
}
