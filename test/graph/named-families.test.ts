import { describe, expect, test } from 'vitest';
import { generateGraph } from '../../src/graph/named/families.js';
import { nearOrder } from '../../src/graph/named/order.js';
import { surveyOf } from '../../src/graph/named/paper-class.js';
import { fansOf } from '../../src/graph/named/triangles.js';
import { complaint } from '../formats/support.js';
import { graphOf, pairsOf } from './named.js';

describe('families of graphs', () => {
  test.each([
    ['cycle:5', 5, 5],
    ['path:1', 1, 0],
    ['path:4', 4, 3],
    ['star:31', 31, 30],
    ['complete:5', 5, 10],
    ['Mesh:3X4', 12, 17],
    ['mesh:1x3', 3, 2],
    ['tree:50', 50, 49],
    ['gnp:40:0', 40, 39],
    ['gnp:6:1', 6, 15],
    ['disc:7:0', 1, 0],
    ['disc:3:1', 4, 6],
    ['disc:5:2', 11, 25],
    ['disc:6:2', 19, 42],
    ['disc:7:2', 29, 63],
    ['disc:7:3', 85, 196],
  ])('%s is simple and connected, with %i nodes and %i edges', (spec, nodes, edges) => {
    const graph = generateGraph(spec, 1);
    expect(graph.names).toEqual(Array.from({ length: nodes }, (_, i) => String(i)));
    expect(new Set(pairsOf(graph).map(String)).size).toBe(edges);
    expect(graph.neighbours.flat()).toHaveLength(2 * edges);
    expect(pairsOf(graph).every(([a, b]) => graph.neighbours[b].includes(a))).toBe(true);
    expect(surveyOf(graph).components).toBe(1);
  });

  test('a cycle lists the previous node, then the next', () => {
    expect(generateGraph('cycle:3', 1).neighbours.join(' ')).toBe('2,1 0,2 1,0');
  });

  test('every inner node of a disc has the degree', () => {
    const degrees = generateGraph('disc:7:3', 1).neighbours.map((list) => list.length);
    expect(degrees.slice(0, 29)).toEqual(Array(29).fill(7));
  });

  test('the 16 labelled trees of 4 nodes are equally likely', () => {
    const counts = new Map<string, number>();
    for (let seed = 0; seed < 1600; seed++) {
      const key = pairsOf(generateGraph('tree:4', seed)).sort().join(' ');
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    expect(counts.size).toBe(16);
    expect([...counts.values()].filter((count) => Math.abs(count - 100) > 35)).toEqual([]);
  });

  test('gnp has about P of the pairs, and the seed fixes which', () => {
    expect(pairsOf(generateGraph('gnp:500:0.02', 1)).length / 124_750).toBeCloseTo(0.02, 2.7);
    expect(generateGraph('gnp:20:0.2', 1)).toEqual(generateGraph('gnp:20:0.2', 1));
    expect(generateGraph('gnp:20:0.2', 1)).not.toEqual(generateGraph('gnp:20:0.2', 2));
  });

  test.each([
    ['cycle:2', 'from 3 to 1,000,000'],
    ['disc:7', 'should have the form disc:D:R'],
    ['disc:5:3', 'close up into the icosahedron, so the largest disc is disc:5:2'],
    ['disc:4:2', 'octahedron'],
    ['disc:7:13', 'has 1,374,920 nodes; the limit is 1,000,000'],
    ['disc:30:1000000', 'the limit is 1,000,000'],
    ['star:32', 'would have 31 neighbours; the limit is 30'],
    ['gnp:100:0.3', 'over the limit of 30 neighbours; try P up to 0.2'],
    ['gnp:100:1', 'over the limit of 30 neighbours'],
    ['gnp:9:2', 'not a probability'],
  ])('%s is refused', (spec, cause) => {
    expect(complaint(() => generateGraph(spec, 1))).toContain(cause);
  });

  test('the caller may refuse a size before anything is built', () => {
    const refuse = (size: number) => {
      throw new Error(`${size} is too many`);
    };
    expect(() => generateGraph('mesh:1000x1000', 1, refuse)).toThrow('1000000 is too many');
  });
});

describe('the triangles at a node', () => {
  test('go round it in a cycle, or in paths', () => {
    expect(fansOf(graphOf('o-a o-b o-c o-d a-c-b-d-a'), 0)).toEqual({ closed: true, paths: [[0, 2, 1, 3]] });
    expect(fansOf(graphOf('o-a o-b o-c o-d b-a-d'), 0)).toEqual({ closed: false, paths: [[1, 0, 3], [2]] });
    expect(fansOf(graphOf('o'), 0)).toEqual({ closed: false, paths: [] });
  });

  test.each(['o-a o-b o-c o-d a-b a-c a-d', 'o-a o-b o-c o-d a-b-c-a', 'o-a o-b o-c o-d o-e o-f a-b-c-a d-e-f-d'])(
    'have no order in %s',
    (chains) => expect(fansOf(graphOf(chains), 0)).toBeNull(),
  );
});

describe("the paper's class", () => {
  test.each(['path:1', 'tree:30', 'cycle:3', 'disc:6:2', 'disc:8:2'])('holds %s', (spec) => {
    expect(surveyOf(generateGraph(spec, 1))).toEqual({ components: 1, holes: 0, stray: null, flaw: null });
  });

  test.each([
    ['disc:5:2', 0, 'the 5 neighbours of "0" go all the way round it, and the theorem needs 6 or more'],
    ['complete:5', 0, 'the neighbours of "0" form neither one cycle nor disjoint paths'],
    ['cycle:5', 1, 'nodes - edges + triangles is 0, and the theorem needs 1'],
    ['mesh:3x3', 4, 'nodes - edges + triangles is -3'],
  ])('does not hold %s', (spec, holes, flaw) => {
    expect(surveyOf(generateGraph(spec, 1))).toMatchObject({ holes, flaw: expect.stringContaining(flaw) });
  });

  test('a flaw names a node at the hole, or outside the largest component', () => {
    expect(surveyOf(graphOf('a-b-c-a c-d-e-f-g-d')).flaw).toContain('a cycle through "f" goes round a hole');
    expect(surveyOf(graphOf('x a-b'))).toEqual({
      components: 2,
      holes: 0,
      stray: 0,
      flaw: 'no path leads from "a" to "x"',
    });
  });
});

describe('the order for hosts', () => {
  test.each(['cycle:400', 'tree:400', 'mesh:20x20', 'disc:6:11', 'disc:7:5'])(
    'keeps most edges of %s in a block',
    (spec) => {
      const graph = generateGraph(spec, 1);
      const ranks = nearOrder(graph);
      const block = (node: number) => Math.floor((4 * ranks[node]) / ranks.length);
      expect([...ranks.toSorted()]).toEqual([...ranks.keys()]);
      expect(pairsOf(graph).filter(([a, b]) => block(a) === block(b)).length).toBeGreaterThan(
        0.8 * pairsOf(graph).length,
      );
    },
  );

  test('ranks every component', () => {
    expect([...nearOrder(graphOf('x a-b-c'))]).toEqual([3, 0, 1, 2]);
  });
});
