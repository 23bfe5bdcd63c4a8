/** Checks an algorithm on one shape. */
import type { Orientation } from '../graph/orientation.js';
import type { Program } from '../program/program.js';
import type { Flaw } from '../program/theory.js';
import { programOn } from '../swarm/start.js';
import { counterexampleOf, cycleThrough, type Counterexample } from './counterexample.js';
import { Labellings } from './labellings.js';
import { LengthsTally, MAX_SWEEPS, measure, type Lengths } from './lengths.js';
import { configurationOf, type Outline } from './outline.js';
import { checkProperties, type LabellingResult } from './properties.js';
import { explore, Found } from './reachability.js';
import { StateSpace, type DaemonName, type Starts } from './state-space.js';
import type { Witness } from './witness.js';

export interface Question {
  starts: Starts;
  daemon: DaemonName;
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
  lengths?: Lengths;
  labellings: { tried: number; possible: number };
}

const REPORT_EVERY = 2 ** 18;
/** Setting up a labelling costs about as much as visiting this many configurations. */
const SETUP = 64;

/** Judges each property on every labelling that it tries. `report` gets the states visited. */
export function checkShape(general: Program, job: ShapeJob, report: (visited: number) => void): Finding {
  const { starts, daemon } = job;
  const configuration = configurationOf(job.outline);
  const { shape } = configuration;
  const program = programOn(general, configuration);
  const labellings = new Labellings(configuration, program.layout);
  const flaws: Finding['flaws'] = {};
  const tally = new LengthsTally();
  let cycle = null as Witness | null;
  let worst = null as LabellingResult | null;
  let visited = 0;
  const count = (): void => {
    if (++visited % REPORT_EVERY === 0) report(visited);
  };
  const tryOne = (orientations: Orientation[]): number => {
    const space = new StateSpace(program, shape, orientations, starts, daemon);
    const result = checkProperties(space, count);
    const { periodic } = result;
    for (const [flaw, found] of Object.entries(result.flaws) as [Flaw, Found][]) {
      flaws[flaw] ??= counterexampleOf(space, flaw, found);
    }
    if (periodic !== null) cycle ??= cycleThrough(space, periodic);
    if (!worst || rankOf(result) > rankOf(worst)) worst = result;
    // Once a mean is endless or unknown, no other changes that.
    if (job.exact) tally.add(lengthsOf(space, job, typeof tally.lengths.meanMoves === 'number' ? MAX_SWEEPS : 0));
    return space.size;
  };

  let size = tryOne(labellings.first);
  let tried = 1;
  const distinct = labellings.distinct();
  const isAsked = job.sample >= labellings.count && job.allowance === Infinity;
  if (isAsked || (job.budget > 0 && (distinct.count - 1) * (size + SETUP) <= job.budget)) {
    for (const orientations of afterFirst(distinct.list())) tryOne(orientations);
    tried = labellings.count;
  } else {
    for (const orientations of afterFirst(labellings.sample())) {
      if (tried === job.sample || visited + size > job.allowance) break;
      size = tryOne(orientations);
      tried++;
    }
  }

  const {
    configurations,
    valid,
    flaws: { trapped },
  } = worst!;
  return {
    size: shape.size,
    configurations,
    valid,
    trapped: trapped?.count ?? 0,
    flaws,
    cycle,
    labellings: { tried, possible: labellings.count },
    ...(job.exact && { lengths: tally.lengths }),
  };
}

function afterFirst<T>(items: Generator<T>): Generator<T> {
  items.next();
  return items;
}

function rankOf({ flaws, periodic }: LabellingResult): number {
  return flaws.trapped ? 3 : Object.keys(flaws).length > 0 ? 2 : periodic === null ? 0 : 1;
}

/** The expectations are under the central daemon, whichever daemon the longest execution is under. */
function lengthsOf(space: StateSpace, { starts, daemon }: ShapeJob, maxSweeps: number): Lengths {
  if (daemon === 'central') return measure(space, maxSweeps);
  const { program, shape, orientations } = space.moves.swarm;
  const central = measure(new StateSpace(program, shape, orientations, starts), maxSweeps);
  const acyclic = explore(space, [], () => true).periodic === null;
  return { ...central, longest: acyclic ? measure(space).longest : null };
}
