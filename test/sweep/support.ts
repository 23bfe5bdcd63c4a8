import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { givenByObject } from '../../src/scenario/options.js';
import { makePlan } from '../../src/sweep/plan.js';
import { columnsOf, csvLine, REPEATABLE, rowOf } from '../../src/sweep/row.js';
import { parseFactors } from '../../src/sweep/vary.js';

export const planOf = (options, vary = [], seeds = 2) => makePlan(givenByObject(options), parseFactors(vary), seeds);
export const words = (text) => ['sweep', ...text.split(' ')];
export const textIn = (folder, name) => readFileSync(join(folder, name), 'utf8');
export const rowsIn = (folder, name) => parse(textIn(folder, name), { columns: true });

/** The fields of a settled run on real processes, which is never run again. */
export const fieldsFor = (index) => ({
  ...Object.fromEntries(REPEATABLE.map((column) => [column, index])),
  ...{ outcome: 'elected', runtime: 'processes', algorithm: 'election', elapsedMs: index + 0.125, dilation: 1 },
  ...{ recoverySettled: true, leaderChanged: false, faithful: index !== 1, explanation: '-1,0 is the leader, é.' },
});

/** The CSV of these runs, with made-up results. */
export const csvOf = (plan, runs) =>
  [columnsOf(plan), ...runs.map((index) => Object.values(rowOf(plan, index, fieldsFor(index))))].map(csvLine).join('');

/** The living processes in the group of a detached child. */
export const groupOf = (child) =>
  execFileSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => parseInt(line) === child.pid && !line.includes('Z'));
