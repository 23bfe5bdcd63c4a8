import { layoutFor, storedOf, styleOf, type Description } from '../../figure/appearance.js';
import { Marks } from '../../figure/marks.js';
import { nameTagOf, type NameTag } from '../../figure/tags.js';
import type { Style } from '../../figure/style.js';
import { storedOrientations, type Configuration } from '../../graph/configuration.js';
import { Grid } from '../../graph/grid/grid.js';
import type { Name, Naming } from '../../graph/name.js';
import { orientationIn, sidesIn } from '../../graph/subshape.js';
import { shapeFor, type Room } from '../../graph/room.js';
import { NONE, type Shape, type Xy } from '../../graph/shape.js';
import { topologyOf, type Topology } from '../../graph/topology.js';
import type { Variables } from '../../particle/algorithm.js';
import { Layout } from '../../program/register-layout.js';
import type { Frame, Row, State } from '../recording/frames.js';

/** What is shown until the coordinator has spoken. */
export const NO_ALGORITHM: Description = {
  name: '',
  fingerprint: null,
  variables: {},
  portVariables: {},
  triangles: false,
  assumes: [],
  silent: true,
  elects: false,
  draws: true,
};

/** The swarm at one frame. */
export class Picture {
  readonly marks: Marks<Style>;
  readonly layout: Layout;
  /** These are by the index of a particle in `marks.shape`. */
  readonly rows: (Row | undefined)[] = [];
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** Only off the grid. */
  readonly nameTags: NameTag[] = [];
  /** When a particle's look last changed on screen, and the arrows that it then gained. */
  readonly turnedMs: Float64Array;
  readonly gained: Int32Array;
  lastTurnMs = -Infinity;
  cuts: [Name, Name][] = [];
  frame: Frame | null = null;
  private known: Topology | null = null;

  constructor(
    readonly algorithm: Description,
    room: Room,
  ) {
    const { capacity } = room;
    this.marks = new Marks(styleOf(algorithm), shapeFor(room));
    this.layout = layoutFor(algorithm);
    this.turnedMs = new Float64Array(capacity).fill(-Infinity);
    this.gained = new Int32Array(capacity);
  }

  get naming(): Naming {
    return this.marks.shape.naming;
  }

  get onGrid(): boolean {
    return this.marks.shape instanceof Grid;
  }

  /** A new particle needs an empty cell, and there is no id for it. */
  get canGrow(): boolean {
    return this.onGrid && !this.layout.id;
  }

  get topology(): Topology {
    return (this.known ??= topologyOf(this.occupied()));
  }

  /** A particle's variables, with port variables by side. */
  variables(index: number, orientation = this.rows[index]![5]): Variables {
    return this.layout.read(this.layout.codec.decode(this.rows[index]![6]), 0, orientation);
  }

  configuration(): Configuration {
    const { algorithm, marks, rows } = this;
    const indices = marks.indices();
    const shape = this.occupied();
    const orientations = indices.map((index, i) => orientationIn(shape, i, marks.shape, rows[index]![5]));
    const particles = indices.map((index, i) => ({
      out: sidesIn(shape, i, marks.shape, marks.out[index]),
      variables: this.variables(index, orientations[i]),
    }));
    return {
      algorithm,
      parameters: algorithm.parameters,
      shape,
      ...storedOrientations(orientations, this.layout.setting),
      ...storedOf(algorithm, particles),
    };
  }

  /** The index of the particle with this name, or `NONE`. */
  indexAt(name: Name): number {
    const index = this.marks.shape.find(name);
    return index !== NONE && this.marks.present[index] ? index : NONE;
  }

  place(name: Name): Xy {
    return this.marks.shape.place(name);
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
    return this.marks.shape.only(this.marks.indices());
  }

  private indexFor([id, q, r]: Row): number {
    const { shape } = this.marks;
    const index = this.onGrid ? shape.include([q, r]) : id;
    for (let next = this.xs.length; next < shape.size; next++) {
      [this.xs[next], this.ys[next]] = shape.place(shape.name(next));
      if (!this.onGrid) this.nameTags.push(nameTagOf(this.marks, next));
    }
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
    if (face?.root && !this.onGrid) this.nameTags[index] = nameTagOf(marks, index);
  }
}
