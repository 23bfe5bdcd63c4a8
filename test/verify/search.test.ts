import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadShape } from '../../src/formats/load.js';
import { configurationFromObject } from '../../src/formats/shapes/json.js';
import { formatCell } from '../../src/graph/grid/cell.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { isInClass, topologyOf } from '../../src/graph/topology.js';
import { fairCycle } from '../../src/search/fair-cycle.js';
import { writeWitness } from '../../src/verify/witness-file.js';
import { election } from '../paper/election.js';
import { shapeOf } from '../paper/swarm.js';
import { scratch } from '../support/gouda.js';
import { explorer, replayed, runFile } from './support.js';

const { search } = await explorer();
const EXAMPLE = 'examples/fair-cycle.yaml';
const example = parse(readFileSync(EXAMPLE, 'utf8'));

describe('a fair cycle', () => {
  /** Each state maps its activable particles to where their moves lead. */
  const seenOf = (...states) =>
    states.map((moves) => ({ activable: Object.keys(moves).map(Number), next: Object.values(moves) }));
  const periods = (seen) => ['none', 'weak', 'strong'].map((fairness) => fairCycle(seen, fairness)?.moves.length);

  it('may not starve a particle that is always activable', () => {
    expect(periods(seenOf({ 0: 1, 1: 2 }, { 0: 0, 1: 2 }, {}))).toEqual([2, undefined, undefined]);
  });

  it('may starve one that is only sometimes activable, unless it is strongly fair', () => {
    expect(periods(seenOf({ 0: 1, 1: 2 }, { 0: 0 }, {}))).toEqual([2, 2, undefined]);
  });

  it('may have to join two loops', () => {
    const square = seenOf({ 0: 1, 1: 2 }, { 0: 0, 1: 3 }, { 0: 3, 1: 0 }, { 0: 2, 1: 1 });
    expect(periods(square)).toEqual([2, 4, 4]);
  });

  it('may lie inside a component that is not fair', () => {
    const seen = seenOf({ 0: 1, 1: 3 }, { 0: 2, 2: 0 }, { 2: 1 }, {});
    expect(fairCycle(seen, 'strong').moves.sort()).toEqual([0, 2]);
  });
});

describe('the search for a cycle', () => {
  it('shrinks a weakly fair one to 9 particles', async () => {
    // Cycles are rare. This shape and seed are chosen to meet one soon.
    const shape = shapeOf('-1,-1 0,-1 -1,0 0,0 1,0 -2,1 -1,1 0,1 -2,2 -1,-2 -2,3');
    const { best } = await search(shape, 250_000, { fairness: 'weak', shrink: true, seed: 2 });
    expect([shape.size, best.start.particles.length, best.steps.length]).toEqual([11, 9, 6]);
    expect(isInClass(topologyOf(configurationFromObject(best.start).shape))).toBe(true);
    expect(new Set(best.fairSteps.map(([{ at }]) => String(at))).size).toBe(9);
    await replayed(best);
  });

  it('finds the unfair one of the small hexagon, and no fair one there', async () => {
    await replayed((await search('hexagon:1', 500_000)).best);
    expect(await search('hexagon:1', 50_000, { fairness: 'weak' })).toMatchObject({ best: null, steps: 50_000 });
  });

  it('finds a strongly fair one of an algorithm that has one, and takes it down to one particle', async () => {
    const algorithm = { name: 'blink', variables: { on: [0, 1] }, step: ({ on }) => ({ on: 1 - on }), check() {} };
    const options = { algorithm, fairness: 'strong', starts: 'blank' };
    const { best } = await search('line:3', 1000, options);
    expect(new Set(best.steps.map(([{ at }]) => String(at))).size).toBe(3);
    await replayed(best, algorithm);
    expect((await search('line:3', 1000, { ...options, shrink: true })).best.start.particles).toHaveLength(1);
    expect(await search('line:3', 1000, { algorithm, goal: 'moves' })).toMatchObject({ best: null, circled: true });
  });
});

describe('the search for moves', () => {
  it('finds the longest execution of line:10', async () => {
    const { best } = await search('line:10', 500_000, { goal: 'moves' });
    expect(await replayed(best)).toMatchObject({ outcome: 'elected', moves: 50 });
  });

  it('keeps to the blank start', async () => {
    const { best } = await search('hexagon:1', 2000, { algorithm: 'erosion', goal: 'moves', starts: 'blank' });
    expect(await replayed(best)).toMatchObject({ algorithm: 'erosion', moves: 14 });
  });

  it('puts an execution that is too long for a scenario in files beside it', async () => {
    const algorithm = {
      name: 'count',
      variables: { n: Array.from({ length: 250 }, (_, i) => i) },
      step: ({ n }) => ({ n: Math.min(n + 1, 249) }),
      check() {},
    };
    const far = loadShape('line:100', 1)
      .shape.cells()
      .map(([q, r]) => [q + 1e8, r - 1e8]);
    const { best } = await search(Grid.of(far), 30_000, { algorithm, goal: 'moves', starts: 'blank' });
    const folder = scratch();
    writeWitness(join(folder, 'long.yaml'), best, election, []);
    expect(readdirSync(folder)).toHaveLength(3);
    expect(await runFile(join(folder, 'long.yaml'), { algorithm })).toMatchObject({ outcome: 'solved', moves: 24_900 });
  });
});

describe(EXAMPLE, () => {
  it('activates each of 9 particles for ever and elects no one, though the default daemon does', async () => {
    const cells = example.shape.particles.map(({ at }) => formatCell(at));
    expect([cells.length, new Set(example.daemon.script)]).toEqual([9, new Set(cells)]);
    const result = await runFile(EXAMPLE, { blind: true, runtime: 'virtual' });
    expect(result.outcome).toBe('livelock');
    expect(result.activations).toBeGreaterThan(example.daemon.script.length);
    expect(await runFile(EXAMPLE, { runtime: 'virtual', daemon: 'async' })).toMatchObject({ outcome: 'elected' });
  });
});
