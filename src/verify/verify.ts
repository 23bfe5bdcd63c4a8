/** Checks an algorithm on every configuration of some shapes, and adds up what each shape gave. */
import type { ParameterValues } from '../graph/shape.js';
import type { Claim } from '../program/theory.js';
import type { Pool } from '../threads/task.js';
import { hasMeans, type Finding, type ShapeJob } from './check-shape.js';
import type { Counterexample } from './counterexample.js';
import type { Plan } from './jobs.js';
import { LengthTally, type Length } from './lengths.js';
import { claimsOf } from './properties.js';
import type { Witness } from './witness.js';

/** With `--exact`. A `Length` says what null and absence mean. */
type LengthKey = 'longest' | 'meanMoves' | 'worstMeanMoves' | 'longestSteps' | 'meanSteps' | 'worstMeanSteps';

export interface SizeRow extends Partial<Record<LengthKey, Length['mean']>> {
  size: number;
  shapes: number;
  configurations: number;
  valid: number;
  trapped: number;
  /** Shapes with a periodic execution. */
  periodicShapes: number;
}

/** Its count is over all shapes. Its witness is on the fewest particles, and then has the fewest steps. */
export type Failure = Claim & Counterexample;

export interface Verification extends Pick<Plan, 'request' | 'subject'> {
  sizes: SizeRow[];
  failures: Failure[];
  /** On the shape with the fewest particles, and then the fewest edges, that has one. */
  cycle: Witness | null;
  /** For each size, over its shapes. It is `complete` if no other labelling can matter. */
  labellings: (Finding['labellings'] & { size: number; complete: boolean })[];
  /** The different values that the parameters had. */
  parameters: ParameterValues[];
  hasCoins: boolean;
  /** The first that was met. */
  halt: Finding['halt'];
  /** If it was interrupted: the size that has no row, and how far it had got. */
  unfinished: Progress | null;
}

export interface Progress {
  size: number;
  /** The shapes of that size: how many are done, and how many there are. */
  done: number;
  shapes: number;
  /** The configurations of that size that have been visited. */
  configurations: number;
}

export type ShapePool = Pool<ShapeJob, number, Finding>;

export async function verify(
  plan: Plan,
  pool: ShapePool,
  report?: (progress: Progress) => void,
): Promise<Verification> {
  const { request, subject } = plan;
  const verification: Verification = {
    request,
    subject,
    sizes: [],
    failures: [],
    cycle: null,
    labellings: [],
    parameters: [],
    hasCoins: false,
    halt: null,
    unfinished: null,
  };
  for (const jobs of plan.sizes) {
    const unfinished = await verifySize(verification, jobs, pool, report);
    if (unfinished) return { ...verification, unfinished };
  }
  return verification;
}

/** Adds the row of one size. If it is interrupted, it adds only the failures met, and returns how far it got. */
async function verifySize(
  verification: Verification,
  jobs: ShapeJob[],
  pool: ShapePool,
  report?: (progress: Progress) => void,
): Promise<Progress | null> {
  const size = jobs[0].outline.particles.length;
  const row: SizeRow = { size, shapes: 0, configurations: 0, valid: 0, trapped: 0, periodicShapes: 0 };
  // By job, the configurations visited on a shape that is not done.
  const partial = new Map<number, number>();
  const progress = (): Progress => {
    const configurations = [...partial.values()].reduce((sum, visited) => sum + visited, row.configurations);
    return { size, done: row.shapes, shapes: jobs.length, configurations };
  };
  const hear = (visited: number, index: number): void => {
    partial.set(index, visited);
    report?.(progress());
  };
  const { program, exact, daemon } = verification.request;
  const [moves, steps] = [new LengthTally(), new LengthTally()];
  const labellings = { size, tried: 0, possible: 0, complete: true };
  verification.labellings.push(labellings);
  report?.(progress());
  for await (const finding of pool.perform(jobs, hear)) {
    partial.delete(row.shapes++);
    row.configurations += finding.configurations;
    row.valid += finding.valid;
    row.trapped += finding.trapped;
    row.periodicShapes += Number(finding.cycle !== null);
    if (finding.lengths) {
      moves.add(finding.lengths.moves);
      steps.add(finding.lengths.steps);
    }
    const { parameters } = finding;
    if (parameters && !verification.parameters.some((known) => JSON.stringify(known) === JSON.stringify(parameters)))
      verification.parameters.push(parameters);
    verification.halt ??= finding.halt;
    verification.hasCoins ||= finding.hasCoins;
    verification.cycle ??= finding.cycle;
    const { tried, possible } = finding.labellings;
    labellings.tried += tried;
    labellings.possible += possible;
    labellings.complete &&= tried === possible || program.theory.ignoresLabels;
    verification.failures = withFlaws(verification, finding);
    report?.(progress());
  }
  if (row.shapes < jobs.length) return progress();
  verification.sizes.push({ ...row, ...(exact && lengthsOf(moves.length, steps.length, hasMeans(daemon))) });
  return null;
}

function lengthsOf(moves: Length, steps: Length, withMeanSteps: boolean): Pick<SizeRow, LengthKey> {
  return {
    longest: moves.longest,
    meanMoves: moves.mean,
    worstMeanMoves: moves.worstMean,
    longestSteps: steps.longest,
    ...(withMeanSteps && { meanSteps: steps.mean, worstMeanSteps: steps.worstMean }),
  };
}

function withFlaws({ request, failures }: Verification, { size, flaws }: Finding): Failure[] {
  return claimsOf(request.program, request.fairness).flatMap(([flaw, claim]) => {
    const [known, found] = [failures.find(({ property }) => property === claim.property), flaws[flaw]];
    if (!found) return known ?? [];
    if (!known) return { ...claim, ...found };
    const shorter = size === known.example.particles.length && found.witness.steps.length < known.witness.steps.length;
    return { ...known, ...(shorter && found), count: known.count + found.count };
  });
}
