/**
 * Runs the sweeps of docs/findings.md and docs/guide.md in FOLDER, draws their plots, and prints the derived figures.
 * Usage: npx tsx scripts/findings.ts FOLDER [--workers N]. A sweep that FOLDER already holds is not run again.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { packagePath } from '../src/base/assets.js';
import { isSettled } from '../src/swarm/outcome.js';
import { plot, type Chart } from '../src/sweep/plot.js';
import type { Row } from '../src/sweep/row.js';
import type { Series } from '../src/sweep/series.js';
import { Sample } from '../src/sweep/statistics.js';
import { formatEstimate } from '../src/sweep/table.js';

const [folder, ...extra] = process.argv.slice(2);
if (!folder) throw new Error('name a folder for the CSV files');
mkdirSync(folder, { recursive: true });
// The commands name examples as from the project's root.
if (!existsSync(join(folder, 'examples'))) symlinkSync(packagePath('examples'), join(folder, 'examples'));

const pages = ['findings.md', 'guide.md'].map((name) => readFileSync(packagePath('docs', name), 'utf8')).join('\n');
for (const [command] of pages.matchAll(/^gouda sweep (.*\\\n)*.*/gm)) {
  console.log(`\n${command}`);
  const script = `${command.replace('gouda', '"$NODE" "$GOUDA"')} "$@"`;
  const env = { ...process.env, NODE: process.execPath, GOUDA: packagePath('dist', 'gouda.js') };
  execFileSync('sh', ['-c', script, 'sh', ...extra], { cwd: folder, env, stdio: 'inherit' });
}

type Of<T> = (row: Row) => T;

const rowsOf = (name: string): Row[] => parse(readFileSync(join(folder, `${name}.csv`)), { columns: true });
const distinct = <T>(rows: Row[], of: Of<T>): T[] => [...new Set(rows.map(of))];

function seriesOf(rows: Row[], nameOf: Of<string>, xOf: Of<number>, yOf: Of<number>): Series[] {
  return distinct(rows, nameOf).map((name) => {
    const own = rows.filter((row) => nameOf(row) === name);
    const points = distinct(own, xOf).map((x) => {
      const here = own.filter((row) => xOf(row) === x);
      const settled = here.filter((row) => isSettled(row.outcome));
      const sample = new Sample();
      for (const row of settled) sample.add(yOf(row));
      return { x, y: sample.estimate(), unsettled: here.length - settled.length };
    });
    return { name, points };
  });
}

function print(title: string, series: Series[]): void {
  console.log(`\n${title}`);
  for (const { name, points } of series) {
    console.log(`  ${name}: ${points.map(({ x, y }) => `[${x}] ${formatEstimate(y)}`).join('  ')}`);
  }
}

function draw(file: string, chart: Chart): void {
  print(`${chart.title} against ${chart.xLabel}`, chart.series);
  writeFileSync(packagePath('docs', 'images', `${file}.svg`), plot(chart));
}

const size: Of<number> = (row) => Number(row.size);
const linkMoves: Of<number> = (row) => Number(row.linkMoves) / size(row);
const distance: Of<number> = ({ leaderQ: q, leaderR: r }) => Math.max(...[+q, +r, +q + +r].map(Math.abs));

const sizes = rowsOf('size');
const family: Of<string> = (row) => row.shape.split(':')[0].replace('parallelogram', 'strip, 2 wide');
const bySize = (yOf: Of<number>): Series[] => seriesOf(sizes, family, size, yOf);
const xLabel = 'particles';
draw('size-moves', { title: 'moves a particle', xLabel, series: bySize((row) => Number(row.moves) / size(row)) });
draw('size-rounds', { title: 'rounds', xLabel, series: bySize((row) => Number(row.rounds)) });
print('link moves a particle', bySize(linkMoves));

