import type { Xy } from '../../../graph/shape.js';
import { inks, type Ink } from '../theme.js';

/** Plain shapes on a canvas. Points are in pixels, and distances along a way, which is a direction of length 1, are in edges. */
export class Primitives {
  /** `scale` is the pixels to an edge. */
  constructor(
    protected readonly pen: CanvasRenderingContext2D,
    protected readonly scale: number,
  ) {}

  protected cross([x, y]: Xy, ink: Ink, angle: number): void {
    const reach = Math.max(Math.min(4, this.scale), 0.12 * this.scale);
    const [c, s] = [reach * Math.cos(angle), reach * Math.sin(angle)];
    this.line([x - c, y - s], [x + c, y + s], ink, 1.3 * this.weight);
    this.line([x + s, y - c], [x - s, y + c], ink, 1.3 * this.weight);
  }

  protected get weight(): number {
    return Math.min(3, Math.max(1, 0.026 * this.scale));
  }

  protected along([x, y]: Xy, [dx, dy]: Xy, forwards: number, across = 0): Xy {
    return [x + (forwards * dx - across * dy) * this.scale, y + (forwards * dy + across * dx) * this.scale];
  }

  protected arrow(at: Xy, way: Xy, tail: number, tip: number, ink: Ink): void {
    const length = Math.max(0.16, 5 / this.scale);
    const corner = (side: number): Xy => this.along(at, way, tip - length, 0.4 * length * side);
    this.line(this.along(at, way, tail), this.along(at, way, tip - 0.9 * length), ink);
    this.polygon([this.along(at, way, tip), corner(1), corner(-1)], ink);
  }

  /** With a `halo`, it can be read over other marks. */
  protected text(words: string, [x, y]: Xy, pixels: number, ink: Ink, halo?: Ink): void {
    const { pen } = this;
    pen.font = `bold ${pixels}px sans-serif`;
    if (halo) {
      [pen.strokeStyle, pen.lineWidth, pen.lineJoin] = [inks[halo], 4, 'round'];
      pen.strokeText(words, x, y);
    }
    pen.fillStyle = inks[ink];
    pen.fillText(words, x, y);
  }

  protected line(from: Xy, to: Xy, ink: Ink, width = this.weight): void {
    const { pen } = this;
    pen.strokeStyle = inks[ink];
    pen.lineWidth = width;
    pen.beginPath();
    pen.moveTo(from[0], from[1]);
    pen.lineTo(to[0], to[1]);
    pen.stroke();
  }

  protected polygon(corners: Xy[], ink: Ink): void {
    const { pen } = this;
    pen.fillStyle = inks[ink];
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.fill();
  }

  protected disc([x, y]: Xy, radius: number, fill: Ink | null, outline: Ink | null = null, width = 1): void {
    const { pen } = this;
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    if (fill) {
      pen.fillStyle = inks[fill];
      pen.fill();
    }
    if (!outline) return;
    pen.strokeStyle = inks[outline];
    pen.lineWidth = width;
    pen.stroke();
  }
}
