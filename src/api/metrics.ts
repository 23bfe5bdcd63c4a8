import { monitorEventLoopDelay } from 'node:perf_hooks';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { Coordinator } from '../coordinator/coordinator.js';
import { OUTCOMES } from '../swarm/outcome.js';

/** How often the event loop's lag is sampled. Waking more often would be most of what an idle coordinator costs. */
const LAG_SAMPLE_MS = 250;
const DAY_MS = 86_400_000;

/** prom-client's metrics of a process. It gives the whole time between two samples as lag, so those gauges are ours. */
export function collectProcessMetrics(registry: Registry): void {
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: DAY_MS });
  const gapsNs = monitorEventLoopDelay({ resolution: LAG_SAMPLE_MS });
  gapsNs.enable();
  const late = (gapNs: number): number => Math.max(0, gapNs - LAG_SAMPLE_MS * 1e6);
  const statistics = Object.entries({
    min: () => late(gapsNs.min),
    max: () => late(gapsNs.max),
    mean: () => late(gapsNs.mean),
    stddev: () => gapsNs.stddev,
    p50: () => late(gapsNs.percentile(50)),
    p90: () => late(gapsNs.percentile(90)),
    p99: () => late(gapsNs.percentile(99)),
  });
  statistics.forEach(([statistic, valueNs], index) => {
    const name = `nodejs_eventloop_lag_${statistic}_seconds`;
    registry.removeSingleMetric(name);
    new Gauge({
      name,
      help: `The ${statistic} of how late the event loop ran since the last scrape.`,
      registers: [registry],
      collect() {
        this.set(gapsNs.count === 0 ? 0 : valueNs() / 1e9);
        if (index === statistics.length - 1) gapsNs.reset();
      },
    });
  });
}

/** A registry whose figures are read from the coordinator when it is scraped. */
export function metricsOf(coordinator: Coordinator): Registry {
  const { execution, particles } = coordinator;
  const { counts, traffic, activity, swarm } = execution;
  const registry = new Registry();
  const registers = [registry];
  collectProcessMetrics(registry);

  const counter = (name: string, help: string, value: () => number): void => {
    const metric: Counter = new Counter({
      name: `gouda_${name}_total`,
      help,
      registers,
      collect: () => {
        metric.reset();
        metric.inc(value());
      },
    });
  };
  const gauge = (name: string, help: string, value: () => number): void => {
    const metric: Gauge = new Gauge({ name: `gouda_${name}`, help, registers, collect: () => metric.set(value()) });
  };

  counter('activations', 'Activations that reached their write.', () => counts.activations);
  counter('abandoned', 'Activations that ended with no write.', () => counts.abandoned);
  counter('moves', 'Activations that changed the register.', () => counts.moves);
  counter('link_moves', 'Activations that changed the link bits.', () => counts.linkMoves);
  counter('rounds', 'Completed rounds.', () => activity.rounds);
  counter('messages', 'Reads and replies sent between particles.', () => traffic.messages);
  counter('stale_reads', 'Reads whose register changed before the reader wrote.', () => counts.staleReads);
  gauge('particles', 'Particles in the swarm, up or down.', () => swarm.size);
  gauge('particles_down', 'Particles that are down.', () => activity.down);
  gauge('particles_activable', 'Particles that can move.', () => activity.activable);
  gauge('activations_in_flight', 'Activations that have begun and not ended.', () => activity.inFlight.size);
  gauge('timers', "Timers on the coordinator's clock.", () => coordinator.clock.timerCount);
  gauge('hosts', 'Hosts that house particles.', () => particles.hostCount);
  gauge(
    'delay_measured_seconds',
    'Half the mean round trip of a read.',
    () => coordinator.status(0).meanDelayMs / 1000,
  );
  gauge('delay_asked_seconds', 'The mean delay asked for.', () => coordinator.status(0).askedDelayMs / 1000);
  const outcomes: Gauge = new Gauge({
    name: 'gouda_outcome',
    help: '1 for the present outcome, 0 for the others.',
    labelNames: ['outcome'],
    registers,
    collect: () => {
      const present = coordinator.status(0).outcome;
      for (const outcome of ['starting', 'running', ...OUTCOMES])
        outcomes.set({ outcome }, Number(outcome === present));
    },
  });
  return registry;
}
