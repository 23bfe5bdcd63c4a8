/** The published figures for Dijkstra's ring, Herman's and the unison, computed from the files in examples. */
import { describe, expect, it } from 'vitest';
import { loadShape } from '../src/formats/load.js';
import { loadAlgorithm } from '../src/program/loading/load.js';
import { alone } from '../src/threads/task.js';
import { checkShape } from '../src/verify/check-shape.js';
import { planShapes } from '../src/verify/jobs.js';
import { verify } from '../src/verify/verify.js';
import { example } from './algorithms/support.js';
import { replayed } from './verify/support.js';

/** Every failure is replayed. */
async function check(name, spec, { daemon = 'central', fairness = 'none', root, exact = true, ...parameters } = {}) {
  const program = loadAlgorithm(example(name));
  const plan = planShapes({ program, starts: 'all', daemon, fairness, exact }, [
    { ...loadShape(spec, 1), parameters, root },
  ]);
  const { sizes, failures, labellings } = await verify(plan, alone(program, checkShape));
  expect(labellings).toMatchObject([{ complete: true }]);
  const replays = [];
  for (const { witness } of failures) replays.push(await replayed(witness, example(name)));
  return { ...sizes[0], fails: failures.map(({ property }) => property), replays };
}

const near = (figure) => expect.closeTo(figure, 4);

describe("Dijkstra's ring", () => {
  it.each([
    [4, 256, 40, 13, 1.6048, 2.963],
    [5, 3125, 85, 24, 3.183, 5.0022],
  ])('of %i has the reference figures', async (n, configurations, valid, longestSteps, mean, worst) => {
    const figures = { configurations, valid, longestSteps, meanSteps: near(mean), worstMeanSteps: near(worst) };
    expect(await check('dijkstra', `cycle:${n}`)).toMatchObject({ ...figures, fails: [] });
  });

  it.each([4, 5, 6])('of %i takes at most 3n(n - 1)/2 - n - 1 steps', async (n) => {
    const { longestSteps } = await check('dijkstra', `cycle:${n}`, { root: 0 });
    expect(longestSteps).toBe((3 * n * (n - 1)) / 2 - n - 1);
  });

  it.each(
    [4, 5].flatMap((n) => [
      [n, n - 1, 'central'],
      [n, n, 'distributed'],
    ]),
  )('of %i converges for K = %i under %s, and not for one less', async (n, K, daemon) => {
    const options = { daemon, exact: false };
    expect((await check('dijkstra', `cycle:${n}`, { ...options, K })).fails).toEqual([]);
    expect(await check('dijkstra', `cycle:${n}`, { ...options, K: K - 1 })).toMatchObject({
      fails: ['converges'],
      replays: [{ outcome: 'livelock', legitimate: false }],
    });
  });
});

describe("Herman's ring", () => {
  it.each([
    [3, 0.3333, 1.3333, [1, 1, 1]],
    [5, 1.9333, 3.2, [1, 2, 2]],
    [7, 4.4933, 6.8571, [2, 2, 3]],
  ])('of %i has the reference means, and the worst is 4abc/n', async (n, mean, worst, [a, b, c]) => {
    const row = await check('herman', `cycle:${n}`, { daemon: 'synchronous' });
    expect(row).toMatchObject({ fails: [], longestSteps: null, meanSteps: near(mean), worstMeanSteps: near(worst) });
    expect(row.worstMeanSteps).toBeCloseTo((4 * a * b * c) / n, 9);
  });

  it('does not converge if it is even', async () => {
    expect((await check('herman', 'cycle:4', { daemon: 'synchronous' })).fails).toEqual(['converges']);
  });
});

describe('the unison', () => {
  it.each([2, 3])('of diameter %i converges for M = 2D - 1 in 3D - 2 steps, and not for one less', async (D) => {
    const under = (M) => check('unison', `path:${D + 1}`, { daemon: 'synchronous', M });
    expect(await under(2 * D - 1)).toMatchObject({ fails: [], longestSteps: 3 * D - 2 });
    expect(await under(2 * D - 2)).toMatchObject({ fails: ['converges'], longestSteps: null });
  });

  it.each(['path:3', 'path:4'])('breaks closure on %s under the central daemon, in one step', async (spec) => {
    const { fails, replays } = await check('unison', spec, { fairness: 'gouda', exact: false });
    expect(replays[fails.indexOf('closure')]).toMatchObject({ moves: 1, relapses: 1, legitimate: false });
  });
});
