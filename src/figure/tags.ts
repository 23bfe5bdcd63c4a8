/** Where the words beside a particle go. On the grid it has no name written, since its place says it. */
import { printable } from '../base/markup.js';
import { Grid } from '../graph/grid/grid.js';
import { formatName } from '../graph/name.js';
import type { Shape, Xy } from '../graph/shape.js';
import { membersOf } from '../particle/masks.js';
import { ABOVE, BELOW, LOOSE, type Marks } from './marks.js';
import type { Style } from './style.js';

const MAX_LETTERS = 24;
const TAG_RISE = 0.4;
/** The height of the letters, and their mean width, where an edge is 1 long. */
export const NAME_SIZE = 0.18;
const LETTER_WIDTH = 0.1;
/** A figure's margin has room for this much of a name. */
const OVERHANG = 0.3;
/** The root's name stands this much further off, to clear its square. */
const ROOT_CORNER = 0.09;

export interface NameTag {
  /** The middle of the text. */
  at: Xy;
  /** It may be markup. */
  text: string;
}

export function nameTagOf({ shape, style, faces }: Marks<Style>, index: number): NameTag {
  const radius = style.radius + (faces[index]?.root ? ROOT_CORNER : 0);
  return tagInGap(shape, index, radius, printable(formatName(shape.name(index)), MAX_LETTERS), 0);
}

/** The style's words for what a particle is at fault for. On the grid they go above and below it, between the edges. */
export function faultTagsOf({ shape, bits, style }: Marks<Style>, index: number): (NameTag & { rise: number })[] {
  const above = bits[index] & (LOOSE | ABOVE) ? style.tags?.above : undefined;
  const below = bits[index] & BELOW ? style.tags?.below : undefined;
  if (above === undefined && below === undefined) return [];
  if (!(shape instanceof Grid))
    return [{ ...tagInGap(shape, index, style.radius, [above ?? [], below ?? []].flat().join(), 1), rise: 0 }];
  const at = shape.place(shape.name(index));
  return [
    ...(above ? [{ at, text: above, rise: TAG_RISE }] : []),
    ...(below ? [{ at, text: below, rise: -TAG_RISE }] : []),
  ];
}

/** In the widest gap between the particle's edges, or with a `rank` of 1 the next. Of two as wide, the upper comes first. */
function tagInGap(shape: Shape, index: number, radius: number, text: string, rank: number): NameTag {
  const name = shape.name(index);
  const [x, y] = shape.place(name);
  const angles = membersOf(shape.occupiedSides(index))
    .map((side) => shape.place(shape.naming.across(name, side)))
    .map((other) => Math.atan2(other[1] - y, other[0] - x))
    .sort((a, b) => a - b);
  const gaps = angles.map((from, i) => {
    const width = (angles[i + 1] ?? angles[0] + 2 * Math.PI) - from;
    const angle = from + width / 2;
    return { angle, width, score: width - 0.02 * Math.sin(angle) + 0.01 * Math.cos(angle) };
  });
  const { angle, width } = gaps.sort((a, b) => b.score - a.score).at(rank) ?? {
    angle: (rank - 0.5) * Math.PI,
    width: Math.PI,
  };
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const clearance = (reach: number): number =>
    Math.hypot(
      Math.max(0, reach * Math.abs(dx) - halfWidthOf(text)),
      Math.max(0, reach * Math.abs(dy) - NAME_SIZE / 2),
    );
  // In a narrow gap it moves out to where there is room.
  let reach = Math.min(0.6, NAME_SIZE / Math.min(width, 1));
  while (clearance(reach) < radius + 0.09) reach += 0.02;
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
