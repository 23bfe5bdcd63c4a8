import { ABOVE, ANY_DASHED, BELOW, DOT, LOOSE, RINGED, TINTED } from '../../../figure/marks.js';
import type { Face } from '../../../figure/style.js';
import { labelSize } from '../../../figure/figure.js';
import { directionTo, opposite, type Cell } from '../../../graph/grid/cell.js';
import { nearestCell, place, ROW_HEIGHT, star, type Xy } from '../../../graph/grid/geometry.js';
import { NONE } from '../../../graph/grid/grid.js';
import { isDown } from '../../recording/frames.js';
import { Primitives } from './primitives.js';
import type { Camera } from './camera.js';
import type { Picture } from '../picture.js';
import { inks, paletteInk, type Ink } from '../theme.js';

/** Below this many pixels to an edge, a particle is one square of colour. */
export const NEAR_SCALE = 17;
export const GLOW_MS = 700;
const LABEL_SCALE = 48;
const GROW_MS = 220;
const DASHES = [0.24, 0.44, 0.64];
const NO_FACE: Face = {};

/** What the coordinator says of the present, and no frame holds. */
export interface Overlay {
  activable: readonly Cell[];
  /** Single links that are slow or lossy. */
  links: readonly { from: Cell; to: Cell; text: string }[];
}

export interface Highlights extends Overlay {
  selected: Cell | null;
  hovered: Cell | null;
  /** The edge that a click would turn. */
  edge: readonly [Cell, Cell] | null;
  /** The cells that are about to be filled, or emptied. */
  stroke: readonly Cell[];
}

/** Draws one picture. Marks are drawn one by one: a canvas takes far longer over one path that holds thousands. */
export class Renderer extends Primitives {
  private readonly radius: number;
  private readonly visible: number[] = [];

  constructor(
    pen: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly picture: Picture,
    private readonly nowMs: number,
  ) {
    super(pen, camera.scale);
    const { xs, ys, marks } = picture;
    this.radius = marks.style.radius;
    for (let i = 0; i < xs.length; i++) if (marks.present[i] && camera.sees(xs[i], ys[i], 1.1)) this.visible.push(i);
  }

  paint({ selected, hovered, edge, stroke, activable, links }: Highlights): void {
    const { pen, scale, visible, picture } = this;
    pen.clearRect(0, 0, this.camera.width, this.camera.height);
    if (picture.xs.length === 0) return;
    const leader = picture.frame?.verdict?.leader;
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    if (scale < NEAR_SCALE) this.squares();
    else {
      if (hovered) this.hexagon(hovered, 'raised', null);
      if (selected) this.hexagon(selected, 'raised', 'muted');
      if (leader) this.halo(this.cellXy(leader));
      if (edge) this.line(this.cellXy(edge[0]), this.cellXy(edge[1]), 'line', 0.24 * scale);
      this.grid();
      for (const index of visible) this.ground(index);
      for (const at of activable)
        this.disc(this.cellXy(at), (this.radius + 0.09) * scale, null, 'flight', 1.3 * this.weight);
      for (const index of visible) this.edges(index);
      for (const index of visible) this.particle(index);
      if (scale >= LABEL_SCALE) for (const index of visible) this.tags(index);
    }
    for (const link of links) this.slowLink(link);
    for (const [a, b] of picture.cuts) this.cut(this.cellXy(a), this.cellXy(b));
    for (const index of visible) if (isDown(picture.state(index))) this.cross(this.xy(index), 'text', Math.PI / 4);
    if (leader) this.leader(this.cellXy(leader));
    for (const at of stroke) {
      const filled = picture.indexAt(at) !== NONE;
      this.cross(this.cellXy(at), filled ? 'broken' : 'muted', filled ? Math.PI / 4 : 0);
    }
    if (selected && scale < NEAR_SCALE) this.disc(this.cellXy(selected), 10, null, 'text', 2);
  }

  private xy(index: number): Xy {
    return [this.camera.screenX(this.picture.xs[index]), this.camera.screenY(this.picture.ys[index])];
  }

  private cellXy(cell: Cell): Xy {
    const [x, y] = place(cell);
    return [this.camera.screenX(x), this.camera.screenY(y)];
  }

