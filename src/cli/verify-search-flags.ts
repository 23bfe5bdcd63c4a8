/** What `gouda verify` and `gouda search` share. */
import { InputError, oneOf, within } from '../base/errors.js';
import { loadShapes } from '../formats/load.js';
import type { Configuration } from '../graph/configuration.js';
import type { ParameterValues } from '../graph/shape.js';
import { DEFAULT_PROGRAM } from '../program/catalogue.js';
import { INITS } from '../program/declaration.js';
import { sourceFiles, type Program } from '../program/program.js';
import { parametersOf, withOptions } from '../scenario/algorithm-options.js';
import { configurationFor, programOfConfiguration } from '../swarm/start.js';
import { ThreadPool } from '../threads/pool.js';
import type { Pool } from '../threads/task.js';
import type { Starts } from '../verify/state-space.js';
import { writeWitness } from '../verify/witness-file.js';
import type { Witness } from '../verify/witness.js';
import { namedAlgorithm, type AlgorithmFlag } from './algorithm.js';
import { checkOutputs } from './given.js';
import { showProgress } from './progress.js';
import { SIGNALS } from './signals.js';
import { workersOf } from './workers.js';

export interface SharedFlags extends AlgorithmFlag {
  shape?: string;
  param?: string[];
  root?: string;
  init?: string;
  tidy?: boolean;
  workers?: string;
  json?: boolean;
  witness?: string;
}

export interface Subject {
  program: Program;
  /** Only `verify` takes several. */
  shapes: Configuration[] | undefined;
  /** Those of `--param`, which each of `shapes` has taken on. */
  parameters: ParameterValues | undefined;
  starts: Starts;
  workers: number;
}

/** Checks the flags, and the path of the witness. Only a random shape depends on the seed. `admit` may refuse a size. */
export function subjectOf(flags: SharedFlags, seed: number, admit: (size: number) => void): Subject {
  const { shape, init, tidy, workers } = flags;
  const named = namedAlgorithm(flags);
  checkOutputs([{ value: flags.witness, place: '--witness' }], [shape?.trim(), ...sourceFiles(named)]);
  const shapes = shape === undefined ? undefined : within('--shape', () => loadShapes(shape, seed, admit));
  const program = named ?? (shapes ? within('--shape', () => programOfConfiguration(shapes[0])) : DEFAULT_PROGRAM);
  if (tidy && !program.theory.tidy) {
    throw new InputError('--tidy: only the built-in election has tidy configurations; --init blank also gives fewer');
  }
  const start = init === undefined ? program.start : within('--init', () => oneOf('kind of start', init, INITS));
  const given = {
    param: flags.param && { value: flags.param, place: '--param' },
    root: flags.root === undefined ? undefined : { value: flags.root, place: '--root' },
  };
  return {
    program,
    shapes: shapes?.map((one) => withOptions(configurationFor(program, one), program, given)),
    parameters: given.param && parametersOf(given.param, program),
    starts: start === 'blank' ? 'blank' : tidy ? 'tidy' : 'all',
    workers: workersOf(workers),
  };
}

/** Gives `work` threads that a signal interrupts, and shows its progress. No algorithm runs on this thread meanwhile. */
export async function onThreads<Job, Note, Result, T>(
  entry: string,
  { program, workers }: Subject,
  work: (pool: Pool<Job, Note, Result>, show: (line: () => string) => void) => Promise<T>,
): Promise<T> {
  const interrupt = new AbortController();
  const abort = (): void => interrupt.abort();
  const threads = new ThreadPool<Job, Note, Result>({ entry, program }, workers, interrupt.signal);
  let progress = (): string => '';
  const clearProgress = showProgress(() => progress());
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    return await work(threads, (line) => (progress = line));
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
    clearProgress();
    await threads.close();
  }
}

export function saveWitness(path: string, witness: Witness, program: Program, title: string[]): void {
  process.stderr.write(`Wrote ${writeWitness(path, witness, program, title).join(', ')}.\n`);
}
