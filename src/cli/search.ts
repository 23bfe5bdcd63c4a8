import { InputError, oneOf, within } from '../base/errors.js';
import { parseInteger } from '../base/quantities.js';
import { tell } from '../formats/notes.js';
import { GOALS, type Query } from '../search/attempt.js';
import { formatProgress, formatSearch, nameOf, toSearchFile } from '../search/report.js';
import { DEFAULT_BUDGET, requireSearchable, search as carryOut, type AttemptPool } from '../search/search.js';
import { programOn } from '../swarm/start.js';
import { PARTICLE_FAIRNESS } from '../verify/fairness.js';
import { outlineOf } from '../verify/outline.js';
import { print, printed } from './output.js';
import { onThreads, saveWitness, subjectOf, type SharedFlags } from './verify-search-flags.js';

export interface SearchFlags extends SharedFlags {
  shape: string;
  for: string;
  fairness?: string;
  shrink?: boolean;
  seed?: string;
  budget?: string;
}

/** `gouda search`. Returns the exit code. */
export async function search(flags: SearchFlags): Promise<number> {
  const { shrink = false, witness: path } = flags;
  const goal = within('--for', () => oneOf('thing to search for', flags.for, GOALS));
  const fairness = within('--fairness', () => oneOf('fairness', flags.fairness ?? 'none', PARTICLE_FAIRNESS));
  const seed = within('--seed', () => parseInteger(flags.seed ?? '1', 0));
  const budget = within('--budget', () => parseInteger(flags.budget ?? String(DEFAULT_BUDGET), 1));
  if (goal === 'moves' && (shrink || fairness !== 'none')) {
    throw new InputError(`${shrink ? '--shrink' : '--fairness'}: it is for a cycle, so it needs --for cycle`);
  }
  const subject = subjectOf(flags, seed, requireSearchable);
  const { program, starts } = subject;
  const [configuration, another] = subject.shapes!;
  if (another) throw new InputError('--shape: it holds several graphs, and only gouda verify takes more than one');
  within('--shape', () => programOn(program, configuration));
  const { variables, out } = configuration;
  if (variables ?? out)
    tell('--shape: the variables that it gives were not used, since a search chooses its own starts');
  const query: Query = { outline: outlineOf(configuration), goal, fairness, starts, shrink, seed };

  const found = await onThreads('search-worker.js', subject, (pool: AttemptPool, show) =>
    carryOut(program, query, budget, pool, (sofar) => show(() => formatProgress(query, sofar, budget))),
  );
  print(flags.json ? `${JSON.stringify(toSearchFile(program, query, found))}\n` : formatSearch(program, query, found));
  await printed();
  if (path !== undefined && found.best) {
    saveWitness(path, found.best, program, [
      `Found by \`gouda search\` with seed ${seed}: ${nameOf(query, found.best)}.`,
    ]);
  } else if (path !== undefined) process.stderr.write(`Did not write ${path}: nothing was found to put in it.\n`);
  return found.interrupted ? 130 : found.best ? 0 : 1;
}
