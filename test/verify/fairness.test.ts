import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { verify as command } from '../../src/cli/verify.js';
import { example } from '../algorithms/support.js';
import { gouda } from '../support/gouda.js';
import { captured, explorer, replayed } from './support.js';

const code = await explorer();
const { verify, search } = code;
const properties = ({ failures }) => failures.map(({ property }) => property);
const idle = (assumes, more = {}) => ({ name: 'idle', assumes, step() {}, check() {}, ...more });

describe('the election', () => {
  const particles = parse(readFileSync('examples/fair-cycle.yaml', 'utf8')).shape.particles.map(({ at }) => ({ at }));
  const nine = code.parseConfiguration(JSON.stringify({ particles }));

  it('fails weak fairness on the periodic shape of 9, and holds under strong', async () => {
    const weak = await verify(nine, { starts: 'tidy', fairness: 'weak' });
    expect(properties(weak)).toEqual(['converges']);
    expect(weak.failures[0].witness.steps).toHaveLength(6);
    await replayed(weak.failures[0].witness);
    expect(await verify(nine, { starts: 'tidy', fairness: 'strong' })).toMatchObject({
      failures: [],
      sizes: [{ periodicShapes: 1 }],
    });
  });

  it('fails under the synchronous daemon on a pair, and not under the locally central one', async () => {
    expect(properties(await verify('line:2', { daemon: 'synchronous' }))).toEqual(['reaches-valid']);
    expect(properties(await verify(4, { daemon: 'locally-central', fairness: 'none' }))).toEqual([]);
  });

  it('is not called verified from tidy starts with no fairness', async () => {
    const { stdout } = await captured(command, { shape: 'line:3', tidy: true, fairness: 'none' });
    expect(stdout).toContain('Verified only from tidy starts.');
  });
});

describe('what is tried', () => {
  it('is every root, unless one is given', async () => {
    const check = (particles) => (particles[2].register.root ? 'the last is the root' : undefined);
    const [algorithm, shape] = [idle(['root'], { check }), code.generateShape('path:3', 1)];
    const { failures, sizes } = await verify({ shape }, { algorithm });
    expect(failures[0].example.particles.map(({ variables }) => variables.root)).toEqual([false, false, true]);
    expect(sizes[0].configurations).toBe(1);
    expect(properties(await verify({ shape, root: 0 }, { algorithm }))).toEqual([]);
  });

  it('is every order of the ids', async () => {
    const shape = code.generateShape('path:4', 1);
    const check = (particles) =>
      particles.map(({ register }) => register.id).join('') === '2031' ? 'this one' : undefined;
    const found = await verify({ shape }, { algorithm: idle(['ids'], { check }) });
    expect(found.labellings).toMatchObject([{ tried: 4 * 24, possible: 4 * 24, complete: true }]);
    await replayed(found.failures[0].witness, idle(['ids'], { check }));
    expect((await verify({ shape }, { algorithm: idle(['ids']), labellings: 5 })).labellings[0].complete).toBe(false);
  });

  it('is both ways round a graph of triangles, under chirality', async () => {
    // Round a, whose neighbours are b and c, one of them comes first.
    const check = (particles) => {
      const { neighbours } = particles.find(({ at }) => at === 'a');
      return neighbours[(neighbours.indexOf(null) + 1) % 3].at === 'b' ? 'b is first' : null;
    };
    for (const text of ['graph { a -- b -- c -- a }', 'graph { a -- c -- b -- a }']) {
      const found = await verify(code.parseConfiguration(text), {
        algorithm: idle(['chirality'], { triangles: true, check }),
      });
      expect(properties(found)).toEqual(['final-is-valid']);
    }
  });

  // The numbers of free, one-sided and fixed polyhexes.
  it.each([
    [[], [1, 1, 3, 7], 12],
    [['chirality'], [1, 1, 3, 10], 6],
    [['compass'], [1, 3, 11, 44], 1],
  ])('under the assumptions %j is the shapes that they tell apart', async (assumes, counts, each) => {
    const { sizes, labellings } = await verify(4, { algorithm: idle(assumes), labellings: 1 });
    expect(sizes.map(({ shapes }) => shapes)).toEqual(counts);
    expect(labellings.map(({ possible }) => possible)).toEqual(counts.map((count, i) => count * each ** (i + 1)));
  });
});

