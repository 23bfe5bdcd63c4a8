/** The marks on a swarm. Figures, pages and the terminal draw them without knowing what they mean. */
import { opposite } from '../graph/grid/cell.js';
import { NONE, type Shape } from '../graph/grid/grid.js';
import type { Face, Counts, Style } from './style.js';

/**
 * A particle's marks, as bits. It answers for its edges in directions 0 to 2, and for the triangles that follow
 * directions 0 and 1: shift `DASHED`, `CLASH` and `TINTED` by the direction.
 */
export const DASHED = 1;
export const CLASH = 1 << 3;
export const TINTED = 1 << 6;
/** An arrow of its own to an empty cell is at fault. */
export const LOOSE = 1 << 8;
/** It is at fault itself, and the style's tag for that stands above or below it. */
export const ABOVE = 1 << 9;
export const BELOW = 1 << 10;
export const DOT = 1 << 11;

export const ANY_DASHED = 7 * DASHED;
export const RINGED = LOOSE | ABOVE | BELOW;

/** How an edge is drawn. `mutual` and `clash` have an arrow from each end; `stub` and `loose` end on an empty cell. */
export type EdgeKind = 'plain' | 'undirected' | 'directed' | 'mutual' | 'clash' | 'stub' | 'loose';

/** By direction, the triangles that have that edge. */
const TINTS_BESIDE = [TINTED, TINTED | (TINTED << 1), TINTED << 1];

/** For a set of marks or directions, how many members it has. */
export const SIZES = new Uint8Array(2 * DOT);
for (let mask = 1; mask < SIZES.length; mask++) SIZES[mask] = SIZES[mask >> 1] + (mask & 1);

/** It is kept up piece by piece, so that a change costs the same at any size. */
export class Marks {
  readonly present: Uint8Array;
  /** The directions in which arrows leave each particle, as a mask. */
  readonly out: Uint8Array;
  readonly faces: (Face | undefined)[];
  /** True as of the last `count`. */
  readonly bits: Uint16Array;
  private readonly totals: number[];
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];

  /** Cells are known by their index in `shape`, and are empty until they are `set`. */
  constructor(
    readonly style: Style,
    readonly shape: Shape,
  ) {
    this.present = new Uint8Array(shape.capacity);
    this.out = new Uint8Array(shape.capacity);
    this.faces = new Array<Face | undefined>(shape.capacity).fill(undefined);
    this.bits = new Uint16Array(shape.capacity);
    this.isTouched = new Uint8Array(shape.capacity);
    this.totals = style.series.map(() => 0);
  }

  set(index: number, present: boolean, out: number, face?: Face): void {
    if (this.present[index] === Number(present) && this.out[index] === out && this.faces[index] === face) return;
    this.present[index] = Number(present);
    this.out[index] = out;
    this.faces[index] = face;
    this.touch(index);
    for (let direction = 0; direction < 6; direction++) this.touch(this.shape.neighbour(index, direction));
  }

  /** The indices of the cells that hold a particle. */
  indices(): number[] {
    return Array.from({ length: this.shape.size }, (_, index) => index).filter((index) => this.present[index]);
  }

  neighbour(index: number, direction: number): number {
    const other = this.shape.neighbour(index, direction);
    return other !== NONE && this.present[other] ? other : NONE;
  }

  hasArrow(index: number, direction: number): boolean {
    return ((this.out[index] >> direction) & 1) === 1;
  }

  /** What this particle draws in a direction. Each edge is drawn by one of its ends, so for the other it is null. */
  edge(index: number, direction: number): EdgeKind | null {
    const other = this.neighbour(index, direction);
    const mine = this.hasArrow(index, direction);
    const bits = this.bits[index];
    if (other === NONE) return !mine ? null : bits & LOOSE ? 'loose' : 'stub';
    if (mine !== this.hasArrow(other, opposite(direction))) return mine ? 'directed' : null;
    if (direction >= 3) return null;
    if (mine) return bits & (CLASH << direction) ? 'clash' : 'mutual';
    return bits & (DASHED << direction) ? 'undirected' : 'plain';
  }

  /** A particle's own marks, and those of its edges and triangles that a neighbour answers for. */
  touching(index: number): number {
    let bits = this.bits[index];
    for (let d = 0; d < 3; d++) {
      const other = this.neighbour(index, opposite(d));
      if (other !== NONE) bits |= this.bits[other] & (((DASHED | CLASH) << d) | TINTS_BESIDE[d]);
    }
    return bits;
  }

  /** Brings the marks up to date, and counts each of the style's series. */
  count(): Counts {
    const { style, bits, totals } = this;
    const { series } = style;
    for (const index of this.touched) {
      const before = bits[index];
      const after = (bits[index] = this.present[index] ? style.marksAt(this, index) : 0);
      this.isTouched[index] = 0;
      for (let i = 0; before !== after && i < series.length; i++) {
        totals[i] += SIZES[after & series[i].marks] - SIZES[before & series[i].marks];
      }
    }
    this.touched.length = 0;
    return Object.fromEntries(series.map(({ key }, i) => [key, totals[i]]));
  }

  private touch(index: number): void {
    if (index === NONE || this.isTouched[index]) return;
    this.isTouched[index] = 1;
    this.touched.push(index);
  }
}
