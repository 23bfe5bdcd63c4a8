import { describe, expect, test } from 'vitest';
import { parseGraphs } from '../../src/formats/graphs/catalogue.js';
import { pairsOf } from '../graph/named.js';
import { complaint, fixture, FIXTURES } from './support.js';

const read = (text: string, path: string) => parseGraphs(text, path, () => {});
const refusal = (text: string, path: string) => complaint(() => read(text, path));

/** Each graph as its edges, then its lone nodes. */
const outline = (text: string, path: string) =>
  read(text, path)
    .map((graph) => [
      ...pairsOf(graph).map(([a, b]) => `${graph.names[a]}~${graph.names[b]}`),
      ...graph.names.filter((_, node) => graph.neighbours[node].length === 0),
    ])
    .map((parts) => parts.join(' '))
    .join(' | ');

function notes(text: string, path: string): string[] {
  const told: string[] = [];
  parseGraphs(text, path, (note) => told.push(note));
  return told;
}

describe('DOT', () => {
  test.each([
    ['strict Graph G { a -- b -- c; d }', 'a~b b~c d'],
    ['graph { a -- { b c } -- subgraph s { d } }', 'a~b a~c b~d c~d'],
    ['graph { { a { b } } -- c }', 'a~c b~c'],
    ['graph { subgraph s { a b } c -- subgraph s {} }', 'a~c b~c'],
    ['graph { a, b:n -- c, d; e, f [shape=box] }', 'a~c a~d b~c b~d e f'],
    ['graph { a:p:ne -- b : "q" }', 'a~b'],
    ['graph { 007 -- 7 -- "7" -- 1.10 -- -.5 }', '007~7 7~1.10 1.10~-.5'],
    ['graph { "a \\"b\\"" -- "c" + "d" -- "e\\\nf" -- "g\\\\" }', 'a "b"~cd cd~ef ef~g\\\\'],
    [
      'graph { <<b>x</b>> -- 東京 -- "node" -- nodes -- __proto__ }',
      '<b>x</b>~東京 東京~node node~nodes nodes~__proto__',
    ],
    ['# 1\n/* x -- y */ graph { // z\n rankdir=LR; node [label="a\nb", x=1][y=2] a -- "//#" }', 'a~//#'],
    ['graph { graph [a=b] a } digraph { b -> c }', 'a | b~c'],
    [`graph { ${'{'.repeat(50)} a -- b ${'}'.repeat(50)} }`, 'a~b'],
  ])('%j is read, whatever the ending', (text, expected) => {
    expect(outline(text, 'f')).toBe(expected);
  });

  test('pos places a node', () => {
    const text = 'graph { a [pos="1,-2.5e1!"]; b; a -- b [pos="3,4"]\n c [pos="here"] }';
    expect(read(text, 'f.gv')[0].places).toEqual([[1, -25], undefined, undefined]);
    expect(notes(text, 'f.gv')).toEqual(['1 unreadable pos attribute is passed over, on line 2']);
  });

  test('arcs, self-loops and repeated edges get a note each', () => {
    expect(notes('digraph {\na -> a -> b\nb -> a\nb -> b }', 'f.dot')).toEqual([
      'arcs are read both ways',
      '2 self-loops are passed over, the first on line 2',
      '1 repeated edge is passed over, on line 3',
    ]);
  });

  test.each([
    ['', 'line 1: the file holds no graph'],
    ['\ngraph {}', 'line 2: the graph has no nodes'],
    ['a -- b', 'line 1: DOT starts with graph or digraph'],
    ['graph {\na --\n; b }', 'line 3: ";" cannot follow "--"'],
    ['graph {\na -- b\n', 'line 2: the file ends before the graph is closed'],
    ['graph {\n"a -- b\n}', 'line 2: the quote that opens here is not closed'],
    ['graph {\na - b }', 'line 2: "-" has no meaning here'],
    ['graph {\na -- node }', 'line 2: node is a keyword'],
    ['graph {\n"" -- a }', 'line 2: a node has an empty name'],
    ['graph {\n"a\nb" }', 'line 2: the name "a\\nb" holds a line break'],
    ['graph { caf\ufffd }', 'is not UTF-8'],
    [`graph { ${'x'.repeat(201)} }`, 'over the limit of 200 characters'],
    [`graph {${Array.from({ length: 31 }, (_, i) => `\nhub -- ${i}`).join('')} }`, 'line 32: node "hub" has over'],
    [`graph { ${'subgraph s {'.repeat(45)} a = ]`, 'line 1: "]" cannot follow "="'],
    [`graph ${'{'.repeat(1000)}`, 'over the limit of 50 deep'],
    [`graph { a ${'-- a '.repeat(2001)} }`, 'over the limit of 2,000 edges'],
  ])('broken file %# is refused with its line and cause', (text, cause) => {
    expect(refusal(text, 'f.dot')).toContain(cause);
  });
});

