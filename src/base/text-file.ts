import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf, within } from './errors.js';
import { formatCount } from './quantities.js';

const CHUNK_BYTES = 1 << 16;
const STANDARD_INPUT = 0;

const FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

/** How the files that are most often mistaken for text begin. */
const SIGNATURES: [hex: string, complaint: string][] = [
  ['504b0304', 'it is a spreadsheet (xlsx, ods) or a zip archive, not text; save it as CSV, or unpack it'],
  ['d0cf11e0', 'it is a spreadsheet (xls) or another Office document, not text; save it as CSV'],
  ['1f8b', 'it is compressed with gzip; unpack it'],
  ['255044462d', 'it is a PDF document, not text'],
  ['89504e47', 'it is a PNG image, not text'],
  ['ffd8ff', 'it is a JPEG image, not text'],
  ['7b5c727466', 'it is rich text (RTF); save it as plain text'],
];

/** Reads a file, pipe or device as text with LF line ends, whatever its encoding. Complaints begin with the path. */
export function readText(path: string, maxBytes: number): string {
  if (path === '') throw new InputError('the file name is empty');
  return within(path, () => {
    const text = decode(readBytes(path, maxBytes));
    // eslint-disable-next-line no-control-regex -- No text holds these.
    if (/[\x00-\x08\x0e-\x19]/.test(text)) throw new InputError('it is a binary file, not text');
    return tidyText(text);
  });
}

export function whyUnreadable(error: unknown): string {
  return FAILURES[codeOf(error)] ?? `cannot read it: ${messageOf(error)}`;
}

/** Drops byte-order marks and the end-of-file mark of DOS, and ends every line with LF. */
export function tidyText(text: string): string {
  const body = text.slice(/^\ufeff*/.exec(text)?.[0].length, text.endsWith('\x1a') ? -1 : undefined);
  if (!body.includes('\r')) return body;
  // In place, since a replacement by pattern takes tens of bytes for every line. CR CR LF is CRLF converted twice.
  const bytes = Buffer.from(body);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 13) bytes[length++] = bytes[i];
    else if (bytes[i + 1] !== 10 && !(bytes[i + 1] === 13 && bytes[i + 2] === 10)) bytes[length++] = 10;
  }
  return bytes.toString('utf8', 0, length);
}

function readBytes(path: string, maxBytes: number): Buffer {
  let file = STANDARD_INPUT;
  try {
    // A parent process may hand over a socket as standard input, and a socket cannot be opened by name.
    if (path !== '/dev/stdin') file = openSync(path, 'r');
    return readToEnd(file, maxBytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(whyUnreadable(error));
  } finally {
    if (file !== STANDARD_INPUT) closeSync(file);
  }
}

/** A pipe or a device has no size to go by, so the limit is also held while reading. */
function readToEnd(file: number, maxBytes: number): Buffer {
  const stats = fstatSync(file);
  const size = stats.isFile() ? stats.size : 0;
  if (size > maxBytes) throw tooLarge(maxBytes);
  const chunks: Buffer[] = [];
  for (let total = 0, room = size + CHUNK_BYTES; ; room = CHUNK_BYTES) {
    const chunk = fill(file, Buffer.allocUnsafe(room));
    chunks.push(chunk);
    total += chunk.length;
    if (total > maxBytes) throw tooLarge(maxBytes);
    if (chunk.length < room) return chunks.length === 1 ? chunk : Buffer.concat(chunks);
  }
}

/** Returns the part of the buffer that was filled, which is all of it unless the file has ended. */
function fill(file: number, buffer: Buffer): Buffer {
  let filled = 0;
  while (filled < buffer.length) {
    try {
      const count = readSync(file, buffer, filled, buffer.length - filled, null);
      if (count === 0) break;
      filled += count;
    } catch (error) {
      // Standard input may be non-blocking, with a writer that is not ready yet.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  return buffer.subarray(0, filled);
}

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function tooLarge(maxBytes: number): InputError {
  const megabytes = maxBytes / 2 ** 20;
  const limit = Number.isInteger(megabytes) ? `${formatCount(megabytes)} MB` : `${formatCount(maxBytes)} bytes`;
  return new InputError(`it is over the size limit of ${limit}`);
}

/** Bytes that are not UTF-8 become U+FFFD: harmless in a title or a comment, and never taken for a value. */
function decode(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 8);
  const foreign = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) throw new InputError(foreign[1]);

  const { width, bigEndian } = encodingOf(bytes);
  if (width === 1) return bytes.toString('utf8');
  if (bytes.length % width !== 0) throw new InputError(`it is a binary file, or UTF-${8 * width} text cut short`);
  if (width === 2) return (bigEndian ? bytes.swap16() : bytes).toString('utf16le');
  return decodeUtf32(bigEndian ? bytes.swap32() : bytes);
}

/** With no byte-order mark, the zero bytes of ASCII characters give a wide encoding away. */
function encodingOf(bytes: Buffer): { width: number; bigEndian: boolean } {
  const sample = bytes.subarray(0, 4096);
  for (const width of [4, 2]) {
    for (const bigEndian of [false, true]) {
      const units = Array.from({ length: Math.floor(sample.length / width) }, (_, i) =>
        bigEndian ? sample.readUIntBE(i * width, width) : sample.readUIntLE(i * width, width),
      );
      const ascii = units.filter((unit) => unit > 0 && unit < 128).length;
      if (units[0] === 0xfeff || ascii > units.length / 4) return { width, bigEndian };
    }
  }
  return { width: 1, bigEndian: false };
}

function decodeUtf32(littleEndian: Buffer): string {
  const parts: string[] = [];
  for (let start = 0; start < littleEndian.length; start += CHUNK_BYTES) {
    const chunk = littleEndian.subarray(start, start + CHUNK_BYTES);
    const points = Array.from({ length: chunk.length / 4 }, (_, i) => chunk.readUInt32LE(4 * i));
    parts.push(String.fromCodePoint(...points.map((point) => (point > 0x10ffff ? 0xfffd : point))));
  }
  return parts.join('');
}
