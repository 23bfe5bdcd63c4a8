/** A run as one line of CSV. docs/sweep.md defines the columns. */
import { dashed } from '../scenario/options.js';
import { isSettled, OUTCOMES } from '../swarm/outcome.js';
import type { Result } from '../swarm/result.js';
import { runAt, type Plan } from './plan.js';
import type { Factor } from './vary.js';

/** The outcome of a run with a fault that could not be carried out, which `gouda run` ends with exit code 2. */
export const REFUSED = 'refused';

// prettier-ignore
const NUMBERS = [
  'leaderQ', 'leaderR', 'size', 'components', 'holes', 'hosts', 'activations', 'moves', 'linkMoves', 'rounds',
  'messages', 'staleReads', 'abandoned', 'relapses', 'meanDelayMs', 'askedDelayMs', 'elapsedMs', 'faults',
  'recoveryMoves', 'recoveryRounds', 'recoveryMs',
] as const;
const LATER_NUMBERS = ['dilation', 'stableMs', 'recoveryStableMs'] as const;
/** Those after `sweep` were added later. New ones go last, so that no column moves under a script that counts them. */
// prettier-ignore
const COLUMNS = [
  'seed', 'outcome', 'runtime', ...NUMBERS, 'recoverySettled', 'leaderChanged', 'explanation', 'command', 'format',
  'sweep', 'algorithm', 'fingerprint', 'faithful', ...LATER_NUMBERS,
] as const;
export const SWITCHES = ['recoverySettled', 'leaderChanged', 'faithful'] as const;
/** What a seed fixes under `virtual` and `atomic`. The wording of a row, and what it says of the machine, are left out. */
// prettier-ignore
export const REPEATABLE = [
  'outcome', 'algorithm', 'leader', ...NUMBERS, 'recoverySettled', 'leaderChanged', 'stableMs', 'recoveryStableMs',
] as const;
/** For a varied option whose name is taken by a field of the result, which may have another value. */
const ASKED: Record<string, string> = { hosts: 'askedHosts', algorithm: 'askedAlgorithm' };
const FORMAT = 1;

export type Fields = Partial<Record<(typeof COLUMNS)[number] | 'leader', string | number | boolean | null>>;

/** A row as it is in the file, by column. */
export type Row = Record<string, string>;

export function fieldsOf({ leader, recoveries, ...scalars }: Result): Fields {
  const last = recoveries.at(-1);
  return {
    ...scalars,
    ...(typeof leader === 'string' ? { leader } : { leaderQ: leader?.[0], leaderR: leader?.[1] }),
    faults: recoveries.length,
    recoveryMoves: last?.moves,
    recoveryRounds: last?.rounds,
    recoveryMs: last?.elapsedMs,
    recoveryStableMs: last?.stableMs,
    recoverySettled: last?.settled,
    leaderChanged: last?.leaderChanged,
  };
}

export function rowOf(plan: Plan, index: number, fields: Fields): Row {
  const row = labelsOf(plan, index);
  const all: Fields = { ...fields, format: FORMAT, sweep: plan.id };
  // Only a sweep with a graph has `leader`, so that those of the grid stay as they are stored.
  for (const column of plan.hasGraph ? [...COLUMNS, 'leader' as const] : COLUMNS) {
    const value = all[column] ?? '';
    row[column] ??= typeof value === 'string' ? inert(value) : String(value);
  }
  return row;
}

export function columnsOf(plan: Plan): string[] {
  return Object.keys(rowOf(plan, 0, {}));
}

export function columnOf(key: Factor['key']): string {
  return ASKED[key] ?? dashed(key);
}

/** A column whose cell Gouda cannot have written, if a stored row has one. */
export function wrongColumn(row: Row): string | undefined {
  const mayBeEmpty = (column: string): boolean => !isSettled(row.outcome) || /^(leader|recovery)/.test(column);
  const isNumber = (column: string): boolean => {
    const cell = row[column];
    return cell === '' ? mayBeEmpty(column) : Number.isFinite(Number(cell)) && String(Number(cell)) === cell;
  };
  return (
    (row.format === String(FORMAT) ? undefined : 'format') ??
    ([...OUTCOMES, REFUSED].includes(row.outcome) ? undefined : 'outcome') ??
    (/^[\d.,]+E[+-]\d+$/.test(row.fingerprint ?? '') ? 'fingerprint' : undefined) ??
    SWITCHES.find((column) => !/^(true|false|)$/.test(row[column] ?? '')) ??
    [...NUMBERS, ...LATER_NUMBERS].find((column) => column in row && !isNumber(column))
  );
}

/** A varied `runtime` is stored as it was typed. */
export function runtimeOf(row: Row): string {
  return row.runtime.toLowerCase();
}

export function csvLine(cells: string[]): string {
  return `${cells.map((cell) => (/[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\n`;
}

/** The cells that say which run a row is. */
export function labelsOf(plan: Plan, index: number): Row {
  const { combination, seed } = runAt(plan, index);
  const varied = plan.factors.map(({ key }, i) => [columnOf(key), inert(combination.values[i])] as const);
  return { ...Object.fromEntries(varied), seed: String(seed) };
}

/** Text on one line, which no spreadsheet takes for a formula. */
export function inert(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/^(?=\s*[=+\-@＝＋－＠'])/, "'");
}
