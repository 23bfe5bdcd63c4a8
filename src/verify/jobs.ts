/** Turns a request to verify into a job for each shape, or refuses it for its size. */
import { InputError, within } from '../base/errors.js';
import { formatCount, formatLarge, plural } from '../base/quantities.js';
import { orientationsOf, type Configuration } from '../graph/configuration.js';
import { shapesBySize } from '../graph/grid/enumerate.js';
import { generateGrid } from '../graph/grid/families.js';
import type { ParameterValues, Shape } from '../graph/shape.js';
import { sizeOf } from '../particle/masks.js';
import type { Program } from '../program/program.js';
import { programOn } from '../swarm/start.js';
import type { Question, ShapeJob } from './check-shape.js';
import { countValues } from './move-table.js';
import { outlineOf } from './outline.js';
import { StateSpace, type DaemonName } from './state-space.js';

export interface Request extends Question {
  program: Program;
  /** How many labellings of each shape to try, if the user chose. */
  labellings?: number;
  /** For the shapes up to a size. A shape that is given has its own. */
  parameters?: ParameterValues;
}

export interface Plan {
  request: Request;
  /** The largest size, or the shapes that were given. */
  subject: number | Configuration[];
  /** The jobs of each size in turn. Those of a size are listed only when they are wanted. */
  sizes: Iterable<ShapeJob[]>;
  /** Whether the work is known to take less time than starting threads would. */
  small: boolean;
}

/** The seed of a random shape that is to be verified. */
export const SHAPE_SEED = 1;

const MAX_CONFIGURATIONS = 2 ** 28;
/** For one shape. */
const MAX_EXACT = 2 ** 26;
const MAX_PARTICLES = { central: 28, synchronous: 28, 'locally-central': 16, distributed: 16 };
/** Where the daemon chooses a set, the limit on configurations times sets of particles. */
const MAX_JOINT_STEPS = 2 ** 33;
const MAX_UP_TO = 10;
const SMALL = 200_000;

/** Unless the user chooses, the shapes of a size share this many configurations for trying every labelling. */
const BUDGET = 12_000_000;
/** Those for which that is too few share this many labellings, */
const SAMPLE = 144;
/** and this many configurations, past which each gets no further labelling. */
const ALLOWANCE = 2 ** 20;

const SEARCH = 'gouda search takes larger shapes';

/** Every simply connected shape of up to `limit` particles. */
export function planUpTo(request: Request, limit: number): Plan {
  const { program, parameters } = request;
  let total = Infinity;
  if (request.starts === 'all') {
    total = 0;
    for (const shapes of shapesUpTo(Math.min(limit, MAX_UP_TO), program)) {
      const { size } = shapes[0];
      const counts = shapes.map((shape) => countAll(programOn(program, { shape, parameters }), shape));
      total = counts.reduce((sum, count) => sum + count, total);
      const most = limitFor(request, size);
      if (total > most) {
        throw new InputError(
          `the shapes of up to ${plural(limit, 'particle')} have ${size < limit ? 'more than ' : ''}` +
            `${configurations(request, total)}; the limit is ${formatCount(most)}, ` +
            `which allows sizes up to ${size - 1}. ${advice(request)}`,
        );
      }
      for (const count of counts) requireMeasurable(request, count);
    }
  }
  if (limit > MAX_UP_TO) {
    throw new InputError(`the limit is ${MAX_UP_TO} particles, of which there are 30,086 shapes; ${SEARCH}`);
  }
  // No shape has more edges than a spiral.
  if (request.starts === 'tidy')
    requireMeasurable(request, countTidy(request.program, generateGrid(`spiral:${limit}`, 0)));
  function* sizes(): Generator<ShapeJob[]> {
    for (const shapes of shapesUpTo(limit, program))
      yield shapes.map((shape) => jobOf(request, { shape, parameters }, shapes.length));
  }
  return { request, subject: limit, sizes: sizes(), small: isSmall(request, total) };
}

