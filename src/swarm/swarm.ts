import type { Program, Snapshot } from '../program/program.js';
import { LABELS, VIEW } from '../program/views.js';
import { opposite, type Cell } from '../graph/grid/cell.js';
import type { Configuration } from '../graph/configuration.js';
import {
  directionOfPort,
  isMirrored,
  portOfDirection,
  rotationOf,
  type Orientation,
} from '../graph/grid/orientation.js';
import { NONE, Shape } from '../graph/grid/grid.js';
import { NO_LABELS, withLabel } from '../particle/labels.js';
import type { Register } from '../particle/register.js';
import { SELF, type Reads } from '../particle/rules.js';

/** Where the particles are, how their ports lie, and a register for each. A removed particle keeps its slot. */
export class Swarm implements Snapshot {
  /** The number of particles, removed ones apart. */
  size: number;
  /** The words in each register. */
  readonly words: number;
  readonly orientations: Uint8Array;
  readonly labels: Int32Array;
  readonly ports: Int32Array;
  readonly registers: Int32Array;
  private readonly removed: Uint8Array;
  private readonly reads: Reads;

  /** Takes `shape` over. Its spare capacity is the room for particles added later. */
  constructor(
    readonly program: Program,
    readonly shape: Shape,
    orientations: ArrayLike<Orientation>,
  ) {
    this.size = shape.size;
    this.words = program.codec.words;
    this.orientations = new Uint8Array(shape.capacity);
    this.orientations.set(orientations);
    this.labels = new Int32Array(shape.capacity);
    this.ports = new Int32Array(6 * shape.capacity);
    this.registers = new Int32Array(this.words * shape.capacity);
    this.removed = new Uint8Array(shape.capacity);
    this.reads = { words: this.registers, start: new Int32Array(SELF + 1) };
    for (let slot = 0; slot < shape.size; slot++) this.wire(slot);
  }

  has(slot: number): boolean {
    return slot !== NONE && this.removed[slot] === 0;
  }

  /** The slot of the particle on a cell, or `NONE`. */
  slotAt(cell: Cell): number {
    const slot = this.shape.indexOf(...cell);
    return this.has(slot) ? slot : NONE;
  }

  slots(): number[] {
    const slots = [];
    for (let slot = 0; slot < this.shape.size; slot++) if (this.has(slot)) slots.push(slot);
    return slots;
  }

  /** By port, the neighbour's slot or `NONE`. */
  behindPorts(slot: number): number[] {
    return [0, 1, 2, 3, 4, 5].map((port) => this.ports[6 * slot + port]);
  }

  neighbours(slot: number): number[] {
    return this.behindPorts(slot).filter((other) => other !== NONE);
  }

  hasRoomFor(cell: Cell): boolean {
    return this.shape.size < this.shape.capacity || this.shape.indexOf(...cell) !== NONE;
  }

  /** Puts a particle on an empty cell, or turns the one that is there. */
  put(cell: Cell, orientation: Orientation): number {
    if (this.slotAt(cell) === NONE) this.size++;
    const slot = this.shape.add(...cell);
    this.removed[slot] = 0;
    this.orientations[slot] = orientation;
    this.wire(slot);
    for (const other of this.neighbours(slot)) this.wire(other);
    return slot;
  }

  remove(slot: number): void {
    this.size--;
    this.removed[slot] = 1;
    for (const other of this.neighbours(slot)) this.wire(other);
  }

  register(slot: number): Register {
    return this.program.codec.encode(this.registers, slot * this.words);
  }

  /** Whether the slot's register is the one in `words`. */
  holds(slot: number, words: Int32Array): boolean {
    for (let i = 0; i < this.words; i++) if (this.registers[slot * this.words + i] !== words[i]) return false;
    return true;
  }

  store(slot: number, words: Int32Array): void {
    for (let i = 0; i < this.words; i++) this.registers[slot * this.words + i] = words[i];
  }

  /** A register with blank variables and, if the algorithm keeps one, a true view. */
  blankRegister(slot: number, words: Int32Array = new Int32Array(this.words)): Int32Array {
    words.fill(0);
    if (!this.program.layout.hasView) return words;
    words[LABELS] = this.labels[slot];
    for (let port = 0; port < 6; port++) {
      const other = this.ports[6 * slot + port];
      words[VIEW + port] = other === NONE ? NO_LABELS : this.labels[other];
    }
    return words;
  }

  /** What the particle would read now, from a table laid out like `registers`. The next call reuses the result. */
  readsOf(slot: number, table: Int32Array = this.registers): Reads {
    const { reads, ports, words } = this;
    reads.words = table;
    for (let port = 0; port < 6; port++) reads.start[port] = ports[6 * slot + port] * words;
    reads.start[SELF] = slot * words;
    return reads;
  }

  /** The paper's "activable": an activation now would change its register. */
  isActivable(slot: number): boolean {
    return this.program.isActivable(this.labels[slot], this.readsOf(slot));
  }

  /** It may be the swarm's own shape, so it holds only until a `put`. */
  occupied(): Shape {
    return this.size === this.shape.size ? this.shape : Shape.of(this.slots().map((slot) => this.shape.cell(slot)));
  }

  /** Every particle in the order of `slots()`, or only some. */
  configuration(some?: number[]): Configuration {
    const { program, orientations } = this;
    const slots = some ?? this.slots();
    return {
      algorithm: { name: program.name, fingerprint: program.fingerprint },
      shape: some ? Shape.of(some.map((slot) => this.shape.cell(slot))) : this.occupied(),
      rotation: Int8Array.from(slots, (slot) => rotationOf(orientations[slot])),
      mirrored: Int8Array.from(slots, (slot) => Number(isMirrored(orientations[slot]))),
      ...program.stored(this, slots),
    };
  }

  private wire(slot: number): void {
    let labels = NO_LABELS;
    for (let port = 0; port < 6; port++) {
      const direction = directionOfPort(this.orientations[slot], port);
      const other = this.shape.neighbour(slot, direction);
      const occupied = this.has(other);
      this.ports[6 * slot + port] = occupied ? other : NONE;
      if (occupied) labels = withLabel(labels, port, portOfDirection(this.orientations[other], opposite(direction)));
    }
    this.labels[slot] = labels;
  }
}
