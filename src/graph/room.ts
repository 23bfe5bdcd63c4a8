import { Grid } from './grid/grid.js';
import type { Shape } from './shape.js';

/** Where a run's particles can be. A trace or a page starts from this, and learns from events who is there. */
export interface Room {
  /** The most particles that the run can ever have had. */
  capacity: number;
}

export function roomOf({ capacity }: Shape): Room {
  return { capacity };
}

export function shapeFor({ capacity }: Room): Shape {
  return new Grid(capacity);
}
