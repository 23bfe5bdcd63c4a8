import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { CsvFile } from '../../src/sweep/csv-file.js';
import { csvLine, rowOf } from '../../src/sweep/row.js';
import { runsOf, WHOLE } from '../../src/sweep/shard.js';
import { scratch } from '../support/gouda.js';
import { csvOf, fieldsFor, planOf } from './support.js';

// A varied runtime has no second column.
const plan = planOf({}, ['runtime=processes', 'loss=0.0,0.10', 'fifo=true,false'], 3);
const runs = runsOf(plan, WHOLE);
const whole = csvOf(plan, runs);
const begun = csvOf(plan, runs.slice(0, 9));

const eachCell = (change) => (text) =>
  parse(text)
    .map((cells) => csvLine(cells.map(change)))
    .join('');
const quotedWith = (delimiter) => (text) =>
  parse(text)
    .map((cells) => `"${cells.join(`"${delimiter}"`)}"\n`)
    .join('');
const eachTime = (change) => eachCell((cell) => (cell.endsWith('.125') ? change(Number(cell)) : cell));

/** Fills the file up, and gives the rows that it had. */
async function complete(path) {
  const rows = [];
  const csv = await CsvFile.open(
    path,
    plan,
    runs,
    ({ row }) => rows.push(row),
    () => {},
  );
  await csv.resume();
  while (!csv.complete) csv.append(rowOf(plan, csv.rows, fieldsFor(csv.rows)));
  csv.verify();
  csv.close();
  return rows;
}

function fileOf(content) {
  const path = join(scratch(), 'o.csv');
  writeFileSync(path, content);
  return path;
}

test.each([
  ['TRUE and FALSE', eachCell((cell) => cell.replace(/^(true|false)$/, (word) => word.toUpperCase()))],
  ['quoted fields', quotedWith(',')],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['empty rows', (text) => `${text},,,\n\n`],
  ['varied values as numbers', eachCell((cell) => ({ '0.0': '0', '0.10': '0.1' })[cell] ?? cell)],
  ["no ' before text", (text) => text.replaceAll("'", '')],
])('a file with %s gives the same rows, and is added to in one form only', async (_, save) => {
  const [unfinished, finished] = [fileOf(save(begun)), fileOf(save(whole))];
  expect(save(begun)).not.toBe(begun);
  expect(await complete(unfinished)).toEqual(parse(begun, { columns: true }));
  expect(readFileSync(unfinished, 'utf8')).toBe(whole);
  expect(await complete(finished)).toEqual(parse(whole, { columns: true }));
  expect(readFileSync(finished, 'utf8')).toBe(save(whole));
});

test.each([
  ['semicolons between fields', quotedWith(';')],
  ['tabs between fields', quotedWith('\t')],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['another encoding than UTF-8 (see line 2)', (text) => Buffer.from(text, 'latin1')],
  ['lines that end in CR', (text) => text.replaceAll('\n', '\r')],
  ['a line above its header', (text) => `sep=,\n${text}`],
  ['decimal commas or grouped digits (line 2 has elapsedMs "0,125")', eachTime((ms) => String(ms).replace('.', ','))],
  ['rounded or in another format (line 2 has elapsedMs "1.25E-1")', eachTime((ms) => ms.toExponential().toUpperCase())],
  ['rounded (no elapsedMs has its three decimals)', eachTime((ms) => ms.toFixed(2))],
  ['other words for true and false', (text) => text.replaceAll(',true,false,"', ',WAHR,FALSCH,"')],
])('a file is refused, and left as it is, for %s', async (cause, save) => {
  const path = fileOf(save(begun));
  const { message } = await complete(path).catch((error) => error);
  expect(message).toContain('as by a spreadsheet');
  expect(message).toContain(cause);
  expect(readFileSync(path)).toEqual(Buffer.from(save(begun)));
});
