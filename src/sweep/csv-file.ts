import { AppendFile, ReplacedError } from '../base/append-file.js';
import { InputError } from '../base/errors.js';
import { writeWhole } from '../base/output-file.js';
import { formatCount, plural } from '../base/quantities.js';
import { misplaced, readCsv, type Contents, type StoredRow } from './csv-reader.js';
import type { Plan } from './plan.js';
import { Refusal } from './refusal.js';
import { columnsOf, csvLine, type Row } from './row.js';

const FOLLOWS = 'something follows the last row of the sweep';

/** The rows of a sweep or of a shard, in the order of its runs. Nothing is written before `resume`. */
export class CsvFile {
  rows = 0;
  /** As it was found. */
  contents!: Contents;
  private file: AppendFile;

  private constructor(
    private readonly path: string,
    private readonly plan: Plan,
    private readonly runs: readonly number[],
    private readonly note: (text: string) => void,
  ) {
    this.file = AppendFile.open(path, note);
  }

  /**
   * `onRow` gets the rows that the file has, which must be the first of `runs`. Any other file gets a `Refusal`, and so
   * does one that an earlier edition left unfinished.
   */
  static async open(
    path: string,
    plan: Plan,
    runs: readonly number[],
    onRow: (stored: StoredRow) => void,
    note: (text: string) => void,
  ): Promise<CsvFile> {
    const csv = new CsvFile(path, plan, runs, note);
    try {
      await csv.load(onRow);
    } catch (error) {
      csv.close();
      throw error;
    }
    return csv;
  }

  get complete(): boolean {
    return this.rows === this.runs.length;
  }

  /** Makes the file ready for more rows: it gets a header, loses a torn row, and is put back in Gouda's own form. */
  async resume(): Promise<void> {
    const { bytes, resaved } = this.contents;
    if (resaved && !this.complete) return this.rewrite();
    this.carefully(() => this.file.truncate(bytes));
    if (bytes === 0) this.file.append(csvLine(columnsOf(this.plan)));
  }

  append(row: Row): void {
    this.carefully(() => this.file.append(csvLine(Object.values(row))));
    this.rows++;
  }

  /** Throws unless the named file holds every row so far. */
  verify(): void {
    this.carefully(() => this.file.verify());
  }

  close(): void {
    this.file.close();
  }

  private async load(onRow: (stored: StoredRow) => void): Promise<void> {
    const { plan, runs } = this;
    this.contents = await readCsv(this.path, plan, (stored) => {
      // Two rows are enough to tell one shard from another.
      const shard = this.rows < 2 ? ', or it is of another --shard' : '';
      if (this.complete) throw new Refusal(FOLLOWS + shard);
      if (stored.index !== runs[this.rows]) {
        throw new Refusal(`it has been changed or sorted${shard} (${misplaced(plan, stored, runs[this.rows])})`);
      }
      this.rows++;
      onRow(stored);
    });
    const { bytes, torn, version } = this.contents;
    if (torn && bytes > 0 && this.complete) throw new Refusal(FOLLOWS);
    if (version !== undefined && !this.complete) {
      throw new Refusal(
        `Gouda ${version} began it (${formatCount(this.rows)} of ${plural(runs.length, 'run')}), and some results ` +
          'have been corrected since, so old and new rows must not be mixed',
        'finish it with that version, or name another file',
      );
    }
  }

  private async rewrite(): Promise<void> {
    const { path, plan, note } = this;
    const lines = [csvLine(columnsOf(plan))];
    await readCsv(path, plan, ({ row }) => lines.push(csvLine(Object.values(row))));
    if (lines.length !== this.rows + 1) throw new InputError(`--out: another program has changed ${path}`);
    this.verify();
    writeWhole(path, lines);
    const old = this.file;
    this.file = AppendFile.open(path, note);
    old.close();
    note(`${path} had been saved again, as by a spreadsheet, and is back in Gouda's own form, with the same values`);
  }

  private carefully(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const next =
        error instanceof ReplacedError
          ? `Rename that to ${this.path} to keep every row; the same command then carries on`
          : 'The same command checks the rows that are there, and carries on from them';
      throw new InputError(`--out: ${error.message}. The sweep has stopped. ${next}`);
    }
  }
}
