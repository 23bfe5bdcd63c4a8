/** `npm run chaos -- [SEEDS] [FIRST]`: the chaos test on every core, over more seeds than `npm test` has time for. */
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { formatCount, plural } from '../src/base/quantities.js';
import { drawProgress } from '../src/cli/progress.js';
import { chaosPlan } from '../test/support/chaos-plan.js';
import { chaos, HARD_CASES } from '../test/support/chaos.js';
import { scenarioText, shrink } from '../test/support/shrink.js';
import type { Finding } from './chaos-worker.js';
import { wholeArguments } from './arguments.js';

const MOST_SHRUNK = 3;
const SHRINK_MS = 120_000;
/** With this many seeds, a hard case that none met is a failure. */
const ENOUGH_SEEDS = 1000;

const [seeds, first] = wholeArguments('npm run chaos -- [SEEDS] [FIRST]', [10_000, 1]);
const threads = Math.min(availableParallelism(), seeds);
const counts = Object.fromEntries(Object.keys(HARD_CASES).map((name) => [name, 0]));
const failed: number[] = [];
let done = 0;

function note({ seed, met, error }: Finding): void {
  done++;
  for (const name of met) counts[name]++;
  if (error !== undefined) {
    failed.push(seed);
    console.error(`Seed ${seed} failed: ${error}`);
  }
  const progress = `${formatCount(done)} of ${formatCount(seeds)} seeds, ${failed.length} failed, ${Math.round(process.uptime())} s`;
  if (!process.stderr.isTTY && done % Math.ceil(seeds / 20) === 0) console.error(progress);
  else if (done % 50 === 0) drawProgress(progress);
}

// The threads run a bundle, which is faster than the source under tsx.
const folder = mkdtempSync(join(tmpdir(), 'gouda-chaos-'));
const outfile = join(folder, 'worker.mjs');
await build({
  entryPoints: [join(import.meta.dirname, 'chaos-worker.ts')],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  minifySyntax: true,
  // It finds the examples, and the program that translates them, from here.
  define: { 'import.meta.url': JSON.stringify(import.meta.url) },
  mainFields: ['module', 'main'],
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
});
const workerData = { first, seeds, taken: new Int32Array(new SharedArrayBuffer(4)) };
const work = (): Promise<unknown> => once(new Worker(outfile, { workerData }).on('message', note), 'exit');
await Promise.all(Array.from({ length: threads }, work)).finally(() => rmSync(folder, { recursive: true }));
drawProgress('');

const { user, system } = process.cpuUsage();
console.log(
  `${formatCount(done - failed.length)} of ${plural(seeds, 'seed')} passed in ${Math.round(process.uptime())} s on ` +
    `${plural(threads, 'thread')}, at ${((user + system) / 1000 / seeds).toFixed(1)} ms of CPU each. Runs that met each hard case:`,
);
for (const [name, words] of Object.entries(HARD_CASES)) console.log(formatCount(counts[name]).padStart(9), words);

for (const seed of failed.sort((a, b) => a - b).slice(0, MOST_SHRUNK)) {
  const path = join(tmpdir(), `gouda-chaos-${seed}.yaml`);
  const options = await shrink(chaosPlan(seed), chaos, SHRINK_MS);
  writeFileSync(path, scenarioText(options));
  console.log(
    `Seed ${seed} shrinks to ${plural(options.shape.particles.length, 'particle')} and ${plural(options.fault.length, 'fault')}. ` +
      `To run and audit it:\n  gouda run ${path} --trace run.jsonl; gouda replay run.jsonl`,
  );
}
const unmet = seeds >= ENOUGH_SEEDS && Object.values(counts).includes(0);
if (unmet) console.error('A hard case was never met.');
process.exitCode = done - failed.length < seeds || unmet ? 1 : 0;
