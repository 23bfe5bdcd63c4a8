import { isSettled, isSuccess } from '../swarm/outcome.js';
import type { Combination, Plan } from './plan.js';
import { REFUSED, runtimeOf, type Row } from './row.js';
import { percentage, Sample, type Estimate } from './statistics.js';

/** What is estimated, with its name in words. All but the first are columns, which are averaged. */
export const MEASURES = {
  success: '% of runs that succeed',
  stableMoves: 'moves to stabilise',
  stableRounds: 'rounds to stabilise',
  moves: 'moves',
  linkMoves: 'link moves',
  rounds: 'rounds',
  elapsedMs: 'time, with the confirmation (ms)',
  stableMs: 'time to stabilise (ms)',
  staleReads: 'stale reads',
  relapses: 'relapses',
  recoveryMoves: 'moves after the last fault',
  recoveryRounds: 'rounds after the last fault',
  recoveryStableMoves: 'moves to stabilise after the last fault',
  recoveryStableRounds: 'rounds to stabilise after the last fault',
  recoveryStableMs: 'time to stabilise after the last fault (ms)',
  activations: 'activations',
  messages: 'messages',
};
export type Measure = keyof typeof MEASURES;

const ALL = Object.keys(MEASURES) as Measure[];
const FROM_START: Measure[] = ['stableMoves', 'stableRounds', 'stableMs', 'relapses'];
const FROM_FAULT: Measure[] = ['recoveryStableMoves', 'recoveryStableRounds', 'recoveryStableMs', 'relapses'];

/**
 * What is averaged of a run that settled. If its algorithm never stops, that is only what leaves out the observation.
 * After a fault, the counts from the start may hold an earlier one.
 */
function measuresOf(row: Row, neverStops: boolean): Measure[] {
  if (!neverStops) return ALL;
  if (!isSuccess(row.outcome)) return [];
  return row.faults === '0' ? FROM_START : FROM_FAULT;
}

/** Runs of one combination that are averaged together. Every run is counted, and only those that settled are averaged. */
class Runs {
  count = 0;
  unsettled = 0;
  failed = 0;
  readonly outcomes = new Map<string, number>();
  private readonly samples = new Map(ALL.map((measure) => [measure, new Sample()]));

  add(row: Row, neverStops: boolean): void {
    this.count++;
    this.outcomes.set(row.outcome, (this.outcomes.get(row.outcome) ?? 0) + 1);
    if (!isSuccess(row.outcome)) this.failed++;
    if (!isSettled(row.outcome)) this.unsettled++;
    else
      for (const measure of measuresOf(row, neverStops))
        if (row[measure]) this.samples.get(measure)!.add(Number(row[measure]));
  }

  estimate(measure: Measure): Estimate | null {
    if (measure !== 'success') return this.samples.get(measure)!.estimate();
    return this.count > 0 ? percentage(this.count - this.failed, this.count) : null;
  }
}

/** The runs of one combination. Unfaithful ones measure the machine, so no mean mixes them with the others. */
export interface Group {
  combination: Combination;
  /** With those that have no duration to be faithful to. */
  faithful: Runs;
  unfaithful: Runs;
}

export class Tally {
  readonly groups: Group[];
  /** The id that the rows carry: the plan's, or one of its earlier ones. */
  id: string;
  /** The runs on real processes that asked for no duration. */
  untimed = 0;

  constructor(readonly plan: Plan) {
    this.id = plan.id;
    this.groups = plan.combinations.map((combination) => ({
      combination,
      faithful: new Runs(),
      unfaithful: new Runs(),
    }));
  }

  readonly add = (index: number, row: Row): void => {
    this.id = row.sweep;
    const isCurrent = row.sweep === this.plan.id && row.outcome !== REFUSED;
    if (isCurrent && row.faithful === '' && runtimeOf(row) === 'processes') this.untimed++;
    const isUnfaithful = row.faithful === 'false';
    const group = this.groups[Math.floor(index / this.plan.seeds)];
    group[isUnfaithful ? 'unfaithful' : 'faithful'].add(row, group.combination.neverStops);
  };

  total(of: 'count' | 'unsettled' | 'failed'): number {
    return this.groups.reduce((sum, { faithful, unfaithful }) => sum + faithful[of] + unfaithful[of], 0);
  }

  get unfaithful(): number {
    return this.groups.reduce((sum, { unfaithful }) => sum + unfaithful.count, 0);
  }

  /** Leaves out what tells nothing: a success of every run, and what is always 0, such as time under `atomic`. A count of moves stays. */
  measures(): Measure[] {
    const all = this.groups.flatMap(({ faithful, unfaithful }) => [faithful, unfaithful]);
    return ALL.filter((measure) => {
      if (measure === 'success') return this.total('failed') > 0;
      if (measure === 'moves') return this.plan.combinations.some(({ neverStops }) => !neverStops);
      const staysAtZero = measure === 'stableMoves' || measure === 'recoveryStableMoves';
      return all.some((runs) => (staysAtZero ? runs.estimate(measure) : runs.estimate(measure)?.mean));
    });
  }
}