const locked = rowsOf('lock-step').filter((row) => row.wait === '10ms' && row.delay === '100ms');
// No delay at all belongs to both kinds.
const delays = [...rowsOf('delay'), ...locked].flatMap((row) =>
  row.delay === '0' ? [{ ...row, delay: 'exp:0' }, row] : [row],
);
const kind: Of<string> = (row) => (row.delay.startsWith('exp') ? 'exponential delay' : 'constant delay');
const byRatio = (yOf: Of<number>): Series[] => seriesOf(delays, kind, (row) => Number(row.askedDelayMs) / 10, yOf);
draw('delay', { title: 'link moves a particle', xLabel: 'mean delay / mean wait', series: byRatio(linkMoves) });
print(
  '% of runs with a relapse',
  byRatio((row) => (Number(row.relapses) > 0 ? 100 : 0)),
);
draw('study', {
  title: 'link moves',
  xLabel: 'mean delay in ms',
  series: seriesOf(
    rowsOf('study'),
    kind,
    (row) => Number(row.askedDelayMs),
    (row) => Number(row.linkMoves),
  ),
});
draw('lock-step', {
  title: 'link moves a particle',
  xLabel: 'constant delay in ms',
  series: seriesOf(
    rowsOf('lock-step'),
    (row) => `--wait ${row.wait}`,
    (row) => Number(row.askedDelayMs),
    linkMoves,
  ),
});

const mostMoves = rowsOf('coin').reduce((most, row) => Math.max(most, Number(row.moves)), 0);
console.log(`\nthe longest run with the coin: ${mostMoves} moves`);

const recoveries = rowsOf('recovery');
const byFaults = (yOf: Of<number>): Series[] =>
  seriesOf(
    recoveries,
    (row) => `${row.size} particles`,
    (row) => Number(row.fault.split(':').at(-1)),
    yOf,
  );
const corrupted = 'particles corrupted';
draw('recovery-moves', { title: 'moves to recover', xLabel: corrupted, series: byFaults((row) => +row.recoveryMoves) });
draw('recovery-leader', {
  title: '% of runs in which the leader changed',
  xLabel: corrupted,
  series: byFaults((row) => (row.leaderChanged === 'true' ? 100 : 0)),
});
const single = recoveries.filter((row) => row.shape === 'hexagon:18' && row.fault.endsWith(':1'));
const costs = single.map((row) => Number(row.recoveryMoves)).sort((a, b) => a - b);
console.log(`\none fault in hexagon:18: median ${costs[costs.length >> 1]} moves, most ${costs.at(-1)}`);

const RADIUS = 10;
const rings = Array.from({ length: RADIUS + 1 }, (_, ring) => ring);
const leaders = rowsOf('leader').flatMap((row) => rings.map((ring): Row => ({ ...row, ring: String(ring) })));
const cells = rings.map((ring) => Math.max(1, 6 * ring));
const evenShare = (ring: number): number => (100 * cells[ring]) / size(leaders[0]);
draw('leader', {
  title: '% of leaders',
  xLabel: 'distance from the centre of hexagon:10',
  linear: true,
  series: [
    ...seriesOf(
      leaders,
      (row) => `--init ${row.init}`,
      (row) => +row.ring,
      (row) => (distance(row) === +row.ring ? 100 : 0),
    ),
    {
      name: 'if all were equally likely',
      points: rings.map((x) => ({ x, y: { mean: evenShare(x), margin: null }, unsettled: 0 })),
    },
  ],
});
const hexagons = sizes.filter((row) => family(row) === 'hexagon');
print("the leader's distance from the centre", seriesOf(hexagons, family, size, distance));

const discs = rowsOf('discs');
const tiling: Of<string> = (row) => row.shape.replace(/:\d+$/, '');
print('link moves a particle, on discs', seriesOf(discs, tiling, size, linkMoves));
print(
  'rounds, on discs',
  seriesOf(discs, tiling, size, (row) => Number(row.rounds)),
);
