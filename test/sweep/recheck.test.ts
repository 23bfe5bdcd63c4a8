import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUDGET, Candidates, recheck } from '../../src/sweep/recheck.js';
import { rowOf } from '../../src/sweep/row.js';
import { runsOf, WHOLE } from '../../src/sweep/shard.js';
import { runSweep } from '../../src/sweep/run-sweep.js';
import { gouda, scratch } from '../support/gouda.js';
import { fieldsFor, planOf, textIn, words } from './support.js';

const COUNTER = `const K = Number(process.env.K);
export default {
  name: 'counter',
  variables: { count: [0, 1, 2, 3, 4, 5, 6, 7] },
  start: 'blank',
  step: (me) => (me.count < K ? { count: me.count + 1 } : undefined),
  check() {},
};`;
const { signal } = new AbortController();

test('rows made with another environment are not resumed, summed up or merged', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'k.mjs'), COUNTER);
  const options = '--runtime atomic --shape line:2 --vary algorithm=election,k.mjs,erosion --seeds 2 --workers 1';
  const sweep = (K, rest) => gouda(words(`${options} ${rest}`), { cwd, env: { K } });
  await Promise.all([sweep('7', '--out all.csv'), sweep('2', '--shard 2/2 --out 2.csv')]);
  const whole = textIn(cwd, 'all.csv');
  const lines = whole.split(/(?<=\n)/);
  const torn = whole.slice(0, -9);
  writeFileSync(join(cwd, 'torn.csv'), torn);
  writeFileSync(join(cwd, '1.csv'), lines[0] + lines[1] + lines[3] + lines[5]);

  const [resumed, complete, merged] = await Promise.all([
    sweep('2', '--out torn.csv'),
    sweep('2', '--out all.csv'),
    sweep('7', '--merge 1.csv 2.csv --out merged.csv'),
  ]);
  for (const { code, stdout, stderr } of [resumed, complete]) {
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('line 4 has activations "16", but its run now gives "6"');
  }
  expect([textIn(cwd, 'torn.csv'), textIn(cwd, 'all.csv')]).toEqual([torn, whole]);
  expect([merged.code, existsSync(join(cwd, 'merged.csv'))]).toEqual([2, false]);
  expect(merged.stderr).toMatch(/since\n {2}2.csv: its rows do not repeat \(line 3 has activations "6".*\n$/);
});

function chosen(plan, fields) {
  const candidates = new Candidates(plan);
  for (const index of runsOf(plan, WHOLE)) {
    const row = rowOf(plan, index, { ...fieldsFor(0), runtime: 'atomic', ...fields(index) });
    candidates.add({ index, line: index + 2, row });
  }
  return candidates.choose(BUDGET).map(({ index }) => index);
}

test('short runs are checked in every combination, and long ones once for each algorithm', () => {
  const plan = planOf({}, ['shape=line:2,line:3,line:4', 'init=links,blank'], 500);
  const short = chosen(plan, () => ({ activations: 500 }));
  expect(short.length).toBeLessThanOrEqual(BUDGET / 2000);
  for (let combination = 0; combination < 6; combination++) {
    expect(short.filter((index) => Math.floor(index / 500) === combination).length).toBeGreaterThan(5);
  }
  expect(chosen(plan, (index) => ({ activations: 1e6, algorithm: index < 1000 ? 'a' : 'b' }))).toEqual([999, 2999]);
});

test('a row that wall time decided is not run again', () => {
  const plan = planOf({}, [], 4);
  const timeout = (runtime, limit) => ({ runtime, outcome: 'timeout', explanation: `its limit on ${limit}` });
  const rows = [timeout('atomic', 'time'), timeout('atomic', 'moves'), timeout('virtual', 'time'), fieldsFor(3)];
  expect(chosen(plan, (index) => rows[index]).sort()).toEqual([1, 2]);
});

test('rounding is named, and neither wording, faithfulness nor a run that is now too slow counts as a difference', async () => {
  const plan = planOf({ runtime: 'virtual' });
  const stored = [];
  await runSweep(plan, [0, 1], 1, signal, (index, row) => stored.push({ index, line: index + 2, row }));
  Object.assign(stored[0].row, { explanation: 'Other words.', faithful: 'true' });
  const { elapsedMs } = stored[1].row;
  const rounded = (stored[1].row.elapsedMs = Number(elapsedMs).toFixed(1));
  const complaints = [];
  await recheck(plan, stored, 1, signal, ({ message }) => complaints.push(message));

  const slow = planOf({ runtime: 'atomic', shape: 'hexagon:120', timeout: '1ms' });
  const row = rowOf(slow, 0, { ...fieldsFor(0), runtime: 'atomic' });
  await recheck(slow, [{ index: 0, line: 2, row }], 1, signal, ({ message }) => complaints.push(message));
  expect(complaints).toEqual([
    expect.stringContaining(`rounded (line 3 has elapsedMs "${rounded}", but its run now gives "${elapsedMs}")`),
  ]);
});
