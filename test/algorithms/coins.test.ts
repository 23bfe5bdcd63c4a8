import { describe, expect, it } from 'vitest';
import { recordOf } from '../support/recorded.js';
import { simulate } from '../support/simulate.js';
import { example } from './support.js';

const tossing = (outcomes) => ({
  name: 'die',
  variables: { n: [0, 1, 2] },
  start: 'blank',
  step: ({ n }) => (n === 0 ? outcomes : undefined),
  check() {},
});
const values = ({ configuration }) => configuration.particles.map(({ variables }) => variables.n);

describe('a list of outcomes', () => {
  it.each(['atomic', 'virtual'])('is drawn from evenly, and by each particle apart, under %s', async (runtime) => {
    const all = values(
      await simulate({ algorithm: tossing([{ n: 1 }, { n: 2 }, { n: 2 }]), shape: 'line:3000', runtime }),
    );
    // Four standard deviations.
    expect(Math.abs(all.filter((n) => n === 1).length - 1000)).toBeLessThan(104);
    expect(Math.abs(all.filter((n, i) => n === 1 && all[i + 1] === 1).length - 333)).toBeLessThan(85);
  });

  it('makes an activation that draws no change a step and no move, and never a livelock', async () => {
    const algorithm = tossing([{ n: 1 }, ...new Array(2000).fill(undefined)]);
    const { result } = await simulate({ algorithm, shape: 'line:1', daemon: 'synchronous', seed: 1 });
    expect(result).toMatchObject({ outcome: 'solved', moves: 1, rounds: result.activations - 1 });
    expect(result.activations).toBeGreaterThan(1000);
  });

  it('in which nothing would change leaves the particle not activable', async () => {
    const { result } = await simulate({ algorithm: tossing([{ n: 0 }, null, {}]) });
    expect(result).toMatchObject({ outcome: 'solved', moves: 0, activations: 19 });
  });

  it('in which all are the same is no coin, so a livelock is found', async () => {
    const algorithm = { ...tossing(), step: ({ n }) => [{ n: (n + 1) % 3 }, { n: (n + 1) % 3 }] };
    expect((await simulate({ algorithm, daemon: 'synchronous' })).result.outcome).toBe('livelock');
  });

  it.each([
    [[], /step: it returned an empty list/],
    [[{ n: 1 }, 2], /each outcome in its list must be an object .* and not a number/],
    [[{ n: 1 }, { n: 3 }], /n cannot be 3/],
  ])('is refused if it is %j, whatever is drawn', async (outcomes, complaint) => {
    await expect(simulate({ algorithm: tossing(outcomes), shape: 'line:1' })).rejects.toThrow(complaint);
  });
});

describe('coins', () => {
  const HERMAN = { algorithm: example('herman'), shape: 'cycle:9', daemon: 'synchronous', init: 'blank' };

  it.each([{ runtime: 'atomic' }, { delay: 'exp:3ms', loss: 0.1 }])('fall as the seed says: %j', async (options) => {
    const record = (seed) => recordOf({ ...HERMAN, ...options, seed, fault: ['stable: restart random:3'] });
    expect(await record(1)).toEqual(await record(1));
    expect((await record(1)).result.moves).not.toBe((await record(2)).result.moves);
  });

  it('fall the same on any runtime, hosts and network, under a daemon that goes by steps', async () => {
    const { configuration } = await simulate({ ...HERMAN, runtime: 'atomic' });
    expect((await simulate({ ...HERMAN, hosts: 2, delay: 'exp:3ms', loss: 0.3 })).configuration).toEqual(configuration);
  });
});

describe('a script', () => {
  const options = { algorithm: tossing([null, { n: 1 }, { n: 2 }]), shape: 'path:3' };

  it.each(['atomic', 'virtual'])('fixes the draws under %s', async (runtime) => {
    expect(values(await simulate({ ...options, runtime, daemon: { script: ['0@2 "1"@1', '2@5'] } }))).toEqual([
      2, 1, 2,
    ]);
  });

  it("takes a word that is a particle's name for that", async () => {
    const shape = {
      format: 1,
      particles: [
        { at: 'a', neighbours: ['a@1'] },
        { at: 'a@1', neighbours: ['a'] },
      ],
    };
    const { of } = await simulate({ ...options, shape, daemon: { script: ['a@1', '"a"@2'] } });
    expect(of('activation').slice(0, 2)).toMatchObject([{ at: 'a@1' }, { at: 'a', wrote: 'C' }]);
  });

  it('goes round only what follows "repeat:", and with fixed draws can be a livelock', async () => {
    const run = await simulate({ ...options, daemon: { script: ['0@1', '1@0', 'repeat:', '2@0'] } });
    expect(run.result.outcome).toBe('livelock');
    expect(
      run
        .of('activation')
        .map(({ at }) => at)
        .join(''),
    ).toMatch(/^012+$/);
  });

  it.each([
    [['0', 'repeat:'], /no step after "repeat:"/],
    [['repeat:', '0', 'repeat:', '1'], /step 3: a script has only one/],
  ])('is refused as %j', async (script, complaint) => {
    await expect(simulate({ ...options, daemon: { script } })).rejects.toThrow(complaint);
  });
});
