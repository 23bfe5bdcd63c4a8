import type { Xy } from '../graph/shape.js';

export interface Bounds {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export function boundsOf(places: readonly Xy[]): Bounds {
  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const [x, y] of places) {
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.top = Math.min(bounds.top, y);
    bounds.bottom = Math.max(bounds.bottom, y);
  }
  return bounds;
}

/** The corners of a five-pointed star. */
export function star(x: number, y: number, radius: number): Xy[] {
  return Array.from({ length: 10 }, (_, i) => {
    const reach = i % 2 === 0 ? radius : 0.42 * radius;
    return [x + reach * Math.sin((i * Math.PI) / 5), y - reach * Math.cos((i * Math.PI) / 5)];
  });
}

/** The corners of an upright square. */
export function square(x: number, y: number, half: number): Xy[] {
  return [
    [x - half, y - half],
    [x + half, y - half],
    [x + half, y + half],
    [x - half, y + half],
  ];
}

/** The direction from one place to another, of length 1, and how far apart they are. */
export function wayTo(from: Xy, to: Xy): { way: Xy; length: number } {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy) || 1;
  return { way: [dx / length, dy / length], length };
}

export function middleOf(places: readonly Xy[]): Xy {
  const mean = (axis: number): number => places.reduce((sum, place) => sum + place[axis], 0) / places.length;
  return [mean(0), mean(1)];
}
