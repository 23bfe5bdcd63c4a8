/** A part of a shape, made by `only`. On the grid a cell keeps its sides; elsewhere those of lost neighbours go. */
import { membersOf } from '../particle/masks.js';
import { Grid } from './grid/grid.js';
import type { Orientation } from './orientation.js';
import { NONE, type Shape } from './shape.js';

/** What a side of the whole shape is in the part, at the part's node `index`; `NONE` if it has gone. */
function sideIn(part: Shape, index: number, whole: Shape, side: number): number {
  if (part instanceof Grid || side === NONE) return side;
  return part.sideTo(index, part.find(whole.naming.across(part.name(index), side)));
}

/** The same for a set of sides. */
export function sidesIn(part: Shape, index: number, whole: Shape, mask: number): number {
  const sides = membersOf(mask).map((side) => sideIn(part, index, whole, side));
  return sides.reduce((kept, side) => (side === NONE ? kept : kept | (1 << side)), 0);
}

/** The orientation under which the node keeps its ports. */
export function orientationIn(part: Shape, index: number, whole: Shape, orientation: Orientation): Orientation {
  return typeof orientation === 'number' ? orientation : orientation.map((side) => sideIn(part, index, whole, side));
}
