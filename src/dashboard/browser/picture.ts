import { Layout } from '../../program/layout.js';
import { storedOf, styleOf, type Description } from '../../figure/appearance.js';
import { Marks } from '../../figure/marks.js';
import type { Cell } from '../../graph/grid/cell.js';
import type { Configuration } from '../../graph/configuration.js';
import { place } from '../../graph/grid/geometry.js';
import { isMirrored, rotationOf } from '../../graph/grid/orientation.js';
import { NONE, Shape } from '../../graph/grid/grid.js';
import { topologyOf, type Topology } from '../../graph/grid/holes.js';
import type { Variables } from '../../particle/algorithm.js';
import type { Frame, Row, State } from '../recording/frames.js';

/** What is shown until the coordinator has spoken. */
export const NO_ALGORITHM: Description = {
  name: '',
  fingerprint: null,
  variables: {},
  portVariables: {},
  triangles: false,
  elects: false,
  draws: true,
};

/** The swarm at one frame. */
export class Picture {
  readonly marks: Marks;
  readonly layout: Layout;
  /** These are by the index of a cell in `marks.shape`. */
  readonly rows: (Row | undefined)[] = [];
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** When a particle's look last changed on screen, and the arrows that it then gained. */
  readonly turnedMs: Float64Array;
  readonly gained: Uint8Array;
  lastTurnMs = -Infinity;
  cuts: [Cell, Cell][] = [];
  frame: Frame | null = null;
  private known: Topology | null = null;

  constructor(
    readonly algorithm: Description,
    capacity: number,
  ) {
    this.marks = new Marks(styleOf(algorithm), new Shape(capacity));
    this.layout = new Layout(algorithm);
    this.turnedMs = new Float64Array(capacity).fill(-Infinity);
    this.gained = new Uint8Array(capacity);
  }

  get topology(): Topology {
    return (this.known ??= topologyOf(this.occupied()));
  }

  /** A particle's variables, with port variables by direction. */
  variables(index: number): Variables {
    const [, , , , , orientation, register] = this.rows[index]!;
    return this.layout.read(this.layout.codec.decode(register), 0, orientation);
  }

  configuration(): Configuration {
    const { algorithm, marks, rows } = this;
    const indices = marks.indices();
    const particles = indices.map((index) => ({ out: marks.out[index], variables: this.variables(index) }));
    return {
      algorithm,
      shape: this.occupied(),
      rotation: Int8Array.from(indices, (index) => rotationOf(rows[index]![5])),
      mirrored: Int8Array.from(indices, (index) => Number(isMirrored(rows[index]![5]))),
      ...storedOf(algorithm, particles),
    };
  }

  /** The index of the particle on a cell, or `NONE`. */
  indexAt(cell: Cell): number {
    const index = this.marks.shape.indexOf(...cell);
    return index !== NONE && this.marks.present[index] ? index : NONE;
  }

  state(index: number): State {
    return this.rows[index]?.[3] ?? 'removed';
  }

  /** Goes to `frames[position]`. Particles that change are marked as turned at `nowMs`. */
  show(frames: Frame[], position: number, nowMs: number): void {
    const [from, to] = [this.frame, frames[position]];
    if (from === to) return;
    const forwards = from !== null && from.serial <= to.serial;
    const latest = new Map<number, Row>();
    let cuts: Frame['cuts'];
    for (let i = position; i >= 0 && !(forwards && frames[i].serial <= from.serial); i--) {
      cuts ??= frames[i].cuts;
      for (const row of frames[i].particles) if (!latest.has(row[0])) latest.set(row[0], row);
    }
    this.cuts = cuts ?? (forwards ? this.cuts : []);
    if (!forwards) this.rows.forEach((row, index) => row && !latest.has(row[0]) && this.put(index, undefined, nowMs));
    for (const row of latest.values()) this.put(this.indexFor(row), row, forwards ? nowMs : -Infinity);
    this.marks.count();
    this.frame = to;
  }

  private occupied(): Shape {
    return Shape.of(this.marks.indices().map((index) => this.marks.shape.cell(index)));
  }

  private indexFor([, q, r]: Row): number {
    const index = this.marks.shape.add(q, r);
    if (index === this.xs.length) [this.xs[index], this.ys[index]] = place([q, r]);
    return index;
  }

  private put(index: number, row: Row | undefined, nowMs: number): void {
    const { marks } = this;
    const [present, out] = [row !== undefined && row[3] !== 'removed', row?.[4] ?? 0];
    const [face, before] = [row?.[7], marks.faces[index]];
    if (Number(present) !== marks.present[index]) this.known = null;
    if (present && (out !== marks.out[index] || face?.colour !== before?.colour || face?.label !== before?.label)) {
      this.turnedMs[index] = nowMs;
      this.gained[index] = out & ~marks.out[index];
      this.lastTurnMs = Math.max(this.lastTurnMs, nowMs);
    }
    this.rows[index] = row;
    marks.set(index, present, out, face);
  }
}
