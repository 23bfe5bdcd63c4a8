/** The shapes that a spec such as `hexagon:2` or `cycle:5` names. Each kind has a table of its own. */
import { oneOf } from '../base/errors.js';
import { generateGrid, GRID_FAMILIES } from './grid/families.js';
import { generateGraph, GRAPH_FAMILIES } from './named/families.js';
import { NamedGraph } from './named/named-graph.js';
import type { Shape } from './shape.js';

export const FAMILIES: Record<string, { example: string; seeded?: boolean }> = { ...GRID_FAMILIES, ...GRAPH_FAMILIES };
export const FAMILY_NAMES: readonly string[] = Object.keys(FAMILIES);

/** `admit` may refuse its size before it is built. */
export function generateShape(spec: string, seed: number, admit?: (size: number) => void): Shape {
  const family = oneOf('shape', spec.split(':')[0], FAMILY_NAMES);
  return family in GRAPH_FAMILIES ? new NamedGraph(generateGraph(spec, seed, admit)) : generateGrid(spec, seed, admit);
}

/** Whether it is the spec of a shape that depends on the seed. */
export function isSeeded(spec: string): boolean {
  const family = /^\s*(\w+)\s*:/.exec(spec)?.[1].toLowerCase() ?? '';
  return FAMILIES[family]?.seeded === true;
}
