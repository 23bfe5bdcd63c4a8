import { describe, expect, it } from 'vitest';
import { runScenario } from '../../src/index.js';
import { directionTo } from '../../src/graph/grid/cell.js';
import { example } from '../algorithms/support.js';
import { range, simulate } from '../support/simulate.js';

const DELAYS = ['0', '5ms', 'uniform:1ms..9ms', 'exp:5ms', 'normal:5ms:1ms', 'pareto:5ms:1.5'];
const moves = ({ of }) => of('activation').flatMap(({ at, wrote, moved }) => (moved ? [`${at} ${wrote}`] : []));

/** The sets of particles that began together. */
function stepsOf(events) {
  const steps = [];
  let inFlight = 0;
  for (const { type, at } of events) {
    if (type === 'begin' && inFlight++ === 0) steps.push([]);
    if (type === 'begin') steps.at(-1).push(at);
    if (type === 'activation' || type === 'abandon') inFlight--;
  }
  return steps.slice(0, -1); // The last is the verdict's.
}

describe('stale reads', () => {
  it.each(['central', 'locally-central', 'distributed'])('never happen under %s', async (daemon) => {
    for (const [seed, delay] of DELAYS.entries()) {
      const { result } = await simulate({ daemon, delay, seed, loss: 0.1, duplicate: 0.2 });
      expect(result).toMatchObject({ outcome: 'elected', staleReads: 0, relapses: 0 });
    }
  });

  it('happen under async with delay, and not without', async () => {
    expect((await simulate({ delay: '5ms' })).result.staleReads).toBeGreaterThan(0);
    expect((await simulate({})).result.staleReads).toBe(0);
  });
});

describe('a step', () => {
  it('is one particle under central, and no two neighbours under locally-central', async () => {
    expect(stepsOf((await simulate({ daemon: 'central' })).events).every((step) => step.length === 1)).toBe(true);
    const steps = stepsOf((await simulate({ daemon: 'locally-central' })).events);
    expect(steps.some((step) => step.length > 2)).toBe(true);
    expect(steps.some((step) => step.some((a) => step.some((b) => directionTo(a, b) >= 0)))).toBe(false);
  });

  it('takes each particle with the given probability under distributed', async () => {
    const { events } = await simulate({ daemon: 'distributed:0.2', shape: 'hexagon:12', maxMoves: 300 });
    expect(Math.abs(stepsOf(events)[0].length - 0.2 * 469)).toBeLessThan(4 * Math.sqrt(469 * 0.2 * 0.8));
  });

  it('goes round the swarm in order under round-robin, and with blind passes no one over', async () => {
    const { events } = await simulate({ daemon: 'round-robin', shape: 'line:4', blind: true });
    expect(
      stepsOf(events)
        .slice(0, 5)
        .flat()
        .map(([q]) => q),
    ).toEqual([0, 1, 2, 3, 0]);
  });

  it('follows a script, whose cells on one line go together', async () => {
    const { events } = await simulate({ daemon: { script: ['3,0', '0,0 1,0', '2,0'] }, shape: 'line:4', blind: true });
    expect(
      stepsOf(events)
        .slice(0, 3)
        .map((step) => step.join(' ')),
    ).toEqual(['3,0', '0,0 1,0', '2,0']);
  });

  it('is spent on particles that cannot move only under blind', async () => {
    const idle = async (blind) => {
      const { result } = await simulate({ daemon: 'central', blind });
      return result.activations - result.moves - result.size;
    };
    expect(await idle(false)).toBe(0);
    expect(await idle(true)).toBeGreaterThan(0);
  });

  it.each([
    { shape: 'hexagon:4' },
    { shape: 'line:3', daemon: 'distributed:0.2' },
    { shape: 'line:4', daemon: 'locally-central' },
    { shape: 'hexagon:7', algorithm: 'erosion' },
    { shape: 'hexagon:2', fault: ['move 9: kill random:2', 'move 20: restart down', 'stable: corrupt all'] },
    { shape: 'cycle:9', algorithm: example('dijkstra'), fault: ['move 9: freeze 3', 'stable: restart down'] },
    { shape: 'mesh:4x4', algorithm: example('random-colouring'), fault: ['move 1: restart all'] },
  ])('counts under atomic and blind the same as when each activation is made for an observer: %j', async (some) => {
    for (const seed of range(5)) {
      const options = { runtime: 'atomic', blind: true, seed, ...some };
      const { result, configuration } = await simulate(options);
      expect(await runScenario(options)).toEqual({ result, configuration });
    }
  });
});

