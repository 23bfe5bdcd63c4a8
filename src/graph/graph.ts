import { edgeTo, NO_NEIGHBOUR, pack, withTriangles, type Labels } from '../particle/labels.js';
import { portAfter } from '../particle/masks.js';
import type { Name } from './name.js';
import { portOfSide, sidesByPort, type Orientation } from './orientation.js';
import { orientationIn } from './subshape.js';
import { NONE, type Setting, type Shape } from './shape.js';

/**
 * A shape whose ports are numbered: who is behind each port, and what each particle senses. A particle's `slot` is the
 * index of its node in the shape. One that is removed keeps its slot.
 */
export class Graph {
  /** The number of particles, removed ones apart. */
  size: number;
  readonly orientations: Orientation[];
  readonly labels: Labels[];
  /** At `maxPorts * slot + port`, the slot behind that port or `NONE`. */
  protected readonly ports: Int32Array;
  readonly maxPorts: number;
  private readonly present: Uint8Array;
  /** Working space for labels that are then packed. */
  private readonly unpacked: number[] = [];

  /** Takes `shape` over. Its first nodes get a particle each, with these orientations, and the rest are for `put`. */
  constructor(
    readonly shape: Shape,
    orientations: readonly Orientation[],
    private readonly setting: Setting,
    /** Whether particles are to know their triangles, which without views they sense. */
    private readonly triangles: boolean,
  ) {
    this.maxPorts = setting.ports;
    this.size = orientations.length;
    this.orientations = orientations.slice();
    this.labels = new Array<Labels>(shape.capacity).fill(0);
    this.ports = new Int32Array(setting.ports * shape.capacity);
    this.present = new Uint8Array(shape.capacity).fill(1, 0, this.size);
    for (let slot = 0; slot < this.size; slot++) this.wire(slot);
  }

  has(slot: number): boolean {
    return slot !== NONE && this.present[slot] === 1;
  }

  name(slot: number): Name {
    return this.shape.name(slot);
  }

  /** The slot of the particle with this name, or `NONE`. */
  slotAt(name: Name): number {
    const slot = this.shape.find(name);
    return this.has(slot) ? slot : NONE;
  }

  slots(): number[] {
    const slots = [];
    for (let slot = 0; slot < this.shape.size; slot++) if (this.has(slot)) slots.push(slot);
    return slots;
  }

  /** The slot behind a port, or `NONE`. */
  behind(slot: number, port: number): number {
    return this.ports[this.maxPorts * slot + port];
  }

  behindPorts(slot: number): number[] {
    return sidesByPort(this.orientations[slot]).map((_, port) => this.behind(slot, port));
  }

  neighbours(slot: number): number[] {
    return this.behindPorts(slot).filter((other) => other !== NONE);
  }

  hasRoomFor(name: Name): boolean {
    return this.shape.size < this.shape.capacity || this.shape.find(name) !== NONE;
  }

  fits(name: Name, orientation: Orientation): boolean {
    return this.shape.accepts(name, orientation) && sidesByPort(orientation).length <= this.maxPorts;
  }

  /** Puts a particle where there is none, or numbers the ports of the one that is there afresh. */
  put(name: Name, orientation: Orientation): number {
    if (this.slotAt(name) === NONE) this.size++;
    const slot = this.shape.include(name);
    this.present[slot] = 1;
    this.orientations[slot] = orientation;
    this.wire(slot);
    for (const other of this.neighbours(slot)) this.wire(other);
    return slot;
  }

  remove(slot: number): void {
    this.size--;
    this.present[slot] = 0;
    for (const other of this.neighbours(slot)) this.wire(other);
  }

  /** The shape of just these particles, and the orientations under which each keeps its ports. */
  part(slots: readonly number[]): { shape: Shape; orientations: Orientation[] } {
    const shape = this.shape.only(slots);
    return {
      shape,
      orientations: slots.map((slot, index) => orientationIn(shape, index, this.shape, this.orientations[slot])),
    };
  }

  private wire(slot: number): void {
    const { shape, orientations } = this;
    const sides = sidesByPort(orientations[slot]);
    // A particle whose ports are numbered afresh may have fewer than before.
    if (sides.length < this.maxPorts) this.ports.fill(NONE, this.maxPorts * slot, this.maxPorts * (slot + 1));
    const edges = this.setting.views ? this.unpacked : new Array<number>(sides.length);
    for (let port = 0; port < sides.length; port++) {
      const side = sides[port];
      const other = side === NONE ? NONE : shape.neighbour(slot, side);
      const isThere = this.has(other);
      this.ports[this.maxPorts * slot + port] = isThere ? other : NONE;
      edges[port] = isThere
        ? edgeTo(portOfSide(orientations[other], shape.opposite(slot, side)), sidesByPort(orientations[other]).length)
        : NO_NEIGHBOUR;
    }
    if (this.triangles && !this.setting.views) this.senseTriangles(slot, edges);
    this.labels[slot] = this.setting.views ? pack(edges) : edges;
  }

  private senseTriangles(slot: number, edges: number[]): void {
    const portTo = (from: number, to: number): number =>
      to === NONE || to === from ? NONE : portOfSide(this.orientations[from], this.shape.sideTo(from, to));
    edges.forEach((edge, port) => {
      if (edge === NO_NEIGHBOUR) return;
      const [next, previous] = [1, edges.length - 1].map((turn) =>
        this.behind(slot, portAfter(port, turn, edges.length)),
      );
      edges[port] = withTriangles(
        edge,
        portTo(this.behind(slot, port), next),
        portTo(this.behind(slot, port), previous),
      );
    });
  }
}
