/** Gouda's actors and messages against the figures of an independent global-view model of Algorithm 1. */
import { describe, expect, test } from 'vitest';
import { runScenario } from '../src/index.js';

/** The runs behind each figure of the model, which is itself a sample. */
const MODEL_RUNS = 1000;
/** Wide enough that some twenty comparisons can all be expected to hold, on other seeds too. */
const STANDARD_ERRORS = 3.5;

async function results(runs, options) {
  const all = [];
  for (let seed = 1; seed <= runs; seed++)
    all.push((await runScenario({ runtime: 'virtual', seed, ...options })).result);
  return all;
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function expectMean(values, expected, deviation, modelRuns = MODEL_RUNS) {
  const error = deviation * Math.sqrt(1 / values.length + 1 / modelRuns);
  expect(Math.abs(mean(values) - expected), `mean ${mean(values)}`).toBeLessThan(STANDARD_ERRORS * error);
}

/** Half a run allows for a count being whole, and the model's shares are rounded to a whole percent. */
function expectShare(count, runs, percent) {
  const share = Math.min(percent, 99.5) / 100;
  const error = Math.sqrt(share * (1 - share) * (1 / runs + 1 / MODEL_RUNS));
  const tolerance = percent === 0 ? 0 : STANDARD_ERRORS * error + 0.5 / runs;
  expect(Math.abs(count / runs - share), `${count} of ${runs}`).toBeLessThanOrEqual(tolerance);
}

describe('under the central daemon', () => {
  test.each([
    ['hexagon:2', 31.72, 4.34, 100],
    ['hexagon:5', 187.7, 9.8, 20],
  ])('random links on %s take %f link moves on average', async (shape, expected, deviation, runs) => {
    const all = await results(runs, { shape, daemon: 'central', init: 'links' });
    expect(all.map(({ outcome }) => outcome)).toEqual(Array(runs).fill('elected'));
    expectMean(
      all.map(({ linkMoves }) => linkMoves),
      expected,
      deviation,
    );
  });

  test.each(['line:1', 'line:12', 'hexagon:3', 'triangle:6', 'parallelogram:7x3', 'spiral:23', 'random:40'])(
    'a blank %s takes one link move fewer than it has particles',
    async (shape) => {
      for (const result of await results(2, { shape, daemon: 'central', init: 'blank' })) {
        expect(result).toMatchObject({ outcome: 'elected', linkMoves: result.size - 1 });
      }
    },
  );
});

describe('on hexagon:5 with a mean wait of 10ms', () => {
  const options = { shape: 'hexagon:5', init: 'links', wait: '10ms' };

  // The model gives no standard deviations here. These are Gouda's, over the 1,000 runs a cell of docs/findings.md.
  test.each([
    ['0', 2.07, 0, 0.104, 10],
    ['exp:1ms', 2.25, 27, 0.126, 15],
    ['exp:5ms', 3.2, 89, 0.312, 15],
    ['exp:10ms', 4.55, 97, 0.594, 10],
    ['exp:30ms', 6.99, 100, 1.11, 6],
    ['exp:100ms', 7.8, 100, 1.24, 6],
    ['1ms', 2.12, 7, 0.106, 15],
    ['5ms', 2.36, 43, 0.138, 15],
    ['10ms', 2.77, 73, 0.227, 15],
    ['30ms', 9.1, 99, 2.17, 6],
  ])(
    'a delay of %s takes %f link moves a particle, and %i runs in 100 relapse',
    async (delay, moves, percent, deviation, runs) => {
      const all = await results(runs, { ...options, delay });
      expect(all.map(({ outcome }) => outcome)).toEqual(Array(runs).fill('elected'));
      expectMean(
        all.map(({ linkMoves, size }) => linkMoves / size),
        moves,
        deviation,
        delay === 'exp:100ms' ? 50 : MODEL_RUNS,
      );
      expectShare(all.filter(({ relapses }) => relapses > 0).length, runs, percent);
    },
  );

  test('a constant delay of 100ms keeps rivals in lock-step, and --wait auto frees them', async () => {
    const lockStep = { ...options, delay: '100ms', maxMoves: 3000 };
    const outcomes = async (wait) => (await results(2, { ...lockStep, wait })).map(({ outcome }) => outcome);
    expect(await outcomes('10ms')).toEqual(['timeout', 'timeout']);
    expect(await outcomes('auto')).toEqual(['elected', 'elected']);
  });
});
