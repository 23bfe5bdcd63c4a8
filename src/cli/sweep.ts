import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, within } from '../base/errors.js';
import { writeWhole } from '../base/output-file.js';
import { formatCount, parseInteger, plural } from '../base/quantities.js';
import { shellWord } from '../scenario/command-line.js';
import { OUTPUT_OPTIONS, type Key } from '../scenario/options.js';
import { CsvFile } from '../sweep/csv-file.js';
import { makePlan } from '../sweep/plan.js';
import { formatReport, REPORT_START } from '../sweep/report.js';
import { formatTally } from '../sweep/table.js';
import { Tally } from '../sweep/tally.js';
import { parseFactors } from '../sweep/vary.js';
import { runSweep } from '../sweep/workers.js';
import { checkOutputs, GIVEN_START, givenByUser } from './given.js';
import { print } from './output.js';
import { showProgress } from './progress.js';
import { workersOf } from './workers.js';
import { SIGNALS } from './signals.js';

export type SweepFlags = {
  vary?: string[];
  seeds: string;
  out: string;
  report?: string;
  workers?: string;
  resume?: boolean;
} & Record<string, unknown>;

const BAR_WIDTH = 24;

/** `gouda sweep`. Returns the exit code. */
export async function sweep(file: string | undefined, flags: SweepFlags): Promise<number> {
  const { out, report, workers: asked, ...options } = flags;
  const seeds = within('--seeds', () => parseInteger(flags.seeds, 1));
  const workers = workersOf(asked);
  const given = await givenByUser(file, options);
  const plan = makePlan(given, parseFactors(flags.vary ?? []), seeds);
  const outputs = Object.entries({ out, report }).map(([key, value]) => ({ value, place: `--${key}` }));
  checkOutputs(outputs, [file, ...plan.inputs]);
  if (report !== undefined) requireReplaceable(report);
  if (flags.resume && !existsSync(out)) throw new InputError(`--resume: there is no ${out} to carry on from`);
  for (const key of Object.keys(OUTPUT_OPTIONS) as Key[]) {
    if (given[key]) note(`${given[key].place} is for one run, and a sweep ignores it.`);
  }
  if (plan.combinations.some(({ givenVariables }) => givenVariables)) note(GIVEN_START);

  const interrupt = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => interrupt.abort());
  const tally = new Tally(plan);
  const csv = await CsvFile.open(out, plan, tally.add);
  const held = (): string => `${out} holds ${formatCount(csv.rows)} of ${plural(plan.runs, 'run')}`;
  if (csv.rows === plan.runs) note(`${held()}, so none is run again. Remove it to start afresh.`);
  else if (csv.rows > 0) note(`${held()}${csv.torn ? ', and a torn row, which is run again' : ''}. Carrying on.`);

  const clearProgress = showProgress(() => progressLine(csv.rows, tally));
  try {
    await runSweep(plan, csv, workers, interrupt.signal);
  } finally {
    clearProgress();
    csv.close();
  }

  if (csv.rows > 0) print(formatTally(tally, process.stdout.columns || Infinity));
  if (csv.rows < plan.runs) {
    note(`Interrupted: ${held()}. The same command carries on from there.`);
    return 130;
  }
  if (report !== undefined) writeWhole(report, formatReport(tally, typedCommand()));
  return 0;
}

function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** An earlier report can be made again from its CSV. Any other file might be the only copy. */
function requireReplaceable(path: string): void {
  if (!existsSync(path) || !statSync(path).isFile() || statSync(path).size === 0) return;
  const start = Buffer.alloc(REPORT_START.length);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  if (start.toString() === REPORT_START) return;
  throw new InputError(
    `--report: ${path} is left as it is, since it is not a sweep's report; remove it or name another file`,
  );
}

function progressLine(done: number, tally: Tally): string {
  const { runs } = tally.plan;
  const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / runs)).padEnd(BAR_WIDTH, '░');
  const trouble = Object.entries({ 'not settled': tally.total('unsettled'), unfaithful: tally.unfaithful })
    .map(([kind, count]) => (count > 0 ? `, ${formatCount(count)} ${kind}` : ''))
    .join('');
  return `${bar} ${Math.floor((100 * done) / runs)}%  ${formatCount(done)} of ${plural(runs, 'run')}${trouble}`;
}

function typedCommand(): string {
  return ['gouda', ...process.argv.slice(2)].map(shellWord).join(' ');
}
