import { InputError, oneOf, within } from '../base/errors.js';
import { parseInteger } from '../base/quantities.js';
import { outlineOf } from '../explore/labellings.js';
import { QUARRIES, type Quest } from '../explore/search/attempt.js';
import { FAIRNESS } from '../explore/search/fairness.js';
import { formatProgress, formatSearch, nameOf, toSearchFile } from '../explore/search/report.js';
import { DEFAULT_BUDGET, requireSearchable, search as carryOut } from '../explore/search/search.js';
import { tell } from '../formats/notes.js';
import { onThreads, saveWitness, subjectOf, type AdversaryFlags } from './adversary.js';
import { print, printed } from './output.js';

export interface SearchFlags extends AdversaryFlags {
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
  const quarry = within('--for', () => oneOf('thing to search for', flags.for, QUARRIES));
  const fairness = within('--fairness', () => oneOf('fairness', flags.fairness ?? 'none', FAIRNESS));
  const seed = within('--seed', () => parseInteger(flags.seed ?? '1', 0));
  const budget = within('--budget', () => parseInteger(flags.budget ?? String(DEFAULT_BUDGET), 1));
  if (quarry === 'moves' && (shrink || fairness !== 'none')) {
    throw new InputError(`${shrink ? '--shrink' : '--fairness'}: it is for a cycle, so it needs --for cycle`);
  }
  const subject = subjectOf(flags, seed, requireSearchable);
  const { program, starts } = subject;
  const { variables, out } = subject.configuration!;
  if (variables ?? out)
    tell('--shape: the variables that it gives were not used, since a search chooses its own starts');
  const quest: Quest = { outline: outlineOf(subject.configuration!), quarry, fairness, starts, shrink, seed };

  const found = await onThreads(subject, (crew, show) =>
    carryOut(program, quest, budget, crew, (sofar) => show(() => formatProgress(quest, sofar, budget))),
  );
  print(flags.json ? `${JSON.stringify(toSearchFile(program, quest, found))}\n` : formatSearch(program, quest, found));
  await printed();
  if (path !== undefined && found.best) {
    saveWitness(path, found.best, program, [
      `Found by \`gouda search\` with seed ${seed}: ${nameOf(quest, found.best)}.`,
    ]);
  } else if (path !== undefined) process.stderr.write(`Did not write ${path}: nothing was found to put in it.\n`);
  return found.interrupted ? 130 : found.best ? 0 : 1;
}
