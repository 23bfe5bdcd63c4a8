import { InputError, quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';

/** Axial coordinates `q, r` on the triangular grid. */
export type Cell = readonly [q: number, r: number];

/** Directions 0 to 5, anticlockwise from east. */
export const DIRECTION_NAMES = ['E', 'NE', 'NW', 'W', 'SW', 'SE'] as const;
export const DQ: readonly number[] = [1, 0, -1, -1, 0, 1];
export const DR: readonly number[] = [0, 1, 1, 0, -1, -1];

export const MAX_COORDINATE = 1_000_000_000;

export function opposite(direction: number): number {
  return (direction + 3) % 6;
}

export function step([q, r]: Cell, direction: number): Cell {
  return [q + DQ[direction], r + DR[direction]];
}

/** The direction from one cell to the other, or -1 if they are not neighbours. */
export function directionTo(from: Cell, to: Cell): number {
  return DQ.findIndex((dq, direction) => from[0] + dq === to[0] && from[1] + DR[direction] === to[1]);
}

export function formatCell([q, r]: Cell): string {
  return `${q},${r}`;
}

export function parseCell(text: string): Cell {
  const match = /^([+-]?\d+),([+-]?\d+)$/.exec(text);
  if (!match) throw new InputError(`${quote(text)} is not a cell; write two whole numbers as q,r`);
  const cell: Cell = [Number(match[1]) + 0, Number(match[2]) + 0]; // Adding 0 turns -0 into 0.
  if (cell.some((coordinate) => Math.abs(coordinate) > MAX_COORDINATE)) {
    throw new InputError(`${quote(text)} is past the limit of ${formatCount(MAX_COORDINATE)} on coordinates`);
  }
  return cell;
}
