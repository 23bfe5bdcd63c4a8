import { boundsOf } from '../../../figure/geometry.js';
import { extentOf } from '../../../figure/tags.js';
import { formatName, isSameName, type Name } from '../../../graph/name.js';
import { NONE, type Xy } from '../../../graph/shape.js';
import { byId } from '../dom.js';
import type { Picture } from '../picture.js';
import { Camera } from './camera.js';
import { edgeNear, nameBeside, nameNear } from './picking.js';
import { NEAR_SCALE, Renderer, type Overlay } from './renderer.js';

/** How far a pointer may slip and still click. */
const SLIP_PIXELS = 5;
const PAN_PIXELS = 60;
const ZOOM = 1.4;
const ARROWS: Record<string, Xy> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export type Tool = 'inspect' | 'step' | 'cells';

/** What a live page lets the user do on the lattice. */
export interface Editing {
  readonly tool: Tool;
  readonly overlay: Overlay;
  readonly turnsEdges: boolean;
  /** Reverses an edge. One with no direction comes to point at `near`. */
  turn(far: Name, near: Name): void;
  /** Does `verb` to each cell in turn. */
  apply(verb: 'add' | 'remove' | 'step', cells: Name[]): void;
  /** Enter was pressed on a particle that is being inspected. */
  enter(): void;
}

export interface CanvasOwner {
  readonly picture: Picture;
  readonly selected: Name | null;
  select(cell: Name | null): void;
  /** Null in a report, and in the past. */
  readonly editing: Editing | null;
  redraw(): void;
}

/** The lattice's canvas, and all that mouse, fingers and keyboard do on it. */
export class CanvasView {
  private readonly canvas = byId<HTMLCanvasElement>('lattice');
  private readonly camera = new Camera();
  private readonly pointers = new Map<number, Xy>();
  private slipped = 0;
  /** Where the mouse is, while no button is down. */
  private hovered: Xy | null = null;
  /** The cells that a drag has crossed that are as empty, or as full, as its first. */
  private stroke: { adds: boolean; cells: Map<string, Name> } | null = null;
  /** How many cells there were at the last fit. */
  private fitted = 0;

