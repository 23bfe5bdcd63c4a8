/** Sweeps of algorithms that have parameters or a root, or that never stop. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseScenario } from '../../src/formats/scenario-file.js';
import { givenByObject } from '../../src/scenario/options.js';
import { readCsv } from '../../src/sweep/csv-reader.js';
import { makePlan, scenarioOf } from '../../src/sweep/plan.js';
import { recheck } from '../../src/sweep/recheck.js';
import { formatReport } from '../../src/sweep/report.js';
import { columnsOf, csvLine, rowOf } from '../../src/sweep/row.js';
import { runSweep } from '../../src/sweep/run-sweep.js';
import { runsOf, WHOLE } from '../../src/sweep/shard.js';
import { formatTally } from '../../src/sweep/table.js';
import { Tally } from '../../src/sweep/tally.js';
import { parseFactors } from '../../src/sweep/vary.js';
import { ROOT, scratch } from '../support/gouda.js';
import { fieldsFor, planOf } from './support.js';

const example = (name) => join(ROOT, 'examples/algorithms', `${name}.ts`);
const RING = { algorithm: example('dijkstra'), shape: 'cycle:5', runtime: 'atomic' };
const { signal } = new AbortController();

async function swept(plan) {
  const [tally, rows] = [new Tally(plan), []];
  await runSweep(plan, runsOf(plan, WHOLE), 1, signal, (index, row) => {
    tally.add(index, row);
    rows.push(row);
  });
  return { tally, rows };
}

/** Writes the rows as `save` changes them, and reads them again. */
async function readBack(plan, rows, save) {
  const [path, stored] = [join(scratch(), 'o.csv'), []];
  writeFileSync(path, save([columnsOf(plan), ...rows.map(Object.values)].map(csvLine).join('')));
  await readCsv(path, plan, (one) => stored.push(one));
  return stored;
}

test("Herman's ring takes the mean number of steps of an independent model, within the interval", async () => {
  const options = { algorithm: example('herman'), runtime: 'atomic', daemon: 'synchronous', observe: 1 };
  const { tally } = await swept(planOf(options, ['shape=cycle:3,cycle:5,cycle:7'], 500));
  [0.3333, 1.9333, 4.4933].forEach((meanSteps, i) => {
    const { mean, margin } = tally.groups[i].faithful.estimate('stableRounds');
    expect(Math.abs(mean - meanSteps)).toBeLessThan(margin);
  });
});

test('varied parameters join fixed ones and override those of a file, and a negative one stays a number', async () => {
  const algorithm = join(scratch(), 'three.mjs');
  const source = "export default () => ({ name: 'three', step() {}, check() {} });";
  writeFileSync(algorithm, `export const parameters = { K: 1, k: 1, m: 1 }; ${source}`);
  const given = { ...parseScenario('param: { K: 2, m: 3 }', 's.yaml'), ...givenByObject({ algorithm }) };
  const factors = parseFactors(['param.K=5,6', 'param.k=-1.0']);
  const plan = makePlan(given, factors, 1, ['m=3']);
  expect(plan.combinations.map(({ given }) => scenarioOf(given, 1).program.layout.setting.parameters)).toEqual([
    { K: 5, k: -1, m: 3 },
    { K: 6, k: -1, m: 3 },
  ]);
  expect(() => makePlan(given, factors, 1, ['K=2'])).toThrow('--param K is both fixed and varied');

  const row = rowOf(plan, 0, fieldsFor(0));
  expect(row).toMatchObject({ 'param.K': '5', 'param.k': '-1.0' });
  expect(await readBack(plan, [row], (text) => text.replace('-1.0', '-1'))).toMatchObject([{ row }]);
});

test('a sweep has only the further columns that it needs', async () => {
  const further = (plan) => columnsOf(plan).slice(columnsOf(planOf({})).length);
  expect(columnsOf(planOf({})).at(-1)).toBe('recoveryStableMs');
  const stable = ['stableMoves', 'stableRounds', 'recoveryStableMoves', 'recoveryStableRounds'];
  expect(further(planOf(RING))).toEqual(['leader', 'parameters', 'root', ...stable]);
  const tree = planOf({ algorithm: example('bfs-tree'), runtime: 'atomic', root: '-1,0' }, [], 1);
  expect(further(tree)).toEqual(['parameters', 'root']);

  const { rows } = await swept(tree);
  expect(rows).toMatchObject([{ parameters: 'D=4', root: "'-1,0" }]);
  expect(await readBack(tree, rows, (text) => text.replaceAll("'", ''))).toMatchObject([{ row: rows[0] }]);
});

test('no mean of an algorithm that never stops depends on --observe, and its rows are read and checked', async () => {
  const plan = planOf(RING, ['param.K=7', 'root=3', 'observe=2,9', 'fault=none,stable: corrupt all'], 4);
  const { tally, rows } = await swept(plan);
  expect(rows[0]).toMatchObject({ parameters: 'K=7', root: '3', recoveryStableMoves: '' });
  expect(rows[0].command).toContain('--param K=7 --root 3 --observe 2 ');
  expect(tally.measures()).toEqual(['stableMoves', 'stableRounds', 'recoveryStableMoves', 'recoveryStableRounds']);
  const [short, faulty, long] = tally.groups.map(({ faithful }) => faithful.estimate('stableMoves'));
  expect([long, faulty]).toEqual([short, null]);
  expect(formatTally(tally)).toMatch(/^param.K +root +observe +fault +outcomes +stableMoves .*the observation/s);
  expect(formatReport(tally, '')).toContain('moves to stabilise');

  const stored = await readBack(plan, rows, (text) => text);
  const complaints = [];
  stored[0].row.stableRounds = '99';
  await recheck(plan, stored, 1, signal, ({ message }) => complaints.push(message));
  expect(complaints).toEqual([expect.stringContaining('line 2 has stableRounds "99"')]);
  const emptied = readBack(plan, [{ ...rows[0], stableMoves: '' }], (text) => text);
  await expect(emptied).rejects.toThrow('line 2 has stableMoves ""');
});

test('beside an algorithm that settles, each has its own measures, and a stuck run has no time to stabilise', () => {
  const plan = planOf({ shape: 'cycle:5' }, [`algorithm=colouring,${RING.algorithm}`]);
  const tally = new Tally(plan);
  [
    { outcome: 'solved', moves: 4 },
    { outcome: 'solved', moves: 4 },
    { outcome: 'stabilised', moves: 90, stableMoves: 3, stableMs: 2 },
    { outcome: 'stuck', moves: 90, stableMs: 90 },
  ].forEach((fields, index) => tally.add(index, rowOf(plan, index, { faults: 0, ...fields })));
  const means = tally.groups.map(({ faithful }) => tally.measures().map((measure) => faithful.estimate(measure)?.mean));
  expect(tally.measures()).toEqual(['success', 'stableMoves', 'moves', 'stableMs']);
  expect(means).toEqual([
    [100, undefined, 4, undefined],
    [50, 3, undefined, 2],
  ]);
});
