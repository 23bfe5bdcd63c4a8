/** Where a particle's name is written. On the grid none is, since its place says it. */
import { printable } from '../base/markup.js';
import { formatName } from '../graph/name.js';
import type { Shape, Xy } from '../graph/shape.js';
import { membersOf } from '../particle/masks.js';

const MAX_LETTERS = 24;
/** The height of the letters, and their mean width, where an edge is 1 long. */
export const NAME_SIZE = 0.18;
const LETTER_WIDTH = 0.1;
/** A figure's margin has room for this much of a name. */
const OVERHANG = 0.3;

export interface NameTag {
  /** The middle of the text. */
  at: Xy;
  /** It may be markup. */
  text: string;
}

/** In the widest gap between the particle's edges. Of two that are about as wide, it takes the upper. */
export function nameTagOf(shape: Shape, index: number, radius: number): NameTag {
  const name = shape.name(index);
  const [x, y] = shape.place(name);
  const angles = membersOf(shape.occupiedSides(index))
    .map((side) => shape.place(shape.naming.across(name, side)))
    .map((other) => Math.atan2(other[1] - y, other[0] - x))
    .sort((a, b) => a - b);
  let [angle, best] = [-Math.PI / 2, -Infinity];
  angles.forEach((from, i) => {
    const gap = (angles[i + 1] ?? angles[0] + 2 * Math.PI) - from;
    const score = gap - 0.02 * Math.sin(from + gap / 2) + 0.01 * Math.cos(from + gap / 2);
    if (score > best) [angle, best] = [from + gap / 2, score];
  });
  const text = printable(formatName(name), MAX_LETTERS);
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const toBorder = Math.min(halfWidthOf(text) / Math.abs(dx), NAME_SIZE / 2 / Math.abs(dy));
  // In a narrow gap it moves out to where there is room.
  const reach = Math.max(radius + 0.08 + toBorder, Math.min(0.6, NAME_SIZE / Math.min(best, 1)));
  return { at: [x + reach * dx, y + reach * dy], text };
}

/** The points that a figure's bounds must hold. */
export function extentOf({ at: [x, y], text }: NameTag): Xy[] {
  const half = Math.max(0, halfWidthOf(text) - OVERHANG);
  return [
    [x - half, y],
    [x + half, y],
  ];
}

function halfWidthOf(text: string): number {
  return (LETTER_WIDTH * [...text].length) / 2;
}
