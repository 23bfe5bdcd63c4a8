import { describe, expect, it } from 'vitest';
import { explorer, replayed } from './support.js';

const { verify } = await explorer();

describe('erosion', () => {
  const blank = { algorithm: 'erosion', starts: 'blank', labellings: 3 };

  it('elects from a blank start under the central daemon, in exactly 2n moves', async () => {
    const { failures, sizes } = await verify(6, { ...blank, exact: true });
    expect([failures, sizes.length]).toEqual([[], 6]);
    for (const { size, shapes, valid, longest, meanMoves } of sizes) {
      expect([valid, longest, meanMoves]).toEqual([size * shapes, 2 * size, expect.closeTo(2 * size)]);
    }
  });

  it('leaves two particles with no leader if they move together', async () => {
    const { failures } = await verify(4, { ...blank, daemon: 'distributed' });
    expect(failures).toMatchObject([{ property: 'final-is-valid', witness: { outcome: 'leaderless' } }]);
    expect(failures[0].witness.steps.map((cells) => cells.length)).toEqual([2, 2]);
    expect(await replayed(failures[0].witness)).toMatchObject({ size: 2 });
  });

  it('is not self-stabilising, which a witness of no steps shows', async () => {
    const [{ witness }] = (await verify(2, { algorithm: 'erosion' })).failures;
    expect(witness).toMatchObject({ steps: [], outcome: 'leaderless' });
    await replayed(witness);
  });
});

describe('colouring', () => {
  it('ends in each proper colouring, within n moves', async () => {
    const { failures, sizes } = await verify('triangle:2', { algorithm: 'colouring', exact: true, labellings: 2 });
    expect(failures).toEqual([]);
    expect(sizes).toMatchObject([{ configurations: 7 ** 3, valid: 7 * 6 * 5, longest: 2 }]);
  });
});

describe('an algorithm of your own', () => {
  /** Its values are ones that YAML would take for something else. */
  const VALUES = ['true', '1e3', 'a: [b #', '“é”', null];
  const restless = {
    name: 'null',
    variables: { True: VALUES },
    step: (me) => ({ True: VALUES[VALUES.indexOf(me.True) + 1] ?? VALUES[2] }),
    check: () => undefined,
  };

  it.each([
    ['all', 2, 0],
    ['blank', 4, 2],
  ])('that never ends gets a witness that goes round, from %s starts', async (starts, steps, cycleFrom) => {
    const { failures, sizes } = await verify(1, { algorithm: restless, starts, exact: true });
    expect(sizes).toMatchObject([{ trapped: sizes[0].configurations, longest: null, meanMoves: null }]);
    expect(failures).toMatchObject([{ property: 'reaches-final', witness: { cycleFrom, steps: { length: steps } } }]);
    await replayed(failures[0].witness, restless);
  });

  it('must pass its check as well as have one leader', async () => {
    const algorithm = { name: 'both', variables: { a: [0, 1] }, step() {}, leader: ({ a }) => a === 1 };
    const check = ([{ register }]) => (register.a === 1 ? 'the first may not lead' : undefined);
    expect((await verify('line:2', { algorithm })).sizes[0].valid).toBe(2);
    expect((await verify('line:2', { algorithm: { ...algorithm, check } })).sizes[0].valid).toBe(1);
  });

  it('fails if one labelling in 36 defeats it, and the witness keeps that labelling', async () => {
    const algorithm = {
      name: 'labels',
      variables: { odd: [false, true] },
      step: (_, neighbours) => ({ odd: neighbours[4]?.back === 4 }),
      check: (particles) => (particles.some(({ register }) => register.odd) ? 'ports 4 meet' : undefined),
    };
    expect((await verify(2, { algorithm, labellings: 1 })).failures).toEqual([]);
    const [{ witness, complaints }] = (await verify(2, { algorithm })).failures;
    expect(complaints).toEqual(['check: ports 4 meet']);
    await replayed(witness, algorithm);
  });

  it('may have a register too large to enumerate, if its blank start reaches little', async () => {
    const many = Array.from({ length: 200 }, (_, i) => i);
    const algorithm = {
      name: 'wide',
      portVariables: { p: many, q: many },
      step: (me) => (me.q.includes(199) ? undefined : { q: me.q.map((q) => (q === 0 ? 7 : 199)) }),
      check: () => 'never content',
    };
    await expect(async () => verify('triangle:2', { algorithm })).rejects.toThrow(/over 10\^27 configurations/);
    const { sizes, failures } = await verify('triangle:2', { algorithm, starts: 'blank' });
    expect([sizes[0].configurations, failures[0].witness.steps.length]).toEqual([27, 6]);
    await replayed(failures[0].witness, algorithm);
  });
});
