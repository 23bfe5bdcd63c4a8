import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gouda, ROOT, scratch } from '../support/gouda.js';
import { rowsIn, textIn, words } from './support.js';

const FIXTURES = join(ROOT, 'test/fixtures');
const stored = textIn(FIXTURES, 'format-1/sweep.csv');
/** The command with which Gouda 0.1.0 wrote it. */
const COMMAND = [
  ...words('--runtime virtual --shape ../kite.csv --delay exp:2ms --vary hosts=1,2 --vary loss=0,0.1 --seeds 2'),
  ...['--fault', 'stable: corrupt all', '--out', 'sweep.csv', '--report', 'sweep.html'],
];

async function sweepWith(text) {
  const cwd = join(scratch(), 'work');
  mkdirSync(cwd);
  copyFileSync(join(FIXTURES, 'kite.csv'), join(cwd, '../kite.csv'));
  writeFileSync(join(cwd, 'sweep.csv'), text);
  return { cwd, ...(await gouda(COMMAND, { cwd })) };
}

test('a sweep that 0.1.0 finished gives the means that it gave then, and its report', async () => {
  const { cwd, code, stdout } = await sweepWith(stored);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^hosts +loss +outcomes +moves +linkMoves +rounds +elapsedMs +staleReads /);
  expect(stdout).toMatch(/^1 +0.1 +2 elected +17 ± 13 +11 ± 13 +4.5 ± 6.4 +237 ± 127 .* 7.5 ± 6.4 +2 ± 0$/m);
  expect(stdout).toContain('These rows are by Gouda 0.1.0');
  expect(textIn(cwd, 'sweep.html')).toMatch(
    new RegExp(`by Gouda 0.1.0.*${rowsIn(cwd, 'sweep.csv')[0].sweep}.*<svg`, 's'),
  );
  expect(textIn(cwd, 'sweep.csv')).toBe(stored);
});

test('one that it left unfinished is not touched, nor its torn row cut off', async () => {
  const text = stored.slice(0, -20);
  const { cwd, code, stderr } = await sweepWith(text);
  expect([code, textIn(cwd, 'sweep.csv')]).toEqual([2, text]);
  expect(stderr).toContain('Gouda 0.1.0 began it (7 of 8 runs)');
});

test('a sweep that 0.2.0 left unfinished is carried on to the rows that it would have had', async () => {
  const cwd = scratch();
  const folder = join(FIXTURES, 'release-9dd21d4');
  copyFileSync(join(folder, 'sweep-unfinished.csv'), join(cwd, 'o.csv'));
  const args = words('--runtime virtual --shape hexagon:1 --wait 2ms --vary delay=0,exp:2ms --seeds 3 --out o.csv');
  const { code, stdout, stderr } = await gouda([...args, '--vary', 'fault=none,+1ms: corrupt all'], { cwd });
  expect([code, stderr]).toEqual([0, expect.stringContaining('holds 7 of 12 runs, and a torn row')]);
  expect(stdout).toMatch(/^exp:2ms +none +3 elected +25.3 ± 7.2 +23 ± 17 +5.7 ± 3.8 +59 ± 25 /m);
  // New rows say that a fixed wait was kept, where old ones said nothing.
  const stored = rowsIn(folder, 'sweep-finished.csv');
  expect(rowsIn(cwd, 'o.csv')).toEqual(stored.map((row, i) => (i < 7 ? row : { ...row, faithful: 'true' })));
});

test('one that it left unfinished on real processes is carried on only if it asks for no duration', async () => {
  const resume = async (name, options) => {
    const cwd = scratch();
    copyFileSync(join(FIXTURES, 'release-9dd21d4', name), join(cwd, 'o.csv'));
    return gouda(words(`--shape line:2 --hosts 1 --seeds 2 --out o.csv ${options}`), { cwd });
  };
  expect(
    await Promise.all([resume('sweep-timed.csv', '--wait 1ms'), resume('sweep-untimed.csv', '--wait auto')]),
  ).toMatchObject([
    { code: 2, stderr: expect.stringContaining('Gouda 0.2.0 began it (1 of 2 runs)') },
    {
      code: 0,
      stdout: expect.stringMatching(/^2 runs on real processes asked for no delay.*asynchrony is this machine's/m),
    },
  ]);
});

test('the columns of 0.1.0 keep their places in a new sweep', async () => {
  const { cwd } = await sweepWith('');
  expect(textIn(cwd, 'sweep.csv').startsWith(`${stored.split('\n')[0]},`)).toBe(true);
});
