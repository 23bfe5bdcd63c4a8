import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chaosPlan, optionsOf } from '../support/chaos-plan.js';
import { chaos, chaosOptions, HARD_CASES } from '../support/chaos.js';
import {
  assertColoured,
  assertElected,
  assertInUnison,
  assertLeastId,
  assertOneToken,
  assertTree,
} from '../support/goals.js';
import { runJson, scratch } from '../support/gouda.js';
import { scenarioText, shrink } from '../support/shrink.js';
import { range, simulate } from '../support/simulate.js';

it('succeeds once faults stop, for 250 random algorithms, shapes, daemons, networks and faults', async () => {
  const met = new Set();
  for (const seed of range(250)) {
    const run = chaos(chaosOptions(seed)).then((names) => names.forEach((name) => met.add(name)));
    await expect(run, `npm run chaos -- 1 ${seed}`).resolves.toBeUndefined();
  }
  expect(met).toEqual(new Set(Object.keys(HARD_CASES)));
});

describe('the goals that chaos and the soak check', () => {
  const cells = ['0,0', '1,0', '0,1', '-1,1', '-1,0'].map((text) => text.split(',').map(Number));
  const links = (...outs) => ({ particles: outs.map((out, i) => ({ at: cells[i], out })) });

  it.each([
    ['R1', links([], [])],
    ['R1', links([0], [3])],
    ['R1', links([], [0, 3])],
    ['R2', links([0, 1, 2, 3], [2], [3], [4], [])],
    ['R3', links([0, 2], [], [3, 4, 5], [])],
    ['R4', links([0], [2], [4])],
    ['not the only sink', links([0], [])],
  ])('refuse an election: %s', (complaint, configuration) => {
    expect(() => assertElected(configuration, [0, 0])).toThrow(complaint);
  });

  it('refuse neighbours of one colour', () => {
    const particles = [2, 5, 2].map((colour, i) => ({ at: cells[i], variables: { colour } }));
    expect(() => assertColoured({ particles })).toThrow('0,0 shares its colour');
  });

  /** A ring of a, b and c, with the variables that `of` gives for each place. */
  const ring = (of) => ({
    particles: ['abc', 'bca', 'cab'].map(([at, after, before], i) => ({
      at,
      neighbours: [before, after],
      ports: [0, 1],
      variables: { root: i === 0, ...of(i) },
    })),
  });

  it.each([
    ['R4', assertElected, () => ({ out: [false, true] })],
    ['c has the wrong distance', assertTree, (i) => ({ distance: i, parent: [i > 0, false] })],
    ['c has the wrong parents', assertTree, (i) => ({ distance: Math.min(i, 1), parent: [i > 0, false] })],
    ['a is not the only root', assertOneToken, () => ({ root: true, x: 0 })],
    ['2 tokens', assertOneToken, (i) => ({ x: i })],
    ['3 tokens', (configuration) => assertOneToken(configuration), () => ({ bit: 1 })],
    ['an id is repeated', assertLeastId, () => ({ id: 0, best: 0 })],
    ['a has not the least id', assertLeastId, (i) => ({ id: 2 - i, best: 0 })],
    ['b follows another id', assertLeastId, (i) => ({ id: i, best: i })],
    ['the clocks differ', assertInUnison, (i) => ({ clock: i >> 1 })],
  ])('refuse on a graph: %s', (complaint, goal, of) => {
    expect(() => goal(ring(of), 'a')).toThrow(complaint);
  });
});

describe('the shrinker', () => {
  /** The planted failure: any freeze in a swarm of three or more whose messages take time. */
  async function planted(options) {
    const { result, of } = await simulate(options);
    if (result.size >= 3 && result.meanDelayMs > 0 && of('down').some(({ cause }) => cause === 'frozen'))
      throw new Error(`planted, at move ${result.moves}`);
  }

  it('leaves only what a failure needs, as a scenario that gouda run takes', async () => {
    const plan = range(250)
      .map(chaosPlan)
      .find(({ options, episodes }) => {
        const busy = episodes.length > 2 && options.delay !== '0' && options.shape === 'triangle:4';
        return busy && options.algorithm === 'election' && /freeze (all|random:[1-3])/.test(episodes.join());
      });
    await expect(planted(optionsOf(plan))).rejects.toThrow('planted');

    const small = await shrink(plan, planted);
    expect(Object.keys(small).sort()).toEqual(['delay', 'fault', 'maxMoves', 'runtime', 'seed', 'shape']);
    expect(small.shape.particles).toHaveLength(3);
    expect(small.fault.join()).toMatch(/^[^:]+: freeze [^ ]+,([^:]+: thaw all,)?[^:]+: restart down$/);
    await expect(planted(small)).rejects.toThrow('planted');

    const path = join(scratch(), 'small.yaml');
    writeFileSync(path, scenarioText(small));
    const { result } = await simulate(small);
    expect(await runJson([path])).toMatchObject({ code: 0, result });
  });
});
