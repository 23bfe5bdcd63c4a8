/** A verdict claims what was checked, and no more. */
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { search } from '../../src/cli/search.js';
import { verify as command } from '../../src/cli/verify.js';
import { measure } from '../../src/verify/lengths.js';
import { formatVerification, toVerificationFile } from '../../src/verify/report.js';
import { loadScenario } from '../../src/formats/load.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { gouda } from '../support/gouda.js';
import { captured, explorer, fileOf, replayed } from './support.js';

const code = await explorer();
const { verify } = code;
const algorithmOf = (rest) => ({ name: 'mine', variables: { n: [0, 1] }, step() {}, check() {}, ...rest });

describe('labellings', () => {
  it('are all tried on small shapes, so that a rare one is found', async () => {
    const algorithm = algorithmOf({
      step: (_, neighbours) => ({ n: Number(neighbours[1]?.back === 2 && neighbours[2]?.back === 4) }),
      check: (all) => (all.some(({ register }) => register.n === 1) ? 'met' : undefined),
    });
    const found = await verify(3, { algorithm });
    expect(toVerificationFile(found)).toMatchObject({ holds: false, complete: true, labellings: 12 + 144 + 3 * 1728 });
    await replayed(found.failures[0].witness, algorithm);
  });

  it('each count for every property, whichever fails first', async () => {
    const step = ({ n }, neighbours) => ({ n: neighbours[3]?.back === 1 ? 1 - n : n });
    const { failures, sizes } = await verify('line:2', { algorithm: algorithmOf({ step, check: () => 'no' }) });
    expect(failures.map(({ property }) => property)).toEqual(['final-is-valid', 'reaches-final']);
    expect(sizes).toMatchObject([{ trapped: 4, periodicShapes: 1 }]);
  });

  it('give the largest lengths, and the mean of the means', async () => {
    const step = ({ n }, neighbours) => ({ n: Math.min(n + 1, neighbours.findLastIndex(Boolean)) });
    const algorithm = algorithmOf({ variables: { n: [0, 1, 2, 3, 4, 5] }, step });
    const { sizes } = await verify('line:2', { algorithm, starts: 'blank', exact: true });
    expect(sizes).toMatchObject([{ longest: 10, worstMeanMoves: 10, meanMoves: expect.closeTo(5) }]);
  });

  it('that are only a sample give no bare "Verified."', async () => {
    const found = await verify('line:8', { algorithm: algorithmOf({}) });
    expect(toVerificationFile(found)).toMatchObject({
      ...{ holds: true, complete: false },
      ...{ labellings: 144, possibleLabellings: 12 ** 8 },
    });
    expect(formatVerification(found)).toMatch(/^Verified only for a sample.*144 of 429,981,696 port labellings/ms);
    expect(formatVerification(found)).not.toContain('Verified.');
  });

  it.each([
    ['5', { labellings: 5, complete: false }],
    ['all', { labellings: 144, complete: true }],
  ])('can be chosen: --labellings %s', async (labellings, expected) => {
    const { stdout } = await captured(command, { algorithm: 'colouring', shape: 'line:2', labellings, json: true });
    expect(JSON.parse(stdout)).toMatchObject(expected);
  });
});

describe('the last lines', () => {
  it('give the daemon, the fairness, the starts and the symmetry', async () => {
    const text = formatVerification(await verify(2, { algorithm: algorithmOf({}), daemon: 'distributed' }));
    expect(text.split('Verified.')[1]).toMatch(
      /distributed.*Gouda fairness.*every configuration.*up to 2 particles, up to symmetry.*156 of 156 port labellings/s,
    );
    expect(text).not.toContain('ignored');
  });

  it("say that a file's variables were not used, as a run and a search do", async () => {
    const particles = [{ at: [0, 0], variables: { colour: 3 } }, { at: [1, 0] }];
    const shape = fileOf('start.json', JSON.stringify({ algorithm: 'colouring', particles }));
    expect((await captured(command, { shape })).stdout).toMatch(/ignored +The file's variables were not used/);
    const [blank, given, searched] = await Promise.all([
      gouda(['run', '--runtime', 'atomic', '--shape', shape, '--init', 'blank']),
      gouda(['run', '--runtime', 'atomic', '--shape', shape]),
      gouda(['search', '--shape', shape, '--for', 'moves', '--budget', '100']),
    ]);
    expect(blank.stderr).toContain('--shape: the variables that it gives were not used, since --init is blank');
    expect(given.stderr).not.toContain('not used');
    expect(searched.stderr).toContain('the variables that it gives were not used');
  });
});

describe('--exact', () => {
  /** From each rung it goes up one or falls to the first, so the top takes 2^rungs - 2 moves. Others lead onto it. */
  const ladder = (rungs, others = 0) => ({
    size: rungs + others,
    starts: 1 + others,
    steps(state, into) {
      const rung = Math.max(0, state - others);
      into.count = 0;
      if (rung < rungs - 1) [others + rung + 1, others].forEach((to, particle) => into.add(to, 1 << particle));
      return into.count;
    },
  });

  it.each([16, 50])('solves a chain of %i rungs that no iteration would settle', (rungs) => {
    expect(measure(ladder(rungs), 'moves').mean / (2 ** rungs - 2)).toBeCloseTo(1, 12);
  });

  it('gives up on a large one, and keeps the verdict', async () => {
    expect(measure(ladder(50, 5000), 'moves', 10)).toEqual({ longest: null });
    const found = await verify({ shape: Grid.of([[0, 0]]) }, { algorithm: algorithmOf({}), exact: true });
    Object.assign(
      found.sizes[0],
      Object.fromEntries(['meanMoves', 'worstMeanMoves', 'meanSteps', 'worstMeanSteps'].map((key) => [key, undefined])),
    );
    expect(formatVerification(found)).toMatch(/unknown +unknown\n.*^Verified\.$.*means +Unknown where/ms);
    expect(JSON.stringify(toVerificationFile(found))).not.toContain('meanMoves');
  });
});

describe('search', () => {
  it('claims no cycle for two configurations that share a hash', async () => {
    const step = ({ n }) => ({ n: Math.min(n + 1, 3) });
    const colliding = await explorer('short hashes');
    const options = {
      algorithm: algorithmOf({ variables: { n: [0, 1, 2, 3] }, step }),
      goal: 'moves',
      starts: 'blank',
    };
    expect(await colliding.search('line:12', 2000, options)).toMatchObject({
      circled: false,
      best: { steps: { length: 36 } },
    });
  });

  it('claims one that it has replayed', async () => {
    const algorithm = algorithmOf({ step: ({ n }) => ({ n: 1 - n }) });
    expect(await code.search('line:2', 100, { algorithm, goal: 'moves' })).toMatchObject({ circled: true });
  });
});

it.each([
  [command, {}, /1,000,000 particles; the limit is 28,/],
  [search, { for: 'cycle' }, /1,000,000 particles; the limit is 2,000/],
])('a limit on size is checked before the shape is built (%#)', async (work, flags, message) => {
  const built = vi.spyOn(Grid.prototype, 'add');
  onTestFinished(() => built.mockRestore());
  await expect(captured(work, { shape: 'random:1000000', ...flags })).rejects.toThrow(message);
  expect(() => loadScenario({ shape: { value: 'random:1000000', place: '--shape' } })).toThrow(/--runtime atomic/);
  expect(built).not.toHaveBeenCalled();
});
