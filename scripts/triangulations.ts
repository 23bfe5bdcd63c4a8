/**
 * The figures of "The election on triangulations" in docs/findings.md that no command of Gouda gives.
 * Usage: npx tsx scripts/triangulations.ts class | final | far-edges. Only `class` uses more of Gouda than its graphs.
 */
import { readFileSync } from 'node:fs';
import { Random } from '../src/base/random.js';
import { parseGraphs } from '../src/formats/graphs/catalogue.js';
import { generateGraph } from '../src/graph/named/families.js';
import { surveyOf } from '../src/graph/named/paper-class.js';
import { fansOf } from '../src/graph/named/triangles.js';

const EMPTY = -1;
const LABELLINGS = 5000;

/** By node, the neighbour behind each port. A node of the rim has one empty port, or enough to have `least` ports. */
function portsOf(disc: string, least = 0): number[][] {
  const graph = generateGraph(disc, 1);
  return graph.neighbours.map((around, node) => {
    const { closed, paths } = fansOf(graph, node)!;
    const empty = closed ? 0 : Math.max(1, least - around.length);
    return [...paths[0].map((side) => around[side]), ...Array<number>(empty).fill(EMPTY)];
  });
}

function count(tally: Map<string, number>, key: string): void {
  tally.set(key, (tally.get(key) ?? 0) + 1);
}

/** Copies those lines of graph6 on the standard input that are in the paper's class. */
function keepClass(): void {
  for (const line of readFileSync(0, 'utf8').split('\n').filter(Boolean)) {
    const [graph] = parseGraphs(line, 'input.g6', console.error)!;
    if (surveyOf(graph).flaw === null) console.log(line);
  }
}

/** Every final configuration of disc:5:2, which has too many others for `gouda verify`. */
function countFinal(): void {
  const ports = portsOf('disc:5:2');
  const neighbours = ports.map((own) => own.filter((other) => other !== EMPTY));
  // An activation leaves a particle with no outgoing edge, or with up to three consecutive ones.
  const fans = ports.map((own) => [
    [],
    ...[1, 2, 3]
      .flatMap((length) => own.map((_, port) => [...own, ...own].slice(port, port + length)))
      .filter((fan) => !fan.includes(EMPTY)),
  ]);
  const out: number[][] = [];
  const points = (from: number, to: number): boolean => out[from].includes(to);

  const rests = (p: number): boolean => {
    const free = neighbours[p].filter((q) => !points(q, p));
    const allowed =
      fans[p].some((fan) => fan.length === free.length && fan.every((q) => free.includes(q))) &&
      !free.some((q) => out[q].some((r) => points(r, p)));
    return out[p].length === (allowed ? free.length : 0);
  };
  const hasCycle = (nodes: number[]): boolean => {
    const left = nodes.filter((p) => nodes.some((q) => points(q, p)));
    return left.length < nodes.length ? hasCycle(left) : left.length > 0;
  };

  const nodes = [...ports.keys()];
  const decidedBy = nodes.map((last) => nodes.filter((p) => Math.max(p, ...neighbours[p]) === last));
  const tally = new Map<string, number>();
  const extend = (p: number): void => {
    if (p === nodes.length) {
      const sinks = out.filter((fan) => fan.length === 0).length;
      count(tally, `directed edges ${out.flat().length}, sinks ${sinks}, directed cycle ${hasCycle(nodes)}`);
      return;
    }
    for (const fan of fans[p]) {
      if (fan.some((q) => q < p && points(q, p))) continue;
      // A particle at rest that has any outgoing edge has no undirected one.
      const undirected = neighbours[p].filter((q) => q < p && !fan.includes(q) && !points(q, p));
      if (undirected.some((q) => fan.length > 0 || out[q].length > 0)) continue;
      out[p] = fan;
      if (decidedBy[p].every(rests)) extend(p + 1);
    }
  };
  extend(0);
  for (const [kind, configurations] of tally) console.log(`${configurations} with ${kind}`);
}

/**
 * Whether Claim 1 gives p the labels of the far edge behind its ports p0 and p0 + turn, and no others. Names are the
 * paper's, and each particle's ports are counted modulo their own number.
 */
function findsFarEdge(ports: number[][], p: number, p0: number, turn: number): boolean {
  const port = (node: number, label: number): number => (label + ports[node].length) % ports[node].length;
  const inView = (...path: [number, number][]): boolean => {
    let at = p;
    return path.every(([leave, enter]) => {
      const from = at;
      at = ports[from][leave] ?? EMPTY;
      return at !== EMPTY && ports[at][enter] === from;
    });
  };
  const [p1, p2] = [port(p, p0 + turn), port(p, p0 + 2 * turn)];
  const [q, r] = [ports[p][p1], ports[p][p0]];
  const [q1, r1] = [ports[q].indexOf(p), ports[r].indexOf(p)];
  return [1, -1].every((qTurn) =>
    [1, -1].every((rTurn) => {
      const [q2, q0] = [port(q, q1 + qTurn), port(q, q1 - qTurn)];
      const [r0, r2, r5] = [port(r, r1 + rTurn), port(r, r1 - rTurn), port(r, r1 + 2 * rTurn)];
      const claimed =
        inView([p1, q1], [q2, r0], [r1, p0]) &&
        inView([p0, r1], [r0, q2], [q1, p1]) &&
        !(inView([p1, q1], [q0, r2]) && inView([p2, r5]));
      return claimed === (ports[q][q2] === r && ports[r][r0] === q);
    }),
  );
}

function countMisses(disc: string, least: number): void {
  const random = new Random(1, 'labellings');
  const unturned = portsOf(disc, least);
  let [tried, missed] = [0, 0];
  for (let i = 0; i < LABELLINGS; i++) {
    const ports = unturned.map((own) => {
      const start = random.below(own.length);
      const turned = [...own.slice(start), ...own.slice(0, start)];
      return random.chance(0.5) ? turned.reverse() : turned;
    });
    ports.forEach((own, p) =>
      own.forEach((r, p0) => {
        for (const turn of [1, -1]) {
          if (r === EMPTY || own.at((p0 + turn) % own.length) === EMPTY) continue;
          tried++;
          if (!findsFarEdge(ports, p, p0, turn)) missed++;
        }
      }),
    );
  }
  const rim = least ? `${least} ports` : 'one empty port';
  console.log(`${disc}, ${rim} on the rim: misses ${missed} of ${tried}, ${((100 * missed) / tried).toFixed(3)}%`);
}

switch (process.argv[2]) {
  case 'class':
    keepClass();
    break;
  case 'final':
    countFinal();
    break;
  case 'far-edges':
    // The grid itself, as a control.
    countMisses('disc:6:2', 6);
    for (const least of [0, 6, 8]) countMisses('disc:8:2', least);
    break;
  default:
    console.error('Usage: npx tsx scripts/triangulations.ts class | final | far-edges');
    process.exit(2);
}
