import { InputError, oneOf, quote } from '../../base/errors.js';
import { formatCount, parseInteger } from '../../base/quantities.js';
import { Random } from '../../base/random.js';
import { MAX_PARTICLES, NONE } from '../shape.js';
import { DQ, DR, step, type Cell } from './cell.js';
import { Grid } from './grid.js';

interface Family {
  /** What follows the colon. */
  form: string;
  /** Arguments that are good to watch. */
  example: string;
  /** Whether the shape depends on the seed. */
  seeded?: boolean;
  least: number;
  size(a: number, b: number): number;
  fill(shape: Grid, a: number, b: number, random: Random): void;
}

export const GRID_FAMILIES: Record<string, Family> = {
  hexagon: { form: 'R', example: '2', least: 0, size: (radius) => 3 * radius * (radius + 1) + 1, fill: hexagon },
  line: { form: 'N', example: '10', least: 1, size: (n) => n, fill: (shape, n) => rows(shape, 1, () => n) },
  triangle: {
    form: 'K',
    example: '6',
    least: 1,
    size: (k) => (k * (k + 1)) / 2,
    fill: (shape, k) => rows(shape, k, (r) => k - r),
  },
  parallelogram: {
    form: 'WxH',
    example: '7x4',
    least: 1,
    size: (w, h) => w * h,
    fill: (shape, w, h) => rows(shape, h, () => w),
  },
  spiral: { form: 'N', example: '25', least: 1, size: (n) => n, fill: spiral },
  random: {
    form: 'N',
    example: '40',
    seeded: true,
    least: 1,
    size: (n) => n,
    fill: (shape, n, _, random) => grow(shape, n, random),
  },
  ring: { form: 'R', example: '2', least: 1, size: (radius) => 6 * radius, fill: ring },
};

/** Makes a shape such as `hexagon:2`. Only `random:N` depends on the seed. `admit` may refuse its size before it is built. */
export function generateGrid(spec: string, seed: number, admit?: (size: number) => void): Grid {
  const [word, rest = ''] = spec.split(/:(.*)/s);
  const name = oneOf('shape', word, Object.keys(GRID_FAMILIES));
  const family = GRID_FAMILIES[name];
  const parts = rest.toLowerCase().split('x');
  if (rest === '' || parts.length !== family.form.split('x').length) {
    throw new InputError(`${quote(spec)} should have the form ${name}:${family.form}`);
  }
  const [a, b] = parts.map((part) => parseInteger(part, family.least, MAX_PARTICLES));
  const size = family.size(a, b);
  admit?.(size);
  if (size > MAX_PARTICLES) {
    throw new InputError(`${spec} has ${formatCount(size)} particles; the limit is ${formatCount(MAX_PARTICLES)}`);
  }
  const shape = new Grid(size);
  family.fill(shape, a, b, new Random(seed, 'shape'));
  return shape;
}

function rows(shape: Grid, height: number, width: (r: number) => number): void {
  for (let r = 0; r < height; r++) for (let q = 0; q < width(r); q++) shape.add(q, r);
}

function hexagon(shape: Grid, radius: number): void {
  for (let r = -radius; r <= radius; r++) {
    for (let q = Math.max(-radius, -radius - r); q <= Math.min(radius, radius - r); q++) shape.add(q, r);
  }
}

/** Goes once round, until the shape is full. It starts just past a corner, so that a part of a ring lies snug. */
function ring(shape: Grid, radius: number): void {
  let cell: Cell = [radius, 0];
  for (let i = 0; i < 6 * radius && shape.size < shape.capacity; i++) {
    cell = step(cell, (2 + Math.floor(i / radius)) % 6);
    shape.add(...cell);
  }
}

function spiral(shape: Grid, size: number): void {
  shape.add(0, 0);
  for (let radius = 1; shape.size < size; radius++) ring(shape, radius);
}

/** Eden growth. A cell is added only if its occupied neighbours form one arc, so no hole is ever closed. */
function grow(shape: Grid, size: number, random: Random): void {
  const frontier: Cell[] = [[0, 0]];
  while (shape.size < size) {
    const pick = random.below(frontier.length);
    const [q, r] = frontier[pick];
    frontier[pick] = frontier[frontier.length - 1];
    frontier.pop();
    const occupied = DQ.map((dq, direction) => shape.indexOf(q + dq, r + DR[direction]) !== NONE);
    const arcs = occupied.filter((here, direction) => here && !occupied[(direction + 1) % 6]).length;
    if (arcs > 1 || shape.indexOf(q, r) !== NONE) continue;
    shape.add(q, r);
    occupied.forEach((here, direction) => here || frontier.push(step([q, r], direction)));
  }
}
