import { formatCount } from '../base/quantities.js';
import type { Execution } from '../swarm/execution.js';
import type { Schedule } from './commands/schedule.js';
import type { Daemon } from './daemons/daemon.js';
import type { Particles } from './particles.js';

/** A served swarm is slowed once it has gone this many times `--observe` rounds with no verdict. */
const PATIENCE = 20;

/** What an observation needs of its run. */
interface ObservationContext {
  readonly execution: Execution;
  readonly settings: { observe: number };
  readonly daemon: Pick<Daemon, 'cycle' | 'wait' | 'slowed'>;
  readonly particles: Pick<Particles, 'mending'>;
  readonly live: boolean;
}

/** For an algorithm that never stops: how long it runs before a verdict, and how fast when people are watching. */
export class Observation {
  /** What the user should know of the run's times, if anything. */
  caveat: string | null = null;
  /** The rounds that had ended when a verdict last stood. */
  private verdictRounds = 0;

  constructor(
    private readonly context: ObservationContext,
    private readonly schedule: Pick<Schedule, 'next' | 'isExpecting'>,
    private readonly served = false,
  ) {}

  /** Whether the swarm has moved for long enough: while legitimate, or while it is obstructed and nothing can mend that. */
  isOver(startMs: number): boolean {
    const { context, schedule } = this;
    const { execution, daemon, particles, settings, live } = context;
    if (execution.midStep) return false;
    const starving = daemon.cycle?.starving === true;
    if (!execution.activity.obstructed) return starving || execution.observedRounds >= settings.observe;
    const mayMend = particles.mending || schedule.isExpecting(startMs) || (live && !schedule.next);
    return !mayMend && (starving || execution.undisturbedRounds >= settings.observe);
  }

  /** It is slowed where no verdict is to come, so that no figure changes; and where none seems to, with a caveat. */
  setPace(hasVerdict: boolean): void {
    const { execution, daemon, settings } = this.context;
    const { rounds, obstructed } = execution.activity;
    const isFree = this.served && !this.schedule.next && daemon.wait === 'auto';
    const patience = PATIENCE * settings.observe;
    if (hasVerdict) this.verdictRounds = rounds;
    const isOverdue = !obstructed && Math.min(execution.undisturbedRounds, rounds - this.verdictRounds) >= patience;
    daemon.slowed = isFree && (hasVerdict || obstructed || isOverdue);
    if (isFree && isOverdue)
      this.caveat ??= `After ${formatCount(patience)} rounds with no verdict it was slowed, to be watched, which adds to its times; --wait sets the pace.`;
  }
}