describe.each(['virtual', 'atomic'])('the synchronous daemon from no links, under %s', (runtime) => {
  const options = { runtime, daemon: 'synchronous', init: 'blank' };

  it.each(['line:2', 'hexagon:1'])('never settles on %s, and says why that is no contradiction', async (shape) => {
    const { result } = await simulate({ ...options, shape });
    expect(result).toMatchObject({ outcome: 'livelock', leader: null, staleReads: 0 });
    expect(result.explanation).toMatch(/does not contradict the theorem.*Gouda-fair/);
  });

  it('elects the middle of line:3 in one round', async () => {
    const { result } = await simulate({ ...options, shape: 'line:3' });
    expect(result).toMatchObject({ outcome: 'elected', leader: [1, 0], moves: 2, rounds: 1 });
  });
});

describe('a livelock', () => {
  const stuck = { daemon: 'synchronous', init: 'blank', shape: 'line:2' };

  it('is found whatever the network does', async () => {
    expect((await simulate({ ...stuck, delay: 'exp:5ms', loss: 0.6 })).result.outcome).toBe('livelock');
  });

  it('lets faults that are still to come fire first', async () => {
    const { result } = await simulate({ ...stuck, fault: ['move 100: status', '+1s: step 0,0', '+0: resume'] });
    expect(result.moves).toBeGreaterThan(100);
    expect(result.outcome).toBe('elected');
  });

  it('keeps moving until a timed fault comes, and does not stop virtual time', async () => {
    expect((await simulate({ ...stuck, fault: ['1s: status'] })).result.moves).toBeGreaterThanOrEqual(1998);
    expect((await simulate({ ...stuck, wait: '0', timeout: '1ms', fault: ['1s: status'] })).result.outcome).toBe(
      'timeout',
    );
  });

  it('does not wait for ever for a leader to aim at', async () => {
    await expect(simulate({ ...stuck, fault: ['move 5: kill leader'] })).rejects.toThrow('there is no leader');
  });

  it('is also a script that never names a particle that can move', async () => {
    expect((await simulate({ shape: 'line:4', daemon: { script: ['0,0'] } })).result.outcome).toBe('livelock');
  });
});

describe('atomic and virtual', () => {
  it.each(['central', 'locally-central', 'distributed', 'synchronous', 'round-robin'])(
    'agree move for move under %s',
    async (daemon) => {
      for (const seed of range(6)) {
        const fault = ['stable: corrupt random:4', 'stable: kill random', 'stable: restart down', 'stable: remove 0,0'];
        const options = { daemon, seed, shape: 'random:25', fault };
        const atomic = await simulate({ ...options, runtime: 'atomic' });
        const virtual = await simulate({ ...options, hosts: 1, delay: 'exp:3ms', loss: 0.1 });
        expect(moves(atomic).length).toBeGreaterThan(25);
        expect(moves(virtual)).toEqual(moves(atomic));
        expect((await runScenario({ ...options, runtime: 'atomic' })).result).toEqual(atomic.result);
        const { outcome, leader, rounds, linkMoves } = atomic.result;
        expect(virtual.result).toMatchObject({ outcome, leader, rounds, linkMoves });
      }
    },
  );
});

describe('a round', () => {
  it.each([{ daemon: 'central' }, { delay: 'exp:5ms' }, { blind: true }])(
    'ends once all who were activable at its start have been activated or stopped being so: %o',
    async (options) => {
      let owed = null;
      let rounds = 0;
      const { result } = await simulate({ ...options, shape: 'hexagon:6' }, (event, { coordinator: { execution } }) => {
        const activable = () => execution.swarm.slots().filter((slot) => execution.swarm.isActivable(slot));
        if (event.type === 'begin') owed ??= activable();
        if (event.type !== 'activation') return;
        const before = owed.length;
        owed = owed.filter((slot) => slot !== execution.swarm.slotAt(event.at) && execution.swarm.isActivable(slot));
        if (owed.length > 0) return;
        if (before > 0) rounds++;
        owed = activable();
      });
      expect(rounds).toBeGreaterThan(2);
      expect(result.rounds).toBe(rounds);
    },
  );
});

describe('the async daemon', () => {
  it('waits the mean time asked for', async () => {
    const runs = await Promise.all(range(400).map((seed) => simulate({ shape: 'line:1', wait: '50ms', seed })));
    const mean = runs.reduce((sum, { result }) => sum + result.elapsedMs, 0) / runs.length;
    expect(Math.abs(mean - 50)).toBeLessThan((4 * 50) / Math.sqrt(400));
  });

  it('escapes under auto the lock-step that a short fixed wait keeps up', async () => {
    const options = { shape: 'hexagon:3', init: 'links', delay: '10ms', maxMoves: 3000 };
    expect((await simulate({ ...options, wait: '100us' })).result.outcome).toBe('timeout');
    expect((await simulate(options)).result.outcome).toBe('elected');
  });
});

it('the timers that are kept stay in proportion to the swarm, however many activations there are', async () => {
  let most = 0;
  const { result } = await simulate({ shape: 'line:150', blind: true, wait: '0' }, (_, { coordinator }) => {
    most = Math.max(most, coordinator.clock.timerCount);
  });
  expect(result.activations).toBeGreaterThan(3000);
  expect(most).toBeLessThan(4 * 150);
});
