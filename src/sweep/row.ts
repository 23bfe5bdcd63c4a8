/** A run as one line of CSV. docs/sweep.md defines the columns. */
import { formatName } from '../graph/name.js';
import { formatValues } from '../program/parameters.js';
import { isSettled, OUTCOMES } from '../swarm/outcome.js';
import type { Result } from '../swarm/result.js';
import { runAt, type Plan } from './plan.js';
import { nameOf, type Factor } from './vary.js';

/** The outcome of a run with a fault that could not be carried out, which `gouda run` ends with exit code 2. */
export const REFUSED = 'refused';

// prettier-ignore
const NUMBERS = [
  'leaderQ', 'leaderR', 'size', 'components', 'holes', 'hosts', 'activations', 'moves', 'linkMoves', 'rounds',
  'messages', 'staleReads', 'abandoned', 'relapses', 'meanDelayMs', 'askedDelayMs', 'elapsedMs', 'faults',
  'recoveryMoves', 'recoveryRounds', 'recoveryMs',
] as const;
const LATER_NUMBERS = ['dilation', 'stableMs', 'recoveryStableMs'] as const;
const STABLE_COUNTS = ['stableMoves', 'stableRounds', 'recoveryStableMoves', 'recoveryStableRounds'] as const;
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
  'outcome', 'algorithm', 'parameters', 'root', 'leader', ...NUMBERS, 'recoverySettled', 'leaderChanged', 'stableMs',
  'recoveryStableMs', ...STABLE_COUNTS,
] as const;
/** For a varied option whose name is taken by a field of the result, which may have another value. */
const ASKED: Record<string, string> = { hosts: 'askedHosts', algorithm: 'askedAlgorithm' };
const FORMAT = 1;

type Column = (typeof COLUMNS | typeof STABLE_COUNTS)[number] | 'leader' | 'parameters' | 'root';
export type Fields = Partial<Record<Column, string | number | boolean | null>>;

/** A row as it is in the file, by column. */
export type Row = Record<string, string>;

export function fieldsOf({ leader, parameters, root, recoveries, ...scalars }: Result): Fields {
  const last = recoveries.at(-1);
  return {
    ...scalars,
    ...(typeof leader === 'string' ? { leader } : { leaderQ: leader?.[0], leaderR: leader?.[1] }),
    parameters: parameters && formatValues(parameters),
    root: root && formatName(root),
    faults: recoveries.length,
    recoveryMoves: last?.moves,
    recoveryRounds: last?.rounds,
    recoveryMs: last?.elapsedMs,
    recoveryStableMs: last?.stableMs,
    recoveryStableMoves: last?.stableMoves,
    recoveryStableRounds: last?.stableRounds,
    recoverySettled: last?.settled,
    leaderChanged: last?.leaderChanged,
  };
}

export function rowOf(plan: Plan, index: number, fields: Fields): Row {
  const row = labelsOf(plan, index);
  const all: Fields = { ...fields, format: FORMAT, sweep: plan.id };
  for (const column of resultColumns(plan)) {
    const value = all[column] ?? '';
    row[column] ??= typeof value === 'string' ? inert(value) : String(value);
  }
  return row;
}

/** Only a sweep that needs the further columns has them, so that the others stay as they are stored. */
function resultColumns({ hasGraph, hasParameters, hasRoot, neverStops }: Plan): Column[] {
  const columns: Column[] = [...COLUMNS];
  if (hasGraph) columns.push('leader');
  if (hasParameters) columns.push('parameters');
  if (hasRoot) columns.push('root');
  if (neverStops) columns.push(...STABLE_COUNTS);
  return columns;
}

export function columnsOf(plan: Plan): string[] {
  return Object.keys(rowOf(plan, 0, {}));
}

export function columnOf(factor: Factor): string {
  return ASKED[factor.key] ?? nameOf(factor);
}

/** The cell for a varied value. A parameter may be a negative number, which must stay a number. */
export function cellOf({ key }: Factor, value: string): string {
  return key === 'param' && Number(value) < 0 ? value : inert(value);
}

/** A column whose cell Gouda cannot have written, if a stored row has one. */
export function wrongColumn(row: Row): string | undefined {
  const mayBeEmpty = (column: string): boolean =>
    /^stable(Moves|Rounds)$/.test(column)
      ? row.outcome !== 'stabilised'
      : !isSettled(row.outcome) || /^(leader|recovery)/.test(column);
  const isNumber = (column: string): boolean => {
    const cell = row[column];
    return cell === '' ? mayBeEmpty(column) : Number.isFinite(Number(cell)) && String(Number(cell)) === cell;
  };
  return (
    (row.format === String(FORMAT) ? undefined : 'format') ??
    ([...OUTCOMES, REFUSED].includes(row.outcome) ? undefined : 'outcome') ??
    (/^[\d.,]+E[+-]\d+$/.test(row.fingerprint ?? '') ? 'fingerprint' : undefined) ??
    SWITCHES.find((column) => !/^(true|false|)$/.test(row[column] ?? '')) ??
    [...NUMBERS, ...LATER_NUMBERS, ...STABLE_COUNTS].find((column) => column in row && !isNumber(column))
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
  const varied = plan.factors.map((factor, i) => [columnOf(factor), cellOf(factor, combination.values[i])] as const);
  return { ...Object.fromEntries(varied), seed: String(seed) };
}

/** Text on one line, which no spreadsheet takes for a formula. */
export function inert(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/^(?=\s*[=+\-@＝＋－＠'])/, "'");
}
