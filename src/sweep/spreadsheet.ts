/** What a spreadsheet does to a CSV that it saves again. What loses nothing is undone, and the rest is refused. */
import { quote } from '../base/errors.js';
import { isSettled } from '../swarm/outcome.js';
import { Refusal } from './refusal.js';
import { inert, runtimeOf, SWITCHES, type Row } from './row.js';

const SAVED = 'it has been saved again, as by a spreadsheet,';
const SAVE_AGAIN = 'save it as CSV in UTF-8, with commas between fields and with decimal points, or name another file';
const USE_A_COPY = 'digits may be lost, so use a copy that Gouda wrote, or name another file';

/** How the files begin, in hex, that are no text at all: xlsx and ods, then xls. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;
const DELIMITERS: Record<string, string> = { ';': 'semicolons', '\t': 'tabs' };

/** The chance that this many measured times all lack a third decimal is 1 in 100 million. */
const ROUND_TIMES = 8;

/** For a file whose first line is not a sweep's header. Throws if that is for the way in which it was saved. */
export function refuseDialect(start: Buffer): void {
  const refuse = (how: string): never => {
    throw new Refusal(`${SAVED} ${how}`, SAVE_AGAIN);
  };
  if (WORKBOOK.test(start.toString('hex', 0, 4))) throw new Refusal("it is a spreadsheet's workbook", SAVE_AGAIN);
  const text = start.toString().replaceAll('\0', '');
  const header = /seed"?([^\w"])"?outcome"?\1/.exec(text);
  if (!header) return;
  if (start.includes(0)) refuse(start.includes(Buffer.alloc(3)) ? 'in UTF-32' : 'in UTF-16');
  if (header[1] !== ',') refuse(`with ${DELIMITERS[header[1]] ?? quote(header[1])} between fields`);
  if (text.slice(0, header.index).includes('\n')) refuse('with a line above its header');
  if (/^[^\n]*\r(?!\n)/.test(text)) refuse('with lines that end in CR');
}

/** For a line with a byte that is not UTF-8. */
export function refuseEncoding(line: number): never {
  throw new Refusal(`${SAVED} in another encoding than UTF-8 (see line ${line})`, SAVE_AGAIN);
}

/** The same for a varied value and for what a spreadsheet makes of it: `0.1` of `0.10`, or `TRUE` of `true`. */
export function looseValue(cell: string): string {
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase();
  return /^-?[\d.]/.test(cell) && Number.isFinite(Number(cell)) ? String(Number(cell)) : restoredText(cell);
}

/** Gives switches their small letters back, and text its leading `'`. */
export function restoreCells(row: Row): void {
  for (const column of SWITCHES) if (/^(true|false)$/i.test(row[column] ?? '')) row[column] = row[column].toLowerCase();
  for (const column of ['explanation', 'command', 'leader', 'root'])
    if (column in row) row[column] = restoredText(row[column]);
}

function restoredText(cell: string): string {
  return inert(cell.replace(/^'/, ''));
}

/** For a cell that Gouda cannot have written. Throws if it looks like a spreadsheet's work. */
export function refuseCell(cell: string, column: string, place: string): void {
  const isSwitch = SWITCHES.some((name) => name === column);
  if (isSwitch && /^\p{Lu}+$/u.test(cell)) {
    throw new Refusal(`${SAVED} with other words for true and false (${place})`, 'put those two words back');
  }
  if (/^-?\d+,\d+$/.test(cell)) {
    throw new Refusal(`${SAVED} with decimal commas or grouped digits (${place})`, SAVE_AGAIN);
  }
  if (/^-?\d[\d.,'\s]*(e[+-]?\d+|%)?$/i.test(cell) && String(Number(cell)) !== cell) {
    throw new Refusal(`${SAVED} with its numbers rounded or in another format (${place})`, USE_A_COPY);
  }
}

/** For a cell that differs from that of its run, if it is the same number with fewer digits. */
export function roundedRefusal(stored: string, exact: string, place: string): Refusal | undefined {
  const [, decimals] = /^\d+\.?(\d*)$/.exec(stored) ?? [];
  const isNear = decimals !== undefined && Math.abs(Number(stored) - Number(exact)) < 0.501 * 10 ** -decimals.length;
  return isNear ? new Refusal(`${SAVED} with its numbers rounded (${place})`, USE_A_COPY) : undefined;
}

/** A run on real processes cannot be repeated to see if it was rounded, but its time is measured to the microsecond. */
export class MeasuredTimes {
  private count = 0;
  private exact = false;

  add(row: Row): void {
    if (runtimeOf(row) !== 'processes' || !isSettled(row.outcome)) return;
    this.count++;
    this.exact ||= /\.\d{3}$/.test(row.elapsedMs);
  }

  refuseRounded(): void {
    if (this.exact || this.count < ROUND_TIMES) return;
    throw new Refusal(`${SAVED} with its numbers rounded (no elapsedMs has its three decimals)`, USE_A_COPY);
  }
}
