import { describe, expect, test } from 'vitest';
import type { Adjacency } from '../../src/graph/named/adjacency.js';
import { generateGraph } from '../../src/graph/named/families.js';
import { layoutOf } from '../../src/graph/named/layout.js';
import { graphOf, pairsOf } from './named.js';

function pointsOf(graph: Adjacency): number[][] {
  const layout = layoutOf(graph);
  return graph.names.map((_, node) => [layout[2 * node], layout[2 * node + 1]]);
}

const distance = ([ax, ay], [bx, by]) => Math.hypot(ax - bx, ay - by);
const side = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
const closest = (points) => Math.min(...points.flatMap((a, i) => points.slice(0, i).map((b) => distance(a, b))));

function crossings(graph: Adjacency): number {
  const points = pointsOf(graph);
  const edges = pairsOf(graph).map(([a, b]) => [points[a], points[b]]);
  const parts = ([a, b], [c, d]) => side(a, b, c) * side(a, b, d) < -1e-9;
  return edges.flatMap((one) => edges.filter((other) => parts(one, other) && parts(other, one))).length / 2;
}

describe('a layout', () => {
  test.each(['cycle:9', 'star:31', 'tree:60', 'disc:4:1', 'disc:5:2', 'disc:6:3', 'disc:7:3', 'disc:8:2', 'disc:30:1'])(
    'of %s has no crossing and no overlap',
    (spec) => {
      const graph = generateGraph(spec, 1);
      expect(crossings(graph)).toBe(0);
      expect(closest(pointsOf(graph))).toBeGreaterThan(0.45);
    },
  );

  test('of an uneven disc has no crossing', () => {
    expect(crossings(graphOf('a-b-c-d-e-f-a a-x-b x-c x-y-c y-d y-e-z-y z-x z-a z-f a-g-b'))).toBe(0);
  });

  test.each(['cycle:7', 'path:5', 'mesh:3x2', 'disc:6:3'])('of %s has edges of length 1', (spec) => {
    const graph = generateGraph(spec, 1);
    const points = pointsOf(graph);
    for (const [a, b] of pairsOf(graph)) expect(distance(points[a], points[b])).toBeCloseTo(1);
  });

  test('makes a path straight, a cycle round and a tree layered from its centre', () => {
    expect(pointsOf(graphOf('b-a b-c')).join(' ')).toBe('1,0 0,0 2,0');
    for (const point of pointsOf(generateGraph('cycle:4', 1))) {
      expect(distance(point, [Math.SQRT1_2, Math.SQRT1_2])).toBeCloseTo(Math.SQRT1_2);
    }
    expect(pointsOf(graphOf('a-b-c-d-e c-f')).map(([, y]) => y)).toEqual([2, 1, 0, 1, 2, 1]);
  });

  test('keeps given places, flipped and scaled', () => {
    const places = [
      [10, 0],
      [82, 0],
      [82, 144],
      [10, 144],
    ] as const;
    expect(pointsOf({ ...graphOf('a-b-c d'), places }).join(' ')).toBe('0,2 1,2 1,0 0,0');
  });

  test('puts the other nodes round those that have places', () => {
    const points = pointsOf({ ...graphOf('a-b-c-d-a e'), places: [[0, 0], [0, 50], undefined, undefined, undefined] });
    expect(points[0][0]).toBeCloseTo(points[1][0]);
    expect(points[0][1] - points[1][1]).toBeCloseTo(1);
    expect(closest(points)).toBeGreaterThan(0.45);
  });

  test('passes over places that are all one', () => {
    const graph = graphOf('a-b-c');
    expect(layoutOf({ ...graph, places: graph.names.map(() => [0, 0]) })).toEqual(layoutOf(graph));
  });

  test('keeps components apart', () => {
    expect(closest(pointsOf(graphOf('a-b-c-a d-e f g-h-i-j-g')))).toBeCloseTo(1);
  });

  test('by forces is the same each time, with no overlap', () => {
    const graph = generateGraph('gnp:12:0.3', 1);
    const points = pointsOf(graph);
    expect(pointsOf(graph)).toEqual(points);
    expect(closest(points)).toBeGreaterThan(0.45);
  });

  test('of a graph too large for forces gives each node a place of its own', () => {
    expect(new Set(pointsOf(generateGraph('gnp:3000:0.001', 1)).map(String)).size).toBe(3000);
  });
});
