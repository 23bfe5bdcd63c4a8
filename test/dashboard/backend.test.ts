import { describe, expect, it } from 'vitest';
import coinElection from '../../examples/algorithms/coin-election.js';
import herman from '../../examples/algorithms/herman.js';
import { InputError } from '../../src/base/errors.js';
import { SILENT } from '../../src/base/log.js';
import { Random } from '../../src/base/random.js';
import { parseCommand } from '../../src/coordinator/commands/commands.js';
import { loadScenario } from '../../src/formats/load.js';
import { parseScenario } from '../../src/formats/scenario-file.js';
import { CELLS } from '../../src/graph/grid/naming.js';
import { isViewOutdated } from '../../src/program/views.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { range } from '../support/simulate.js';
import { bench, DIJKSTRA, HOSTILE } from './support.js';

function endOf(coordinator) {
  const { outcome, leader } = coordinator.status();
  const { swarm, lifecycle } = coordinator.execution;
  const particles = swarm.slots().map((slot) => {
    const variables = swarm.program.layout.read(swarm.registers, slot * swarm.words, swarm.orientations[slot]);
    return [swarm.name(slot), swarm.orientations[slot], lifecycle.isUp(slot), variables];
  });
  return { outcome: outcome === 'running' ? 'blocked' : outcome, leader, particles };
}

async function rerun(text, options = {}) {
  const run = await Run.open(loadScenario({ ...parseScenario(text, 'a.yaml'), ...givenByObject(options) }), {
    log: SILENT,
  });
  await run.finish();
  return endOf(run.coordinator);
}

const HELD = { init: 'blank', fault: ['0: hold'] };

describe('the reason for a move', () => {
  it.each([
    ['hexagon:1', [], 'It would take E, NE, NW, W, SW and SE, which breaks R2, so it takes none.'],
    [
      'hexagon:1',
      ['1,0 out=W', '-1,1 out=SE', '0,-1 out=NE', '1,-1 out=NW'],
      'It would take NE and W, which breaks R3,',
    ],
    ['triangle:2', ['0,0 out=E', '1,0 out=NW', '0,1 out=SW'], 'It would take E, which breaks R4, so it takes none.'],
    ['triangle:2', [], 'It takes E and NE, which no neighbour has taken.'],
    ['line:2', ['0,0 out=E'], 'It keeps E,'],
    ['line:2', ['1,0 out=W'], 'No edge is left free'],
  ])('on %s after %j is: %s', async (shape, sets, reason) => {
    const { backend, send } = await bench({ ...HELD, shape });
    send(...sets.map((words) => `set ${words}`));
    const before = backend.particle([0, 0]);
    expect(before.reason).toContain(reason);
    send('step 0,0');
    const after = backend.particle([0, 0]);
    expect([after.values, after.register !== before.register]).toEqual([before.next, before.activable]);
  });

  it('says when corrupt views hide a triangle, and is absent next to a particle that is down', async () => {
    const { backend, send } = await bench({ shape: 'triangle:2', fault: ['0: hold'] });
    send('set 0,0 out=E', 'set 1,0 out=NW', 'set 0,1 out=SW');
    expect(backend.particle([0, 0]).reason).toMatch(/^It keeps E.*corrupt views hide a triangle/);
    send('kill 1,0');
    expect(backend.particle([0, 0])).toMatchObject({ activable: false, next: null, reason: null });
  });
});

describe('the outcomes of a particle', () => {
  const variables = { x: Array.from({ length: 20 }, (_, x) => x) };
  const detailOf = async (step) =>
    (
      await bench({ ...HELD, shape: 'line:2', algorithm: { name: 'die', variables, step, check() {} } })
    ).backend.particle([0, 0]);

  it('are merged where they are equal, the likeliest first', async () => {
    expect(await detailOf(() => [{ x: 3 }, undefined, { x: 0 }, { x: 0 }])).toMatchObject({
      next: { x: 3 },
      outcomes: [
        { values: { x: 0 }, chance: 0.75, moves: false },
        { values: { x: 3 }, chance: 0.25, moves: true },
      ],
      outcomesOmitted: 0,
    });
  });

  it('are cut short if they are many', async () => {
    const { outcomes, outcomesOmitted } = await detailOf(() => Array.from({ length: 20 }, (_, x) => ({ x })));
    expect([outcomes.length, outcomes[11].chance, outcomesOmitted]).toEqual([12, 0.05, 8]);
  });
});

