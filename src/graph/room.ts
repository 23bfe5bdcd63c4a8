import { Grid } from './grid/grid.js';
import type { Adjacency } from './named/adjacency.js';
import { NamedGraph } from './named/named-graph.js';
import type { Shape } from './shape.js';

/** Where a run's particles can be. A trace or a page starts from this, and learns from events who is there. */
export interface Room {
  /** The most particles that the run can ever have had. */
  capacity: number;
  /** Absent on the grid. */
  graph?: Adjacency;
}

export function roomOf(shape: Shape): Room {
  return { capacity: shape.capacity, ...(shape instanceof NamedGraph && { graph: shape.adjacency }) };
}

export function shapeFor({ capacity, graph }: Room): Shape {
  return graph ? new NamedGraph(graph) : new Grid(capacity);
}
