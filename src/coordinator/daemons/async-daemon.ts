import type { Random } from '../../base/random.js';
import { Daemon, ZERO_WAIT, type DaemonContext } from './daemon.js';

/** Under `auto` a particle waits this many activation times, which is long enough for rivals to fall out of step. */
const AUTO_WAIT = 2;

/**
 * Gives each ready particle an independent exponential wait. Such waits have no memory, so the first of n to end comes
 * after an exponential time n times shorter, and is anyone's. One timer therefore does for the whole swarm.
 */
export class AsyncDaemon extends Daemon {
  readonly cycle = null;
  /** Activations a millisecond, as it was when `dueMs` was drawn. */
  private rate = 0;
  private dueMs = Infinity;
  /** The ready particles whose waits stand still, because as many activations are in flight as the hosts are given. */
  private readonly crowded = { count: 0, sinceMs: 0 };

  constructor(
    context: DaemonContext,
    private readonly random: Random,
  ) {
    super(context);
  }

  start(): boolean {
    const { execution, clock } = this.context;
    const nowMs = clock.now();
    if (this.crowded.count > 0) execution.overheadMs += this.crowded.count * (nowMs - this.crowded.sinceMs);
    while (this.dueMs <= nowMs && this.currentRate() > 0) {
      execution.overheadMs += nowMs - this.dueMs;
      this.step();
      this.draw(this.dueMs);
    }
    if (this.currentRate() !== this.rate) this.draw(nowMs);
    this.crowded.count = this.rate === 0 ? execution.activity.ready.size : 0;
    this.crowded.sinceMs = nowMs;
    this.alarm.set(this.dueMs);
    return false;
  }

  step(): void {
    const { ready } = this.context.execution.activity;
    if (ready.size > 0) this.context.activate(ready.pick(this.random), false);
  }

  pause(): false {
    this.rate = this.crowded.count = 0;
    this.alarm.set((this.dueMs = Infinity));
    return false;
  }

  private currentRate(): number {
    const { execution, particles, links } = this.context;
    const { inFlight, ready } = execution.activity;
    const wait = this.waitNow;
    const meanMs = wait === 'auto' ? Math.max(AUTO_WAIT * particles.activationMs, links.unitMs) : wait;
    return inFlight.size < particles.window ? ready.size / (meanMs || ZERO_WAIT * links.unitMs) : 0;
  }

  private draw(fromMs: number): void {
    this.rate = this.currentRate();
    this.dueMs = this.rate > 0 ? fromMs + this.random.exponential(1 / this.rate) : Infinity;
  }
}