/** Shapes of any topology, by size. Ports are kept where given; variables play no part. */
export function planShapes(request: Request, subject: Configuration[]): Plan {
  const counts = subject.map((one, i) =>
    subject.length > 1
      ? within(`graph ${i + 1}`, () => countWithinLimits(request, one))
      : countWithinLimits(request, one),
  );
  const sizes = [...new Set(subject.map(({ shape }) => shape.size))]
    .sort((a, b) => a - b)
    .map((size) => subject.filter(({ shape }) => shape.size === size))
    .map((some) => some.map((one) => jobOf(request, one, some.length)));
  return {
    request,
    subject,
    sizes,
    small: isSmall(
      request,
      counts.reduce((sum, count) => sum + count),
    ),
  };
}

/** The number of configurations, or Infinity if only a search can tell. */
function countWithinLimits(request: Request, start: Configuration): number {
  const { starts, daemon } = request;
  const program = programOn(request.program, start);
  const { shape } = start;
  const most = limitFor(request, shape.size);
  const refuse = (count: number): never => {
    const edges = plural(shape.countEdges(), 'edge');
    throw new InputError(
      `the shape has ${plural(shape.size, 'particle')}, ${edges} and ${configurations(request, count)}; ` +
        `the limit is ${formatCount(most)}. ${advice(request)}`,
    );
  };
  requireVerifiable(shape.size, daemon);
  let count = Infinity;
  if (starts !== 'blank') {
    count = starts === 'all' ? countAll(program, shape) : countTidy(program, shape);
    if (count > most) refuse(count);
    requireMeasurable(request, count);
  }
  return count;
}

export function requireVerifiable(size: number, daemon: DaemonName): void {
  if (size <= MAX_PARTICLES[daemon]) return;
  const under = daemon === 'central' ? '' : ` under the ${daemon} daemon`;
  throw new InputError(
    `the shape has ${formatCount(size)} particles; the limit is ${MAX_PARTICLES[daemon]}${under}, and ${SEARCH}`,
  );
}

function isSmall({ program, labellings = 1 }: Request, configurations: number): boolean {
  return program.theory.ignoresLabels && labellings * configurations <= SMALL;
}

function* shapesUpTo(limit: number, { layout }: Program): Generator<Shape[]> {
  for (const shapes of shapesBySize(layout)) {
    yield shapes;
    if (shapes[0].size >= limit) return;
  }
}

function jobOf(
  { program, labellings, starts, daemon, fairness, exact }: Request,
  start: Configuration,
  shapes: number,
): ShapeJob {
  const job = { starts, daemon, fairness, exact, outline: outlineOf(start) };
  const chosen = labellings ?? (program.theory.ignoresLabels ? 1 : undefined);
  return chosen === undefined
    ? { ...job, sample: Math.ceil(SAMPLE / shapes), allowance: ALLOWANCE / shapes, budget: BUDGET / shapes }
    : { ...job, sample: chosen, allowance: Infinity, budget: 0 };
}

function countAll({ layout }: Program, shape: Shape): number {
  let count = 1;
  for (let index = 0; index < shape.size; index++) {
    count *= countValues(layout, sizeOf(shape.occupiedSides(index)));
  }
  return count;
}

function countTidy(program: Program, shape: Shape): number {
  const orientations = orientationsOf({ shape }, program.layout, () => 0);
  return new StateSpace(programOn(program, { shape }), shape, { orientations, constants: [] }, 'tidy').size;
}

function limitFor({ daemon }: Request, size: number): number {
  return Math.min(
    MAX_CONFIGURATIONS,
    daemon === 'central' || daemon === 'synchronous' ? Infinity : MAX_JOINT_STEPS / 2 ** size,
  );
}

function requireMeasurable(request: Request, count: number): void {
  if (!request.exact || count <= MAX_EXACT) return;
  throw new InputError(
    `one shape has ${configurations(request, count)}, and the limit with --exact is ${formatCount(MAX_EXACT)}. ` +
      advice(request),
  );
}

function configurations({ program, starts }: Request, count: number): string {
  const noun = starts === 'tidy' ? 'tidy configuration' : program.theory.noun;
  return count === 1 ? plural(count, noun) : `${formatLarge(count)} ${noun}s`;
}

function advice({ program, starts, daemon }: Request): string {
  if (starts !== 'all') return 'For more, use gouda search';
  const fewer = program.theory.tidy && daemon === 'central' ? '--tidy' : '--init blank';
  return `With ${fewer} there are fewer, and ${SEARCH}`;
}
