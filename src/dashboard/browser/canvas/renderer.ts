import { labelSize } from '../../../figure/figure.js';
import { middleOf, star, wayTo } from '../../../figure/geometry.js';
import { BROKEN, DASHED, DOT, RINGED, TINTED, type Face } from '../../../figure/marks.js';
import { ROOT_MARGIN } from '../../../figure/style.js';
import { faultTagsOf, NAME_SIZE } from '../../../figure/tags.js';
import { step } from '../../../graph/grid/cell.js';
import { nearestCell, place, ROW_HEIGHT } from '../../../graph/grid/geometry.js';
import type { Name } from '../../../graph/name.js';
import { NONE, type Xy } from '../../../graph/shape.js';
import { isDown } from '../../recording/frames.js';
import type { Picture } from '../picture.js';
import { inks, paletteInk, type Ink } from '../theme.js';
import type { Camera } from './camera.js';
import { Primitives } from './primitives.js';

/** Below this many pixels to an edge, a particle is one square of colour. */
export const NEAR_SCALE = 17;
export const GLOW_MS = 700;
const LABEL_SCALE = 48;
const NAME_SCALE = 34;
/** From afar, the edges of more particles than this would only be a grey ground, and slow. */
const MAX_DISTANT_EDGES = 5000;
const GROW_MS = 220;
/** A dash and the gap after it, and the room left at each end of a dashed edge. */
const DASH = { length: 0.12, gap: 0.08, end: 0.24 };
const COMPASS = [0, 1, 2, 3, 4, 5].map((direction) => place(step([0, 0], direction)));
const NO_FACE: Face = {};

/** What the coordinator says of the present, and no frame holds. */
export interface Overlay {
  activable: readonly Name[];
  /** Single links that are slow or lossy. */
  links: readonly { from: Name; to: Name; text: string }[];
}

