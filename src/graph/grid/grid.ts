import { InputError } from '../../base/errors.js';
import type { Name } from '../name.js';
import type { Choose, Orientation, OrientationEntry, PortRules } from '../orientation.js';
import { NONE, Shape, type Holes, type Setting, type Xy } from '../shape.js';
import { DQ, DR, formatCell, opposite, type Cell } from './cell.js';
import { place } from './geometry.js';
import { findHoles } from './holes.js';
import { CELLS } from './naming.js';
import { orient } from './orientation.js';

export const GRID_SETTING: Setting = { ports: 6, views: true };

/**
 * A shape on the triangular grid: a set of cells, numbered from 0 in the order they were added. It lives in typed
 * arrays, at about 45 bytes a cell however far apart they lie, since a Map of a million cells would take most of the
 * time and memory of a run.
 */
export class Grid extends Shape {
  size = 0;
  readonly naming = CELLS;
  private readonly coordinates: Int32Array;
  private readonly neighbours: Int32Array;
  /** An open-addressed hash table of indices, at most half full. */
  private readonly table: Int32Array;

  constructor(readonly capacity: number) {
    super();
    this.coordinates = new Int32Array(2 * capacity);
    this.neighbours = new Int32Array(6 * capacity);
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2))).fill(NONE);
  }

  static of(cells: readonly Cell[]): Grid {
    const shape = new Grid(cells.length);
    for (const [q, r] of cells) shape.add(q, r);
    return shape;
  }

  /** Returns the cell's index, which is its old one if it is already there. */
  add(q: number, r: number): number {
    const bucket = this.bucket(q, r);
    if (this.table[bucket] !== NONE) return this.table[bucket];
    if (this.size === this.capacity) throw new RangeError('the shape is full');
    const index = this.size++;
    this.table[bucket] = index;
    this.coordinates[2 * index] = q;
    this.coordinates[2 * index + 1] = r;
    for (let direction = 0; direction < 6; direction++) {
      const other = this.indexOf(q + DQ[direction], r + DR[direction]);
      this.neighbours[6 * index + direction] = other;
      if (other !== NONE) this.neighbours[6 * other + opposite(direction)] = index;
    }
    return index;
  }

  indexOf(q: number, r: number): number {
    return this.table[this.bucket(q, r)];
  }

  neighbour(index: number, direction: number): number {
    return this.neighbours[6 * index + direction];
  }

  cell(index: number): Cell {
    return [this.coordinates[2 * index], this.coordinates[2 * index + 1]];
  }

  cells(): Cell[] {
    return Array.from({ length: this.size }, (_, index) => this.cell(index));
  }

  name(index: number): Cell {
    return this.cell(index);
  }

  find(name: Name): number {
    return typeof name === 'string' ? NONE : this.indexOf(name[0], name[1]);
  }

  include(name: Cell): number {
    return this.add(name[0], name[1]);
  }

  place(name: Cell): Xy {
    return place(name);
  }

  /** Generators and files give cells row by row, or as they grew. */
  rank(index: number): number {
    return index;
  }

  sides(): number {
    return 6;
  }

  opposite(_: number, direction: number): number {
    return opposite(direction);
  }

  isFirstEnd(_: number, direction: number): boolean {
    return direction < 3;
  }

  holes(): Holes {
    return findHoles(this);
  }

  setting(): Setting {
    return GRID_SETTING;
  }

  orient(
    _: number,
    { rotation, mirrored }: OrientationEntry,
    { chirality, compass }: PortRules,
    choose: Choose,
  ): number {
    const side = chirality || compass ? 0 : mirrored === undefined ? undefined : Number(mirrored);
    return orient(choose(6, compass ? 0 : rotation), choose(2, side) === 1);
  }

  requirePorts({ chirality, compass }: PortRules, given: (index: number) => OrientationEntry): void {
    for (let index = 0; (chirality || compass) && index < this.size; index++) {
      const { rotation, mirrored } = given(index);
      if (!mirrored && !(compass && rotation)) continue;
      throw new InputError(
        `the algorithm assumes ${compass ? 'a compass' : 'chirality'}, and ${formatCell(this.cell(index))} is ` +
          `${mirrored ? 'mirrored; leave out "mirrored"' : 'rotated; leave out "rotation"'}`,
      );
    }
  }

  accepts(name: Name, orientation: Orientation): boolean {
    return typeof name !== 'string' && typeof orientation === 'number';
  }

  only(indices: readonly number[]): Grid {
    return Grid.of(indices.map((index) => this.cell(index)));
  }

  copy(spare: number): Grid {
    const copy = new Grid(this.size + spare);
    copy.size = this.size;
    copy.coordinates.set(this.coordinates.subarray(0, 2 * this.size));
    copy.neighbours.set(this.neighbours.subarray(0, 6 * this.size));
    if (copy.table.length === this.table.length) {
      copy.table.set(this.table);
      return copy;
    }
    for (let index = 0; index < this.size; index++) {
      copy.table[copy.bucket(this.coordinates[2 * index], this.coordinates[2 * index + 1])] = index;
    }
    return copy;
  }

  /** Double hashing, in which 64 cells along a row get buckets side by side, to be read from the cache. */
  private bucket(q: number, r: number): number {
    const { table, coordinates } = this;
    const mask = table.length - 1;
    const mixed = Math.imul(Math.imul(q >> 6, 0x9e3779b1) ^ Math.imul(r, 0x85ebca6b), 0xc2b2ae35);
    const stride = (mixed >>> 9) | 1;
    for (let bucket = ((mixed ^ (mixed >>> 15)) + q) & mask; ; bucket = (bucket + stride) & mask) {
      const index = table[bucket];
      if (index === NONE || (coordinates[2 * index] === q && coordinates[2 * index + 1] === r)) return bucket;
    }
  }
}