describe('an edge list', () => {
  test.each([
    ["0 1 {}\n1 2 {'weight': 3, 'name': \"it's\"}", '0~1 1~2'],
    ['# made by hand\n% too\nsource target\na b 0.5 # heavy\n\nc#1', 'a~b c#1'],
    ['"New York" "a \\"b\\""\na,b c', 'New York~a "b" a,b~c'],
    ['New York\tSão Paulo\t2', 'New York~São Paulo'],
    ['(0, 0) (0, 1) {}', '(0, 0)~(0, 1)'],
    ['a, b\nb,c,2', 'a~b b~c'],
    ['source,target\na,b', 'a~b'],
  ])('%j is read', (text, expected) => {
    expect(outline(text, 'f.EDGES')).toBe(expected);
  });

  test('weights get a note', () => {
    expect(notes('a b\nb c 2\nc d 1e-3', 'f.edgelist')).toEqual(['2 weights are passed over, the first on line 2']);
  });

  test.each([
    ['a b\nNew York Boston', 'line 2: "New York Boston" has more than two names'],
    ['1 -- 2', 'line 1: write two names with no -- between them'],
    ['a "b', 'line 1: the quote before "b" is not closed'],
    ['# nothing', 'the graph has no nodes'],
  ])('%j is refused', (text, cause) => {
    expect(refusal(text, 'f.edges')).toContain(cause);
  });
});

describe('a table of edges', () => {
  test.each([
    ['source,target\n"a,1", =b\n\n#f00,\n# a remark\n,\n', 'a,1~=b #f00'],
    ['sep=;\nMy network\nWeight;"Target";SOURCE\n1,5;b;a', 'a~b'],
    ['\tsource\ttarget\n0\ta b\tc', 'a b~c'],
  ])('%j is read', (text, expected) => {
    expect(outline(text, 'f.csv')).toBe(expected);
  });

  test.each([
    ['source,target\na,b\n\nc,d,e', 'line 4: it has 3 fields, and the header 2'],
    ['source,target\n\na', 'line 3: it has only 1 field'],
    ['source,target\n\na,b\n\n"c,d\ne,f\n', 'line 5: a quote is not closed'],
    ['source,target', 'line 1: the graph has no nodes'],
  ])('%j is refused', (text, cause) => {
    expect(refusal(text, 'f.csv')).toContain(cause);
  });
});

describe('graph6', () => {
  test('has a graph on each line, with or without a header or an ending', () => {
    expect(outline('>>graph6<<DQc\n@\n', 'f')).toBe('0~2 0~4 1~3 3~4 | 0');
    expect(outline('BW\nBw\n', '/dev/stdin')).toBe('0~2 1~2 | 0~1 0~2 1~2');
  });

  test('gives a size over 62 in four characters', () => {
    const [{ names, neighbours }] = read(`~??~_${'?'.repeat(325)}`, 'f.g6');
    expect([names.length, neighbours.flat()]).toEqual([63, [1, 0]]);
  });

  test.each([
    ['Bw\nDQ', 'line 2: a graph of 5 nodes takes 3 characters in graph6, and this has 2'],
    ['B1', 'line 1: "1" is not a character of graph6'],
    ['~?', 'line 1: the number of nodes is cut short'],
  ])('%j is refused', (text, cause) => {
    expect(refusal(text, 'f.g6')).toContain(cause);
  });
});

describe('other files', () => {
  test.each([
    ['<?xml version="1.0"?>\n<graphml xmlns="x">', 'GraphML', 'read_graphml'],
    ['<gexf version="1.2">', 'GEXF', 'read_gexf'],
    ['Creator "x"\ngraph\n[', 'GML', 'gml2gv'],
    ['*Vertices 2', 'Pajek', 'read_pajek'],
    [':Fa@x^\n', 'sparse6', 'nauty-copyg'],
    ['&DI?AO?\n', 'digraph6', 'nauty-underlyingg'],
    ['{"nodes": [], "links": []}', 'node-link JSON', 'json.load'],
  ])('%j is named, with a command to convert it', (text, name, command) => {
    expect(refusal(text, 'f')).toMatch(new RegExp(`^it is ${name},.*convert it with: .*${command}`));
  });

  test('a shape on the grid is not a graph file', () => {
    const texts = [...FIXTURES.map(fixture), '', 'q,r,source,target\n0,0,a,b', 'Graph of cells\n0 0', 'ooo\noo'];
    expect(texts.filter((text) => read(text, 'f.csv') !== null)).toEqual([]);
  });
});
