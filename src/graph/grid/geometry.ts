/** The lattice in the plane: neighbours are 1 apart, and y grows downwards as on a screen, so north is up. */
import type { Xy } from '../shape.js';
import type { Cell } from './cell.js';

export const ROW_HEIGHT = Math.sqrt(3) / 2;

export function place([q, r]: Cell): Xy {
  return [q + r / 2, -r * ROW_HEIGHT];
}

/** The reverse of `place`, for any point. */
export function axial([x, y]: Xy): [q: number, r: number] {
  return [x + y / ROW_HEIGHT / 2, -y / ROW_HEIGHT];
}

export function nearestCell(x: number, y: number): Cell {
  const row = Math.floor(-y / ROW_HEIGHT);
  const [a, b] = [row, row + 1].map((r): Cell => [Math.round(x - r / 2) + 0, r + 0]); // Adding 0 turns -0 into 0.
  const distance = (cell: Cell): number => Math.hypot(place(cell)[0] - x, place(cell)[1] - y);
  return distance(a) <= distance(b) ? a : b;
}
