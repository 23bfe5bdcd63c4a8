import { InputError } from '../../base/errors.js';
import { formatName } from '../../graph/name.js';
import { NONE } from '../../graph/shape.js';
import type { Execution } from '../../swarm/execution.js';
import type { Runtime } from '../../swarm/result.js';
import { Alarm, type Clock } from '../../transport/clock.js';
import type { Links } from '../commands/links.js';
import type { Wait } from '../durations.js';
import type { Particles } from '../particles.js';

/** A wait of exactly 0 could stop virtual time, and with it every timeout, so it stands for this share of the delay. */
export const ZERO_WAIT = 0.001;
/** What `--wait auto` is while a swarm that never stops is only being watched, in real time. */
const WATCHED_WAIT_MS = 400;
const MAX_QUEUED_STEPS = 1000;

/** A deterministic daemon has come back to a state that it was in before, and takes these `moves` each time round. */
export interface Cycle {
  moves: number;
  /** Only if the algorithm never stops: all its configurations are legitimate, and it starves a particle, so no round ends. */
  starving: boolean;
}

/** What a daemon needs of its run. */
export interface DaemonContext {
  readonly execution: Execution;
  readonly clock: Clock;
  readonly settings: { wait: Wait; runtime: Runtime };
  readonly particles: Pick<Particles, 'window' | 'activationMs' | 'commit'>;
  readonly links: Pick<Links, 'unitMs' | 'swarm'>;
  /** Has the run give the daemon a turn. */
  readonly wake: () => void;
  activate(slot: number, joint: boolean, draw?: number): void;
}

/** Decides who is activated when. A method that returns true has done something, and should be called again. */
export abstract class Daemon {
  wait: Wait;
  held = false;
  /** Whether `--wait auto` gives way to a pace that one can watch. */
  slowed = false;
  abstract readonly cycle: Cycle | null;
  protected readonly alarm: Alarm;
  /** The steps asked for by hand: a slot, or `NONE` for the daemon's choice. */
  private readonly queued: number[] = [];

  constructor(protected readonly context: DaemonContext) {
    this.wait = context.settings.wait;
    this.alarm = new Alarm(context.clock, context.wake);
  }

  protected get waitNow(): Wait {
    return this.slowed ? WATCHED_WAIT_MS / this.context.clock.dilation : this.wait;
  }

  get hasQueuedSteps(): boolean {
    return this.queued.length > 0;
  }

  /** Holds the daemon, and asks for one step of it, or of one particle. */
  queueStep(slot: number = NONE): void {
    const { activity, swarm } = this.context.execution;
    if (slot !== NONE && !activity.isAvailable(slot)) {
      throw new InputError(`${formatName(swarm.name(slot))} is down, or cannot reach all its neighbours`);
    }
    if (this.queued.length >= MAX_QUEUED_STEPS) throw new InputError(`${MAX_QUEUED_STEPS} steps are already waiting`);
    this.queued.push(slot);
    this.held = true;
  }

  takeQueuedStep(): boolean {
    const { activity } = this.context.execution;
    if (activity.inFlight.size > 0) return this.pause();
    const slot = this.queued.shift()!;
    if (slot === NONE) this.step();
    else if (activity.isAvailable(slot)) this.context.activate(slot, false);
    return true;
  }

  /** Starts whatever is due. */
  abstract start(): boolean;
  /** Starts one step now. */
  abstract step(): void;
  /** Time is passing in which nothing may start. */
  abstract pause(): false;

  // Only a daemon whose steps take several turns has these.
  carryOn?(): boolean;
  answered?(slot: number): void;
  abandoned?(slot: number): void;
}
