/** The layout of a graph with no structure to go by. */
import { forceCollide, forceLink, forceManyBody, forceSimulation, type SimulationNodeDatum } from 'd3-force';
import { Random } from '../../../base/random.js';
import { NONE } from '../../shape.js';
import type { Neighbours } from '../adjacency.js';
import { breadthFirst, edgeCount, edgesOf } from '../traversal.js';
import { clutterOf } from './clutter.js';
import { pivotLayout, withoutOverlap } from './pivots.js';
import { levelled, rescaled, unitOf, type Point } from './points.js';

/** Ticks times nodes, for a whole graph. Work is counted and not timed, so that every machine draws the same. */
export const FORCE_WORK = 100_000;

const MIN_TICKS = 40;
const MAX_TICKS = 200;
const MAX_STARTS = 12;

/** Clutter takes quadratic time to count. */
const MAX_EDGES_COMPARED = 300;

/** The length of an edge that d3-force's defaults are made for. */
const EDGE = 30;

/** A small graph is laid out from several starts, and the least cluttered picture is kept. */
export function forceLayout(neighbours: Neighbours, work: number): Point[] {
  const rough = pivotLayout(neighbours);
  const ticks = ticksFor(neighbours, work);
  if (ticks === 0) return withoutOverlap(rough);
  const random = new Random(0, 'layout');
  const from = (start: Point[]): Point[] =>
    rescaled(neighbours, levelled(simulate(neighbours, start, [], ticks, random)));
  let best = from(rough.map((point) => near(point, 0.3, random)));
  if (edgeCount(neighbours) > MAX_EDGES_COMPARED) return best;

  let least = clutterOf(neighbours, best);
  const starts = Math.min(MAX_STARTS, Math.floor(work / (ticks * neighbours.length)));
  for (let start = 1; start < starts && least > 0; start++) {
    const points = from(rough.map((point) => near(point, Math.sqrt(neighbours.length), random)));
    const clutter = clutterOf(neighbours, points);
    if (clutter < least) [best, least] = [points, clutter];
  }
  return best;
}

/** Keeps the given points, but for their scale. Every other node must have a path to one of them. */
export function layoutAround(neighbours: Neighbours, given: (Point | undefined)[], work: number): Point[] {
  const random = new Random(0, 'layout');
  const unit = unitOf(neighbours, given);
  const fixed = given.map((point) => point && { x: point.x / unit, y: point.y / unit });
  const sources = [...fixed.keys()].filter((node) => fixed[node]);
  const { order, parent } = breadthFirst(neighbours, sources);
  const start = fixed.map((point) => point ?? { x: 0, y: 0 });
  for (const node of order) if (parent[node] !== NONE) start[node] = near(start[parent[node]], 1, random);
  const ticks = ticksFor(neighbours, work);
  return rescaled(neighbours, ticks === 0 ? start : simulate(neighbours, start, fixed, ticks, random));
}

/** None if there is too little work to spend for the forces to settle. */
function ticksFor(neighbours: Neighbours, work: number): number {
  const ticks = Math.min(MAX_TICKS, Math.floor(work / neighbours.length));
  return ticks < MIN_TICKS ? 0 : ticks;
}

function near({ x, y }: Point, reach: number, random: Random): Point {
  return { x: x + reach * (2 * random.float() - 1), y: y + reach * (2 * random.float() - 1) };
}

function simulate(
  neighbours: Neighbours,
  start: Point[],
  fixed: (Point | undefined)[],
  ticks: number,
  random: Random,
): Point[] {
  const nodes = start.map(({ x, y }, node): Point & SimulationNodeDatum =>
    fixed[node] ? { x: x * EDGE, y: y * EDGE, fx: x * EDGE, fy: y * EDGE } : { x: x * EDGE, y: y * EDGE },
  );
  const links = edgesOf(neighbours).map(([source, target]) => ({ source, target }));
  forceSimulation(nodes)
    .stop()
    .randomSource(() => random.float())
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force('edges', forceLink(links).distance(EDGE))
    .force('repulsion', forceManyBody().strength(-2 * EDGE))
    .force('overlap', forceCollide(EDGE / 2))
    .tick(ticks);
  return nodes.map(({ x, y }) => ({ x: x / EDGE, y: y / EDGE }));
}
