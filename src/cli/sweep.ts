import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, within } from '../base/errors.js';
import { identityOf, isDevice, writeWhole } from '../base/output-file.js';
import { formatCount, parseInteger, plural } from '../base/quantities.js';
import { shellWord } from '../scenario/command-line.js';
import { OUTPUT_OPTIONS, type Key } from '../scenario/options.js';
import { CsvFile } from '../sweep/csv-file.js';
import { readCsv, type StoredRow } from '../sweep/csv-reader.js';
import { merge } from '../sweep/merge.js';
import { makePlan, type Plan } from '../sweep/plan.js';
import { BUDGET, Candidates, recheck } from '../sweep/recheck.js';
import { leftAsItIs, Refusal } from '../sweep/refusal.js';
import { formatReport, REPORT_START } from '../sweep/report.js';
import { formatShard, parseShard, runsOf, WHOLE, type Shard } from '../sweep/shard.js';
import { formatTally } from '../sweep/table.js';
import { Tally } from '../sweep/tally.js';
import { parseFactors } from '../sweep/vary.js';
import { runSweep } from '../sweep/run-sweep.js';
import { checkOutputs, GIVEN_START, givenByUser } from './given.js';
import { print } from './output.js';
import { showProgress } from './progress.js';
import { workersOf } from './workers.js';
import { SIGNALS } from './signals.js';

export type SweepFlags = {
  vary?: string[];
  param?: string[];
  seeds: string;
  out: string;
  report?: string;
  workers?: string;
  resume?: boolean;
  shard?: string;
  merge?: string[];
} & Record<string, unknown>;

/** What a sweep and a merge both work with. */
interface Work {
  out: string;
  tally: Tally;
  workers: number;
  signal: AbortSignal;
}

const BAR_WIDTH = 24;

/** `gouda sweep`. Returns the exit code. */
export async function sweep(file: string | undefined, flags: SweepFlags): Promise<number> {
  const { out, report, workers: asked, ...options } = flags;
  const seeds = within('--seeds', () => parseInteger(flags.seeds, 1));
  const workers = workersOf(asked);
  const shard = within('--shard', () => (flags.shard === undefined ? WHOLE : parseShard(flags.shard)));
  requireCompatible(flags);
  const given = await givenByUser(file, options);
  const plan = makePlan(given, parseFactors(flags.vary ?? []), seeds, flags.param);
  const outputs = Object.entries({ out, report }).map(([key, value]) => ({ value, place: `--${key}` }));
  checkOutputs(outputs, [file, ...plan.inputs, ...(flags.merge ?? [])]);
  if (isDevice(out)) {
    throw new InputError(`--out: ${out} is not a plain file, which a sweep needs in order to be resumed`);
  }
  if (report !== undefined) requireReplaceable(report);
  if (flags.resume && !existsSync(out)) throw new InputError(`--resume: there is no ${out} to carry on from`);
  for (const key of Object.keys(OUTPUT_OPTIONS) as Key[]) {
    if (given[key]) note(`${given[key].place} is for one run, and a sweep ignores it.`);
  }
  if (plan.combinations.some(({ givenVariables }) => givenVariables)) note(GIVEN_START);

  const interrupt = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => interrupt.abort());
  const tally = new Tally(plan);
  const work = { out, tally, workers, signal: interrupt.signal };
  let unfinished: string | undefined;
  try {
    unfinished = await (flags.merge ? mergeParts(flags.merge, work) : runShard(shard, work));
  } catch (error) {
    throw error instanceof Refusal ? leftAsItIs(out, error) : error;
  }
  if (unfinished !== undefined) {
    note(`Interrupted: ${unfinished}`);
    return 130;
  }
  if (report !== undefined) writeWhole(report, formatReport(tally, typedCommand()));
  return 0;
}