describe('a witness from the blank start', () => {
  const upTo = (top) => Array.from({ length: top + 1 }, (_, n) => n);

  it('breaks closure however long the swarm was legitimate', async () => {
    const check = ([{ register }]) => (register.n === 40 ? 'over' : undefined);
    const algorithm = idle([], {
      silent: false,
      variables: { n: upTo(40) },
      step: ({ n }) => ({ n: (n + 1) % 41 }),
      check,
    });
    const { failures } = await verify('line:1', { algorithm, starts: 'blank' });
    expect(await replayed(failures[0].witness, algorithm)).toMatchObject({ moves: 40, relapses: 1 });
  });

  it('does not take its way in again, which here would end the execution', async () => {
    // The root counts to 2, and the other blinks while the root is at 1.
    const step = (me, neighbours) =>
      me.root
        ? { n: Math.min(me.n + 1, 2) }
        : neighbours.some((other) => other?.register.n === 1)
          ? { n: 1 - (me.n % 2) }
          : null;
    const algorithm = idle(['root'], { variables: { n: upTo(2) }, step });
    const { failures } = await verify('line:2', { algorithm, starts: 'blank', fairness: 'none' });
    expect(failures[0].witness).toMatchObject({ cycleFrom: 1, steps: { length: 3 } });
    await replayed(failures[0].witness, algorithm);
  });
});

describe('search', () => {
  const ring = (K, more = {}) => ({
    name: 'ring',
    assumes: ['root', 'chirality'],
    silent: false,
    variables: { x: Array.from({ length: K }, (_, x) => x) },
    step: (me, [{ register }]) =>
      me.root === (me.x === register.x) ? { x: (register.x + Number(me.root)) % K } : null,
    check: (particles) =>
      particles.filter(({ register: me, neighbours }) => me.root === (me.x === neighbours[0].register.x)).length > 1
        ? 'many'
        : null,
    ...more,
  });
  const cycle = code.generateShape('cycle:5', 1);

  it('finds a cycle outside the legitimate configurations, and takes none inside for one', async () => {
    const { best } = await search(cycle, 50_000, { algorithm: ring(3), fairness: 'strong' });
    expect(await replayed(best, ring(3))).toMatchObject({ legitimate: false, relapses: 0 });
    expect((await search(cycle, 20_000, { algorithm: ring(5) })).best).toBeNull();
  });

  it('finds the longest way to a legitimate configuration', async () => {
    const { best } = await search(code.generateShape('cycle:4', 1), 60_000, { algorithm: ring(4), goal: 'moves' });
    expect(await replayed(best, ring(4))).toMatchObject({ outcome: 'stabilised', stableMoves: 13 });
  });

  it('cuts the run off there if it would not stay legitimate', async () => {
    const algorithm = ring(4, {
      check: (particles) => (particles.some(({ register }) => register.x !== 2) ? 'no' : null),
    });
    const { best } = await search(cycle, 5000, { algorithm, goal: 'moves', starts: 'blank' });
    expect(await replayed(best, algorithm)).toMatchObject({ outcome: 'timeout', legitimate: true, stableMoves: 10 });
  });

  it('closes up the ids as it shrinks', async () => {
    const algorithm = idle(['ids'], {
      variables: { x: [0, 1] },
      step: ({ x, id }) => (id === 2 ? { x: 1 - x } : null),
    });
    const { best } = await search('line:6', 20_000, { algorithm, shrink: true });
    expect(best.start.particles.map(({ variables }) => variables.id).sort()).toEqual([0, 1, 2]);
    await replayed(best, algorithm);
  });

  it('fixes the coins of what it finds', async () => {
    const algorithm = idle([], {
      variables: { n: [0, 1, 2] },
      step: ({ n }) => (n < 2 ? [{ n: 2 }, null, { n: 1 - n }] : null),
    });
    const { best } = await search('line:4', 5000, { algorithm });
    expect(best.steps.flat().map(({ draw }) => draw)).toEqual([2, 2]);
    await replayed(best, algorithm);
  });
});

it('the command takes parameters, a root and fairness to its threads', async () => {
  const flags = ['--algorithm', example('dijkstra'), '--shape', 'cycle:5', '--param', 'K=3', '--root', '2'];
  const { code: exit, stdout } = await gouda(['verify', ...flags, '--fairness', 'weak', '--json']);
  const { failures, ...rest } = JSON.parse(stdout);
  expect([exit, failures[0].property, failures[0].example.particles[2].variables.root]).toEqual([1, 'converges', true]);
  expect(rest).toMatchObject({ fairness: 'weak', parameters: { K: 3 }, complete: true, coverage: { root: 'Only 2.' } });
});

it.each([
  [{ upTo: '2', fairness: 'fair' }, /--fairness: unknown fairness "fair"/],
  [{ upTo: '2', root: '0,0' }, /--root: it names a particle, so it needs --shape/],
  [{ upTo: '2', param: ['K=1'] }, /--param: unknown parameter "K"/],
  [{ upTo: '2', tidy: true, daemon: 'synchronous' }, /--tidy: .* needs --daemon central/],
])('the command refuses %j', async (flags, complaint) => {
  await expect(captured(command, flags)).rejects.toThrow(complaint);
});
