/** A CSV or TSV with the columns source and target, as Gephi, pandas and spreadsheets save it. */
import { CsvError, parse } from 'csv-parse/sync';
import { plural } from '../../base/quantities.js';
import { isComment, isProse, linesOf } from '../shapes/lines.js';
import { complaintAt, type GraphBuilder } from './builder.js';

const MAX_PREAMBLE_LINES = 100;
const MAX_ROW_LENGTH = 10_000;
const DELIMITERS = [',', ';', '\t', '|'];

const HEADINGS = [
  ['source', 'target'],
  ['from', 'to'],
];

interface Columns {
  delimiter: string;
  /** The line of the first row. */
  firstLine: number;
  ends: [source: number, target: number];
  /** How many the header names. */
  count?: number;
}

export function isEdgeTable(text: string): boolean {
  return headerOf(text) !== null;
}

export function readEdgeTable(text: string, builder: GraphBuilder): void {
  const columns = headerOf(text);
  if (!columns) throw complaintAt(1, 'there is no header with the columns source and target');
  readRows(text, columns, builder);
}

export function readRows(text: string, columns: Columns, builder: GraphBuilder): void {
  let start = 0;
  for (let line = 1; line < columns.firstLine; line++) start = text.indexOf('\n', start) + 1 || text.length;
  // The parser tells where a row ends, which for a quote that is not closed is far below where it starts.
  let filledLines = 0;
  const lineAfter = (emptyLines: number): number => columns.firstLine + filledLines + emptyLines;
  try {
    parse(text.slice(start), {
      delimiter: columns.delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: columns.delimiter !== '\t',
      max_record_size: MAX_ROW_LENGTH,
      on_record(fields, { lines, empty_lines }) {
        readRow(fields, lineAfter(empty_lines), columns, builder);
        filledLines = lines - empty_lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const tooLong = error.code === 'CSV_MAX_RECORD_SIZE' ? 'the row is too long to be one edge, or ' : '';
    throw complaintAt(lineAfter(Number(error.empty_lines)), `${tooLong}a quote is not closed at the end of its field`);
  }
  builder.endGraph(Math.max(1, columns.firstLine - 1));
}

/** A row with one end empty is a lone node. */
function readRow(fields: string[], line: number, { ends, count = Infinity }: Columns, builder: GraphBuilder): void {
  const filled = fields.findLastIndex((field) => field !== '') + 1;
  // A name may start with #, as a colour does.
  if (filled === 0 || (fields.length === 1 && isComment(fields[0]))) return;
  if (/^#(\s|$)/.test(fields[0])) return filled > 1 ? builder.passOver('comment', line) : undefined;
  if (filled > count) {
    throw complaintAt(line, `it has ${plural(filled, 'field')}, and the header ${count}; put the names in quotes`);
  }
  if (fields.length <= Math.max(...ends)) {
    throw complaintAt(line, `it has only ${plural(fields.length, 'field')}; for a lone node, leave the target empty`);
  }
  const [a, b] = ends.filter((end) => fields[end] !== '').map((end) => builder.node(fields[end], line));
  if (b !== undefined) builder.edge(a, b, line);
  const isUnread = (field: string, column: number): boolean => field !== '' && !ends.includes(column);
  if (fields.some(isUnread)) builder.passOver('attribute list', line);
}

/** Comments and titles may come before it. With q and r in it, it heads a list of cells. */
function headerOf(text: string): Columns | null {
  for (const { number, text: line } of linesOf(text)) {
    if (number > MAX_PREAMBLE_LINES || line.length > MAX_ROW_LENGTH) break;
    for (const delimiter of DELIMITERS) {
      const names = line.split(delimiter).map((name) => name.replaceAll('"', '').trim().toLowerCase());
      if (names.includes('q') && names.includes('r')) return null;
      const ends = HEADINGS.map(([from, to]): Columns['ends'] => [names.indexOf(from), names.indexOf(to)]).find(
        (both) => !both.includes(-1),
      );
      if (ends) return { delimiter, firstLine: number + 1, ends, count: names.length };
    }
    if (!isComment(line) && !isProse(line)) break;
  }
  return null;
}
