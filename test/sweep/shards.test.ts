import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CsvFile } from '../../src/sweep/csv-file.js';
import { merge } from '../../src/sweep/merge.js';
import { parseShard, runsOf, WHOLE } from '../../src/sweep/shard.js';
import { gouda, scratch } from '../support/gouda.js';
import { csvOf, planOf, rowsIn, textIn, words } from './support.js';

const plan = planOf({}, ['loss=0,0.1'], 5);
const whole = csvOf(plan, runsOf(plan, WHOLE));
const shard = (text, rows = Infinity, of = plan) => csvOf(of, runsOf(of, parseShard(text)).slice(0, rows));
const shards = (count) => Array.from({ length: count }, (_, i) => shard(`${i + 1}/${count}`));

/** Merges files that hold these texts. A part is named by its place, from 1. */
async function merged(texts, { names = texts.map((_, i) => String(i + 1)), out = undefined } = {}) {
  const cwd = scratch();
  texts.forEach((text, i) => writeFileSync(join(cwd, String(i + 1)), text));
  if (out !== undefined) writeFileSync(join(cwd, 'all'), out);
  const paths = names.map((name) => join(cwd, name));
  const error = await merge(plan, paths, join(cwd, 'all'), 1, new AbortController().signal).catch((thrown) => thrown);
  texts.forEach((text, i) => expect(textIn(cwd, String(i + 1))).toBe(text));
  return {
    text: readdirSync(cwd).length > texts.length ? textIn(cwd, 'all') : undefined,
    complaint: error?.message.replaceAll(`${cwd}/`, 'file '),
  };
}

test('shards, one of them resumed, merge to the file, the table and the report of one machine', async () => {
  const cwd = scratch();
  const options = '--runtime virtual --shape random:7 --vary delay=exp:1ms,exp:5ms --seeds 4 --workers 1';
  const sweep = (rest) => gouda(words(`${options} ${rest}`), { cwd });
  const [alone] = await Promise.all([sweep('--out alone.csv'), sweep('--shard 1/2 --out 1.csv')]);
  const lines = textIn(cwd, 'alone.csv').split(/(?<=\n)/);
  writeFileSync(join(cwd, '2.csv'), lines[0] + lines[2] + lines[4].slice(0, 9));
  const [resumed, spare] = await Promise.all([sweep('--shard 2/2 --out 2.csv'), sweep('--shard 9/9 --out 9.csv')]);
  expect(resumed).toMatchObject({ code: 0, stderr: expect.stringContaining('1 of 4 runs of shard 2/2, and a torn') });
  expect(rowsIn(cwd, '2.csv').map(({ seed }) => seed)).toEqual(['2', '4', '2', '4']);
  expect([spare.code, textIn(cwd, '9.csv')]).toEqual([0, lines[0]]);

  const all = await sweep('--merge 2.csv 1.csv --out all.csv --report all.html');
  expect(all).toMatchObject({ code: 0, stdout: alone.stdout });
  expect(textIn(cwd, 'all.csv')).toBe(textIn(cwd, 'alone.csv'));
  expect(textIn(cwd, 'all.html')).toContain('<p>8 runs.');
});

test.each(['0/4', '5/4', '1/0', '3', '1.5/4', '/4', '1/2000000'])('there is no shard %s', (text) => {
  expect(() => parseShard(text)).toThrow(/no shard|is not/);
});

test.each(['2/3', '1/2', '1/1'])('the file of shard 1/3 is not carried on as %s', async (other) => {
  const path = join(scratch(), 'o.csv');
  writeFileSync(path, shard('1/3', 2));
  const ignore = () => {};
  await expect(CsvFile.open(path, plan, runsOf(plan, parseShard(other)), ignore, ignore)).rejects.toThrow(/--shard/);
});

test.each([1, 3, 7, 10, 13])('%i shards of 10 runs merge in any order', async (count) => {
  expect(await merged(shards(count).reverse())).toEqual({ text: whole });
});

test('a part that a spreadsheet has saved is merged in the form of the others', async () => {
  expect(await merged([shard('1/2'), shard('2/2').replaceAll('\n', '\r\n')])).toEqual({ text: whole });
});

const [one, two, three] = shards(3);
const foreign = shard('2/3', Infinity, planOf({ fifo: true }, ['loss=0,0.1'], 5));
test.each([
  ['missing', [one, three], ['shard 2/3 is missing']],
  ['missing, of one row', shards(10).toSpliced(3, 1), ['shard 4 is missing']],
  ['missing, the last of one row', shards(10).slice(0, 9), ['file 1 is unfinished, or shard 10 is missing']],
  ['unfinished', [one, shard('2/3', 1), three], ['file 2 is unfinished: it holds 1 of 3 runs of shard 2/3']],
  ['not begun', [one, shard('2/3', 0), three], ['shard 2/3 is missing', 'file 2 has no rows']],
  ['torn', [one, two.slice(0, -5), three], ['file 2: it is unfinished', 'shard 2/3']],
  ['repeated', [one, two, three, two], ['file 4 repeats the shard of file 2']],
  ['of another split', [one, two, three, shard('2/4')], ['file 4 is shard 2/4, but other parts are of 3 shards']],
  ['the whole sweep', [whole, one, two, three], ['file 1 is shard 1/1']],
  ['of another sweep', [one, foreign, three], ['file 2: it holds a sweep with other options', 'shard 2/3']],
  ['no sweep', [one, two, three, 'notes'], ['file 4: it is not a file of this sweep']],
  ['sorted', [one, csvOf(plan, [4, 1, 7]), three], ['file 2: it has been changed or sorted', 'shard 2/3']],
  ['short of its first row', [one, csvOf(plan, [4, 7]), three], ['file 2: it has been changed', 'shard 2/3']],
  ['short of a later row', [csvOf(plan, [0, 3, 9]), two, three], ['(line 4 has seed "5" in place of "2")', '1/3']],
])('a part that is %s is named, and nothing is written', async (_, texts, complaints) => {
  const { text, complaint } = await merged(texts);
  expect(text).toBeUndefined();
  expect(complaint.split('\n').slice(1)).toEqual(complaints.map((words) => expect.stringContaining(words)));
});

test.each([
  [['1', '2', '3', '2'], 'file 2 is given twice'],
  [['1', '2', '3', '4'], 'file 4: there is no such file'],
])('the parts %j are refused', async (names, words) => {
  expect(await merged([one, two, three], { names })).toEqual({ complaint: expect.stringContaining(words) });
});

test('a merge replaces only a file whose rows it keeps', async () => {
  for (const out of ['', whole.slice(0, 700), whole]) expect(await merged(shards(2), { out })).toEqual({ text: whole });
  for (const out of ['notes', one, `${whole}note`, whole.replace('0.125', '0.126')]) {
    expect(await merged(shards(2), { out })).toEqual({
      text: out,
      complaint: expect.stringContaining('left as it is'),
    });
  }
});
