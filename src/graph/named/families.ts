import { InputError, oneOf, quote, within } from '../../base/errors.js';
import { formatCount, formatLarge, parseInteger, parseProbability } from '../../base/quantities.js';
import { Random } from '../../base/random.js';
import { MAX_NEIGHBOURS, MAX_NODES, type Adjacency } from './adjacency.js';
import { disc, discSize } from './disc.js';
import { randomGraph, randomTree, requireSparse } from './random-graphs.js';

/** A graph whose size is known, and which is not built yet. */
interface Plan {
  size: number;
  build(random: Random): Omit<Adjacency, 'names'>;
}

interface Family {
  /** What follows the name and its colon. Each capital letter is one argument of `plan`. */
  form: string;
  /** Arguments that are good to watch. */
  example: string;
  /** Whether the graph depends on the seed. */
  seeded?: boolean;
  plan(...parts: string[]): Plan;
}

export const GRAPH_FAMILIES: Record<string, Family> = {
  cycle: {
    form: 'N',
    example: '9',
    plan: (n) => listed(parseSize(n, 3), (i, size) => [(i + size - 1) % size, (i + 1) % size]),
  },
  path: { form: 'N', example: '8', plan: (n) => listed(parseSize(n), (i, size) => inRange([i - 1, i + 1], size)) },
  star: { form: 'N', example: '8', plan: (n) => listed(parseDense(n), (i, size) => (i === 0 ? allBut(0, size) : [0])) },
  complete: { form: 'N', example: '5', plan: (n) => listed(parseDense(n), allBut) },
  mesh: { form: 'WxH', example: '5x4', plan: (w, h) => mesh(parseSize(w), parseSize(h)) },
  tree: {
    form: 'N',
    example: '20',
    seeded: true,
    plan(n) {
      const size = parseSize(n);
      return { size, build: (random) => ({ neighbours: randomTree(size, random) }) };
    },
  },
  gnp: {
    form: 'N:P',
    example: '15:0.2',
    seeded: true,
    plan(n, p) {
      const [size, probability] = [parseSize(n), parseProbability(p)];
      requireSparse(size, probability);
      return { size, build: (random) => ({ neighbours: randomGraph(size, probability, random) }) };
    },
  },
  disc: {
    form: 'D:R',
    example: '7:2',
    plan(d, r) {
      const [degree, radius] = [parseInteger(d, 3, MAX_NEIGHBOURS), parseSize(r, 0)];
      return { size: discSize(degree, radius), build: () => ({ neighbours: disc(degree, radius) }) };
    },
  },
};

/** Makes a graph such as `disc:7:2`, with the names 0 to N - 1. `admit` may refuse its size before it is built. */
export function generateGraph(spec: string, seed: number, admit?: (size: number) => void): Adjacency {
  const [word, rest = ''] = spec.split(/:(.*)/s);
  const name = oneOf('graph', word, Object.keys(GRAPH_FAMILIES));
  const family = GRAPH_FAMILIES[name];
  const parts = new RegExp(`^${family.form.replace(/[A-Z]/g, '([^:x]+)')}$`, 'i').exec(rest)?.slice(1);
  if (!parts) throw new InputError(`${quote(spec)} should have the form ${name}:${family.form}`);
  const plan = within(quote(spec), () => family.plan(...parts));
  if (plan.size > MAX_NODES) {
    throw new InputError(`${spec} has ${formatLarge(plan.size)} nodes; the limit is ${formatCount(MAX_NODES)}`);
  }
  admit?.(plan.size);
  return { names: Array.from({ length: plan.size }, (_, i) => String(i)), ...plan.build(new Random(seed, 'shape')) };
}

function listed(size: number, neighboursOf: (node: number, size: number) => number[]): Plan {
  return { size, build: () => ({ neighbours: Array.from({ length: size }, (_, node) => neighboursOf(node, size)) }) };
}

function parseSize(text: string, least = 1): number {
  return parseInteger(text, least, MAX_NODES);
}

/** The size of a graph in which a node is next to all the others. */
function parseDense(text: string): number {
  const size = parseSize(text);
  if (size - 1 > MAX_NEIGHBOURS) {
    throw new InputError(`node "0" would have ${formatCount(size - 1)} neighbours; the limit is ${MAX_NEIGHBOURS}`);
  }
  return size;
}

/** What `filter` makes has room for 17, so it is copied. */
function inRange(nodes: number[], size: number): number[] {
  return nodes.filter((node) => node >= 0 && node < size).slice();
}

function allBut(node: number, size: number): number[] {
  return Array.from({ length: size - 1 }, (_, i) => (i < node ? i : i + 1));
}

/** Row by row, from the top left. */
function mesh(width: number, height: number): Plan {
  const size = width * height;
  const neighboursOf = (i: number): number[] =>
    inRange([i - width, i % width > 0 ? i - 1 : -1, (i + 1) % width > 0 ? i + 1 : -1, i + width], size);
  return {
    size,
    build: () => ({
      neighbours: Array.from({ length: size }, (_, i) => neighboursOf(i)),
      places: Array.from({ length: size }, (_, i) => [i % width, height - 1 - Math.floor(i / width)] as const),
    }),
  };
}
