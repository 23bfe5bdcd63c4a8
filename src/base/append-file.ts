import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from './errors.js';
import { isDevice, writing } from './output-file.js';

const CHUNK_BYTES = 2 ** 16;

/** Another file has taken the name. All that was written is in the file that the message names, which can be added to. */
export class ReplacedError extends InputError {}

/**
 * An output that grows while the work goes on. An open file takes writes even when it has lost its name, as it does
 * when an editor saves it, so each write checks that the name still leads to it.
 */
export class AppendFile {
  private bytes = 0;
  private checksum = 0;

  private constructor(
    private path: string,
    private file: number,
    /** A pipe or a device cannot be checked. */
    private readonly plain: boolean,
    private readonly onRestored: (message: string) => void,
  ) {}

  /** Keeps what the file holds. `onRestored` is told when the file had lost its name, and has been put back. */
  static open(path: string, onRestored: (message: string) => void): AppendFile {
    return writing(path, () => {
      const plain = !isDevice(path);
      const output = new AppendFile(path, openSync(path, plain ? 'a+' : 'w'), plain, onRestored);
      if (plain) output.keep(fstatSync(output.file).size);
      return output;
    });
  }

  /** Empties the file first. */
  static create(path: string, onRestored: (message: string) => void): AppendFile {
    if (!isDevice(path)) writing(path, () => writeFileSync(path, ''));
    return AppendFile.open(path, onRestored);
  }

  append(text: string): void {
    writing(this.path, () => {
      const data = Buffer.from(text);
      if (this.plain) this.requireSize();
      appendFileSync(this.file, data);
      this.bytes += data.length;
      this.checksum = crc32(data, this.checksum);
      if (this.plain) this.keepName();
    });
  }

  /** Keeps only the first `bytes`, and leaves the file alone if it has no more. */
  truncate(bytes: number): void {
    this.verify();
    if (bytes === this.bytes) return;
    writing(this.path, () => {
      // By its name, since Windows does not truncate a file that was opened for appending.
      truncateSync(this.path, bytes);
      this.keep(bytes);
    });
  }

  /** Reads the file back, and throws unless its name leads to all that was written and nothing else. */
  verify(): void {
    if (!this.plain) return;
    writing(this.path, () => {
      this.requireSize();
      if (checksumOf(this.file, this.bytes) !== this.checksum) {
        throw new InputError(`another program has changed ${this.path} while it was being written`);
      }
      this.keepName();
    });
  }

  close(): void {
    writing(this.path, () => closeSync(this.file));
  }

  private keep(bytes: number): void {
    this.bytes = bytes;
    this.checksum = checksumOf(this.file, bytes);
  }

  private requireSize(): void {
    const { size } = fstatSync(this.file);
    if (size < this.bytes)
      throw new InputError(`another program has cut ${this.path} short while it was being written`);
    if (size > this.bytes) throw new InputError(`another program is writing to ${this.path}`);
  }

  /** If the name is lost, goes on in a copy. That takes the name, unless the file that has it now would lose by it. */
  private keepName(): void {
    const { path } = this;
    const named = statSync(path, { bigint: true, throwIfNoEntry: false });
    const own = fstatSync(this.file, { bigint: true });
    if (named?.dev === own.dev && named.ino === own.ino) return;

    if (!existsSync(dirname(path))) throw new InputError(`the folder of ${path} has been moved or removed`);
    const target = named?.isFile() ? realpathSync(path) : path;
    let copy = `${target}.recovered`;
    for (let count = 2; existsSync(copy); count++) copy = `${target}.recovered-${count}`;
    this.continueIn(copy, Number(own.mode));
    if (existsSync(path) && !this.beginsWith(path)) {
      this.path = copy;
      throw new ReplacedError(
        `another program has replaced ${path} with a different file, which is left as it is; ` +
          `all that was written is in ${copy}`,
      );
    }
    renameSync(copy, target);
    this.onRestored(
      `${path} was ${named ? 'replaced by an earlier copy' : 'moved or removed'}, and has been put back whole`,
    );
  }

  private continueIn(path: string, mode: number): void {
    const copy = openSync(path, 'ax+', mode);
    for (const chunk of chunksOf(this.file, this.bytes)) appendFileSync(copy, chunk);
    closeSync(this.file);
    this.file = copy;
  }

  private beginsWith(path: string): boolean {
    if (isDevice(path)) return false;
    const other = openSync(path, 'r');
    try {
      const { size } = fstatSync(other);
      return size <= this.bytes && checksumOf(other, size) === checksumOf(this.file, size);
    } finally {
      closeSync(other);
    }
  }
}

function checksumOf(file: number, bytes: number): number {
  let checksum = 0;
  for (const chunk of chunksOf(file, bytes)) checksum = crc32(chunk, checksum);
  return checksum;
}

/** The first `bytes` of a file. Each chunk overwrites the one before. */
function* chunksOf(file: number, bytes: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let at = 0; at < bytes;) {
    const count = readSync(file, buffer, 0, Math.min(CHUNK_BYTES, bytes - at), at);
    if (count === 0) return;
    yield buffer.subarray(0, count);
    at += count;
  }
}
