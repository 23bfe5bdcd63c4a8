import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runScenario } from '../../src/index.js';
import { chaosOptions } from '../support/chaos.js';
import { range, simulate } from '../support/simulate.js';

const COUNTS = [
  'outcome',
  'leader',
  'activations',
  'moves',
  'linkMoves',
  'rounds',
  'messages',
  'staleReads',
  'abandoned',
  'relapses',
];
const countsOf = (result) => Object.fromEntries(COUNTS.map((key) => [key, result[key]]));
const run = async (options) => (await runScenario({ runtime: 'virtual', seed: 1, ...options })).result;

/** Scenarios with a delay above 0 at all times, and with loss, faults and every option that takes a duration. */
const scenarios = fc
  .record({
    seed: fc.integer({ min: 1, max: 1e6 }),
    wait: fc.constantFrom('auto', 'auto', '0', '20ms'),
    retryAfter: fc.constantFrom('auto', 'auto', '15ms'),
    vacateAfter: fc.constantFrom('never', 'never', '33ms'),
  })
  .map(({ seed, ...rest }) => {
    const options = { ...chaosOptions(seed), ...rest, maxMoves: 300, timeout: '60000ms', anyShape: true };
    const fault = options.fault.map((text) => text.replace(/delay 0\b/, 'delay 1ms'));
    // A vacated cell could be the target of a later fault.
    const safe = rest.vacateAfter === 'never' ? fault : ['move 3: kill random'];
    return { ...options, delay: options.delay === '0' ? '3ms' : options.delay, fault: safe };
  });

const scaled = (options, factor) =>
  JSON.parse(JSON.stringify(options).replace(/(\d+)ms/g, (_, ms) => `${(ms * factor).toFixed(12)}ms`));

