import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { readText } from '../../src/base/text-file.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { readConfiguration } from '../../src/formats/shape-file.js';
import { complaint, entries, fixture, FIXTURES, KITE } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'gouda-formats-'));
const path = join(folder, 'shape');
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content) {
  writeFileSync(path, content);
  return path;
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16 LE': utf16,
  'UTF-16 BE': (text) => utf16(text).swap16(),
  'UTF-32 LE': utf32,
  'UTF-32 BE': (text) => utf32(text).swap32(),
};

describe.each(Object.entries(ENCODINGS))('a file in %s', (_, encode) => {
  it('gives the same text with or without a byte-order mark, and with any line ends', () => {
    const text = '# Käse 🧀\n\nq,r\n−1,0\n';
    for (const mark of ['', '\ufeff']) {
      for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
        expect(readText(saved(encode(mark + text.replaceAll('\n', end))), 1000)).toBe(text);
      }
    }
  });

  it('gives the same particles in every format, with no extension to go by', () => {
    for (const text of FIXTURES.map(fixture)) {
      const read = readConfiguration(saved(encode(`\ufeff${text.replaceAll('\n', '\r\n')}`)));
      expect(toConfigurationFile(read).particles).toEqual(entries(text));
    }
  });
});

describe('reading a file', () => {
  it('lets a legacy code page through in a title, but not in a number', () => {
    const titled = Buffer.from(`Öl und Käse\n${fixture('kite.csv')}`, 'latin1');
    expect(readConfiguration(saved(titled)).shape.cells().join(' ')).toBe(KITE);
    const dashed = Buffer.from('0,0\n\x961,0\n', 'latin1');
    expect(complaint(() => readConfiguration(saved(dashed)))).toContain(`${path}: line 2: q is`);
  });

  it('names a missing file and a folder', () => {
    expect(complaint(() => readText(`${path}.none`, 10))).toBe(`${path}.none: there is no such file`);
    expect(complaint(() => readText(folder, 10))).toBe(`${folder}: it is a folder, not a file`);
  });

  it.each([
    ['spreadsheet (xlsx', '504b030414000600'],
    ['spreadsheet (xls)', 'd0cf11e0a1b11ae1'],
    ['gzip', '1f8b0800'],
    ['binary file', '7f454c4602010100'],
    ['cut short', 'fffe30002c0030'],
  ])('refuses what is not text, saying "%s"', (name, hex) => {
    expect(complaint(() => readText(saved(Buffer.from(hex, 'hex')), 100))).toContain(name);
  });

  it('holds the size limit to the byte, and on a device that never ends', () => {
    expect(readText(saved('0,0\n'), 4)).toBe('0,0\n');
    expect(complaint(() => readText(path, 3))).toContain('limit of 3 bytes');
    expect(complaint(() => readText('/dev/zero', 2 ** 20))).toBe('/dev/zero: it is over the size limit of 1 MB');
    truncateSync(path, 256 * 2 ** 20 + 1);
    expect(complaint(() => readConfiguration(path))).toContain('limit of 256 MB');
  });

  it('reads standard input to its end', () => {
    const module = new URL('../../src/base/text-file.ts', import.meta.url);
    const program = `import('${module}').then((m) => process.stdout.write(m.readText('/dev/stdin', 1e6)))`;
    const input = Array.from({ length: 30_000 }, (_, q) => `${q},0\n`).join('');
    expect(execFileSync(process.execPath, ['--import', 'tsx', '-e', program], { input }).toString()).toBe(input);
  });

  it('refuses random bytes behind any byte-order mark as bad input', () => {
    const marks = fc.constantFrom('', 'efbbbf', 'fffe', 'feff', 'fffe0000', '0000feff');
    const property = fc.property(marks, fc.uint8Array({ minLength: 16, maxLength: 64 }), (mark, bytes) => {
      saved(Buffer.concat([Buffer.from(mark, 'hex'), bytes]));
      expect(complaint(() => readConfiguration(path))).toContain(`${path}: `);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