describe('the scenario of a live run', () => {
  it('is just what was done by hand, from where the daemon had got to', async () => {
    const { coordinator, backend, send, pass } = await bench({ shape: 'line:3' });
    pass(1000);
    const { leader } = coordinator.status();
    send('hold', 'kill leader', 'restart down', 'set 1,0 out=E,W', 'step 1,0', 'resume');
    const text = backend.scenarioRecorder.scenario();
    expect(parseScenario(text, 'a.yaml').fault.value.slice(0, 5)).toEqual([
      'move 0: hold',
      `move 0: kill ${leader}`,
      'move 0: restart down',
      '+1ms: set 1,0 out=E,W',
      '+1ms: step 1,0',
    ]);
    expect(await rerun(text)).toEqual(endOf(coordinator));
  });

  const COMMANDS = [
    'step',
    'step',
    'step 0,0',
    'hold',
    'resume',
    'resume',
    'corrupt random:2',
    'corrupt all',
    'kill random',
  ]
    .concat([
      'kill leader',
      'restart down',
      'restart down',
      'freeze 1,0',
      'thaw down',
      'add 2,0',
      'add 2,-1',
      'remove random',
    ])
    .concat(['cut 0,0 1,0', 'heal', 'delay 20ms 0,0 0,1', 'loss 0.3']);

  it.each([
    { delay: 'exp:2ms', wait: '2ms' },
    { daemon: 'distributed', init: 'links', vacateAfter: '700ms' },
    { algorithm: 'erosion', daemon: 'synchronous' },
    { algorithm: HOSTILE, delay: '1ms' },
  ])('ends as the run stands, whatever was done (%#)', async (options) => {
    const outcomes = new Set();
    for (const seed of range(6)) {
      const { coordinator, backend, send, pass } = await bench({ ...options, shape: 'hexagon:1', seed });
      const random = new Random(seed, 'hands');
      const hands = range(12).map(() => COMMANDS[random.below(COMMANDS.length)]);
      for (const text of [...hands, ...(seed % 2 ? ['heal', 'restart down', 'resume'] : []), 'hold']) {
        try {
          coordinator.command(parseCommand(text, CELLS));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
        pass([0, 3, 400][text === 'resume' && seed % 2 ? 2 : random.below(3)]);
      }
      send('hold', 'hold', 'hold', 'hold');
      const text = backend.scenarioRecorder.scenario();
      const [real, again] = [endOf(coordinator), await rerun(text, { algorithm: options.algorithm })];
      // No command writes a view, so a step may have mended one that a stale read has left corrupt in the run.
      const { swarm } = coordinator.execution;
      const isCorrupt = swarm.slots().some((slot) => isViewOutdated(swarm.labels[slot], swarm.readsOf(slot)));
      const part = (end) => (swarm.program.layout.hasView && isCorrupt ? end.particles : end);
      expect(part(again), text).toEqual(part(real));
      outcomes.add(real.outcome);
    }
    expect(outcomes.size).toBeGreaterThan(1);
  });

  it.each([
    [{ algorithm: DIJKSTRA, shape: 'cycle:5', param: ['K=7'], root: '3' }, 'stabilised'],
    [{ algorithm: herman, shape: 'cycle:7', daemon: 'synchronous' }, 'blocked'],
    [{ algorithm: coinElection, shape: 'hexagon:1', wait: '1ms' }, 'elected'],
  ])('ends as the run stands with a root, parameters, or coins and views (%#)', async (options, outcome) => {
    const { coordinator, backend, send } = await bench(options);
    send('corrupt all', 'kill random', 'restart down', 'hold', 'step', 'step');
    const real = endOf(coordinator);
    const again = await rerun(backend.scenarioRecorder.scenario(), { algorithm: options.algorithm });
    // A scenario ends on hold. Where it gives coins by `set`, it has then observed no round.
    expect(again).toEqual({ ...real, outcome });
  });

  it('gives a long stretch of the daemon by its result', async () => {
    const { coordinator, backend, send } = await bench({ shape: 'hexagon:6', ...HELD });
    send('corrupt all', 'resume');
    const text = backend.scenarioRecorder.scenario();
    expect(coordinator.status()).toMatchObject({ outcome: 'elected' });
    expect(text.match(/: step/g).length).toBeLessThanOrEqual(2 * coordinator.status().size);
    expect(await rerun(text)).toEqual(endOf(coordinator));
  });
});
