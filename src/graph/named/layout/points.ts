import type { Neighbours } from '../adjacency.js';

/** Nodes are drawn with a radius of about 0.2, so this leaves a little room between two. */
const CLEARANCE = 0.5;

/** Past this, parting the two closest nodes would make all the others too small to see. */
const MAX_ENLARGEMENT = 4;

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function boxOf(points: readonly Point[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The corners of a regular polygon with sides of 1, clockwise from the top. */
export function polygon(count: number, radius = 0.5 / Math.sin(Math.PI / count)): Point[] {
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
  });
}

/** Turned so that a long picture lies along a page's width. A round one is left as it is. */
export function levelled(points: Point[]): Point[] {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const xx = mean(({ x }) => (x - centre.x) ** 2);
  const yy = mean(({ y }) => (y - centre.y) ** 2);
  const xy = mean(({ x, y }) => (x - centre.x) * (y - centre.y));
  if (Math.hypot(2 * xy, xx - yy) < (xx + yy) / 10) return points;
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/** The length of a short edge, or what it would be in a mesh of this extent if no edge has a length. */
export function unitOf(neighbours: Neighbours, points: readonly (Point | undefined)[]): number {
  const lengths: number[] = [];
  points.forEach((point, node) => {
    for (const other of neighbours[node]) {
      const length = point && points[other] && node < other ? distance(point, points[other]) : 0;
      if (length > 0) lengths.push(length);
    }
  });
  // The shortest of all may be a slip.
  if (lengths.length > 0) return Float64Array.from(lengths).sort()[Math.floor(lengths.length / 10)];
  const { width, height } = boxOf(points.filter((point) => point !== undefined));
  return Math.max(width, height) / Math.sqrt(points.length) || 1;
}

/** Scaled so that a short edge is 1 long, and then enlarged if nodes would overlap. */
export function rescaled(neighbours: Neighbours, points: readonly Point[]): Point[] {
  const unit = unitOf(neighbours, points);
  const scaled = points.map(({ x, y }) => ({ x: x / unit, y: y / unit }));
  const factor = enlargementFor(scaled);
  return factor === 1 ? scaled : scaled.map(({ x, y }) => ({ x: x * factor, y: y * factor }));
}

/** Points are kept in square buckets, and each is compared with those in the nine buckets round it. */
function enlargementFor(points: readonly Point[]): number {
  const box = boxOf(points);
  const columns = Math.floor(box.width / CLEARANCE) + 3;
  const offsets = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1]);
  const buckets = new Map<number, Point[]>();
  let closest = CLEARANCE;
  for (const point of points) {
    const key = Math.floor((point.y - box.y) / CLEARANCE) * columns + Math.floor((point.x - box.x) / CLEARANCE);
    let nearest = CLEARANCE;
    for (const offset of offsets) {
      for (const other of buckets.get(key + offset) ?? []) nearest = Math.min(nearest, distance(point, other));
    }
    // No scale parts two nodes at one place.
    if (nearest === 0) continue;
    closest = Math.min(closest, nearest);
    if (closest * MAX_ENLARGEMENT <= CLEARANCE) return MAX_ENLARGEMENT;
    buckets.set(key, [...(buckets.get(key) ?? []), point]);
  }
  return CLEARANCE / closest;
}
