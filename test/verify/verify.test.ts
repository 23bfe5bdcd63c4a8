import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { formatWitness } from '../../src/verify/witness-file.js';
import { checkConfiguration } from '../../src/index.js';
import { election } from '../paper/election.js';
import { shapeOf } from '../paper/swarm.js';
import { explorer, replayed, runFile } from './support.js';

const { verify, shapesBySize } = await explorer();
const column = ({ sizes }, name) => sizes.map((row) => row[name]);
const near = (figure) => expect.closeTo(figure, 4);

describe('the election, against the figures of an independent model', () => {
  it('has nothing trapped and nothing periodic on up to 6 particles', async () => {
    const found = await verify(6, { exact: true });
    expect(found).toMatchObject({ failures: [], cycle: null, unfinished: null });
    expect(column(found, 'size')).toEqual([1, 2, 3, 4, 5, 6]);
    expect(column(found, 'shapes')).toEqual([1, 1, 3, 7, 22, 81]);
    expect(column(found, 'configurations')).toEqual([1, 4, 96, 1600, 37_888, 1_413_120]);
    expect(column(found, 'valid')).toEqual([1, 2, 12, 44, 216, 1242]);
    expect(column(found, 'trapped')).toEqual([0, 0, 0, 0, 0, 0]);
    expect(column(found, 'periodicShapes')).toEqual([0, 0, 0, 0, 0, 0]);
    expect(column(found, 'longest')).toEqual([0, 1, 5, 8, 15, 21]);
  });

  it('has as many tidy configurations, and every valid one among them', async () => {
    const found = await verify(6, { starts: 'tidy' });
    expect(found).toMatchObject({ failures: [], cycle: null });
    expect(column(found, 'configurations')).toEqual([1, 3, 43, 378, 4612, 76_863]);
    expect(column(found, 'valid')).toEqual([1, 2, 12, 44, 216, 1242]);
  });

  it.each([
    ['line:4', 8, 2.9028, 5.5],
    ['line:10', 50, 14.8624, 23.0453],
    ['triangle:3', 19, 6.2606, 9.8499],
  ])('has the same lengths on %s', async (shape, longest, mean, worst) => {
    const { sizes } = await verify(shape, { exact: true });
    expect(sizes).toMatchObject([{ longest, meanMoves: near(mean), worstMeanMoves: near(worst) }]);
  });
});

describe('the election', () => {
  it('gives a row the mean of its shapes, and their worst', async () => {
    const shapes = ['line:3', shapeOf('0,0 1,0 1,1'), 'triangle:2'];
    const rows = await Promise.all(shapes.map(async (shape) => (await verify(shape, { exact: true })).sizes[0]));
    expect((await verify(3, { exact: true })).sizes[2]).toMatchObject({
      meanMoves: near(rows.reduce((sum, row) => sum + row.meanMoves, 0) / 3),
      worstMeanMoves: Math.max(...rows.map((row) => row.worstMeanMoves)),
    });
  });

  it('holds under the distributed daemon, which can keep two rivals in lock-step', async () => {
    const found = await verify(4, { daemon: 'distributed', exact: true });
    expect(found.failures).toEqual([]);
    expect(found.sizes[1]).toMatchObject({ periodicShapes: 1, longest: null, meanMoves: 0.5 });
    expect(found.cycle.steps.map((cells) => cells.length)).toEqual([2, 2]);
    await replayed(found.cycle);
  });

  it.each(['all', 'tidy', 'blank'])('fails on a ring from %s starts, with witnesses that replay', async (starts) => {
    const { failures, cycle } = await verify('ring:1', { starts });
    const outcomes = starts === 'blank' ? ['stuck', 'stuck'] : ['stuck', 'leaderless', 'stuck'];
    expect(failures.map(({ witness }) => witness.outcome)).toEqual(outcomes);
    expect(cycle === null).toBe(starts === 'blank');
    for (const { witness } of failures) await replayed(witness);
    if (cycle) await replayed(cycle);
  });
});

describe('verification fails when the rules are wrong', () => {
  it.each([
    ['R2', 5],
    ['R3', 3],
    ['R4', 3],
  ] as const)('with %s taken out, at size %i', async (rule, size) => {
    const { failures } = await (await explorer(`no ${rule}`)).verify(size);
    expect(failures.map(({ property }) => property)).toEqual(['final-is-valid', 'reaches-valid']);
    expect(checkConfiguration(failures[0].example)).toMatchObject({ size, violations: [{ rule }] });
  });

  it('with a rule so strict that a valid configuration does not last', async () => {
    const { failures } = await (await explorer('R2 allows two')).verify(4, { starts: 'tidy' });
    expect(failures.map(({ property }) => property)).toContain('valid-is-final');
  });

  it('with a rule that lets a move leave the tidy configurations', async () => {
    await expect((await explorer('no R3')).verify(3, { starts: 'tidy' })).rejects.toThrow(/a move left/);
  });
});

describe('examples/unfair.yaml', () => {
  const path = 'examples/unfair.yaml';

  it('is the witness for the densest of the 331 shapes of size 7, on which the theorems hold all the same', async () => {
    const sizes = shapesBySize();
    const shapes = Array.from({ length: 7 }, () => sizes.next().value).at(-1);
    expect(shapes).toHaveLength(331);
    const { failures, cycle } = await verify(shapes.at(-1));
    expect(failures).toEqual([]);
    expect(parse(formatWitness(cycle, election, []))).toEqual(parse(readFileSync(path, 'utf8')));
  });

  it('moves at every step for ever, and elects under a random daemon', async () => {
    const result = await runFile(path, { blind: true });
    expect(result).toMatchObject({ outcome: 'livelock', moves: result.activations });
    expect(await runFile(path, { daemon: 'central' })).toMatchObject({ outcome: 'elected' });
  });
});
