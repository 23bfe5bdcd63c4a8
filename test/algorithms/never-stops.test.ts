import { describe, expect, it } from 'vitest';
import { range, simulate } from '../support/simulate.js';
import { example } from './support.js';

/** A lone particle counts from 0 to 9 and then from `back` again. It is legitimate at the `good` values. */
const counter = (back, good, more = {}) => ({
  name: 'counter',
  silent: false,
  start: 'blank',
  variables: { n: [0, ...range(9)] },
  step: ({ n }) => ({ n: n === 9 ? back : n + 1 }),
  check: (particles) => (particles.every(({ register }) => good.includes(register.n)) ? undefined : 'not yet'),
  ...more,
});
const LATE = [7, 8, 9];
const run = async (algorithm, options = {}) =>
  (await simulate({ algorithm, shape: 'line:1', daemon: 'synchronous', wait: '10ms', ...options })).result;

describe('an algorithm that never stops', () => {
  it('has stabilised after 20 legitimate rounds, and its counts leave those out', async () => {
    const result = await run(counter(7, LATE));
    expect(result).toMatchObject({
      outcome: 'stabilised',
      legitimate: true,
      rounds: 27,
      stableMoves: 7,
      stableRounds: 7,
      stableMs: 70,
    });
    expect(result.explanation).toContain('observation');
    expect(await run(counter(7, LATE), { observe: 3 })).toMatchObject({ rounds: 10, stableRounds: 7 });
    expect(await run(counter(7, LATE), { shape: 'line:30' })).toMatchObject({ rounds: 37, stableMoves: 210 });
  });

  it('counts from the last stretch, and each step out as a relapse', async () => {
    expect(await run(counter(7, [1, 2, 4, ...LATE]))).toMatchObject({
      outcome: 'stabilised',
      relapses: 2,
      stableMoves: 7,
    });
  });

  it('is a livelock only if its cycle has an illegitimate configuration', async () => {
    expect(await run(counter(6, LATE))).toMatchObject({ outcome: 'livelock' });
    expect(await run(counter(7, LATE), { observe: 500 })).toMatchObject({ outcome: 'stabilised', rounds: 507 });
  });

  it('gets a verdict from a script that starves a particle', async () => {
    const options = { shape: 'line:2', daemon: { script: ['0,0'] } };
    expect(await run(counter(0, [0, ...range(9)]), options)).toMatchObject({ outcome: 'stabilised', rounds: 0 });
    expect(await run(counter(7, LATE), options)).toMatchObject({ outcome: 'livelock' });
  });

  it('may come to rest, legitimate or not', async () => {
    expect(await run(counter(9, LATE))).toMatchObject({ outcome: 'stabilised', stableMoves: 7, moves: 9 });
    expect(await run(counter(9, [8]))).toMatchObject({ outcome: 'stuck', stableMoves: null, relapses: 1 });
  });

  it('is legitimate only with one leader, if it has any', async () => {
    const leading = counter(7, [0, ...range(9)], { leader: ({ n }) => n >= 5 });
    expect(await run(leading)).toMatchObject({ outcome: 'stabilised', leader: [0, 0], stableMoves: 5 });
    expect((await run(leading, { shape: 'line:2', maxMoves: 14 })).explanation).toContain(
      'not legitimate: it has 2 leaders',
    );
  });

  it('has recoveries that end where it became legitimate, and a fault is no relapse', async () => {
    const result = await run(counter(7, LATE), { fault: ['stable: set 0,0 n=3', 'stable: loss 0.1'] });
    expect(result).toMatchObject({ relapses: 0, stableMoves: 31, rounds: 71 });
    expect(result.recoveries).toMatchObject([
      { atMs: 270, settled: true, moves: 4, rounds: 4, stableMoves: 4, stableRounds: 4, stableMs: 40 },
      { settled: true, moves: 0, stableRounds: 0, stableMs: 0 },
    ]);
  });

  it('goes on moving after its verdict, up to a fault that is due at a time or a move', async () => {
    const { recoveries } = await run(counter(7, LATE), { fault: ['move 50: set 0,0 n=0', '+1005ms: set 0,0 n=0'] });
    expect(recoveries.map(({ atMs }) => atMs)).toEqual([500, 1505]);
    expect((await run(counter(7, LATE), { fault: ['1005ms: set 0,0 n=0'] })).stableMoves).toBe(107);
  });

  it('is blocked while a particle is down, though others can move for ever', async () => {
    const options = { shape: 'line:4', daemon: 'async', fault: ['move 1: kill 0,0'] };
    expect(await run(counter(7, [0, ...range(9)]), options)).toMatchObject({ outcome: 'blocked', legitimate: false });
    options.fault.push('stable: restart down');
    expect(await run(counter(7, LATE), options)).toMatchObject({ outcome: 'stabilised' });
  });

  it('leaves the wait for that verdict out of a recovery', async () => {
    const options = { shape: 'line:4', fault: ['stable: kill 0,0', 'stable: restart down'] };
    const { recoveries } = await run(counter(7, LATE), { ...options, observe: 100 });
    expect(recoveries[0]).toEqual({ ...recoveries[1], fault: 'kill 0,0', atMs: 1070 });
  });

  it('keeps its verdict on hold', async () => {
    expect(await run(counter(7, LATE), { fault: ['stable: hold'] })).toMatchObject({
      outcome: 'stabilised',
      rounds: 27,
    });
  });

  it('tells a correct unison from a broken one', async () => {
    const outcomes = async (M) => {
      const options = { shape: 'path:3', param: { M } };
      const results = await Promise.all(range(12).map((seed) => run(example('unison'), { ...options, seed })));
      return new Set(results.map(({ outcome }) => outcome));
    };
    expect(await outcomes(3)).toEqual(new Set(['stabilised']));
    expect(await outcomes(2)).toEqual(new Set(['stabilised', 'livelock']));
  });

  it("has stableMoves where a count of Dijkstra's tokens finds one for good, under delay", async () => {
    for (const seed of range(10)) {
      let lastWrong = -1;
      const options = {
        algorithm: example('dijkstra'),
        shape: 'cycle:6',
        root: '0',
        param: { K: 13 },
        delay: 'exp:5ms',
        seed,
      };
      const { result } = await simulate(options, (_, { coordinator: { execution } }) => {
        const xs = execution.swarm.configuration().variables.map(({ x }) => x);
        if (xs.filter((x, i) => (x === xs.at(i - 1)) === (i === 0)).length !== 1) lastWrong = execution.counts.moves;
      });
      expect(result).toMatchObject({ outcome: 'stabilised', stableMoves: lastWrong + 1 });
    }
  });
});

describe('a silent algorithm', () => {
  const HINT = 'declare silent: false';
  const silent = (good, more = {}) => counter(7, good, { silent: true, ...more });

  it('gets a hint if it keeps moving with its goal met', async () => {
    expect((await run(silent(LATE))).explanation).toContain(HINT);
    expect((await run(silent(LATE), { daemon: 'async', maxMoves: 30 })).explanation).toContain(HINT);
    expect((await run(silent([]))).explanation).not.toContain(HINT);
  });

  it('ends as before if its check cannot take a swarm that has not settled', async () => {
    const [throws, loops] = [
      (particles) => particles[9].at,
      () => {
        for (;;);
      },
    ];
    for (const check of [throws, loops])
      expect(await run(silent(LATE, { check }))).toMatchObject({ outcome: 'livelock' });
  });

  it('has nothing to observe', async () => {
    await expect(run('election', { observe: 5 })).rejects.toThrow(
      /observe: it is for an algorithm that declares silent: false/,
    );
  });
});
