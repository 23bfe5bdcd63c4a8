/** The lattice in the plane: neighbours are 1 apart, and y grows downwards as on a screen, so north is up. */
import type { Cell } from './cell.js';

export type Xy = readonly [x: number, y: number];

export interface Bounds {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export const ROW_HEIGHT = Math.sqrt(3) / 2;

export function place([q, r]: Cell): Xy {
  return [q + r / 2, -r * ROW_HEIGHT];
}

export function nearestCell(x: number, y: number): Cell {
  const row = Math.floor(-y / ROW_HEIGHT);
  const [a, b] = [row, row + 1].map((r): Cell => [Math.round(x - r / 2) + 0, r + 0]); // Adding 0 turns -0 into 0.
  const distance = (cell: Cell): number => Math.hypot(place(cell)[0] - x, place(cell)[1] - y);
  return distance(a) <= distance(b) ? a : b;
}

export function boundsOf(cells: readonly Cell[]): Bounds {
  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const cell of cells) {
    const [x, y] = place(cell);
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
