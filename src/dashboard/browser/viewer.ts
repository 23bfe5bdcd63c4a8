import { formatCount, formatDuration } from '../../base/quantities.js';
import type { Name } from '../../graph/name.js';
import type { Frame, Recording } from '../recording/frames.js';
import { Timeline } from '../recording/timeline.js';
import { CanvasView, type CanvasOwner, type Editing } from './canvas/canvas-view.js';
import { GLOW_MS } from './canvas/renderer.js';
import { byId, setText } from './dom.js';
import { offerDownloads } from './downloads.js';
import { headlineOf, showHeadline, type Headline } from './headline.js';
import { inspect, type Present } from './inspector.js';
import { showLegend } from './legend.js';
import { NO_ALGORITHM, Picture } from './picture.js';
import { Plots } from './plots.js';
import { watchTheme } from './theme.js';

/** Playback shows this many frames a second, or more if it would otherwise last too long. */
const PLAY_RATE = 6;
const MAX_PLAY_SECONDS = 30;

/** What the live page and the report each add to the viewer. */
export interface Extras {
  /** Called whenever the moment or the selection may have changed. */
  rendered(): void;
  /** What can be done on the lattice, at the end of the timeline. */
  editing?: Editing;
  /** What is known of the selected particle, at the end of the timeline. */
  present?(): Present;
}

/** A recording on screen: the lattice, the timeline, the plots and the selected particle. */
export class Viewer implements CanvasOwner {
  picture = new Picture(NO_ALGORITHM, { capacity: 0 });
  selected: Name | null = null;
  private timeline = new Timeline();
  /** The serial of the frame that is shown, or null to follow the end. */
  private serial: number | null = null;
  private ending: Headline | null = null;
  private player: number | undefined;
  private requested = false;
  /** Whether more than the lattice needs drawing. */
  private stale = false;
  private readonly view = new CanvasView(this);
  private readonly plots = new Plots((step) => this.scrub(this.frames.findLastIndex((frame) => frame.step <= step)));
  private readonly scrubber = byId<HTMLInputElement>('scrubber');
  private readonly stillness = matchMedia('(prefers-reduced-motion: reduce)');

  constructor(private readonly extras: Extras) {
    watchTheme(() => this.refresh());
    offerDownloads(() => this.picture);
    this.scrubber.oninput = () => this.scrub(this.scrubber.valueAsNumber);
    byId('to-end').onclick = () => this.toEnd();
    byId('play').onclick = () => (this.player === undefined ? this.play() : this.pause());
  }

  get atEnd(): boolean {
    return this.serial === null;
  }

  get editing(): Editing | null {
    return (this.atEnd && this.extras.editing) || null;
  }

  load(recording: Recording): void {
    this.timeline = new Timeline();
    this.timeline.load(recording);
    this.picture = new Picture(recording.algorithm, recording);
    this.plots.load(this.picture.marks.style.series);
    showLegend(this.picture, recording.frames[0].particles[0]?.[7]);
    this.view.renew();
    const drawn = recording.frames[0].particles.length > 0;
    [byId('undrawn').hidden, byId('downloads').hidden] = [drawn, !drawn];
    this.toEnd();
  }

  /** Forgets the selection and the view. `load` keeps them, since it may be the same swarm after a lost connection. */
  reset(): void {
    this.select(null);
    this.view.fit();
  }

  append(frames: Frame[]): void {
    frames.forEach(this.timeline.append);
    this.refresh();
  }

  /** What to say at the end of the timeline. */
  say(headline: Headline): void {
    this.ending = headline;
    this.refresh();
  }

  toEnd(): void {
    this.scrub(Infinity);
  }

  select(name: Name | null): void {
    this.selected = name;
    this.refresh();
  }

  refresh(): void {
    this.stale = true;
    this.redraw();
  }

  /** However often it is asked, it draws once a screen refresh, and not at all in a hidden tab. */
  redraw(): void {
    if (this.requested) return;
    this.requested = true;
    requestAnimationFrame((nowMs) => {
      this.requested = false;
      if (this.stale) this.render(nowMs);
      this.view.draw(nowMs);
      if (nowMs < this.picture.lastTurnMs + GLOW_MS && this.view.animates) this.redraw();
    });
  }

  private get frames(): Frame[] {
    return this.timeline.frames;
  }

  private get position(): number {
    const serial = this.serial ?? Infinity;
    return this.frames.findLastIndex((frame) => frame.serial <= serial);
  }

  private scrub(position: number): void {
    this.pause();
    this.seek(position);
  }

  private seek(position: number): void {
    this.serial = position >= this.frames.length - 1 ? null : (this.frames[Math.max(0, position)]?.serial ?? null);
    this.refresh();
  }

  private play(): void {
    const rate = Math.max(PLAY_RATE, this.frames.length / MAX_PLAY_SECONDS);
    if (this.atEnd) this.seek(0);
    byId('play').ariaPressed = 'true';
    this.player = window.setInterval(() => (this.atEnd ? this.pause() : this.seek(this.position + 1)), 1000 / rate);
  }

  private pause(): void {
    clearInterval(this.player);
    this.player = undefined;
    byId('play').ariaPressed = 'false';
  }

  private render(nowMs: number): void {
    const { frames, position, picture, scrubber, atEnd, ending } = this;
    this.stale = false;
    if (frames.length > 0) {
      picture.show(frames, position, this.stillness.matches ? -Infinity : nowMs);
      const { step, t } = frames[position];
      const where = `step ${formatCount(step)}${frames.at(-1)!.t > 0 ? ` · ${formatDuration(t)}` : ''}`;
      scrubber.max = String(frames.length - 1);
      scrubber.value = String(position);
      scrubber.ariaValueText = where;
      setText('position', where);
      byId('to-end').classList.toggle('behind', !atEnd);
      this.plots.show(this.timeline.points, frames[position], atEnd);
    }
    if (ending) showHeadline(atEnd ? ending : headlineOf(picture));
    this.extras.rendered();
    inspect(picture, this.selected, (atEnd && this.extras.present?.()) || null);
  }
}
