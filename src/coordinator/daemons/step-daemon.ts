import { LivelockDetector } from './livelock.js';
import { Daemon, ZERO_WAIT, type Cycle, type DaemonContext } from './daemon.js';

/** After this many the next is made, to the same effect, so that signals and `--timeout` get their turn. */
const IDLE_STEPS_A_TURN = 256;

/** Picks the particles of each step from those that are ready, of which there is at least one. */
export interface Chooser {
  choose(): number[];
  /** A deterministic chooser's own state. A random one has none. */
  readonly position?: number;
  /** By slot, the outcomes that it fixes for the step that it last chose. */
  readonly draws?: ReadonlyMap<number, number>;
}

/**
 * The daemons of the paper's model: one step at a time, in which all who are chosen read before any of them writes.
 * An activation that fails is tried again within its step, so that lost messages do not change the schedule.
 */
export class StepDaemon extends Daemon {
  private readonly livelock: LivelockDetector;
  /**
   * Under `atomic`, a step of one particle that cannot move is only counted, until a random chooser picks one that can.
   * Elsewhere such a step takes time and messages, and a deterministic chooser must be watched for a livelock.
   */
  private readonly mostIdle: number;
  private phase: 'idle' | 'reading' | 'writing' = 'idle';
  private joint = false;
  private toStart: number[] = [];
  private readonly answers = new Set<number>();
  private beganMs = -Infinity;
  /** When the next step is due, or those in `toStart` were. */
  private dueMs = 0;
  private endedMs: number | null = null;

  constructor(
    context: DaemonContext,
    private readonly chooser: Chooser,
  ) {
    super(context);
    this.livelock = new LivelockDetector(context.execution);
    this.mostIdle = context.settings.runtime === 'atomic' && chooser.position === undefined ? IDLE_STEPS_A_TURN : 0;
  }

  get cycle(): Cycle | null {
    return this.livelock.cycle;
  }

  start(): boolean {
    const { execution, clock } = this.context;
    if (this.phase !== 'idle' || execution.activity.inFlight.size > 0) return false;
    const dueMs = (this.endedMs ??= clock.now()) + this.pauseMs(this.endedMs);
    if (dueMs <= clock.now()) {
      // A pause that has been shortened since it began ends now, and is not late.
      this.step(dueMs === this.dueMs ? dueMs : clock.now(), this.mostIdle);
      return true;
    }
    this.alarm.set((this.dueMs = dueMs));
    return false;
  }

  step(dueMs = this.context.clock.now(), mostIdle = 0): void {
    const { chooser, livelock } = this;
    const { execution } = this.context;
    const { swarm, activity } = execution;
    if (activity.ready.size === 0) return;
    if (chooser.position !== undefined) {
      const known = livelock.cycle;
      livelock.visit(chooser.position);
      if (livelock.cycle !== known) return;
    }
    let chosen = chooser.choose();
    for (let i = 0; i < mostIdle && chosen.length === 1 && execution.countIfIdle(chosen[0]); i++)
      chosen = chooser.choose();
    this.toStart = chosen;
    if (this.toStart.length === 0) return livelock.stall();
    const tosses = (slot: number): boolean => !chooser.draws?.has(slot) && swarm.tosses(slot);
    if (chooser.position !== undefined && swarm.program.hasTossed && this.toStart.some(tosses)) livelock.forget();
    if ((this.joint = this.toStart.length > 1)) this.toStart.reverse();
    this.phase = 'reading';
    this.beganMs = this.context.clock.now();
    this.dueMs = dueMs;
    this.endedMs = null;
    this.carryOn();
  }

  override carryOn(): boolean {
    if (this.phase === 'idle') return false;
    const { context, toStart, answers } = this;
    const { activity } = context.execution;
    while (toStart.length > 0 && activity.inFlight.size - answers.size < context.particles.window) {
      const slot = toStart.pop()!;
      if (!activity.isAvailable(slot)) continue;
      context.execution.overheadMs += context.clock.now() - this.dueMs;
      context.activate(slot, this.joint, this.chooser.draws?.get(slot));
    }
    if (toStart.length > 0 || activity.inFlight.size > answers.size) return false;
    if (answers.size === 0) {
      this.phase = 'idle';
      return true;
    }
    // In the order of slots, not of arrival, so that the run does not depend on the network.
    const slots = [...answers].sort((a, b) => a - b);
    answers.clear();
    this.phase = 'writing';
    for (const slot of slots) context.particles.commit(slot);
    return true;
  }

  pause(): false {
    this.endedMs = null;
    return false;
  }

  override answered(slot: number): void {
    if (this.phase === 'reading') this.answers.add(slot);
  }

  override abandoned(slot: number): void {
    this.answers.delete(slot);
    if (this.phase !== 'reading') return;
    this.toStart.push(slot);
    this.dueMs = this.context.clock.now();
  }

  /** Unless a pause is asked for there is none, except that virtual time must pass where messages take none. */
  private pauseMs(endedMs: number): number {
    const { settings, links } = this.context;
    const wait = this.waitNow;
    if (wait !== 'auto' && wait > 0) return wait;
    if (settings.runtime !== 'virtual' || (links.swarm.delay.meanMs > 0 && endedMs > this.beganMs)) return 0;
    return links.unitMs * (wait === 'auto' ? 1 : ZERO_WAIT);
  }
}
