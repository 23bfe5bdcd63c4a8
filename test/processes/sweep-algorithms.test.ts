import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gouda, scratch, start, until } from '../support/gouda.js';
import { groupOf, rowsIn, textIn, words } from '../sweep/support.js';

/** A folder with an algorithm whose particles each move once. `then` is what they do when they see a moved one. */
function folderWith(then = '') {
  const cwd = scratch();
  const source = `export default {
    name: 'once',
    variables: { done: [false, true] },
    start: 'blank',
    step(me, neighbours) {
      if (neighbours.some((other) => other?.register.done)) { ${then} }
      return { done: true };
    },
    check() {},
  };`;
  writeFileSync(join(cwd, 'once.ts'), source);
  return cwd;
}

test('a sweep varies the algorithm, and its rows name what was asked for and what ran', async () => {
  const cwd = folderWith();
  const args = '--runtime atomic --daemon synchronous --shape line:2 --vary algorithm=erosion,./once.ts --seeds 1';
  const { code, stdout } = await gouda(words(`${args} --out o.csv`), { cwd });
  expect(code).toBe(0);
  expect(rowsIn(cwd, 'o.csv')).toMatchObject([
    { askedAlgorithm: 'erosion', algorithm: 'erosion', fingerprint: '', outcome: 'leaderless' },
    { askedAlgorithm: './once.ts', algorithm: 'once', fingerprint: expect.stringMatching(/^\w+$/), outcome: 'solved' },
  ]);
  expect(stdout).toMatch(/^erosion +1 leaderless +0% .*\n.\/once.ts +1 solved +100% /m);
});

test('an algorithm that throws ends the sweep, and gets no row', async () => {
  const cwd = folderWith('throw new Error("oops")');
  const args = words('--runtime virtual --vary algorithm=election,once.ts --seeds 1 --workers 1 --out o.csv');
  const { code, stderr } = await gouda(args, { cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(/once.ts:6: step threw Error: oops.*gouda run --algorithm once.ts --seed 1/s);
  expect(rowsIn(cwd, 'o.csv').map(({ outcome }) => outcome)).toEqual(['elected']);
});

test("no output replaces the algorithm's file, and a sweep stops if that changes", async () => {
  const cwd = folderWith();
  const args = (out) => words(`--runtime atomic --algorithm once.ts --seeds 1000000 --workers 1 --out ${out}`);
  expect(await gouda(args('once.ts'), { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/already used/),
  });
  const { done } = start(args('o.csv'), { cwd });
  await until(() => existsSync(join(cwd, 'o.csv')));
  writeFileSync(join(cwd, 'once.ts'), `${textIn(cwd, 'once.ts')}// changed`);
  expect(await done).toMatchObject({ code: 2, stderr: expect.stringContaining('algorithm file has changed') });
});

test('a step that loops ends its sweep, as does Ctrl-C, and no process is left', async () => {
  const cwd = folderWith('process.getBuiltinModule("fs").writeFileSync(`looping-${process.pid}`, ""); for (;;);');
  const args = (rest) => words(`--algorithm once.ts --shape line:2 --seeds 1 ${rest}`);
  const alone = gouda(args('--runtime atomic --out a.csv'), { cwd });
  const { child, done } = start(args('--hosts 1 --out b.csv'), { cwd, detached: true });
  await until(() => existsSync(join(cwd, `looping-${child.pid}`)));
  child.kill('SIGINT');
  expect((await done).code).toBe(130);
  await until(() => groupOf(child).length === 0);
  expect(await alone).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/once.ts:\d+: step: it has not returned.*\n {2}me = .*\nThe run was: gouda run /s),
  });
});
