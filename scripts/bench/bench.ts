/** `npm run bench`: each target beside what it is judged against, as medians over seeds. docs/performance.md has the method. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { DILATED, dilation } from './dilation.js';
import { buildRelease } from './release.js';
import { Repeat } from './repeat.js';
import { ROWS } from './rows.js';
import { format, HEAD, type Line } from './table.js';

const NAMES = [...Object.keys(ROWS), ...Object.keys(DILATED)];
/** These take long. The first two time nothing, and `spin` takes minutes for its times. */
const ONCE = ['settled', 'replay', 'spin'];

const command = new Command('npm run bench --')
  .argument('[words...]', `how many repeats (default 3), and which rows (default all): ${NAMES.join(', ')}`)
  .option(
    '--seeds <n>',
    `for the rows ${Object.keys(DILATED).join(', ')}, which are measured once and take long`,
    '100',
  )
  .option('--cpu', 'judge by CPU time, as on a busy machine; the targets are meant for the time from command to exit')
  .parse();
const { seeds, cpu = false } = command.opts<{ seeds: string; cpu?: boolean }>();
const isCount = (word: string): boolean => /^[1-9]\d*$/.test(word);
const count = Number(command.args.findLast(isCount) ?? 3);
const named = command.args.filter((word) => !isCount(word));
for (const name of named)
  if (!NAMES.includes(name)) command.error(`there is no row "${name}"; use ${NAMES.join(', ')}`);
if (!isCount(seeds)) command.error('--seeds takes a whole number from 1');

const release = buildRelease();
const folder = mkdtempSync(join(tmpdir(), 'gouda-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
process.on('SIGINT', () => process.exit(130));
const repeats = Array.from({ length: count }, (_, i) => new Repeat(i + 1, release, folder, cpu));

const machine = `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`;
console.log(`${machine}; medians of ${count}${cpu ? ', by CPU time' : ''}\n\n${HEAD}`);
// Each row is printed when it is done, so that a long benchmark that is cut short has not been for nothing.
for (const name of named.length > 0 ? named : NAMES) {
  const results: Line[][] = [];
  if (name in DILATED) results.push(await dilation(repeats[0], DILATED[name], Number(seeds)));
  else for (const repeat of ONCE.includes(name) ? [repeats[0]] : repeats) results.push(await ROWS[name](repeat));
  for (const [i] of results[0].entries())
    console.log(
      format(
        name,
        results.map((lines) => lines[i]),
      ),
    );
}
