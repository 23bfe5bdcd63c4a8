import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Grid } from '../../src/graph/grid/grid.js';
import { oracle } from './oracle.js';
import { activableAlong, explorer, replayed } from './support.js';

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

/**
 * It mostly counts up, which ends. With the chance `falls` it goes back, unless it `rests` at the top; with `tosses` a
 * coin decides; and with `complains` its check does. If it is not `silent`, the chance `wraps` takes it from the top to 0.
 */
function algorithmOf({ salt, size, sense, falls, rests, waits, complains, elects, tosses, rooted, silent, wraps }) {
  const top = sense === 'marks' ? 1 : size - 1;
  const seen = (me, neighbours) => [me.x, rooted && me.root, SENSES[sense](neighbours)];
  const rule = (me, neighbours, draw) => {
    if (me.x > 0 && draw('falls') < falls && !(rests && me.x === top)) return { x: me.x - 1 };
    if (me.x === top) return !silent && draw('wraps') < wraps ? { x: 0 } : undefined;
    if (draw('waits') < waits) return undefined;
    return { x: me.x + 1, ...(sense === 'marks' && { mark: neighbours.map((_, port) => draw(port) < 0.5) }) };
  };
  return {
    name: 'random',
    assumes: rooted ? ['root'] : [],
    silent,
    variables: { x: [0, 1, 2].slice(0, top + 1) },
    ...(sense === 'marks' && { portVariables: { mark: [false, true] } }),
    step(me, neighbours) {
      const draw = (what) => hash(salt, what, seen(me, neighbours));
      const first = rule(me, neighbours, draw);
      if (!first || draw('tosses') >= tosses) return first;
      return [first, { x: Math.floor(draw('other') * (top + 1)) }, ...(draw('third') < 0.3 ? [first] : [])];
    },
    check: (particles) =>
      particles.some(({ register, neighbours }) => hash(salt, seen(register, neighbours)) < (silent ? complains : 0.4))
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

const FAIRNESS = ['gouda', 'strong', 'weak', 'none'];
const DAEMONS = ['central', 'locally-central', 'distributed', 'synchronous'];

const cases = fc.record({
  salt: fc.nat(),
  size: fc.constantFrom(2, 3, 3),
  sense: fc.constantFrom('values', 'values', 'values', ...Object.keys(SENSES)),
  falls: fc.constantFrom(0, 0.02, 0.1, 0.3, 0.5),
  rests: fc.boolean(),
  waits: fc.constantFrom(0, 0.4),
  complains: fc.constantFrom(0, 0, 0.01, 0.1),
  elects: fc.constantFrom(false, false, false, true),
  tosses: fc.constantFrom(0, 0, 0.3, 1),
  rooted: fc.boolean(),
  silent: fc.boolean(),
  wraps: fc.constantFrom(0, 0.5, 1),
  shape: fc.constantFrom('pair', 'line', ...Object.keys(SHAPES)),
  daemon: fc.constantFrom('central', ...DAEMONS),
  starts: fc.constantFrom('all', 'all', 'blank'),
});

/** Few random algorithms converge under strong fairness and not under weak. These do. */
// prettier-ignore
const RARE = [
  { salt: 58892560, sense: 'both', falls: 0.02, rests: true, tosses: 0, shape: 'pair', starts: 'all' },
  { salt: 1185747281, sense: 'back', falls: 0.02, rests: true, tosses: 1, shape: 'pair', starts: 'all' },
  { salt: 1662177404, sense: 'values', falls: 0.5, rests: false, tosses: 0.3, shape: 'triangle', starts: 'all' },
  { salt: 15, sense: 'values', falls: 0.1, rests: false, tosses: 1, shape: 'line', starts: 'blank' },
].map((some) => [{ size: 3, waits: 0.4, complains: 0.01, rooted: true, silent: true, daemon: 'central', ...some }]);

function expectLengths(row, truths, daemon) {
  const longest = (unit) =>
    truths.some((truth) => truth[unit].longest === null)
      ? null
      : Math.max(...truths.map((truth) => truth[unit].longest));
  expect([row.longest, row.longestSteps]).toEqual([longest('moves'), longest('steps')]);
  if (daemon !== 'central' && daemon !== 'synchronous') return expect(row).not.toHaveProperty('meanSteps');
  const means = (unit) => {
    if (truths.some((truth) => truth[unit].means === null)) return [null, null];
    const byLabelling = truths.map((truth) => truth[unit].means);
    const mean = (numbers) => numbers.reduce((sum, one) => sum + one) / numbers.length;
    return [mean(byLabelling.map(mean)), Math.max(...byLabelling.flat())].map((x) => expect.closeTo(x, 6));
  };
  expect([row.meanMoves, row.worstMeanMoves, row.meanSteps, row.worstMeanSteps]).toEqual([
    ...means('moves'),
    ...means('steps'),
  ]);
}

/** Replays a witness, and holds its cycle to the fairness by what the run itself finds activable. */
async function expectWitness({ property, witness }, algorithm, fairness) {
  const result = await replayed(witness, algorithm);
  if (property === 'closure') expect(result).toMatchObject({ relapses: 1, legitimate: false });
  if (property !== 'converges') return;
  if (algorithm.silent === false) expect(result).toMatchObject({ relapses: 0, legitimate: false });
  if (witness.cycleFrom === null || fairness === 'gouda' || fairness === 'none') return;
  const activable = activableAlong(witness, algorithm).slice(witness.cycleFrom);
  const activated = witness.steps.slice(witness.cycleFrom).flatMap((step) => step.map(({ at }) => String(at)));
  const owed = activable.flat().filter((name) => fairness === 'strong' || activable.every((all) => all.includes(name)));
  expect(activated).toEqual(expect.arrayContaining(owed));
}

it('verify agrees with a brute-force oracle on random algorithms, under every daemon and fairness', async () => {
  const met = new Map();
  const meet = (kind, is) => met.set(kind, (met.get(kind) ?? 0) + Number(is));
  const agrees = async (drawn) => {
    const { daemon, starts, silent, sense } = drawn;
    const cells = SHAPES[sense === 'marks' && drawn.shape !== 'lone' ? 'pair' : drawn.shape];
    const algorithm = algorithmOf(drawn);
    // The oracle is slow, so particles are given their ports, as a shape file may: all but one, or all if none can tell.
    const pinned = sense === 'values' ? cells.length : cells.length - 1;
    const given = Int8Array.from(cells, (_, i) => (i < pinned ? 0 : -1));
    const truths = oracle(algorithm, cells, { daemon, starts, pinned });
    const any = (test) => truths.some(test);
    const diverges = (fairness) => any((truth) => truth.diverges[fairness]);

    for (const fairness of FAIRNESS) {
      const exact = fairness === 'gouda';
      const found = await verify(
        { shape: Grid.of(cells), rotation: given, mirrored: given },
        { algorithm, daemon, starts, fairness, exact },
      );
      const failing = [
        any(({ stuck }) => stuck) && 'final-is-valid',
        diverges(fairness) && (silent && exact ? 'reaches-final' : 'converges'),
        any(({ unclosed }) => unclosed) && 'closure',
      ].filter(Boolean);
      const [row] = found.sizes;
      expect(found.failures.map(({ property }) => property)).toEqual(failing);
      expect(found.labellings).toMatchObject([{ tried: 12 ** (cells.length - pinned), complete: true }]);
      expect([row.trapped > 0, row.periodicShapes > 0]).toEqual([diverges('gouda'), any(({ periodic }) => periodic)]);
      expect(truths).toContainEqual(expect.objectContaining({ configurations: row.configurations, valid: row.valid }));
      expect(found.halt !== null).toBe(any(({ halts }) => halts));
      if (exact) expectLengths(row, truths, daemon);
      for (const failure of found.failures)
        if (exact || failure.property === 'converges') await expectWitness(failure, algorithm, fairness);
    }

    FAIRNESS.slice(1).forEach((fairness, i) =>
      meet(`fails first under ${fairness}`, diverges(fairness) && !diverges(FAIRNESS[i])),
    );
    for (const name of DAEMONS) {
      meet(`holds under ${name}`, daemon === name && !diverges('none'));
      meet(`fails under ${name}`, daemon === name && diverges('none'));
    }
    meet(
      'stuck',
      any(({ stuck }) => stuck),
    );
    meet(
      'halts',
      any(({ halts }) => halts),
    );
    meet(
      'endless only in steps',
      any(({ moves, steps }) => moves.longest !== null && steps.longest === null),
    );
    meet('trapped', diverges('gouda'));
    meet(
      'unclosed',
      any(({ unclosed }) => unclosed),
    );
    meet('closed', !silent && !any(({ unclosed }) => unclosed) && any(({ valid }) => valid > 0));
    meet('a coin leaves every cycle', any(({ periodic }) => periodic) && !diverges('none'));
    meet('a coin leaves no cycle', drawn.tosses === 1 && diverges('none'));
    meet('only some labellings or roots fail', diverges('none') && any((truth) => !truth.diverges.none));
  };
  await fc.assert(fc.asyncProperty(cases, agrees), { seed: 20, numRuns: 70, examples: RARE, endOnFailure: true });
  expect([...met].filter(([, count]) => count < 2)).toEqual([]);
});
