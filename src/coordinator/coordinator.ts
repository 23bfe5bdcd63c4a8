import { AlgorithmError, InputError } from '../base/errors.js';
import type { Log } from '../base/log.js';
import { Random } from '../base/random.js';
import type { Topology } from '../graph/topology.js';
import { Execution } from '../swarm/execution.js';
import type { Verdict } from '../swarm/outcome.js';
import { resultOf, type Runtime, type Status } from '../swarm/result.js';
import type { Swarm } from '../swarm/swarm.js';
import { atRest, isOutOfMoves, progress, settled, stopped, type Stop } from '../swarm/verdict.js';
import type { Clock } from '../transport/clock.js';
import type { NetworkSettings } from '../transport/link-settings.js';
import { carryOut, type Command } from './commands/commands.js';
import { Links } from './commands/links.js';
import { Schedule, type Fault } from './commands/schedule.js';
import { Confirmation } from './confirmation.js';
import { makeDaemon, type DaemonSpec } from './daemons/catalogue.js';
import type { Daemon } from './daemons/daemon.js';
import type { Wait } from './durations.js';
import { Observation } from './observation.js';
import type { Particles, ParticlesListener } from './particles.js';

export interface Settings {
  seed: number;
  runtime: Runtime;
  daemon: DaemonSpec;
  wait: Wait;
  blind: boolean;
  network: NetworkSettings;
  faults: Fault[];
  maxMoves: number;
  vacateAfterMs: number;
  /** For how many rounds an algorithm that never stops must stay legitimate. */
  observe: number;
}

export interface Surroundings {
  swarm: Swarm;
  topology: Topology;
  clock: Clock;
  log: Log;
  /** Whether the run stays up for commands after a verdict. */
  live: boolean;
  /** Whether people watch it in real time. */
  served?: boolean;
  makeParticles(execution: Execution, listener: ParticlesListener): Particles;
  /** What is to be done between placing the particles and starting the clock. */
  warmUp?: () => Promise<void>;
}

/** docs/architecture.md has the diagram. A move, a fault or a command leads back to `running`. */
type Phase =
  | { name: 'starting' | 'warming' | 'running' }
  | { name: 'confirming'; confirmation: Confirmation }
  | { name: 'resting' | 'over'; verdict: Verdict; ms: number };

/** How much it does before it lets hosts, sockets and signals have a turn. */
const TURNS_A_SLICE = 200;

/** Takes a run through its phases. Every runtime uses it, with its own clock and particles. */
export class Coordinator implements ParticlesListener {
  readonly execution: Execution;
  readonly particles: Particles;
  readonly clock: Clock;
  readonly links: Links;
  readonly daemon: Daemon;
  readonly faultRandom: Random;
  readonly live: boolean;
  readonly log: Log;
  /** Settles when the run is over. */
  readonly ended: Promise<void>;
  /** Whether it has come to an outcome with no scripted fault left. A live run goes on after that. */
  hasConcluded = false;

  private readonly schedule: Schedule;
  /** Null if the algorithm is silent. */
  private readonly observation: Observation | null;
  private phase: Phase = { name: 'starting' };
  private startMs: number | null = null;
  /** The execution's epoch and upsets when the phase was last found to hold. */
  private readonly seen = { epoch: -1, upsets: 0 };
  /** The shortest duration that has been asked for so far. */
  private shortestMs = Infinity;
  private awake = false;
  private settle!: { resolve: () => void; reject: (error: unknown) => void };

  constructor(
    readonly settings: Settings,
    private readonly surroundings: Surroundings,
  ) {
    const { swarm, topology, clock, live, log } = surroundings;
    const { seed, blind, network } = settings;
    [this.clock, this.live, this.log] = [clock, live, log];
    this.faultRandom = new Random(seed, 'faults');
    const sinceStartMs = (): number => (this.startMs === null ? 0 : clock.now() - this.startMs);
    this.execution = new Execution(swarm, sinceStartMs, blind, topology);
    this.execution.onChange = this.changed;
    this.particles = surroundings.makeParticles(this.execution, this);
    this.links = new Links(network, this.execution, this.particles);
    this.schedule = new Schedule(this);
    this.daemon = makeDaemon(settings.daemon, this, new Random(seed, 'daemon'));
    this.observation = swarm.program.silent ? null : new Observation(this, this.schedule, surroundings.served);
    this.ended = new Promise((resolve, reject) => (this.settle = { resolve, reject }));
  }

