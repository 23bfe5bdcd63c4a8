/** The election on discs against the figures of an independent global-view model of Algorithm 1. */
import { describe, expect, test } from 'vitest';
import { runScenario } from '../src/index.js';
import { gouda } from './support/gouda.js';

/** The model's figures are themselves samples, taken to be of as many runs as on the grid. */
const MODEL_RUNS = 1000;
const STANDARD_ERRORS = 3.5;

async function results(runs, options) {
  const model = { runtime: 'atomic', daemon: 'central', init: 'links', ...options };
  const all = [];
  for (let seed = 1; seed <= runs; seed++) all.push((await runScenario({ ...model, seed })).result);
  return all;
}

/** This allows about 2% on disc:7:3, 5% on disc:6:2, and on disc:5:2 13% of the moves and 10 points of the share. */
function expectMean(values, expected, deviation) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const error = deviation * Math.sqrt(1 / values.length + 1 / MODEL_RUNS);
  expect(Math.abs(mean - expected), `mean ${mean}`).toBeLessThan(STANDARD_ERRORS * error);
}

const distinct = (all, key) => [...new Set(all.map((result) => result[key]))].sort();
const linkMoves = (all) => all.map((result) => result.linkMoves);

describe('under the central daemon, from random links', () => {
  test.each([
    ['disc:6:2', 19, 31.7, 4.3],
    ['disc:7:2', 29, 44.3, 5.1],
    ['disc:7:3', 85, 137.8, 8.2],
  ])('%s always elects among %i particles, in %f link moves on average', async (shape, size, moves, deviation) => {
    const all = await results(100, { shape });
    expect(distinct(all, 'size')).toEqual([size]);
    expect(distinct(all, 'outcome')).toEqual(['elected']);
    expectMean(linkMoves(all), moves, deviation);
  });

  test('disc:5:2 settles in 23.5 link moves on average, and elects in 23 runs in 100', async () => {
    const all = await results(300, { shape: 'disc:5:2', anyShape: true });
    expect(distinct(all, 'size')).toEqual([11]);
    expect(distinct(all, 'outcome')).toEqual(['elected', 'stuck']);
    expectMean(linkMoves(all), 23.5, 12.9);
    const elected = all.map(({ outcome }) => Number(outcome === 'elected'));
    expectMean(elected, 0.23, Math.sqrt(0.23 * 0.77));
  });
});

test.each([
  ['disc:5:1', 28_206, 142],
  ['disc:6:1', 184_616, 328],
  ['disc:7:1', 1_185_540, 744],
])(
  'every property holds on %s, which has %i tidy configurations and %i valid',
  async (shape, configurations, valid) => {
    const { stdout } = await gouda(['verify', '--shape', shape, '--tidy', '--workers', '1', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      holds: true,
      complete: true,
      failures: [],
      sizes: [{ configurations, valid, trapped: 0 }],
    });
  },
);
