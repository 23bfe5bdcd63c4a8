import { opposite } from '../lattice/cell.js';
import { NONE, Shape } from '../lattice/shape.js';
import type { Counts } from './frames.js';

/**
 * What is wrong at a particle, as bits. It answers for its edges in directions 0 to 2, and for the triangles that follow
 * directions 0 and 1: shift `UNDIRECTED`, `CLASH` and `CYCLE` by the direction.
 */
export const UNDIRECTED = 1;
export const CLASH = 1 << 3;
export const CYCLE = 1 << 6;
export const LOOSE = 1 << 8;
export const TOO_MANY = 1 << 9;
export const GAP = 1 << 10;
export const SINK = 1 << 11;

/** By direction, the triangles that have that edge. */
const CYCLES_BESIDE = [CYCLE, CYCLE | (CYCLE << 1), CYCLE << 1];
const BITS = Uint8Array.from({ length: SINK }, (_, mask) => mask.toString(2).replaceAll('0', '').length);

/** A swarm's links, judged as the checker would but piece by piece, so that a change costs the same at any size. */
export class Links {
  readonly shape: Shape;
  readonly present: Uint8Array;
  readonly out: Uint8Array;
  /** True as of the last `count`. */
  readonly flaws: Uint16Array;
  private readonly counts: Counts = { undirected: 0, violations: 0, sinks: 0 };
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];

  constructor(capacity: number) {
    this.shape = new Shape(capacity);
    this.present = new Uint8Array(capacity);
    this.out = new Uint8Array(capacity);
    this.flaws = new Uint16Array(capacity);
    this.isTouched = new Uint8Array(capacity);
  }

  set(index: number, present: boolean, out: number): void {
    if (this.present[index] === Number(present) && this.out[index] === out) return;
    this.present[index] = Number(present);
    this.out[index] = out;
    this.touch(index);
    for (let direction = 0; direction < 6; direction++) this.touch(this.shape.neighbour(index, direction));
  }

  neighbour(index: number, direction: number): number {
    const other = this.shape.neighbour(index, direction);
    return other !== NONE && this.present[other] ? other : NONE;
  }

  marks(index: number, direction: number): boolean {
    return ((this.out[index] >> direction) & 1) === 1;
  }

  /** A particle's own flaws, and those of its edges and triangles that a neighbour answers for. */
  flawsTouching(index: number): number {
    let flaws = this.flaws[index];
    for (let d = 0; d < 3; d++) {
      const other = this.neighbour(index, opposite(d));
      if (other !== NONE) flaws |= this.flaws[other] & (((UNDIRECTED | CLASH) << d) | CYCLES_BESIDE[d]);
    }
    return flaws;
  }

  count(): Counts {
    for (const index of this.touched) {
      this.tally(this.flaws[index], -1);
      this.tally((this.flaws[index] = this.present[index] ? this.flawsAt(index) : 0), 1);
      this.isTouched[index] = 0;
    }
    this.touched.length = 0;
    return { ...this.counts };
  }

  private touch(index: number): void {
    if (index === NONE || this.isTouched[index]) return;
    this.isTouched[index] = 1;
    this.touched.push(index);
  }

  private tally(flaws: number, sign: number): void {
    this.counts.undirected += sign * BITS[flaws & (7 * UNDIRECTED)];
    this.counts.violations += sign * BITS[flaws & ~SINK];
    if (flaws & SINK) this.counts.sinks += sign;
  }

  private points(index: number, direction: number): boolean {
    return this.marks(index, direction) && !this.marks(this.neighbour(index, direction), opposite(direction));
  }

  private flawsAt(p: number): number {
    let flaws = 0;
    let edges = 0;
    for (let d = 0; d < 6; d++) {
      const q = this.neighbour(p, d);
      const marked = this.marks(p, d);
      if (marked && q === NONE) flaws |= LOOSE;
      if (q === NONE) continue;
      if (marked) edges |= 1 << d;
      if (d < 3 && marked === this.marks(q, opposite(d))) flaws |= (marked ? CLASH : UNDIRECTED) << d;
      const r = d < 2 ? this.neighbour(p, d + 1) : NONE;
      if (r === NONE) continue;
      const anticlockwise = this.points(p, d) && this.points(q, d + 2) && this.points(r, d + 4);
      const clockwise = this.points(p, d + 1) && this.points(r, (d + 5) % 6) && this.points(q, d + 3);
      if (anticlockwise || clockwise) flaws |= CYCLE << d;
    }
    if (edges === 0) flaws |= SINK;
    if (BITS[edges] > 3) flaws |= TOO_MANY;
    if (BITS[edges & ~((edges << 1) | (edges >> 5))] > 1) flaws |= GAP;
    return flaws;
  }
}
