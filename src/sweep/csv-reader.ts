/** Reads the rows that a sweep has stored, and refuses whatever else a file holds. It never writes. */
import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { CsvError, parse } from 'csv-parse';
import { NOT_UTF8, quote } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import { whyUnreadable } from '../base/text-file.js';
import { FactorLabels } from './factor-labels.js';
import type { Plan } from './plan.js';
import { Refusal } from './refusal.js';
import { columnsOf, csvLine, labelsOf, wrongColumn, type Row } from './row.js';
import { MeasuredTimes, refuseCell, refuseDialect, refuseEncoding, restoreCells } from './spreadsheet.js';

const MAX_ROW_BYTES = 2 ** 21;
const START_BYTES = 2 ** 12;

export interface StoredRow {
  /** The number of its run. */
  index: number;
  line: number;
  /** As Gouda writes it, however it was saved since. */
  row: Row;
}

export interface Contents {
  /** Up to the end of the last whole line. */
  bytes: number;
  /** Whether half a row follows. */
  torn: boolean;
  /** Whether its lines differ in form from those that Gouda writes. */
  resaved: boolean;
  /** The version of Gouda that wrote it, if that is of an earlier edition. */
  version: string | undefined;
}

/** `onRow` gets the rows in the order of the file, and judges that order. */
export async function readCsv(path: string, plan: Plan, onRow: (stored: StoredRow) => void): Promise<Contents> {
  try {
    const { start, size, bytes } = survey(path);
    requireHeader(start, plan);
    const lines = bytes > 0 ? await readLines(path, bytes, plan, onRow) : { bytes, resaved: false, version: undefined };
    return { ...lines, torn: bytes < size };
  } catch (error) {
    if (error instanceof CsvError) throw new Refusal(`it has been changed or damaged (${error.message})`);
    throw error instanceof Error && 'syscall' in error ? new Refusal(whyUnreadable(error)) : error;
  }
}

/** The complaint about a row that stands where that of the run `due` should. */
export function misplaced(plan: Plan, { line, row }: StoredRow, due: number): string {
  const [column, cell] = Object.entries(labelsOf(plan, due)).find(([column, cell]) => row[column] !== cell)!;
  return `line ${line} has ${column} ${quote(row[column])} in place of ${quote(cell)}`;
}

function survey(path: string): { start: Buffer; size: number; bytes: number } {
  const file = openSync(path, 'r');
  const read = (position: number, length: number): Buffer => {
    const buffer = Buffer.alloc(length);
    return buffer.subarray(0, readSync(file, buffer, 0, length, position));
  };
  try {
    const { size } = fstatSync(file);
    const tailAt = Math.max(0, size - MAX_ROW_BYTES);
    return { start: read(0, START_BYTES), size, bytes: tailAt + read(tailAt, size - tailAt).lastIndexOf('\n') + 1 };
  } finally {
    closeSync(file);
  }
}

/** A header may be torn as a row may, and that of an earlier edition may have fewer columns after `sweep`. */
function requireHeader(start: Buffer, plan: Plan): void {
  const columns = columnsOf(plan);
  const text = start.toString().replace(/^\ufeff/, '');
  if (csvLine(columns).startsWith(text)) return;
  const common = columns.slice(0, columns.indexOf('sweep') + 1).join();
  if (text.includes('\n') && text.replaceAll('"', '').startsWith(common)) return;
  refuseDialect(start);
  throw new Refusal(text.includes(plan.id) ? 'its header has been changed' : 'it is not a file of this sweep');
}

async function readLines(
  path: string,
  bytes: number,
  plan: Plan,
  onRow: (stored: StoredRow) => void,
): Promise<Omit<Contents, 'torn'>> {
  const source = createReadStream(path, { end: bytes - 1 });
  const parser = parse({
    bom: true,
    record_delimiter: ['\r\n', '\n'],
    relax_column_count: true,
    max_record_size: MAX_ROW_BYTES,
  });
  // The checksums of the file, and of its lines as Gouda writes them.
  let [found, restored] = [0, 0];
  let [line, undecoded] = [0, 0];
  source.on('data', (chunk) => (found = crc32(chunk, found)));
  source.on('error', (error) => parser.destroy(error));
  let rows: Rows | undefined;
  try {
    for await (const cells of source.pipe(parser) as AsyncIterable<string[]>) {
      line++;
      if (cells.every((cell) => cell === '')) continue;
      if (undecoded === 0 && cells.some((cell) => cell.includes(NOT_UTF8))) undecoded = line;
      const stored = rows?.read(cells, line);
      rows ??= new Rows(plan, cells);
      restored = crc32(csvLine(stored ? Object.values(stored.row) : cells), restored);
      if (stored) onRow(stored);
    }
  } finally {
    source.destroy();
  }
  const resaved = found !== restored;
  if (resaved && undecoded > 0) refuseEncoding(undecoded);
  return { bytes: source.bytesRead, resaved, version: rows?.end() };
}

/** Checks the rows under one header. */
class Rows {
  private readonly labels: FactorLabels;
  private readonly times = new MeasuredTimes();
  /** The id that they carry. */
  private id: string | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly columns: string[],
  ) {
    this.labels = new FactorLabels(plan);
  }

  read(cells: string[], line: number): StoredRow {
    const { plan, columns } = this;
    if (cells.length !== columns.length) {
      throw new Refusal(
        `it has been changed or damaged (line ${line} has ${plural(cells.length, 'field')}, not ${columns.length})`,
      );
    }
    const row: Row = {};
    columns.forEach((column, i) => (row[column] = cells[i]));
    this.id ??= plan.earlierIds.has(row.sweep) ? row.sweep : plan.id;
    if (row.sweep !== this.id) {
      throw new Refusal('it holds a sweep with other options, seeds, algorithm or input files, or by a later Gouda');
    }
    const refuse = (column: string): never => {
      const place = `line ${line} has ${column} ${quote(row[column])}`;
      refuseCell(row[column], column, place);
      throw new Refusal(`it has been changed (${place})`);
    };
    const found = this.labels.find(row);
    const index = typeof found === 'number' ? found : refuse(found);
    restoreCells(Object.assign(row, labelsOf(plan, index)));
    const wrong = wrongColumn(row);
    if (wrong) refuse(wrong);
    this.times.add(row);
    return { index, line, row };
  }

  /** Returns the version of an earlier edition, if they are by one. */
  end(): string | undefined {
    const version = this.plan.earlierIds.get(this.id ?? '');
    if (version === undefined && this.columns.join() !== columnsOf(this.plan).join()) {
      throw new Refusal('its columns are not those of this version of Gouda');
    }
    this.times.refuseRounded();
    return version;
  }
}
