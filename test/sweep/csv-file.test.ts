import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test, vi } from 'vitest';
import { runScenario } from '../../src/index.js';
import { CsvFile } from '../../src/sweep/csv-file.js';
import { csvLine, fieldsOf, rowOf } from '../../src/sweep/row.js';
import { scratch } from '../support/gouda.js';
import { planOf } from './support.js';

// As on Windows, a file that was opened for appending cannot be truncated.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const modes = new Map();
  return {
    ...fs,
    openSync(path, mode) {
      const file = fs.openSync(path, mode);
      modes.set(file, mode);
      return file;
    },
    ftruncateSync(file, length) {
      if (modes.get(file).startsWith('a')) throw new Error('EPERM: operation not permitted, ftruncate');
      fs.ftruncateSync(file, length);
    },
  };
});

const ignore = () => {};
const plan = planOf({}, ['fault=+1ms: corrupt 0,0'], 3);
let result;
beforeAll(async () => void ({ result } = await runScenario({ runtime: 'atomic', seed: 1 })));

const open = (path) => CsvFile.open(path, plan, [0, 1, 2], ignore, ignore);

/** Fills the file up, and gives the number of rows that it had. */
async function complete(path) {
  const csv = await open(path);
  await csv.resume();
  const kept = csv.rows;
  while (!csv.complete) csv.append(rowOf(plan, csv.rows, { ...fieldsOf(result), explanation: 'é, "ü"' }));
  csv.close();
  return kept;
}

async function written() {
  const path = join(scratch(), 'out.csv');
  await complete(path);
  return { path, bytes: readFileSync(path) };
}

test('every scalar field of a result has a column', () => {
  const row = rowOf(plan, 0, fieldsOf(result));
  const scalars = Object.entries(result).filter(([, value]) => typeof value !== 'object');
  expect(scalars.length).toBeGreaterThan(15);
  for (const [key, value] of scalars) expect(row[key].replace(/^'/, ''), key).toBe(String(value));
});

test.each(['=1+1', '+1', '-1,2 leads', '@SUM(A1)', ' =1', '\t=1', '\r\n=1', '＝1'])(
  'the text %j cannot become a formula, and a negative number stays a number',
  (explanation) => {
    const row = rowOf(plan, 0, { explanation, leaderQ: -3 });
    const line = csvLine(Object.values(row));
    expect(row.explanation).toMatch(/^'/);
    expect(row.fault).toBe("'+1ms: corrupt 0,0");
    expect(line).toMatch(/^[^\r\n]*,-3,[^\r\n]*\n$/);
    expect(parse(line)).toEqual([Object.values(row)]);
  },
);

test('a file cut off anywhere keeps its whole rows, and is completed to the same bytes', async () => {
  const { path, bytes } = await written();
  const delicate = (at) => [bytes[at - 1], bytes[at]].some((byte) => byte === 10 || byte === 34 || byte > 127);
  for (let length = 0; length <= bytes.length; length++) {
    if (length % 50 > 0 && !delicate(length)) continue;
    const cut = bytes.subarray(0, length);
    writeFileSync(path, cut);
    expect(await complete(path)).toBe(Math.max(0, cut.toString().split('\n').length - 2));
    expect(readFileSync(path).equals(bytes)).toBe(true);
  }
});

test('a file whose line ends have become CRLF is carried on with LF', async () => {
  const { path, bytes } = await written();
  writeFileSync(path, `\ufeff${bytes.toString().split('\n').slice(0, 3).join('\r\n')}\r\n`);
  expect(await complete(path)).toBe(2);
  expect(readFileSync(path)).toEqual(bytes);
});

test.each([
  ['of notes', () => 'my notes', /not a file of this sweep/],
  ['of another sweep', (lines) => lines.join('\n').replaceAll(plan.id, 's0'), /other options/],
  ['that was sorted', ([header, a, b]) => `${header}\n${b}\n${a}\n`, /line 2 has seed "2"/],
  ['with a count changed to text', (lines) => lines.join('\n').replace(',19,', ',many,'), /line 2 has size "many"/],
  ['with a count blanked', (lines) => lines.join('\n').replace(',19,', ',,'), /line 2 has size ""/],
  ['with a column more', (lines) => lines.join(',x\n'), /its columns are not/],
  ['with a column renamed', (lines) => lines.join('\n').replace('moves', 'Moves'), /header has been changed/],
  ['with a short row', ([header]) => `${header}\n1,2\n`, /damaged/],
  ['with a note at its end', (lines) => `${lines.join('\n')}note`, /follows the last row/],
])('a file %s is refused and left as it is', async (_, change, complaint) => {
  const { path, bytes } = await written();
  const text = change(bytes.toString().split('\n'));
  writeFileSync(path, text);
  await expect(complete(path)).rejects.toThrow(complaint);
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('a sweep stops when something else writes to its file', async () => {
  const path = join(scratch(), 'out.csv');
  const csv = await open(path);
  appendFileSync(path, 'a row\n');
  expect(() => csv.append(rowOf(plan, 0, fieldsOf(result)))).toThrow(/another program/);
  csv.close();
});
