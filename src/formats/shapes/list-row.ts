/** The rows of a list: their fields, and the numbers in them. */
import { parse } from 'csv-parse/sync';
import { InputError, quote } from '../../base/errors.js';
import { formatCount, GROUPED } from '../../base/quantities.js';
import { isComment, linesOf, type Line } from './lines.js';

/** A space stands for any run of white space. */
export const DELIMITERS = [';', '\t', ',', '|', ' '];
export const MAX_ROW_LENGTH = 100_000;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const PLAINLY_QUOTED = /(?<=^|[\s,;|])"([^\s",;|]*)"(?=$|[\s,;|])/g;

/** The rows from line `from` on. A quoted remark may hold line breaks, and its lines are then one row. */
export function* rowsOf(text: string, from: number, delimiter: string): Generator<Line> {
  let open: Line | undefined;
  for (const line of linesOf(text)) {
    if (line.number < from) continue;
    if (open) {
      open.text += ` ${line.text}`;
      const rest = line.text.replaceAll('""', '');
      const after = rest.indexOf('"') + 1;
      if (open.text.length > MAX_ROW_LENGTH || (after > 0 && !/^(\s|[,;|]|$)/.test(rest.slice(after)))) break;
      if (after === 0 || opensQuote(rest.slice(after), delimiter)) continue;
      yield open;
      open = undefined;
    } else if (opensQuote(line.text, delimiter)) open = line;
    else yield line;
  }
  if (open) throw new InputError(`line ${open.number}: a quote opens a field, and none closes it`);
}

function opensQuote(row: string, delimiter: string): boolean {
  if (!row.includes('"') || row.length > MAX_ROW_LENGTH || isComment(row)) return false;
  const parts = row.replaceAll('""', '').split('"');
  const before = parts.at(-2) ?? '';
  const startsField = before.endsWith(delimiter) || (parts.length === 2 && before === '');
  return parts.length % 2 === 0 && startsField && !/\s(#|\/\/)/.test(before);
}

/** The row without a trailing comment, and without the empty fields with which a spreadsheet pads it. */
export function contentOf(row: string): string {
  if (row.length > MAX_ROW_LENGTH) {
    throw new InputError(`the row is longer than the limit of ${formatCount(MAX_ROW_LENGTH)} characters`);
  }
  // Setting up the CSV parser costs far more than a row does, so it is kept for quotes that matter.
  return row
    .replace(PLAINLY_QUOTED, '$1')
    .replace(/("[^"]*")|\s(?:#|\/\/).*/gs, '$1')
    .replace(/(?<![\s,;|])[\s,;|]+$/, '');
}

export function fieldsOf(content: string, delimiter: string): string[] {
  const row = delimiter === ' ' ? content.trim().replace(/\s+/g, ' ') : content;
  const fields = row.includes('"') ? quotedFields(row, delimiter) : row.split(delimiter);
  return fields.map((field) => field.trim());
}

function quotedFields(row: string, delimiter: string): string[] {
  try {
    return parse(row, { delimiter, relax_quotes: true, trim: delimiter === ',' || delimiter === ';' })[0];
  } catch {
    // The stray quote stays in its field, where it is named if a number was due.
    return row.split(delimiter);
  }
}

export function isNumeric(field: string): boolean {
  return !Number.isNaN(numberOf(field));
}

/** NaN if the field is not a number. A coordinate is held to more, by `coordinateOf`. */
export function numberOf(field = ''): number {
  const text = plain(field).replace(/(?<=\d),(?=\d)/, '.');
  return NUMBER.test(text) ? Number(text) : NaN;
}

export function coordinateOf(name: string, field: string, decimalComma: boolean): number {
  const text = decimalComma ? plain(field).replace(',', '.') : plain(field);
  if (text === '') throw new InputError(`${name} is missing`);
  if (GROUPED.test(text)) {
    throw new InputError(`${name} is ${quote(field)}, which may be a decimal or thousands; write digits only`);
  }
  if (NUMBER.test(text)) return Number(text);
  const hint = isNumeric(field) ? '; write one cell a line, or add the header q;r if the comma is a decimal mark' : '';
  throw new InputError(`${name} is ${quote(field)}, which is not a whole number${hint}`);
}

/** Undoes typography: other dashes for the minus, full-width digits, and characters with no width. */
function plain(field: string): string {
  if (/^[ -~]*$/.test(field)) return field;
  return field
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/\p{Cf}/gu, '');
}
