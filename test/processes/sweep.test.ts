import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gouda, GOUDA, scratch, start, until } from '../support/gouda.js';
import { groupOf, rowsIn, textIn, words } from '../sweep/support.js';

test('rows are the same whatever the number of workers, and a row repeats under gouda run', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 's.yaml'), 'runtime: virtual\ndelay: exp:2ms\nloss: 0.05\nshape: line:2\njson: true\n');
  const vary = ['--vary', 'shape=random:25,line:3', '--vary', 'fault=none,stable: kill 0,0; +20ms: restart down'];
  const sweep = (rest) => gouda([...words(`s.yaml --seed 5 --seeds 3 ${rest}`), ...vary], { cwd });
  const [one, three] = await Promise.all([
    sweep('--workers 1 --out 1.csv'),
    sweep('--workers 3 --out 3.csv --report 3.html'),
  ]);
  expect([one.code, three.code]).toEqual([0, 0]);
  expect(textIn(cwd, '3.csv')).toBe(textIn(cwd, '1.csv'));
  expect(three.stdout).toBe(one.stdout);
  expect(one.stdout).toMatch(/^line:3 +none +3 elected +[\d.]+ ± /m);
  expect(one.stderr).toContain('s.yaml:5: json is for one run');
  expect(textIn(cwd, '3.html')).toMatch(/<pre>gouda sweep s.yaml --seed 5.*<svg.*<table/s);

  const rows = rowsIn(cwd, '1.csv');
  expect(rows.map(({ seed }) => seed).join('')).toBe('567'.repeat(4));
  const row = rows[5];
  const again = `${row.command.replace('gouda', '"$0" "$1"')} --json --log-level silent`;
  const { leader, recoveries, ...scalars } = JSON.parse(execFileSync('sh', ['-c', again, process.execPath, GOUDA]));
  for (const [key, value] of Object.entries(scalars)) expect(row[key].replace(/^'/, ''), key).toBe(String(value ?? ''));
  expect([row.leaderQ, row.leaderR, row.faults, row.recoveryMoves, row.recoveryStableMs]).toEqual(
    [...leader, 2, recoveries[1].moves, recoveries[1].stableMs].map(String),
  );
});

test('runs that time out or cannot carry out a fault are rows too, and the sweep succeeds', async () => {
  const cwd = scratch();
  const args = words('--runtime atomic --any-shape --shape ring:1 --vary max-moves=1,1000 --seeds 2 --out o.csv');
  const { code, stdout } = await gouda([...args, '--fault', 'stable: corrupt leader'], { cwd });
  expect(code).toBe(0);
  expect(rowsIn(cwd, 'o.csv').map(({ outcome }) => outcome)).toEqual(['timeout', 'timeout', 'refused', 'refused']);
  expect(stdout).toContain('4 runs did not settle');
});

test('a sweep that is interrupted and then killed resumes to the same file, and is not run twice', async () => {
  const cwd = scratch();
  const args = (out) => words(`--runtime atomic --shape hexagon:6 --seeds 200 --workers 1 --out ${out}`);
  const whole = gouda(args('whole.csv'), { cwd });
  const stop = async (signal, lines) => {
    const { child, done } = start(args('o.csv'), { cwd });
    await until(() => textIn(cwd, 'o.csv').split('\n').length > lines);
    child.kill(signal);
    return done;
  };
  const interrupted = await stop('SIGINT', 2);
  const kept = rowsIn(cwd, 'o.csv').length;
  expect(interrupted.code).toBe(130);
  expect(interrupted.stderr).toContain(`o.csv holds ${kept} of 200 runs`);
  expect((await stop('SIGKILL', kept + 2)).signal).toBe('SIGKILL');

  const resumed = await gouda([...args('o.csv'), '--resume'], { cwd });
  expect(resumed).toMatchObject({ code: 0, stdout: (await whole).stdout });
  const [again, other] = await Promise.all([
    gouda(args('o.csv'), { cwd }),
    gouda([...args('o.csv'), '--resume', '--init', 'blank'], { cwd }),
  ]);
  expect(again).toMatchObject({
    code: 0,
    stdout: resumed.stdout,
    stderr: expect.stringContaining('none is run again'),
  });
  expect(other).toMatchObject({ code: 2, stderr: expect.stringContaining('other options') });
  expect(textIn(cwd, 'o.csv')).toBe(textIn(cwd, 'whole.csv'));
});

test.for(['SIGINT', 'SIGKILL'])('real processes are the default, and none outlives a %s', async (signal) => {
  const cwd = scratch();
  // The second run waits for its fault, and so lasts until the signal.
  const args = [
    ...words('--shape line:2 --hosts 1 --seeds 1 --workers 1 --out o.csv'),
    '--vary',
    'fault=none,1h: heal',
  ];
  const { child, done } = start(args, { cwd, detached: true });
  const group = () => groupOf(child);
  await until(() => rowsIn(cwd, 'o.csv').length === 1 && group().length === 2);
  child.kill(signal);
  expect((await done).code).toBe(signal === 'SIGINT' ? 130 : null);
  await until(() => group().length === 0);
  expect(rowsIn(cwd, 'o.csv')).toMatchObject([{ runtime: 'processes', outcome: 'elected' }]);
});

test('a sweep stops if its shape file changes', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 's.txt'), '0,0\n1,0\n');
  const { done } = start(words('--runtime atomic --shape s.txt --seeds 1000000 --workers 1 --out o.csv'), { cwd });
  await until(() => existsSync(join(cwd, 'o.csv')));
  writeFileSync(join(cwd, 's.txt'), '2,0\n', { flag: 'a' });
  expect(await done).toMatchObject({ code: 2, stderr: expect.stringContaining('has changed') });
});

test('a sweep whose file is saved by rename ends with every row in it', async () => {
  const cwd = scratch();
  const { child, done } = start(words('--runtime atomic --seeds 1500 --workers 1 --out o.csv'), { cwd });
  await until(() => existsSync(join(cwd, 'o.csv')));
  child.kill('SIGSTOP');
  copyFileSync(join(cwd, 'o.csv'), join(cwd, 'saved'));
  renameSync(join(cwd, 'saved'), join(cwd, 'o.csv'));
  child.kill('SIGCONT');
  expect((await done).code).toBe(0);
  expect(rowsIn(cwd, 'o.csv').map(({ seed }) => Number(seed))).toEqual(Array.from({ length: 1500 }, (_, i) => i + 1));
});

test.each([
  ['--shard 1/2 --out o.csv --report o.html', /report with --merge/],
  ['--merge s.txt --shard 1/2 --out o.csv', /takes no --shard/],
  ['--merge s.txt --out ./s.txt', /is one of the parts/],
  ['--vary loss=0,2 --out o.csv', /with loss="2"/],
  ['--out o.csv --resume', /no o.csv to carry on/],
  ['--out o.csv --report s.txt', /not a sweep's report/],
  ['--vary shape=line:2,s.txt --out s.txt', /already used/],
])('gouda sweep %s exits 2 and writes nothing', async (args, complaint) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 's.txt'), '0,0\n');
  expect(await gouda(words(args), { cwd })).toMatchObject({ code: 2, stderr: expect.stringMatching(complaint) });
  expect([readdirSync(cwd), textIn(cwd, 's.txt')]).toEqual([['s.txt'], '0,0\n']);
});