  constructor(private readonly owner: CanvasOwner) {
    const { canvas, camera } = this;
    const on = <Type extends keyof HTMLElementEventMap>(
      target: HTMLElement,
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => unknown,
    ): void =>
      target.addEventListener(type, (event) => {
        handle(event);
        owner.redraw();
      });
    on(canvas, 'pointerdown', (event) => this.press(event));
    on(canvas, 'pointermove', (event) => this.move(event));
    on(canvas, 'pointerup', (event) => this.release(event));
    on(canvas, 'pointercancel', (event) => {
      this.pointers.delete(event.pointerId);
      this.stroke = null;
    });
    on(canvas, 'pointerleave', () => (this.hovered = null));
    on(canvas, 'wheel', (event) => this.wheel(event));
    on(canvas, 'keydown', (event) => this.key(event) && event.preventDefault());
    on(byId('zoom-in'), 'click', () => this.zoom(ZOOM));
    on(byId('zoom-out'), 'click', () => this.zoom(1 / ZOOM));
    on(byId('zoom-fit'), 'click', () => this.fit());
    new ResizeObserver(() => {
      [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
      if (!camera.moved) this.fit();
      owner.redraw();
    }).observe(canvas);
  }

  /** From afar, a link that turns is not animated. */
  get animates(): boolean {
    return this.camera.scale >= NEAR_SCALE;
  }

  draw(nowMs: number): void {
    const { canvas, camera, owner } = this;
    const { picture, selected, editing } = owner;
    const { xs, ys } = picture;
    const outgrown = (): boolean => xs.some((x, index) => !camera.sees(x, ys[index], -0.3));
    if (xs.length !== this.fitted && !camera.moved && (this.fitted === 0 || outgrown())) this.fit();
    this.fitted = xs.length;

    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const pen = canvas.getContext('2d')!;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const edge = this.hovered && this.edgeAt(this.hovered);
    const cell = this.hovered && !edge ? this.nameAt(this.hovered) : null;
    const edits = cell !== null && (this.tool === 'cells' || this.adds(cell));
    const hovered = cell && (edits || this.has(cell)) ? cell : null;
    const stroke = this.stroke ? [...this.stroke.cells.values()] : edits ? [cell] : [];
    const overlay = editing?.overlay ?? { activable: [], links: [] };
    new Renderer(pen, camera, picture, nowMs).paint({ selected, hovered, edge, stroke, ...overlay });
    canvas.style.cursor = (hovered ?? edge) ? 'pointer' : '';
    byId('legend').classList.toggle('distant', xs.length > 0 && camera.scale < NEAR_SCALE);
    byId('legend-cut').hidden = picture.cuts.length === 0;
    byId('legend-slow').hidden = overlay.links.length === 0;
    byId('legend-activable').hidden = overlay.activable.length === 0;
  }

  /** The picture is a new one, perhaps of another swarm. */
  renew(): void {
    this.fitted = 0;
  }

  fit(): void {
    const { xs, ys, nameTags } = this.owner.picture;
    if (xs.length > 0) this.camera.fit(boundsOf([...xs.map((x, i): Xy => [x, ys[i]]), ...nameTags.flatMap(extentOf)]));
  }

  /** Zooms about the selected cell, if that is in sight. */
  private zoom(factor: number): void {
    const { camera } = this;
    const at = this.owner.selected && this.owner.picture.place(this.owner.selected);
    camera.zoom(factor, at && camera.sees(...at, 0) ? [camera.screenX(at[0]), camera.screenY(at[1])] : undefined);
  }

  /** From afar a click could hit anything, so it only selects. */
  private get tool(): Tool | null {
    return this.camera.scale >= NEAR_SCALE ? (this.owner.editing?.tool ?? null) : null;
  }

  private has(name: Name | null): boolean {
    return name !== null && this.owner.picture.indexAt(name) !== NONE;
  }

  /** Whether a plain click on this cell adds a particle. */
  private adds(cell: Name): boolean {
    const { naming, canGrow } = this.owner.picture;
    if (!canGrow) return false;
    const isBeside = naming.sidesOf(cell).words.some((_, side) => this.has(naming.across(cell, side)));
    return this.tool === 'inspect' && !this.has(cell) && isBeside;
  }

  /** The edge that a click here would turn, with its nearer end last. */
  private edgeAt(at: Xy): [Name, Name] | null {
    const { editing, picture } = this.owner;
    if (!editing?.turnsEdges || this.tool === null || this.tool === 'cells') return null;
    return edgeNear(picture, this.camera.toPlane(at));
  }

  /** Takes the stroke along a straight line, since a quick pointer skips cells. */
  private extend(from: Xy, to: Xy): void {
    const { adds, cells } = this.stroke!;
    const parts = Math.ceil((4 * Math.hypot(to[0] - from[0], to[1] - from[1])) / this.camera.scale) || 1;
    for (let i = 0; i <= parts; i++) {
      const cell = this.nameAt([from[0] + ((to[0] - from[0]) * i) / parts, from[1] + ((to[1] - from[1]) * i) / parts]);
      if (cell && this.has(cell) !== adds) cells.set(formatName(cell), cell);
    }
  }

  /** From afar a particle is a few pixels, and a click may miss it by some more. */
  private nameAt(at: Xy, reach = Math.max(0.5, 10 / this.camera.scale)): Name | null {
    return nameNear(this.owner.picture, this.camera.toPlane(at), reach);
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    this.canvas.setPointerCapture(event.pointerId);
    const at: Xy = [event.offsetX, event.offsetY];
    this.pointers.set(event.pointerId, at);
    this.slipped = this.pointers.size > 1 ? Infinity : 0;
    const draws = this.tool === 'cells' && this.pointers.size === 1;
    this.stroke = draws ? { adds: !this.has(this.nameAt(at)), cells: new Map() } : null;
    if (draws) this.extend(at, at);
  }

  private move({ pointerId, offsetX: x, offsetY: y }: PointerEvent): void {
    const { pointers, camera } = this;
    const before = pointers.get(pointerId);
    this.hovered = before ? null : [x, y];
    if (!before) {
      // Before a click steps a particle, the inspector says what that will do.
      const cell = this.nameAt([x, y]);
      const isNew = !isSameName(cell, this.owner.selected);
      if (this.tool === 'step' && isNew && this.has(cell) && !this.edgeAt([x, y])) this.owner.select(cell);
      return;
    }
    const other = [...pointers.values()].find((at) => at !== before);
    pointers.set(pointerId, [x, y]);
    this.slipped += Math.hypot(x - before[0], y - before[1]);
    if (other) {
      const apart = (at: Xy): number => Math.max(1, Math.hypot(at[0] - other[0], at[1] - other[1]));
      camera.zoom(apart([x, y]) / apart(before), other);
    } else if (this.stroke) this.extend(before, [x, y]);
    else if (this.slipped > SLIP_PIXELS) camera.pan(x - before[0], y - before[1]);
  }

  private release(event: PointerEvent): void {
    if (!this.pointers.delete(event.pointerId)) return;
    const { owner, stroke } = this;
    this.stroke = null;
    if (stroke) return owner.editing?.apply(stroke.adds ? 'add' : 'remove', [...stroke.cells.values()]);
    if (this.slipped > SLIP_PIXELS) return;
    const at: Xy = [event.offsetX, event.offsetY];
    const [cell, edge] = [this.nameAt(at), this.edgeAt(at)];
    if (edge) return owner.editing?.turn(...edge);
    owner.select(cell);
    if (cell === null) return;
    if (this.adds(cell)) owner.editing?.apply('add', [cell]);
    else if (this.tool === 'step' && this.has(cell)) owner.editing?.apply('step', [cell]);
  }

  private enter(cell: Name, editing: Editing): void {
    if (!this.has(cell)) editing.apply('add', [cell]);
    else if (editing.tool === 'inspect') editing.enter();
    else editing.apply(editing.tool === 'step' ? 'step' : 'remove', [cell]);
  }

  private wheel(event: WheelEvent): void {
    // On a page that scrolls, the wheel is the page's until the lattice is clicked. A pinch comes with Ctrl.
    const scrolls = document.documentElement.scrollHeight > innerHeight + 1;
    if (scrolls && !event.ctrlKey && document.activeElement !== this.canvas) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    this.camera.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 500), [event.offsetX, event.offsetY]);
  }

  /** Says whether the key was one of its own. */
  private key({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const { camera, owner } = this;
    const { selected, picture, editing } = owner;
    if (ctrlKey || metaKey || altKey) return false;
    const go = (cell: Name | null | undefined): void => {
      if (!cell) return;
      owner.select(cell);
      camera.reveal(picture.place(cell));
    };
    if (key in ARROWS) {
      const [dx, dy] = ARROWS[key];
      if (shiftKey) camera.pan(-dx * PAN_PIXELS, -dy * PAN_PIXELS);
      else if (!selected) go(this.nameAt([camera.width / 2, camera.height / 2], Infinity));
      else go(nameBeside(picture, selected, [dx, dy]));
    } else if (key === '+' || key === '=') this.zoom(ZOOM);
    else if (key === '-') this.zoom(1 / ZOOM);
    else if (key === '0') this.fit();
    else if (key.toLowerCase() === 'l') go(picture.frame?.verdict?.leader);
    else if (key === 'Escape') owner.select(null);
    else if (key.toLowerCase() === 'n' && editing) {
      const { activable } = editing.overlay;
      go(activable[(activable.findIndex((cell) => isSameName(cell, selected)) + 1) % activable.length]);
    } else if (key === ' ' && selected && this.has(selected) && editing) editing.apply('step', [selected]);
    else if (key === 'Enter' && selected && editing) this.enter(selected, editing);
    else return false;
    return true;
  }
}