/** Does the runs that the file lacks, and prints the table. If it is interrupted, it returns where things stand. */
async function runShard(shard: Shard, { out, tally, workers, signal }: Work): Promise<string | undefined> {
  const { plan } = tally;
  const runs = runsOf(plan, shard);
  const candidates = new Candidates(plan);
  const enter = (stored: StoredRow): void => {
    tally.add(stored.index, stored.row);
    candidates.add(stored);
  };
  const csv = await CsvFile.open(out, plan, runs, enter, (text) => note(`${text}.`));
  const of = shard.step === 1 ? '' : ` of shard ${formatShard(shard)}`;
  const held = (): string => `${out} holds ${formatCount(csv.rows)} of ${plural(runs.length, 'run')}${of}`;
  const unfinished = (): string => `${held()}. The same command carries on from there.`;

  try {
    await check(plan, candidates.choose(BUDGET), workers, signal);
    if (signal.aborted) return unfinished();
    await csv.resume();
    const next = csv.complete
      ? ', so none is run again, except as a check. Remove it to start afresh.'
      : `${csv.contents.torn ? ', and a torn row, which is run again' : ''}. Carrying on.`;
    if (csv.rows > 0) note(held() + next);

    const clearProgress = showProgress(() => progressLine(csv.rows, runs.length, tally));
    await runSweep(plan, runs.slice(csv.rows), workers, signal, (index, row) => {
      csv.append(row);
      tally.add(index, row);
    }).finally(clearProgress);
    csv.verify();
  } finally {
    csv.close();
  }

  if (csv.rows > 0) printTable(tally);
  if (!csv.complete) return unfinished();
  if (shard.step > 1) note(`${held()}. Pass every part to --merge for the whole sweep's ${plural(plan.runs, 'run')}.`);
  return undefined;
}

/** Throws at the first stored row that does not repeat. */
async function check(plan: Plan, rows: StoredRow[], workers: number, signal: AbortSignal): Promise<void> {
  const clearProgress = showProgress(() => `Running ${plural(rows.length, 'stored row')} again, as a check`);
  await recheck(plan, rows, workers, signal, (refusal) => {
    throw refusal;
  }).finally(clearProgress);
}

/** The table is that of the file as it was written. */
async function mergeParts(parts: string[], { out, tally, workers, signal }: Work): Promise<string | undefined> {
  const clearProgress = showProgress(() => `Checking ${plural(parts.length, 'part')}`);
  await merge(tally.plan, parts, out, workers, signal).finally(clearProgress);
  if (signal.aborted) return `nothing is written to ${out}.`;
  await readCsv(out, tally.plan, ({ index, row }) => tally.add(index, row));
  printTable(tally);
  return undefined;
}

function requireCompatible({ out, shard, merge: parts, resume, report }: SweepFlags): void {
  if (parts?.some((path) => identityOf(path) === identityOf(out))) {
    throw new InputError(`--out: ${out} is one of the parts to merge; name another file`);
  }
  if (parts && (shard !== undefined || resume)) {
    throw new InputError(`--merge joins finished shards, so it takes no ${resume ? '--resume' : '--shard'}`);
  }
  if (shard !== undefined && report !== undefined) {
    throw new InputError('--report: a shard has only some of the runs; ask for the report with --merge');
  }
}

function printTable(tally: Tally): void {
  print(formatTally(tally, process.stdout.columns || Infinity));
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

function progressLine(done: number, runs: number, tally: Tally): string {
  const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / runs)).padEnd(BAR_WIDTH, '░');
  const trouble = Object.entries({ 'not settled': tally.total('unsettled'), unfaithful: tally.unfaithful })
    .map(([kind, count]) => (count > 0 ? `, ${formatCount(count)} ${kind}` : ''))
    .join('');
  return `${bar} ${Math.floor((100 * done) / runs)}%  ${formatCount(done)} of ${plural(runs, 'run')}${trouble}`;
}

function typedCommand(): string {
  return ['gouda', ...process.argv.slice(2)].map(shellWord).join(' ');
}