describe('no hidden constant', () => {
  it.each([1 / 1024, 1024])('durations scaled by %d scale the times and leave the counts', async (factor) => {
    const met = { loss: 0, faults: 0, steps: 0 };
    const property = fc.asyncProperty(scenarios, async (options) => {
      const [plain, other] = [await run(options), await run(scaled(options, factor))];
      expect(countsOf(other)).toEqual(countsOf(plain));
      // Each time is reported to the microsecond.
      for (const key of ['elapsedMs', 'stableMs', 'meanDelayMs']) {
        expect(Math.abs(other[key] - factor * plain[key]), key).toBeLessThanOrEqual(0.000501 * (1 + factor));
      }
      met.loss += options.loss > 0;
      met.faults += plain.recoveries.length > 2;
      met.steps += options.daemon !== 'async';
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
    expect(Math.min(...Object.values(met))).toBeGreaterThan(5);
  });

  it('a vanishing loss gives what no loss gives', async () => {
    const property = fc.asyncProperty(scenarios, async (drawn) => {
      // Another loss shares the random stream, so beside one only the distribution is the same.
      const options = { ...drawn, fault: drawn.fault.filter((text) => !text.includes('loss 0.')) };
      expect(await run({ ...options, loss: 1e-12 })).toEqual(await run({ ...options, loss: 0 }));
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
    const heavy = { shape: 'hexagon:3', init: 'links', wait: '10ms', delay: 'pareto:5ms:1.2' };
    expect(await run({ ...heavy, loss: 1e-9 })).toEqual(await run(heavy));
  });

  it('wait auto has no floor above a real delay', async () => {
    const at = async (delay) => countsOf(await run({ shape: 'hexagon:3', init: 'links', delay }));
    expect(await at('10us')).toEqual(await at('10ms'));
  });
});

describe('a read is sent again', () => {
  const retries = async (options) => {
    const { of } = await simulate({ shape: 'line:2', loss: 0.5, fault: ['stable: corrupt all'], ...options });
    return of('activation').flatMap(({ reads }) => reads.flatMap((read) => read?.askedMs || []));
  };

  it.each([
    [{ delay: '3ms' }, 24],
    [{ delay: '3ms', retryAfter: '7ms' }, 7],
    [{}, 5],
  ])('with %o, every %d ms', async (options, periodMs) => {
    const times = await retries(options);
    expect(Math.min(...times)).toBe(periodMs);
    expect(times.filter((ms) => ms % periodMs !== 0)).toEqual([]);
  });

  it.each([0.95, 0.98])('until it is answered, so that a loss of %d elects', async (loss) => {
    expect(await run({ shape: loss > 0.95 ? 'line:3' : 'hexagon:1', loss })).toMatchObject({
      outcome: 'elected',
      abandoned: 0,
    });
  });

  it('not after no time', async () => {
    await expect(run({ retryAfter: '0' })).rejects.toThrow('retryAfter: it must be above 0');
  });
});

describe('wait auto', () => {
  it.each([
    [['3ms: delay 60s', '1s: delay 1ms']],
    [['3ms: delay 60s 0,0 1,0', '1s: delay 1ms 0,0 1,0']],
    [['3ms: loss 0.99', '1s: loss 0']],
  ])('is over the spike %j at once', async (fault) => {
    for (const seed of range(5)) {
      const result = await run({ shape: 'hexagon:1', delay: '1ms', seed, fault });
      expect(result.outcome).toBe('elected');
      expect(result.elapsedMs).toBeLessThan(1200);
    }
  });
});

describe('heal', () => {
  const network = async (...commands) => {
    const { run } = await simulate({ shape: 'line:3', loss: 0.3, fault: commands.map((command) => `0: ${command}`) });
    return run.coordinator.links.state();
  };
  const link = (loss) => ({ from: [0, 0], to: [1, 0], delay: '0', loss });

  it('brings back the loss that an outage replaced, for the swarm and for single links', async () => {
    expect(await network('loss 1')).toMatchObject({ loss: 1, links: [] });
    expect(await network('loss 1', 'heal')).toMatchObject({ loss: 0.3, links: [] });
    expect(await network('loss 0.1 0,0 1,0', 'loss 1')).toMatchObject({ loss: 1, links: [link(1)] });
    expect(await network('loss 0.1 0,0 1,0', 'loss 1', 'heal')).toMatchObject({ loss: 0.3, links: [link(0.1)] });
    expect(await network('loss 0.1 0,0 1,0', 'loss 1 0,0 1,0', 'heal')).toMatchObject({ links: [link(0.1)] });
    expect(await network('loss 1', 'loss 0.2', 'heal')).toMatchObject({ loss: 0.2 });
  });

  it('on an unharmed swarm has a stableMs of 0, though the verdict takes time', async () => {
    const [recovery] = (await run({ delay: '5ms', fault: ['stable: heal'] })).recoveries;
    expect(recovery).toMatchObject({ moves: 0, stableMs: 0, elapsedMs: 10 });
  });
});

describe('a result', () => {
  it('has the time of the last move, for the run and for each fault', async () => {
    const { result, of } = await simulate({ delay: 'exp:5ms', fault: ['stable: corrupt all'] });
    expect(result.stableMs).toBe(of('activation').findLast(({ moved }) => moved).t);
    expect(result.stableMs).toBeLessThan(result.elapsedMs);
    expect(result.recoveries[0].stableMs).toBeCloseTo(result.stableMs - of('fault')[0].t, 3);
  });

  it('is faithful under virtual if any duration was asked for, and is never dilated there', async () => {
    expect(await run({ delay: 'pareto:1ms:1.2', dilate: 50 })).toMatchObject({ faithful: true, dilation: 1 });
    expect(await run({ fault: ['0: delay 1ms 0,0 1,0'] })).toMatchObject({ faithful: true });
    expect(await run({ wait: '1us' })).toMatchObject({ faithful: true });
    expect(await run({ daemon: 'synchronous', wait: '1s', fault: ['500ms: pace 1us'] })).toMatchObject({
      faithful: true,
    });
    expect(await run({ wait: '0' })).toMatchObject({ faithful: null });
    expect(await run({})).toMatchObject({ faithful: null });
    expect(await run({ runtime: 'atomic' })).toMatchObject({ faithful: null, dilation: 1, stableMs: 0 });
  });
});
