import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Grid } from '../../src/graph/grid/grid.js';
import { oracle } from './oracle.js';
import { explorer, replayed } from './support.js';

const { verify } = await explorer();

/** A number from 0 up to 1 that depends on all of these. */
function hash(...parts) {
  let word = 0x811c9dc5;
  for (const letter of JSON.stringify(parts)) word = Math.imul(word ^ letter.charCodeAt(0), 0x01000193);
  word = Math.imul(word ^ (word >>> 15), 0x85ebca6b);
  return ((word ^ (word >>> 13)) >>> 0) / 2 ** 32;
}

/** What a particle makes of its neighbours. All but the first depend on how ports are labelled. */
const SENSES = {
  values: (neighbours) => neighbours.flatMap((other) => other?.register.x ?? []).sort(),
  ports: (neighbours) => neighbours.map((other) => other?.register.x),
  back: (neighbours) => neighbours.flatMap((other) => (other ? [[other.register.x, other.back]] : [])).sort(),
  both: (neighbours) => neighbours.map((other) => other && [other.register.x, other.back]),
  marks: (neighbours) => neighbours.map((other) => other?.register.mark[other.back]),
};

/** It mostly counts up, which ends. With the chance `falls` it goes back, unless it `rests` at the top, and with `complains` its check does. */
function algorithmOf({ salt, size, sense, falls, rests, waits, complains, elects }) {
  const top = sense === 'marks' ? 1 : size - 1;
  return {
    name: 'random',
    variables: { x: [0, 1, 2].slice(0, top + 1) },
    ...(sense === 'marks' && { portVariables: { mark: [false, true] } }),
    step(me, neighbours) {
      const draw = (what) => hash(salt, what, me.x, SENSES[sense](neighbours));
      if (me.x > 0 && draw('falls') < falls && !(rests && me.x === top)) return { x: me.x - 1 };
      if (me.x === top || draw('waits') < waits) return undefined;
      return { x: me.x + 1, ...(sense === 'marks' && { mark: neighbours.map((_, port) => draw(port) < 0.5) }) };
    },
    check: (particles) =>
      particles.some(({ register, neighbours }) => hash(salt, register.x, SENSES[sense](neighbours)) < complains)
        ? 'wrong'
        : undefined,
    ...(elects && { leader: ({ x }) => x === top }),
  };
}

// prettier-ignore
const SHAPES = {
  lone: [[0, 0]], pair: [[0, 0], [0, 1]],
  line: [[0, 0], [1, 0], [2, 0]], bend: [[0, 0], [1, 0], [1, 1]], triangle: [[0, 0], [1, 0], [0, 1]],
};

const cases = fc.record({
  salt: fc.nat(),
  size: fc.constantFrom(2, 3, 3),
  sense: fc.constantFrom(...Object.keys(SENSES)),
  falls: fc.constantFrom(0, 0.02, 0.1, 0.3),
  rests: fc.boolean(),
  waits: fc.constantFrom(0, 0.4),
  complains: fc.constantFrom(0, 0, 0.01, 0.1),
  elects: fc.constantFrom(false, false, false, true),
  shape: fc.constantFrom('pair', 'pair', 'pair', ...Object.keys(SHAPES)),
  daemon: fc.constantFrom('central', 'central', 'distributed'),
  starts: fc.constantFrom('all', 'all', 'blank'),
});

it('verify agrees with a brute-force oracle on random algorithms, over every labelling', async () => {
  const met = { holds: 0, stuck: 0, trapped: 0, fairOnly: 0, someLabellings: 0, unevenLengths: 0 };
  const agrees = async (drawn) => {
    const { daemon, starts } = drawn;
    const cells = SHAPES[drawn.sense === 'marks' && drawn.shape !== 'lone' ? 'pair' : drawn.shape];
    const algorithm = algorithmOf(drawn);
    // The oracle is slow, so one of three particles is given its ports, as a shape file may.
    const pinned = cells.length === 3;
    const given = pinned ? { rotation: Int8Array.of(0, -1, -1), mirrored: Int8Array.of(0, -1, -1) } : {};
    const truths = oracle(algorithm, cells, { daemon, starts, pinned });
    const found = await verify({ shape: Grid.of(cells), ...given }, { algorithm, daemon, starts, exact: true });

    const any = (key) => truths.some((truth) => truth[key]);
    const failing = [any('stuck') && 'final-is-valid', any('trapped') && 'reaches-final'].filter(Boolean);
    const [row] = found.sizes;
    expect(found.failures.map(({ property }) => property)).toEqual(failing);
    expect(found.labellings).toMatchObject([{ tried: truths.length, possible: truths.length, complete: true }]);
    expect([row.trapped > 0, row.periodicShapes > 0]).toEqual([any('trapped'), any('periodic')]);
    expect(row.longest).toBe(any('periodic') ? null : Math.max(...truths.map(({ longest }) => longest)));
    if (daemon === 'central') {
      const mean = (numbers) => numbers.reduce((sum, one) => sum + one) / numbers.length;
      const resources = truths.flatMap((truth) => truth.resources);
      const expected = any('trapped')
        ? [null, null]
        : [mean(resources), Math.max(...resources)].map((x) => expect.closeTo(x, 6));
      expect([row.meanMoves, row.worstMeanMoves]).toEqual(expected);
    }
    for (const { witness } of found.failures) await replayed(witness, algorithm);

    met.holds += Number(failing.length === 0);
    met.stuck += Number(any('stuck'));
    met.trapped += Number(any('trapped'));
    met.fairOnly += Number(any('periodic') && !any('trapped'));
    met.someLabellings += Number(failing.length > 0 && truths.some(({ stuck, trapped }) => !stuck && !trapped));
    met.unevenLengths += Number(row.longest !== null && truths.some(({ longest }) => longest < row.longest));
  };
  await fc.assert(fc.asyncProperty(cases, agrees), { seed: 20, numRuns: 100, endOnFailure: true });
  for (const [kind, count] of Object.entries(met)) expect(count, kind).toBeGreaterThanOrEqual(3);
});
