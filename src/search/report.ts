/** What `gouda search` prints. */
import type { Program } from '../program/program.js';
import { formatCount, plural } from '../base/quantities.js';
import { CYCLE_NAMES } from '../verify/fairness.js';
import { describeWitness, hasDraws, toWitnessFile, type Witness, type WitnessFile } from '../verify/witness.js';
import type { Attempt, Query } from './attempt.js';
import type { Search } from './search.js';

/** A larger witness is left to `--witness` and `--json`. */
const MAX_SHOWN = 60;

const COINS = 'The search chose how the coins fall, so this may be unlikely; gouda verify leaves them to chance.';

export interface SearchFile {
  format: 1;
  found: boolean;
  /** The cycle's period, or the execution's length. */
  moves: number | null;
  witness: WitnessFile | null;
  algorithm: string;
  seed: number;
  steps: number;
  interrupted: boolean;
  explanation: string;
}

export function toSearchFile(program: Program, query: Query, search: Search): SearchFile {
  const { best, steps, interrupted } = search;
  return {
    format: 1,
    found: best !== null,
    moves: best && best.steps.length,
    witness: best && toWitnessFile(best),
    algorithm: program.name,
    seed: query.seed,
    steps,
    interrupted,
    explanation: explain(program, query, search).join(' '),
  };
}

export function formatSearch(program: Program, query: Query, search: Search): string {
  const { best } = search;
  const fits = best && Math.max(best.steps.length, best.start.particles.length) <= MAX_SHOWN;
  const shown = fits ? describeWitness(best) : best ? ['It is too large to show; --witness FILE saves it.'] : [];
  return `${[...explain(program, query, search), ...shown].join('\n')}\n`;
}

export function formatProgress(query: Query, { steps, best }: Attempt, budget: number): string {
  return `${formatCount(steps)} of ${plural(budget, 'step')}; ${best ? nameOf(query, best) : 'nothing yet'}`;
}

/** As in `a weakly fair cycle of 6 moves on 9 particles`. */
export function nameOf({ goal, fairness }: Query, { steps, start }: Witness): string {
  const kind = goal === 'moves' ? 'an execution' : `a ${CYCLE_NAMES[fairness]}`;
  return `${kind} of ${plural(steps.length, 'move')} on ${plural(start.particles.length, 'particle')}`;
}

function explain(program: Program, query: Query, { best, steps, circled, interrupted }: Search): string[] {
  const { goal, fairness, seed, starts } = query;
  const from = { all: '', tidy: ' from tidy starts', blank: ' from the blank start' }[starts];
  const effort = `${interrupted ? 'Interrupted after' : 'Took'} ${plural(steps, 'step')} of ${program.name}${from}, with seed ${seed}.`;
  const outside = program.silent ? '' : ' outside the legitimate configurations';
  const lines = [effort];
  if (!best) {
    const sought =
      goal === 'moves'
        ? `execution that ${program.silent ? 'ends' : 'becomes legitimate or ends'}`
        : CYCLE_NAMES[fairness] + outside;
    lines.push(`Found no ${sought}. That proves nothing: a larger --budget or another --seed may find one.`);
  } else {
    const caveat = goal === 'moves' ? ' There may be longer ones.' : query.shrink ? ' There may be smaller ones.' : '';
    lines.push(`Found ${nameOf(query, best)}${outside}.${caveat}`);
    if (hasDraws(best.steps)) lines.push(COINS);
  }
  if (circled) lines.push('It met a cycle, so some executions never end; it counted only those that repeat nothing.');
  return lines;
}