  /** Whether the run's clock has started. */
  get started(): boolean {
    return this.startMs !== null;
  }

  get over(): boolean {
    return this.phase.name === 'over';
  }

  start(): void {
    this.links.apply();
    this.noteDurations();
    this.particles.start();
  }

  /** After a change of the wait or of a delay. */
  noteDurations(): void {
    this.shortestMs = Math.min(this.shortestMs, this.links.shortestMs(this.daemon.wait));
  }

  /** Ends the run for a limit or a signal. A verdict that stands, with no fault left to come, is kept. */
  stop(cause: Stop): void {
    if (this.over) return;
    if (!this.standing || this.schedule.next) this.becomeResting(stopped(this.execution, cause, this.started));
    this.becomeOver();
  }

  readonly fail = (error: unknown): void => {
    this.settle.reject(error);
    this.becomeOver();
  };

  /** Carries out a command, and says what it did. */
  command(command: Command): string {
    if (this.over && command.verb !== 'status') throw new InputError('the run is over');
    try {
      return carryOut(command, this);
    } catch (error) {
      if (error instanceof AlgorithmError) this.fail(error);
      throw error;
    }
  }

  status(mostRecoveries = Infinity): Status {
    const { execution, particles, standing, settings, links, started } = this;
    const { outcome, leader, explanation } = standing?.verdict ?? {
      outcome: started ? 'running' : 'starting',
      leader: null,
      explanation: started
        ? progress(execution, this.daemon.held, settings.observe)
        : 'Waiting for the particles to start.',
    };
    return resultOf(execution, {
      outcome,
      leader,
      seed: settings.seed,
      runtime: settings.runtime,
      hosts: particles.hostCount,
      askedDelayMs: links.swarm.delay.meanMs,
      shortestMs: this.shortestMs,
      mostRecoveries,
      dilation: this.clock.dilation,
      elapsedMs: standing?.ms ?? execution.now(),
      explanation: [explanation, this.observation?.caveat ?? [], particles.trouble ?? []].flat().join(' '),
    });
  }

  activate(slot: number, joint: boolean, draw?: number): void {
    const ticket = this.execution.newTicket();
    this.execution.begin(slot, ticket, joint);
    this.particles.activate(slot, ticket, joint, draw);
  }

  answered(slot: number): void {
    this.daemon.answered?.(slot);
    this.wake();
  }

  abandoned(slot: number): void {
    (this.phase.name === 'confirming' ? this.phase.confirmation : this.daemon).abandoned?.(slot);
  }

  readonly wake = (): void => {
    if (this.awake) return;
    this.awake = true;
    this.clock.defer(() => {
      let turns = 0;
      try {
        while (this.turn() && ++turns < TURNS_A_SLICE);
      } catch (error) {
        this.fail(error);
      }
      this.awake = false;
      if (turns === TURNS_A_SLICE) this.wake();
    });
  };

  private readonly changed = (): void => {
    if (isOutOfMoves(this.execution, this.settings.maxMoves)) this.stop('moves');
    this.wake();
  };

  /** Whether something has happened since the last turn that voids a verdict or its confirmation. */
  private get disturbed(): boolean {
    return this.seen.epoch !== this.execution.epoch || this.seen.upsets !== this.execution.upsets;
  }

  private get standing(): { verdict: Verdict; ms: number } | null {
    const { phase } = this;
    return phase.name === 'over' || (phase.name === 'resting' && !this.disturbed) ? phase : null;
  }

  /** Does the most urgent thing, and says whether there may be more to do at once. */
  private turn(): boolean {
    if (this.over) return false;
    if (!this.started && !this.stepStarting()) return false;
    if (this.disturbed) this.becomeRunning();
    if (this.particles.writing) return this.daemon.pause();
    this.execution.refresh();
    if (this.schedule.fireDue(this.startMs!)) return true;
    const { phase } = this;
    this.observation?.setPace(phase.name === 'resting');
    if (phase.name === 'confirming') return this.stepConfirming(phase.confirmation);
    return phase.name === 'resting' ? this.stepResting(phase) : this.stepRunning();
  }

