/** One share of a search, with random choices and a port labelling of its own. */
import { Random } from '../base/random.js';
import type { Program } from '../program/program.js';
import { programOn } from '../swarm/start.js';
import type { ParticleFairness } from '../verify/fairness.js';
import { drawLabelling } from '../verify/labellings.js';
import { configurationOf, type Outline } from '../verify/outline.js';
import type { Starts } from '../verify/state-space.js';
import type { Witness } from '../verify/witness.js';
import { findCycle, shrink } from './cycle-search.js';
import { climb } from './hill-climbing.js';
import { Walker, type Run } from './walker.js';
import { witnessOf } from './witness-of-run.js';

export const GOALS = ['cycle', 'moves'] as const;

export interface Query {
  outline: Outline;
  goal: (typeof GOALS)[number];
  fairness: ParticleFairness;
  starts: Starts;
  shrink: boolean;
  seed: number;
}

export interface AttemptJob extends Query {
  index: number;
  steps: number;
}

export interface Attempt {
  /** The steps taken. */
  steps: number;
  best: Witness | null;
  /** Whether a search for moves met a cycle. */
  circled: boolean;
}

const REPORT_EVERY = 100_000;

/** `report` gets the attempt so far, from time to time. */
export function attempt(program: Program, job: AttemptJob, report: (sofar: Attempt) => void): Attempt {
  const { outline, fairness } = job;
  const random = new Random(job.seed, `search ${job.index}`);
  const salt = new Random(job.seed, `search coins ${job.index}`).bits(31);
  const resources = { random, salt, starts: job.starts, stepsLeft: job.steps };
  const configuration = configurationOf(outline);
  const fitted = programOn(program, configuration);
  const walker = new Walker(
    fitted,
    configuration.shape,
    drawLabelling(configuration, fitted.layout, random),
    resources,
  );
  let best: Run | null = null;
  let circled = false;
  let reported = 0;
  const sofar = (): Attempt => {
    reported = job.steps - Math.max(0, resources.stepsLeft);
    return { steps: reported, best: best && witnessOf(best, job.goal === 'cycle' ? fairness : null), circled };
  };
  const pause = (): void => {
    if (job.steps - resources.stepsLeft >= reported + REPORT_EVERY) report(sofar());
  };

  if (job.goal === 'moves') {
    for ({ longest: best, circled } of climb(walker)) pause();
    return sofar();
  }
  for (let first; (first = findCycle(walker, fairness, pause));) {
    best ??= first;
    if (!job.shrink) break;
    for (const cycle of shrink(first, fairness)) {
      const fewer = best.walker.swarm.size - cycle.walker.swarm.size;
      if ((fewer || best.moves.length - cycle.moves.length) > 0) best = cycle;
      pause();
    }
  }
  return sofar();
}
