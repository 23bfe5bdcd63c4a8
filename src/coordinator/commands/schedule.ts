import { digest } from '../../base/digest.js';
import { AlgorithmError, InputError, within } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { named } from '../../swarm/verdict.js';
import { Alarm, type Clock } from '../../transport/clock.js';
import { carryOut, remove, type Command, type CommandContext } from './commands.js';
import { isEarly } from './targets.js';

export interface Fault {
  when: { kind: 'at' | 'after'; ms: number } | { kind: 'move'; moves: number } | { kind: 'stable' };
  command: Command;
  /** Where the user wrote it, for complaints. */
  place: string;
}

/** What a schedule needs of its run. */
interface ScheduleContext extends CommandContext {
  readonly settings: { faults: readonly Fault[]; vacateAfterMs: number };
  readonly clock: Clock;
  readonly log: Log;
  readonly live: boolean;
  readonly wake: () => void;
}

/**
 * What happens by itself in a run: scripted faults, and the removal of those long down. Faults fire in order, so only the first
 * that is left is ever waited for. Times count from the run's start, which is `startMs` on the clock.
 */
export class Schedule {
  private fired = 0;
  private lastMs = 0;
  private readonly faults: readonly Fault[];
  private readonly alarm: Alarm;
  /** For each count of faults, a digest of that many. A coordinator that restarts knows its place by it. */
  private readonly marks = [''];

  constructor(private readonly context: ScheduleContext) {
    this.faults = context.settings.faults;
    this.alarm = new Alarm(context.clock, context.wake);
    for (const { when, command } of this.faults)
      this.marks.push(digest(JSON.stringify([this.marks.at(-1), when, command.text]), 16));
  }

  get next(): Fault | null {
    return this.fired < this.faults.length ? this.faults[this.fired] : null;
  }

  /** When the particle that has been down longest counts as removed, or Infinity. The root and the last particle never do. */
  get vacateMs(): number {
    if (this.context.settings.vacateAfterMs === Infinity || this.context.execution.swarm.size === 1) return Infinity;
    for (const [, dueMs] of this.vacancies()) return dueMs;
    return Infinity;
  }

  skipCarriedOut(): void {
    this.fired = Math.max(0, this.marks.indexOf(this.context.particles.carriedOut.mark));
    if (this.fired > 0)
      this.context.log.info({ faults: this.fired }, 'passing over the faults that were already carried out');
  }

  /** Does one thing whose time has come, and says so. Otherwise it sets an alarm for the next. */
  fireDue(startMs: number): boolean {
    const { next, vacateMs } = this;
    if (!next && vacateMs === Infinity) return false;
    const { execution, clock } = this.context;
    const nowMs = clock.now();
    if (startMs + vacateMs <= nowMs) {
      const due = [...this.vacancies()].filter(([, dueMs]) => startMs + dueMs <= nowMs);
      const slots = due.slice(0, execution.swarm.size - 1).map(([slot]) => slot);
      execution.fault(`vacate ${named(execution, slots)}`);
      remove(this.context, slots);
      return true;
    }
    const due = startMs + this.dueMs <= nowMs || (execution.counts.moves >= this.dueMoves && !execution.midStep);
    if (next && due && !isEarly(next.command, execution, this.dueMs > this.lastMs && this.dueMs < Infinity))
      return this.fire(startMs);
    this.alarm.set(Math.min(...[startMs + vacateMs, startMs + this.dueMs].filter((ms) => ms > nowMs)));
    return false;
  }

  /** Whether something is due at a time, or a count of moves, that has yet to come. */
  isExpecting(startMs: number): boolean {
    const { clock, execution } = this.context;
    const ahead = (due: number, now: number): boolean => now < due && due < Infinity;
    return (
      ahead(startMs + Math.min(this.dueMs, this.vacateMs), clock.now()) || ahead(this.dueMoves, execution.counts.moves)
    );
  }

  /** The swarm has come to rest. A time will still come, but any other trigger is reached now or never. */
  fireAtRest(startMs: number): boolean {
    const waiting = this.dueMs < Infinity && this.context.clock.now() < startMs + this.dueMs;
    return !waiting && this.fire(startMs);
  }

  /** Each particle that is down and not on its way back, with when it is removed, the earliest first. */
  private *vacancies(): Generator<[slot: number, dueMs: number]> {
    const { lifecycle, swarm } = this.context.execution;
    for (const [slot, { sinceMs }] of lifecycle.downs)
      if (!lifecycle.isArriving(slot) && !swarm.isRoot(slot))
        yield [slot, sinceMs + this.context.settings.vacateAfterMs];
  }

  private get dueMoves(): number {
    const when = this.next?.when;
    return when?.kind === 'move' ? when.moves : Infinity;
  }

  private get dueMs(): number {
    const when = this.next?.when;
    return when?.kind === 'at' ? when.ms : when?.kind === 'after' ? this.lastMs + when.ms : Infinity;
  }

  private fire(startMs: number): true {
    const { context } = this;
    const { command, place } = this.faults[this.fired++];
    this.lastMs = context.clock.now() - startMs;
    context.particles.carriedOut = { count: this.fired, mark: this.marks[this.fired] };
    try {
      context.log.info({ command: command.text, did: within(place, () => carryOut(command, context)) }, 'fault');
    } catch (error) {
      // A result without the fault would mislead. But a live run goes on, as the user may have removed its target.
      if (!(error instanceof InputError) || error instanceof AlgorithmError) throw error;
      if (!context.live) throw new InputError(`${error.message}. ${context.status().explanation}`);
      context.log.warn({ error: error.message }, 'a scripted fault could not be carried out');
    }
    return true;
  }
}