export interface Highlights extends Overlay {
  selected: Name | null;
  hovered: Name | null;
  /** The edge that a click would turn. */
  edge: readonly [Name, Name] | null;
  /** The cells that are about to be filled, or emptied. */
  stroke: readonly Name[];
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
    // Off the grid an edge can be long, and cross the screen with neither end on it.
    const linked = picture.onGrid ? visible : picture.marks.indices().filter((index) => this.hasEdgeInSight(index));
    if (scale < NEAR_SCALE && picture.onGrid) this.squares();
    else if (scale < NEAR_SCALE) this.dots(linked);
    else {
      if (hovered) this.highlight(hovered, 'raised', null);
      if (selected) this.highlight(selected, 'raised', 'muted');
      if (leader) this.halo(this.screenXy(leader));
      if (edge) this.line(this.screenXy(edge[0]), this.screenXy(edge[1]), 'line', 0.24 * scale);
      if (picture.onGrid) this.grid();
      for (const index of linked) this.ground(index);
      for (const at of activable)
        this.disc(this.screenXy(at), (this.radius + 0.09) * scale, null, 'flight', 1.3 * this.weight);
      for (const index of linked) this.edges(index);
      for (const index of visible) this.particle(index);
      if (scale >= LABEL_SCALE) for (const index of visible) this.tags(index);
      if (scale >= NAME_SCALE && !picture.onGrid) for (const index of visible) this.name(index);
    }
    for (const link of links) this.slowLink(link);
    for (const [a, b] of picture.cuts) this.cut(this.screenXy(a), this.screenXy(b));
    for (const index of visible) if (isDown(picture.state(index))) this.cross(this.xy(index), 'text', Math.PI / 4);
    if (leader) this.leader(this.screenXy(leader));
    const root = picture.layout.root && visible.find((index) => picture.marks.faces[index]?.root);
    if (root !== undefined) this.root(this.xy(root));
    for (const at of stroke) {
      const filled = picture.indexAt(at) !== NONE;
      this.cross(this.screenXy(at), filled ? 'broken' : 'muted', filled ? Math.PI / 4 : 0);
    }
    if (selected && scale < NEAR_SCALE) this.disc(this.screenXy(selected), 10, null, 'text', 2);
  }

  private xy(index: number): Xy {
    return [this.camera.screenX(this.picture.xs[index]), this.camera.screenY(this.picture.ys[index])];
  }

  private screenXy(name: Name): Xy {
    const [x, y] = this.picture.place(name);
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

  /** A graph from afar. */
  private dots(linked: number[]): void {
    const { marks } = this.picture;
    for (const index of this.visible.length <= MAX_DISTANT_EDGES ? linked : []) {
      for (let side = 0; side < marks.shape.sides(index); side++) {
        const other = marks.neighbour(index, side);
        if (other > index) this.line(this.xy(index), this.xy(other), 'line', 1);
      }
    }
    const half = Math.max(1.5, 0.3 * this.scale);
    for (const index of this.visible) {
      const [x, y] = this.xy(index);
      this.pen.fillStyle = inks[this.distantInk(index)];
      this.pen.fillRect(x - half, y - half, 2 * half, 2 * half);
    }
  }

  private hasEdgeInSight(index: number): boolean {
    const { marks, xs, ys } = this.picture;
    let reach = 1.1;
    for (let side = 0; side < marks.shape.sides(index); side++) {
      const other = marks.shape.neighbour(index, side);
      reach = Math.max(reach, Math.abs(xs[other] - xs[index]), Math.abs(ys[other] - ys[index]));
    }
    return this.camera.sees(xs[index], ys[index], reach);
  }

  private name(index: number): void {
    const { at, text } = this.picture.nameTags[index];
    const pixels = Math.max(9, Math.min(15, NAME_SIZE * this.scale));
    this.text(text, [this.camera.screenX(at[0]), this.camera.screenY(at[1])], pixels, 'muted', 'card');
  }

  private distantInk(index: number): Ink {
    const { marks } = this.picture;
    const colour = marks.faces[index]?.colour;
    if (colour !== undefined) return paletteInk(colour);
    if (this.picture.state(index) === 'reading') return 'flight';
    const bits = marks.touching(index);
    if (bits & BROKEN) return 'broken';
    return bits & DOT ? 'sink' : bits & DASHED ? 'undirected' : 'calm';
  }

  /** The area that belongs to a particle, or on the grid to a cell. */
  private highlight(name: Name, fill: Ink, outline: Ink | null): void {
    const at = this.screenXy(name);
    if (!this.picture.onGrid) return this.disc(at, 0.45 * this.scale, fill, outline, 1.2);
    const corners = COMPASS.map((way) => this.along(at, way, 0.5, 0.29));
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
        const [x, y] = this.screenXy([q, r]);
        if (scale < LABEL_SCALE) pen.fillRect(x - 1, y - 1, 2, 2);
        else this.disc([x, y], 1.8, 'calm');
      }
    }
  }

  /** What lies under the edges: cycles, and the glow of an activation. */
  private ground(index: number): void {
    const { pen, scale, picture } = this;
    const at = this.xy(index);
    if (picture.marks.bits[index] & TINTED) {
      pen.globalAlpha = 0.2;
      for (const corners of picture.marks.triangles(index))
        this.polygon(
          corners.map((corner) => this.xy(corner)),
          'broken',
        );
    }
    const glow = picture.state(index) === 'reading' ? 1 : 1 - (this.nowMs - picture.turnedMs[index]) / GLOW_MS;
    if (glow > 0 && scale >= 2 * NEAR_SCALE) {
      pen.globalAlpha = 0.25 * glow;
      this.disc(at, (0.4 - 0.1 * glow) * scale, 'flight');
    }
    pen.globalAlpha = 1;
  }

  private edges(index: number): void {
    const { radius } = this;
    const { marks, turnedMs, gained } = this.picture;
    const at = this.xy(index);
    const grown = Math.min(1, (this.nowMs - turnedMs[index]) / GROW_MS);
    for (let side = 0; side < marks.shape.sides(index); side++) {
      const kind = marks.edge(index, side);
      if (kind === null) continue;
      const ink = kind === 'clash' || kind === 'loose' ? 'broken' : 'edge';
      const other = marks.shape.neighbour(index, side);
      const far =
        other === NONE ? this.screenXy(this.picture.naming.across(marks.shape.name(index), side)) : this.xy(other);
      const { way, length } = this.wayTo(at, far);
      const tip = length - 0.04 - radius - ((gained[index] >> side) & 1 ? 0.36 * length * (1 - grown) ** 2 : 0);
      if (kind === 'directed') this.arrow(at, way, radius, tip, ink);
      else if (kind === 'plain') this.line(this.along(at, way, radius), this.along(at, way, length - radius), 'calm');
      else if (kind === 'loose' || kind === 'stub') this.arrow(at, way, radius, 0.55, ink);
      else if (kind === 'undirected') this.dashes(at, way, length);
      else {
        this.arrow(at, way, radius, length / 2 + 0.01, ink);
        this.arrow(far, [-way[0], -way[1]], radius, length / 2 + 0.01, ink);
      }
    }
  }

  private dashes(at: Xy, way: Xy, length: number): void {
    const room = length - 2 * DASH.end + DASH.gap;
    const count = Math.max(1, Math.round(room / (DASH.length + DASH.gap)));
    for (let i = 0; i < count; i++) {
      const from = DASH.end + (i * room) / count;
      this.line(this.along(at, way, from), this.along(at, way, from + DASH.length), 'undirected');
    }
  }

  /** Between two points on the screen. The length is in edges. */
  private wayTo(from: Xy, to: Xy): { way: Xy; length: number } {
    const { way, length } = wayTo(from, to);
    return { way, length: length / this.scale };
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
    const { scale, camera } = this;
    const { marks } = this.picture;
    const [bits, { tags }] = [marks.bits[index], marks.style];
    if (bits === 0 || !tags) return;
    const tag = (text: string, [x, y]: Xy, down: number): void =>
      this.text(text, [x, y + down * scale], Math.min(14, 0.17 * scale), 'broken');
    for (const { text, at, rise } of faultTagsOf(marks, index))
      tag(text, [camera.screenX(at[0]), camera.screenY(at[1])], -0.95 * rise);
    for (const corners of marks.triangles(index))
      tag(tags.tinted, middleOf(corners.map((corner) => this.xy(corner))), 0);
  }

  /** A wave beside the edge, on the right of the way that the messages go, with a head at their end. */
  private slowLink({ from, to, text }: Overlay['links'][number]): void {
    const { way, length } = this.wayTo(this.screenXy(from), this.screenXy(to));
    // On a long edge it lies in the middle.
    const at = this.along(this.screenXy(from), way, (length - 1) / 2);
    if (this.scale < NEAR_SCALE) return this.disc(this.along(at, way, 0.5), 4, 'amber');
    const wave = [0, 1, 2, 3, 4, 5].map((i) =>
      this.along(at, way, 0.26 + 0.07 * i, i === 5 ? 0.13 : i % 2 ? 0.165 : 0.095),
    );
    wave.slice(1).forEach((point, i) => this.line(wave[i], point, 'amber'));
    this.arrow(this.along(at, way, 0, 0.13), way, 0.6, 0.76, 'amber');
    if (this.scale < LABEL_SCALE) return;
    // The words run away from the edge, so that they do not cover the wave.
    const isLevel = Math.abs(way[1]) < 0.3;
    this.pen.textAlign = isLevel ? 'center' : way[1] < 0 ? 'left' : 'right';
    const beside = this.along(at, way, 0.5, isLevel ? 0.3 : 0.24);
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

  /** From afar it is still large enough to find. */
  private root([x, y]: Xy): void {
    const half = Math.max(6, (this.radius + ROOT_MARGIN) * this.scale);
    [this.pen.strokeStyle, this.pen.lineWidth] = [inks.text, Math.max(2, this.weight)];
    this.pen.strokeRect(x - half, y - half, 2 * half, 2 * half);
  }

  private cut(a: Xy, b: Xy): void {
    const { width, height } = this.camera;
    const middle = middleOf([a, b]);
    if (Math.abs(middle[0] - width / 2) > width || Math.abs(middle[1] - height / 2) > height) return;
    const { way } = wayTo(a, b);
    const at = (along: number, across: number): Xy => this.along(middle, way, along, across);
    if (this.scale < NEAR_SCALE) return this.line(at(0, -0.3), at(0, 0.3), 'text');
    this.line(at(-0.05, 0), at(0.05, 0), 'card', 0.1 * this.scale);
    for (const along of [-0.05, 0.05]) this.line(at(along, -0.11), at(along, 0.11), 'text');
  }
}