  /** Squares of one colour that touch in a row are drawn as one. */
  private squares(): void {
    const { pen, scale, picture, camera, visible } = this;
    const { marks, xs, ys } = picture;
    const ratio = devicePixelRatio;
    const snap = (pixels: number): number => Math.round(pixels * ratio) / ratio;
    const gap = scale > 9 ? 1 : 0;
    const colours = visible.map((index) => this.distantInk(index));
    for (let i = 0; i < visible.length; i++) {
      const first = visible[i];
      if (colours[i] !== colours[i - 1]) pen.fillStyle = inks[colours[i]];
      while (gap === 0 && colours[i + 1] === colours[i] && marks.neighbour(visible[i], 0) === visible[i + 1]) i++;
      const [left, right] = [snap(camera.screenX(xs[first] - 0.5)), snap(camera.screenX(xs[visible[i]] + 0.5))];
      const top = snap(camera.screenY(ys[first] - ROW_HEIGHT / 2));
      const bottom = snap(camera.screenY(ys[first] + ROW_HEIGHT / 2));
      pen.fillRect(left, top, Math.max(1, right - left - gap), Math.max(1, bottom - top - gap));
    }
  }

  private distantInk(index: number): Ink {
    const { marks } = this.picture;
    const colour = marks.faces[index]?.colour;
    if (colour !== undefined) return paletteInk(colour);
    if (this.picture.state(index) === 'reading') return 'flight';
    const bits = marks.touching(index);
    if (bits & ~ANY_DASHED & ~DOT) return 'broken';
    return bits & DOT ? 'sink' : bits === 0 ? 'calm' : 'undirected';
  }

  /** The ground that belongs to a cell. */
  private hexagon(cell: Cell, fill: Ink, outline: Ink | null): void {
    const at = this.cellXy(cell);
    const corners = [0, 1, 2, 3, 4, 5].map((direction) => this.along(at, direction, 0.5, 0.29));
    this.polygon(corners, fill);
    if (outline) corners.forEach((corner, i) => this.line(corner, corners[(i + 1) % 6], outline, 1.2));
  }

  /** A dot on every empty cell. */
  private grid(): void {
    const { camera, pen, scale, picture } = this;
    const [, top] = nearestCell(...camera.toPlane([0, 0]));
    const [left] = camera.toPlane([0, 0]);
    pen.fillStyle = inks.calm;
    for (let r = top; r >= top - camera.height / scale / ROW_HEIGHT - 1; r--) {
      for (let q = Math.floor(left - r / 2); q <= left - r / 2 + camera.width / scale; q++) {
        if (picture.indexAt([q, r]) !== NONE) continue;
        const [x, y] = this.cellXy([q, r]);
        if (scale < LABEL_SCALE) pen.fillRect(x - 1, y - 1, 2, 2);
        else this.disc([x, y], 1.8, 'calm');
      }
    }
  }

  /** What lies under the edges: cycles, and the glow of an activation. */
  private ground(index: number): void {
    const { pen, scale, picture } = this;
    const at = this.xy(index);
    for (let d = 0; d < 2; d++) {
      if (!(picture.marks.bits[index] & (TINTED << d))) continue;
      pen.globalAlpha = 0.2;
      this.polygon([at, this.along(at, d, 1), this.along(at, d + 1, 1)], 'broken');
    }
    const glow = picture.state(index) === 'reading' ? 1 : 1 - (this.nowMs - picture.turnedMs[index]) / GLOW_MS;
    if (glow > 0 && scale >= 2 * NEAR_SCALE) {
      pen.globalAlpha = 0.25 * glow;
      this.disc(at, (0.4 - 0.1 * glow) * scale, 'flight');
    }
    pen.globalAlpha = 1;
  }

  private edges(index: number): void {
    const { marks, turnedMs, gained } = this.picture;
    const at = this.xy(index);
    const grown = Math.min(1, (this.nowMs - turnedMs[index]) / GROW_MS);
    const tip = 0.96 - this.radius;
    const arrow = (from: Xy, d: number, to: number, ink: Ink): void => this.arrow(from, d, this.radius, to, ink);
    for (let d = 0; d < 6; d++) {
      const kind = marks.edge(index, d);
      const ink = kind === 'clash' || kind === 'loose' ? 'broken' : 'edge';
      if (kind === null) continue;
      if (kind === 'directed') arrow(at, d, (gained[index] >> d) & 1 ? tip - 0.36 * (1 - grown) ** 2 : tip, ink);
      else if (kind === 'plain') this.line(this.along(at, d, this.radius), this.along(at, d, 1 - this.radius), 'calm');
      else if (kind === 'loose' || kind === 'stub') arrow(at, d, 0.55, ink);
      else if (kind === 'undirected') {
        for (const from of DASHES) this.line(this.along(at, d, from), this.along(at, d, from + 0.12), 'undirected');
      } else {
        arrow(at, d, 0.51, ink);
        arrow(this.along(at, d, 1), opposite(d), 0.51, ink);
      }
    }
  }