  /** Says whether the clock has started. */
  private stepStarting(): boolean {
    const { warmUp } = this.surroundings;
    if (this.phase.name === 'warming' || this.particles.starting || this.particles.writing) return false;
    if (!warmUp) return this.startClock();
    this.phase = { name: 'warming' };
    warmUp().then(() => this.over || (this.startClock() && this.wake()), this.fail);
    return false;
  }

  private startClock(): true {
    this.startMs = this.clock.now();
    this.phase = { name: 'running' };
    this.schedule.skipCarriedOut();
    return true;
  }

  private stepRunning(): boolean {
    const { execution, particles, daemon, schedule, live } = this;
    if (daemon.carryOn?.()) return true;
    if (daemon.hasQueuedSteps) return daemon.takeQueuedStep();
    // A daemon that has repeated a state goes on for as long as something is coming that may break the cycle.
    const { cycle } = daemon;
    const observed = this.observation?.isOver(this.startMs!) ?? false;
    const circling =
      cycle !== null && (cycle.moves === 0 || !(particles.mending || schedule.isExpecting(this.startMs!)));
    if (execution.activity.activable > 0 && !daemon.held && !circling && !observed) return daemon.start();
    daemon.pause();
    if (execution.activity.inFlight.size > 0) return false;

    const mending = particles.mending || schedule.vacateMs < Infinity;
    const next = atRest(execution, { mending, circling, observed, faultsLeft: schedule.next !== null, live });
    if (next === 'wait') return false;
    if (next === 'fault') return schedule.fireAtRest(this.startMs!);
    if (next === 'confirm') this.phase = { name: 'confirming', confirmation: new Confirmation(this) };
    else this.becomeResting(next);
    return true;
  }

  private stepConfirming(confirmation: Confirmation): boolean {
    if (!confirmation.done) return confirmation.carryOn();
    this.becomeResting(settled(this.execution, this.daemon.cycle?.starving));
    return true;
  }

  /** A swarm that has stabilised goes on moving, for as long as a user or a fault that is not due at once may come. */
  private stepResting(phase: { verdict: Verdict; ms: number }): boolean {
    const { execution, schedule, daemon } = this;
    this.hasConcluded ||= !schedule.next;
    if (!schedule.next && !this.live) this.becomeOver();
    else if (phase.verdict.outcome === 'stabilised' && schedule.next?.when.kind !== 'stable') {
      if (execution.lastMoveMs > phase.ms) phase.ms = execution.lastMoveMs;
      if (daemon.carryOn?.()) return true;
      if (execution.activity.activable > 0 && !daemon.held && daemon.cycle?.moves !== 0) return daemon.start();
    }
    return schedule.next !== null && schedule.fireAtRest(this.startMs!);
  }

  /** Calls off the activations that can no longer finish, and those of a confirmation that is void. */
  private becomeRunning(): void {
    const { execution, particles, seen } = this;
    const { activity } = execution;
    const confirming = this.phase.name === 'confirming';
    const obstructed = seen.epoch !== execution.epoch && activity.obstructed;
    if (this.phase.name !== 'running') this.phase = { name: 'running' };
    seen.epoch = execution.epoch;
    seen.upsets = execution.upsets;
    if (!confirming && !obstructed) return;
    for (const slot of activity.inFlight.list()) if (confirming || !activity.isAvailable(slot)) particles.cancel(slot);
  }

  private becomeResting(verdict: Verdict): void {
    const { execution } = this;
    const ms = execution.now();
    this.phase = { name: 'resting', verdict, ms };
    Object.assign(this.seen, { epoch: execution.epoch, upsets: execution.upsets });
    this.log.info({ outcome: verdict.outcome, leader: verdict.leader, moves: execution.counts.moves }, 'verdict');
    execution.verdict(verdict, ms);
  }

  private becomeOver(): void {
    const { execution, phase } = this;
    const last =
      'verdict' in phase ? phase : { verdict: stopped(execution, 'signal', this.started), ms: execution.now() };
    this.phase = { ...last, name: 'over' };
    this.particles.stop();
    this.settle.resolve();
  }
}
