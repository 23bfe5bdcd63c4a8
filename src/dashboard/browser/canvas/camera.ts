import type { Bounds } from '../../../figure/geometry.js';
import type { Xy } from '../../../graph/shape.js';

const MAX_FIT = 110;
const MAX_SCALE = 240;

/** Which part of the plane the canvas shows. Screen positions are in CSS pixels from its top left corner. */
export class Camera {
  width = 0;
  height = 0;
  /** Pixels to an edge. */
  scale = 1;
  /** Whether the user has chosen the view, so that it must not be refitted. */
  moved = false;
  private x = 0;
  private y = 0;
  private minScale = 1;

  screenX(x: number): number {
    return (x - this.x) * this.scale + this.width / 2;
  }

  screenY(y: number): number {
    return (y - this.y) * this.scale + this.height / 2;
  }

  toPlane([x, y]: Xy): Xy {
    return [(x - this.width / 2) / this.scale + this.x, (y - this.height / 2) / this.scale + this.y];
  }

  /** Whether a point is on screen, or within `margin` edges of it. */
  sees(x: number, y: number, margin: number): boolean {
    const { scale } = this;
    return (
      Math.abs(x - this.x) <= this.width / 2 / scale + margin &&
      Math.abs(y - this.y) <= this.height / 2 / scale + margin
    );
  }

  fit({ left, right, top, bottom }: Bounds): void {
    [this.x, this.y] = [(left + right) / 2, (top + bottom) / 2];
    const room = (pixels: number, span: number): number => Math.max(1, pixels - 16) / (span + 1.2);
    this.scale = Math.min(MAX_FIT, room(this.width, right - left), room(this.height, bottom - top));
    this.minScale = this.scale / 4;
    this.moved = false;
  }

  pan(dx: number, dy: number): void {
    this.x -= dx / this.scale;
    this.y -= dy / this.scale;
    this.moved = true;
  }

  /** The point under `at` stays where it is. */
  zoom(factor: number, at: Xy = [this.width / 2, this.height / 2]): void {
    const [x, y] = this.toPlane(at);
    this.scale = Math.min(MAX_SCALE, Math.max(this.minScale, this.scale * factor));
    this.pan(at[0] - this.screenX(x), at[1] - this.screenY(y));
  }

  reveal([x, y]: Xy): void {
    if (!this.sees(x, y, -0.35)) this.pan(this.width / 2 - this.screenX(x), this.height / 2 - this.screenY(y));
  }
}
