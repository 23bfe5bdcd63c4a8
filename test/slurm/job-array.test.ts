/** Needs a Slurm cluster whose nodes see this checkout and the temporary folder. It fails if there is none. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { gouda, GOUDA, ROOT, scratch, until } from '../support/gouda.js';
import { rowsIn, textIn } from '../sweep/support.js';

const SHARDS = 3;
/** A shard takes some seconds, which leaves time to cancel it. */
const OPTIONS = [
  ...'--runtime virtual --shape hexagon:5 --vary delay=exp:1ms,exp:5ms --seeds 210'.split(' '),
  ...['--fault', 'stable: corrupt random:3'],
];
const RUNS_OF_SHARD = 140;

test('an array of shards, one of them cancelled and submitted again, merges to the file of one machine', async () => {
  const cwd = scratch();
  const bin = join(cwd, 'bin');
  mkdirSync(bin);
  writeFileSync(join(bin, 'gouda'), `#!/bin/sh\nexec '${process.execPath}' '${GOUDA}' "$@"\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  const slurm = (command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8' }).trim();
  const submit = (tasks) => {
    const script = join(ROOT, 'examples/slurm-sweep.sh');
    const job = parseInt(slurm('sbatch', '--parsable', `--array=${tasks}`, script, String(SHARDS), ...OPTIONS));
    onTestFinished(() => void slurm('scancel', '--quiet', String(job)));
    return job;
  };
  const ended = (job) => until(() => slurm('squeue', '--noheader', `--jobs=${job}`) === '', 180_000);
  const merge = () =>
    gouda(['sweep', ...OPTIONS, '--merge', 'part-3.csv', 'part-1.csv', 'part-2.csv', '--out', 'all.csv'], { cwd });

  const array = submit(`1-${SHARDS}`);
  await until(() => rowsIn(cwd, 'part-1.csv').length >= 2);
  slurm('scancel', `${array}_1`);
  await ended(array);
  const kept = rowsIn(cwd, 'part-1.csv').length;
  const held = `${kept} of ${RUNS_OF_SHARD} runs of shard 1/${SHARDS}`;
  expect(kept).toBeLessThan(RUNS_OF_SHARD);
  expect(await merge()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`part-1.csv is unfinished: it holds ${held}`),
  });
  expect(existsSync(join(cwd, 'all.csv'))).toBe(false);

  const again = submit('1');
  const alone = await gouda(['sweep', ...OPTIONS, '--out', 'alone.csv'], { cwd });
  await ended(again);
  expect(textIn(cwd, 'part-1.log')).toContain(`${held}. Carrying on.`);
  expect(await merge()).toMatchObject({ code: 0, stdout: alone.stdout });
  expect(rowsIn(cwd, 'all.csv')).toHaveLength(SHARDS * RUNS_OF_SHARD);
  expect(textIn(cwd, 'all.csv')).toBe(textIn(cwd, 'alone.csv'));
});
