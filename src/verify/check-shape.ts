/** Checks an algorithm on one shape. */
import type { ConfigurationFile } from '../graph/configuration.js';
import type { ParameterValues } from '../graph/shape.js';
import type { Program } from '../program/program.js';
import type { Flaw } from '../program/theory.js';
import { programOn } from '../swarm/start.js';
import { convergenceOf, type Convergence } from './convergence.js';
import { counterexampleOf, cycleThrough, type Counterexample } from './counterexample.js';
import type { Fairness } from './fairness.js';
import { Labellings, type Rootless } from './labellings.js';
import { LengthTally, MAX_SWEEPS, measure, type Length, type Unit } from './lengths.js';
import { configurationOf, type Outline } from './outline.js';
import { checkProperties, type Evidence, type LabellingResult } from './properties.js';
import { StateSpace, type DaemonName, type Starts } from './state-space.js';
import { startOf, type Witness } from './witness.js';

export interface Question {
  starts: Starts;
  daemon: DaemonName;
  fairness: Fairness;
  exact: boolean;
}

export interface ShapeJob extends Question {
  outline: Outline;
  /** How many labellings to try, unless all are. */
  sample: number;
  /** The sample ends before it would take the configurations visited past this. */
  allowance: number;
  /** All labellings are tried if they cost no more than visiting this many configurations. */
  budget: number;
}

export interface Finding {
  size: number;
  /** These three are of one labelling: the first of those that do worst. */
  configurations: number;
  valid: number;
  trapped: number;
  /** Each from the first labelling that has it. */
  flaws: Partial<Record<Flaw, Counterexample>>;
  cycle: Witness | null;
  lengths?: Record<Unit, Length>;
  parameters?: ParameterValues;
  /** Whether a coin was tossed. */
  hasCoins: boolean;
  /** For an algorithm that never stops: a legitimate configuration in which no particle can move. */
  halt: ConfigurationFile | null;
  labellings: { tried: number; possible: number };
}

const REPORT_EVERY = 2 ** 18;
/** Setting up a labelling costs about as much as visiting this many configurations. */
const SETUP = 64;

/** Judges each property on every labelling that it tries, with every root. `report` gets the states visited. */
export function checkShape(general: Program, job: ShapeJob, report: (visited: number) => void): Finding {
  const { starts, daemon, fairness } = job;
  const configuration = configurationOf(job.outline);
  const { shape } = configuration;
  const program = programOn(general, configuration);
  const labellings = new Labellings(configuration, program.layout);
  const flaws: Finding['flaws'] = {};
  const tallies = { moves: new LengthTally(), steps: new LengthTally() };
  let hasCoins = false;
  let cycle = null as Witness | null;
  let halt = null as ConfigurationFile | null;
  let worst = null as LabellingResult | null;
  let visited = 0;
  const count = (): void => {
    if (++visited % REPORT_EVERY === 0) report(visited);
  };
  const check = (space: StateSpace): number => {
    const graph = convergenceOf(space);
    const result = checkProperties(space, graph, fairness, count);
    const { periodic } = result;
    for (const [flaw, evidence] of Object.entries(result.flaws) as [Flaw, Evidence][]) {
      flaws[flaw] ??= counterexampleOf(space, graph, flaw, evidence);
    }
    if (periodic !== null) cycle ??= cycleThrough(space, graph, periodic);
    if (result.halt !== null) halt ??= startOf(space.swarm(result.halt));
    if (!worst || rankOf(result) > rankOf(worst)) worst = result;
    hasCoins ||= space.moves.tosses.length > 0;
    if (job.exact) {
      // Once a mean is endless or unknown, no other changes that.
      const lengths = lengthsOf(space, graph, job, typeof tallies.moves.length.mean === 'number' ? MAX_SWEEPS : 0);
      for (const unit of ['moves', 'steps'] as const) tallies[unit].add(lengths[unit]);
    }
    return space.size;
  };
  const tryOne = (rootless: Rootless): number =>
    labellings
      .variantsOf(rootless)
      .reduce((sum, one) => sum + check(new StateSpace(program, shape, one, starts, daemon)), 0);

  let size = tryOne(labellings.first);
  let tried = 1;
  const distinct = labellings.distinct();
  const isAsked = job.sample >= labellings.count && job.allowance === Infinity;
  if (isAsked || (job.budget > 0 && (distinct.count - 1) * (size + SETUP) <= job.budget)) {
    for (const rootless of afterFirst(distinct.list())) tryOne(rootless);
    tried = labellings.count;
  } else {
    for (const rootless of afterFirst(labellings.sample())) {
      if (tried === job.sample || visited + size > job.allowance) break;
      size = tryOne(rootless);
      tried++;
    }
  }

  const { configurations, valid, trapped } = worst!;
  return {
    size: shape.size,
    configurations,
    valid,
    trapped,
    flaws,
    cycle,
    labellings: { tried, possible: labellings.count },
    parameters: program.layout.setting.parameters,
    hasCoins,
    halt,
    ...(job.exact && { lengths: { moves: tallies.moves.length, steps: tallies.steps.length } }),
  };
}

function afterFirst<T>(items: Generator<T>): Generator<T> {
  items.next();
  return items;
}

function rankOf({ trapped, flaws, periodic }: LabellingResult): number {
  return trapped > 0 ? 3 : Object.keys(flaws).length > 0 ? 2 : periodic === null ? 0 : 1;
}

/** The daemons whose choices may be drawn uniformly, as a run draws them. */
export function hasMeans(daemon: DaemonName): boolean {
  return daemon === 'central' || daemon === 'synchronous';
}

/** Under another daemon, the expected moves are those under the central one. */
function lengthsOf(
  space: StateSpace,
  graph: Convergence,
  { starts, daemon }: ShapeJob,
  maxSweeps: number,
): Record<Unit, Length> {
  if (hasMeans(daemon)) {
    const moves = measure(graph, 'moves', maxSweeps);
    const isSame = daemon === 'central' && space.moves.tosses.length === 0;
    return { moves, steps: isSame ? moves : measure(graph, 'steps', maxSweeps) };
  }
  const { program, shape } = space.moves.swarm;
  const central = measure(convergenceOf(new StateSpace(program, shape, space.labelling, starts)), 'moves', maxSweeps);
  const { longest } = measure(graph, 'moves', 0);
  return { moves: { ...central, longest }, steps: { longest: longest && measure(graph, 'steps', 0).longest } };
}