  private particle(index: number): void {
    const { scale, picture, radius } = this;
    const at = this.xy(index);
    const bits = picture.marks.bits[index];
    const state = picture.state(index);
    const { colour, label } = picture.marks.faces[index] ?? NO_FACE;
    const ring = bits & RINGED ? 'broken' : null;
    const width = this.weight * (ring ? 1.6 : 1);
    if (isDown(state)) return this.disc(at, Math.max(0.2, radius) * scale, 'calm', ring, width);
    const reading = state === 'reading';
    // A colour says something of its own, so there an activation shows on the rim.
    if (colour !== undefined)
      this.disc(at, radius * scale, paletteInk(colour), reading ? 'flight' : 'edge', reading ? 2.5 * width : width);
    else this.disc(at, radius * scale, reading ? 'flight' : bits & DOT ? 'sink' : 'card', ring ?? 'edge', width);
    const isLight = colour !== undefined || reading || bits & DOT;
    if (label && scale >= 1.5 * NEAR_SCALE)
      this.text(label, at, labelSize(label, radius) * scale, isLight ? 'on-gold' : 'text');
    if (bits & DOT) this.disc([at[0], at[1] - (label ? radius * scale : 0)], 0.045 * scale, label ? 'edge' : 'on-gold');
  }

  private tags(index: number): void {
    const { scale } = this;
    const { bits: all, style } = this.picture.marks;
    const bits = all[index];
    if (bits === 0 || !style.tags) return;
    const [x, y] = this.xy(index);
    const tag = (text: string, right: number, down: number): void =>
      this.text(text, [x + right * scale, y + down * scale], Math.min(14, 0.17 * scale), 'broken');
    if (bits & (LOOSE | ABOVE)) tag(style.tags.above, 0, -0.37);
    if (bits & BELOW) tag(style.tags.below, 0, 0.39);
    if (bits & TINTED) tag(style.tags.tinted, 0.5, -0.29);
    if (bits & (TINTED << 1)) tag(style.tags.tinted, 0, -0.58);
  }

  /** A wave beside the edge, on the right of the way that the messages go, with a head at their end. */
  private slowLink({ from, to, text }: Overlay['links'][number]): void {
    const [at, d] = [this.cellXy(from), directionTo(from, to)];
    if (this.scale < NEAR_SCALE) return this.disc(this.along(at, d, 0.5), 4, 'amber');
    const wave = [0, 1, 2, 3, 4, 5].map((i) =>
      this.along(at, d, 0.26 + 0.07 * i, i === 5 ? 0.13 : i % 2 ? 0.165 : 0.095),
    );
    wave.slice(1).forEach((point, i) => this.line(wave[i], point, 'amber'));
    this.arrow(this.along(at, d, 0, 0.13), d, 0.6, 0.76, 'amber');
    if (this.scale < LABEL_SCALE) return;
    // The words run away from the edge, so that they do not cover the wave.
    this.pen.textAlign = d % 3 === 0 ? 'center' : d < 3 ? 'left' : 'right';
    const beside = this.along(at, d, 0.5, d % 3 === 0 ? 0.3 : 0.24);
    this.text(text, beside, Math.min(12, 0.16 * this.scale), 'amber', 'card');
  }

  private halo(at: Xy): void {
    this.pen.globalAlpha = 0.25;
    this.disc(at, 0.42 * this.scale, 'gold');
    this.pen.globalAlpha = 1;
  }

  private leader(at: Xy): void {
    const radius = Math.max(9, Math.max(0.21, this.radius) * this.scale);
    this.disc(at, radius, 'gold');
    this.polygon(star(...at, 0.7 * radius), 'on-gold');
  }

  private cut([ax, ay]: Xy, [bx, by]: Xy): void {
    const { width, height } = this.camera;
    const [dx, dy] = [bx - ax, by - ay];
    if (Math.abs(ax - width / 2) > width || Math.abs(ay - height / 2) > height) return;
    const at = (along: number, across: number): Xy => [ax + along * dx - across * dy, ay + along * dy + across * dx];
    if (this.scale < NEAR_SCALE) return this.line(at(0.5, -0.3), at(0.5, 0.3), 'text');
    this.line(at(0.45, 0), at(0.55, 0), 'card', 0.1 * this.scale);
    for (const along of [0.45, 0.55]) this.line(at(along, -0.11), at(along, 0.11), 'text');
  }
}
