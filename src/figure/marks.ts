/** The marks on a swarm. Figures, pages and the terminal draw them without knowing the algorithm. */
import { NONE, type Shape } from '../graph/shape.js';
import { membersOf } from '../particle/masks.js';

/** The kinds of mark, as bits. The first two are on an edge, the third on a triangle, and the rest on a particle. */
export const DASHED = 1;
export const CLASH = 2;
export const TINTED = 4;
/** An arrow of its own to an empty cell is at fault. */
export const LOOSE = 8;
/** It is at fault itself, and the style's tag for that stands above or below it. */
export const ABOVE = 16;
export const BELOW = 32;
export const DOT = 64;
export const RINGED = LOOSE | ABOVE | BELOW;
/** These, and `DASHED`, show a fault. */
export const BROKEN = CLASH | TINTED | RINGED;

/** A mark on an edge or a triangle is held by the particle that is its first end. */
export interface Mark {
  kind: number;
  /** The sides of that edge or triangle, as a mask. */
  sides?: number;
}

/** What `Marks` needs of a style. */
export interface Marker {
  /** Each counts the marks of some kinds. */
  readonly series: readonly { key: string; marks: number }[];
  /** A particle's marks. They may depend only on it and its neighbours. */
  marksAt(marks: Marks, index: number): readonly Mark[];
}

/** How a particle's disc looks. */
export interface Face {
  /** A place in `PALETTE`. */
  colour?: number;
  /** A few printable characters, which may be markup. */
  label?: string;
  /** Whether it claims to lead. */
  leads?: boolean;
  /** Whether it is the root, which has a square round it. */
  root?: boolean;
}

export const NO_MARKS: readonly Mark[] = [];
const UNKNOWN = -1;

/** How an edge is drawn. `mutual` and `clash` have an arrow from each end; `stub` and `loose` end on an empty cell. */
export type EdgeKind = 'plain' | 'undirected' | 'directed' | 'mutual' | 'clash' | 'stub' | 'loose';

/** It is kept up piece by piece, so that a change costs the same at any size. */
export class Marks<Style extends Marker = Marker> {
  readonly present: Uint8Array;
  /** The sides by which arrows leave each particle, as a mask. */
  readonly out: Int32Array;
  readonly faces: (Face | undefined)[];
  /** The kinds of mark that each particle holds, as of the last `count`. */
  readonly bits: Int32Array;
  private readonly held: (readonly Mark[])[];
  /** What `touching` last gave. */
  private readonly near: Int32Array;
  private readonly totals: number[];
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];

  /** Particles are known by their index in `shape`, and are absent until they are `set`. */
  constructor(
    readonly style: Style,
    readonly shape: Shape,
  ) {
    this.present = new Uint8Array(shape.capacity);
    this.out = new Int32Array(shape.capacity);
    this.faces = new Array<Face | undefined>(shape.capacity).fill(undefined);
    this.bits = new Int32Array(shape.capacity);
    this.held = new Array<readonly Mark[]>(shape.capacity).fill(NO_MARKS);
    this.near = new Int32Array(shape.capacity);
    this.isTouched = new Uint8Array(shape.capacity);
    this.totals = style.series.map(() => 0);
  }

  set(index: number, present: boolean, out: number, face?: Face): void {
    if (this.present[index] === Number(present) && this.out[index] === out && this.faces[index] === face) return;
    this.present[index] = Number(present);
    this.out[index] = out;
    this.faces[index] = face;
    this.touch(index);
    for (let side = 0; side < this.shape.sides(index); side++) this.touch(this.shape.neighbour(index, side));
  }

  /** Those of the particles that are present. */
  indices(): number[] {
    return Array.from({ length: this.shape.size }, (_, index) => index).filter((index) => this.present[index]);
  }

  neighbour(index: number, side: number): number {
    const other = this.shape.neighbour(index, side);
    return other !== NONE && this.present[other] ? other : NONE;
  }

  hasArrow(index: number, side: number): boolean {
    return ((this.out[index] >> side) & 1) === 1;
  }

  /** Whether an arrow comes from the neighbour on that side. */
  hasArrowBack(index: number, side: number): boolean {
    return this.hasArrow(this.shape.neighbour(index, side), this.shape.opposite(index, side));
  }

  /** What this particle draws on a side. Each edge is drawn by one of its ends, so for the other it is null. */
  edge(index: number, side: number): EdgeKind | null {
    const mine = this.hasArrow(index, side);
    if (this.neighbour(index, side) === NONE) return !mine ? null : this.bits[index] & LOOSE ? 'loose' : 'stub';
    if (mine !== this.hasArrowBack(index, side)) return mine ? 'directed' : null;
    if (!this.shape.isFirstEnd(index, side)) return null;
    const kind = this.held[index].find(({ sides }) => sides === 1 << side)?.kind;
    if (mine) return kind === CLASH ? 'clash' : 'mutual';
    return kind === DASHED ? 'undirected' : 'plain';
  }

  /** The corners of each tinted triangle that this particle holds. */
  triangles(index: number): number[][] {
    const tints = this.held[index].filter(({ kind }) => kind === TINTED);
    return tints.map(({ sides }) => [index, ...membersOf(sides!).map((side) => this.shape.neighbour(index, side))]);
  }

  /** The kinds of a particle's own marks, and of those on its edges and triangles that a neighbour holds. */
  touching(index: number): number {
    if (this.near[index] !== UNKNOWN) return this.near[index];
    let bits = this.bits[index];
    for (let side = 0; side < this.shape.sides(index); side++) {
      const other = this.neighbour(index, side);
      if (other === NONE) continue;
      const back = this.shape.opposite(index, side);
      for (const { kind, sides = 0 } of this.held[other]) if ((sides >> back) & 1) bits |= kind;
    }
    return (this.near[index] = bits);
  }

  /** Brings the marks up to date, and counts each of the style's series. */
  count(): Record<string, number> {
    const { style, held } = this;
    for (const index of this.touched) {
      this.tally(held[index], -1);
      held[index] = this.present[index] ? style.marksAt(this, index) : NO_MARKS;
      this.bits[index] = this.tally(held[index], 1);
      this.near[index] = UNKNOWN;
      this.isTouched[index] = 0;
    }
    this.touched.length = 0;
    return Object.fromEntries(style.series.map(({ key }, i) => [key, this.totals[i]]));
  }

  /** Adds these to the totals, or takes them off, and gives their kinds. */
  private tally(marks: readonly Mark[], sign: number): number {
    const { series } = this.style;
    let kinds = 0;
    for (const { kind } of marks) {
      kinds |= kind;
      for (let i = 0; i < series.length; i++) if (series[i].marks & kind) this.totals[i] += sign;
    }
    return kinds;
  }

  private touch(index: number): void {
    if (index === NONE || this.isTouched[index]) return;
    this.isTouched[index] = 1;
    this.touched.push(index);
  }
}
