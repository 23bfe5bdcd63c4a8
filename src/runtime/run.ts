import { Coordinator } from '../coordinator/coordinator.js';
import type { Observer } from '../swarm/events.js';
import type { Result } from '../swarm/result.js';
import { initialSwarm } from '../swarm/start.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Engine, Setup } from './engine.js';

/** How many new cells a live run has room for, beyond those that its faults add. */
const LIVE_SPARE_CELLS = 1000;

// Each is loaded only when it is used, since xstate and ws take longer to load than a small atomic run does to end.
const ENGINES = {
  processes: async () => (await import('./process-engine.js')).processEngine,
  virtual: async () => (await import('./virtual-engine.js')).virtualEngine,
  atomic: async () => (await import('./atomic-engine.js')).atomicEngine,
};

/** One run of a scenario: open it, attach observers, then `finish` it. */
export class Run {
  readonly coordinator: Coordinator;
  private cancelTimeout = (): void => {};

  private constructor(
    readonly scenario: Scenario,
    setup: Setup,
    private readonly engine: Engine,
  ) {
    const { program, configuration, topology, init, seed, faults, dilate } = scenario;
    const { clock, warmUp } = engine;
    program.forget?.();
    const live = setup.server !== undefined || setup.drive !== undefined;
    const spare = faults.filter(({ command }) => command.verb === 'add').length + (live ? LIVE_SPARE_CELLS : 0);
    this.coordinator = new Coordinator(scenario, {
      swarm: initialSwarm(program, configuration, init, seed, spare),
      topology,
      live,
      served: setup.server !== undefined,
      log: setup.log,
      clock,
      makeParticles: (execution, listener) => engine.makeParticles(execution, listener),
      // Starting processes is no part of a slowed swarm's time.
      warmUp: warmUp && (() => warmUp().then(() => void (dilate !== 1 && this.setTimeout()))),
    });
  }

  static async open(scenario: Scenario, setup: Setup): Promise<Run> {
    return new Run(scenario, setup, await (await ENGINES[scenario.runtime]())(scenario, setup));
  }

  /** Tells the observer of every particle, and from then on of every event. Call it before `finish`. */
  observe(observer: Observer): void {
    const { execution } = this.coordinator;
    for (const slot of execution.swarm.slots()) observer({ t: 0, ...execution.describe(slot) });
    execution.observers.add(observer);
  }

  interrupt(): void {
    this.coordinator.stop('signal');
  }

  /** Runs until there is an outcome, or if live until interrupted. No process or socket of its own is left. */
  async finish(): Promise<Result> {
    const { coordinator, engine, scenario } = this;
    if (scenario.dilate !== 'auto') this.setTimeout();
    try {
      if (!coordinator.over) coordinator.start();
      await engine.drive(coordinator);
      return coordinator.status() as Result;
    } finally {
      this.cancelTimeout();
      coordinator.particles.stop();
      await engine.close();
    }
  }

  /** Counts `--timeout` from now. The atomic runtime has no clock, so there it is wall time. */
  private setTimeout(): void {
    const { coordinator, engine } = this;
    const { timeoutMs, runtime } = this.scenario;
    const timeOut = (): void => void (coordinator.hasConcluded || coordinator.stop('time'));
    this.cancelTimeout();
    if (timeoutMs === Infinity) return;
    if (runtime === 'atomic') this.cancelTimeout = clearTimeout.bind(null, setTimeout(timeOut, timeoutMs));
    else {
      const timer = engine.clock.after(timeoutMs, timeOut);
      this.cancelTimeout = timer.cancel.bind(timer);
    }
  }
}
