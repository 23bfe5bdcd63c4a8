/** The release that the checkout is measured against. */
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

export const RELEASE = '9dd21d4';

/** Builds it from git, unless that has been done, and gives the path of its command. */
export function buildRelease(): string {
  const { uid } = userInfo();
  const cache = join(tmpdir(), `gouda-bench-${uid}`);
  mkdirSync(cache, { recursive: true, mode: 0o700 });
  if (lstatSync(cache).uid !== uid) throw new Error(`${cache} belongs to another user, so its code will not be run`);
  const built = join(cache, RELEASE);
  const gouda = join(built, 'dist', 'gouda.js');
  if (existsSync(gouda)) return gouda;

  console.error(`building ${RELEASE} in ${built}`);
  // It gets its name last, so that a build that fails is never taken for a whole one.
  const cwd = mkdtempSync(`${built}-`);
  const input = execFileSync('git', ['archive', RELEASE], { maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd, input });
  for (const args of ['ci --include=dev --ignore-scripts --no-audit --no-fund', 'run --silent setup'])
    execFileSync('npm', args.split(' '), { cwd, stdio: ['ignore', 2, 2] });
  renameSync(cwd, built);
  return gouda;
}
