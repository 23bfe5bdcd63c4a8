/** A list of cells, one a row, as people type it and as spreadsheets and scripts save it. */
import { InputError, quote } from '../../base/errors.js';
import type { Cell } from '../../graph/grid/cell.js';
import type { Configuration } from '../../graph/configuration.js';
import type { Note } from '../notes.js';
import { isComment, isProse, type Line } from './lines.js';
import { namedColumns, unnamedColumns, type Columns, type Rows } from './list-columns.js';
import { headerAmong, MAX_PREAMBLE_LINES, notACell, preambleOf } from './list-header.js';
import { contentOf, coordinateOf, fieldsOf, isNumeric, MAX_ROW_LENGTH, numberOf, rowsOf } from './list-row.js';
import { noteUnread, Particles, requireCube } from './particles.js';

/** The label of a spreadsheet's row of totals, which would pass for a particle with a name. */
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average|count):?$/i;

interface Layout extends Columns {
  delimiter: string;
  decimalComma: boolean;
}

/** Whether the text has a header or a row of numbers near its top. */
export function isCellList(text: string): boolean {
  const { header, plain } = preambleOf(text);
  return header !== undefined || plain !== undefined;
}

export function parseList(text: string, note: Note): Configuration {
  const { header: bare, headerLine, declared, plain, mixed } = preambleOf(text);
  const delimiter = declared ?? plain ?? bare?.delimiter ?? mixed ?? ',';
  const particles = new Particles((line) => `line ${line}`);
  const contentAt = (row: Line): string => particles.at(row.number, () => contentOf(row.text));
  const isRemark = (row: Line): boolean =>
    isComment(row.text) || contentAt(row) === '' || (!bare && isTitle(contentAt(row), delimiter));

  const remarks: Line[] = [];
  let first: Line | undefined;
  for (const row of rowsOf(text, headerLine + 1, delimiter)) {
    if (!isRemark(row)) {
      first = row;
      break;
    }
    if (remarks.length < MAX_PREAMBLE_LINES && row.text.length <= MAX_ROW_LENGTH) remarks.push(row);
  }
  if (!first) return particles.configuration();

  const rows: Rows = {
    text: first.text,
    first: fieldsOf(contentAt(first), delimiter),
    *all() {
      for (const row of rowsOf(text, first.number, delimiter)) {
        const content = isComment(row.text) ? '' : contentAt(row);
        if (content !== '') yield fieldsOf(content, delimiter);
      }
    },
  };
  const header = bare ?? headerAmong(remarks, contentAt(first), delimiter, note);
  const layout: Layout = {
    ...(header ? particles.at(first.number, () => namedColumns(header.names, rows)) : unnamedColumns(rows)),
    delimiter,
    // With nothing to say that `;` parts the columns, `0,0;1,0` may as well be two cells.
    decimalComma: /[;\t]/.test(delimiter) && delimiter === (declared ?? header?.delimiter),
  };

  const unread = new Set<number>();
  let hidden = remarks.find((row) => couldBeRow(row, layout));
  for (const row of rowsOf(text, first.number, delimiter)) {
    if (isComment(row.text)) {
      if (!hidden && couldBeRow(row, layout)) hidden = row;
      continue;
    }
    particles.at(row.number, () => {
      const fields = fieldsIn(row.text, layout);
      if (TOTAL.test(fields[0] ?? '')) {
        note(`line ${row.number} is taken for a row of totals, and passed over`);
      } else if (fields.length > 0) particles.add(row.number, { at: cellOf(fields, layout, unread) });
    });
  }
  const names = [...unread].sort((a, b) => a - b).map((column) => nameOf(column, layout));
  noteUnread('column', names, note);
  if (hidden) note(`line ${hidden.number} is taken for a comment; if it is a particle, its name may not start with #`);
  return particles.configuration();
}

/** With no header below it, a line is a title only if it could not be a mistyped row or some other header. */
function isTitle(content: string, delimiter: string): boolean {
  if (/^"?sep=\W*$/i.test(content)) return true;
  if (!isProse(content) || /[,;|\t] *[-\d]|\br\W+q\b/i.test(content)) return false;
  const { length } = fieldsOf(content, delimiter);
  return length === 1 || (delimiter === ' ' && length > 2);
}

/** Where names come first, `#1` or `#ff0000` may be one. */
function couldBeRow({ text }: Line, { q, r, delimiter }: Layout): boolean {
  if (Math.min(q, r) === 0 || text.length > MAX_ROW_LENGTH) return false;
  const fields = fieldsOf(text, delimiter);
  return isNumeric(fields[q] ?? '') && isNumeric(fields[r] ?? '');
}

/** None if the row is blank. */
function fieldsIn(text: string, { q, r, names, delimiter }: Layout): string[] {
  const content = contentOf(text);
  if (content === '') return [];
  const cut = fieldsOf(content, delimiter);
  // A # that comes before the cell is part of a name, and starts no comment.
  const fields = cut.length <= Math.max(q, r) && names.length > 2 ? fieldsOf(text, delimiter) : cut;
  if (!fields.some(isNumeric)) throw new InputError(notACell(content));
  return fields;
}

/** Adds to `unread` the other columns in which the row holds something. */
function cellOf(fields: string[], { q, r, s, names, decimalComma }: Layout, unread: Set<number>): Cell {
  const at: Cell = [coordinateOf('q', fields[q] ?? '', decimalComma), coordinateOf('r', fields[r] ?? '', decimalComma)];
  fields.forEach((field, column) => {
    if (column === q || column === r || field === '') return;
    // Digits with no letter, as in `0 1` or `[3`, may be part of a cell.
    const isWords = !/\d/.test(field) || (/\p{L}/u.test(field) && !isNumeric(field));
    if (column === s && isNumeric(field)) requireCube(at, numberOf(field));
    else if (isWords || names[column] !== undefined) unread.add(column);
    else {
      throw new InputError(
        `column ${column + 1} holds ${quote(field)}, so it is not clear which two numbers are q and r; ` +
          'give every column a name in a header, as in id,q,r',
      );
    }
  });
  return at;
}

function nameOf(column: number, { names }: Layout): string {
  return names[column] ? quote(names[column]) : String(column + 1);
}
