/** Each hop that a real machine can be slow at is slowed here, on a virtual clock. */
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SILENT } from '../../src/base/log.js';
import { HostedParticles } from '../../src/coordinator/hosts/hosted-particles.js';
import { loadScenario } from '../../src/formats/load.js';
import { Host } from '../../src/host/host.js';
import { Router } from '../../src/host/router.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { Alarm } from '../../src/transport/clock.js';

function spy(prototype, name, wrap) {
  const real = prototype[name];
  const mock = vi.spyOn(prototype, name).mockImplementation(function (...args) {
    return wrap(this, (...others) => real.apply(this, others), ...args);
  });
  onTestFinished(() => mock.mockRestore());
}

const HOPS = {
  order: (ms) => spy(Host.prototype, 'obey', (host, obey, order) => host.router.clock.after(ms, () => obey(order))),
  read: (ms) => spy(Router.prototype, 'serve', ({ clock }, serve, ...args) => clock.after(ms, () => serve(...args))),
  report: (ms) =>
    spy(HostedParticles.prototype, 'heard', ({ options }, hear, ...args) =>
      options.clock.after(ms, () => hear(...args)),
    ),
};

async function run(options, prepare = () => {}) {
  const scenario = loadScenario(givenByObject({ runtime: 'virtual', shape: 'line:4', seed: 1, ...options }));
  const swarm = await Run.open(scenario, { log: SILENT });
  prepare(swarm.coordinator);
  const { faithful, activations } = await swarm.finish();
  return { faithful, overheadMs: swarm.coordinator.execution.overheadMs / activations };
}

describe('the overhead of an activation', () => {
  it.each(Object.keys(HOPS))('includes the time that the %s takes, and no delay that was drawn', async (hop) => {
    HOPS[hop](0.5);
    expect(await run({ delay: 'exp:6ms', daemon: 'central' })).toEqual({
      faithful: true,
      overheadMs: expect.closeTo(0.5),
    });
    expect(await run({ delay: 'exp:6ms', wait: '4ms' })).toEqual({ faithful: false, overheadMs: expect.closeTo(0.5) });
  });

  it('is set beside the unit of time where only one link is delayed, unless the wait is fixed', async () => {
    HOPS.read(0.5);
    const fault = ['0: delay 50ms 0,0 1,0'];
    expect([(await run({ fault })).faithful, (await run({ fault, wait: '6ms' })).faithful]).toEqual([false, true]);
  });

  it.each(['async', 'central'])("includes the lateness of the %s daemon's timer", async (daemon) => {
    spy(Alarm.prototype, 'set', (_, set, dueMs) => set(dueMs + 1));
    expect((await run({ wait: '1ms', daemon })).faithful).toBe(false);
  });

  it.each(['async', 'distributed:0.9'])(
    'includes the time for which %s is held back by the limit on activations in flight',
    async (daemon) => {
      const options = { shape: 'hexagon:2', delay: 'exp:1ms', wait: '1ms', daemon };
      expect(await run(options)).toEqual({ faithful: true, overheadMs: expect.closeTo(0) });
      expect((await run(options, ({ particles }) => (particles.window = 2))).faithful).toBe(false);
    },
  );
});
