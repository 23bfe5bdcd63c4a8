import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AppendFile } from '../../src/base/append-file.js';
import { SILENT } from '../../src/base/log.js';
import { loadScenario } from '../../src/formats/load.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { TraceWriter } from '../../src/trace/writer.js';
import { scratch } from '../support/gouda.js';

const read = (path) => fs.readFileSync(path, 'utf8');

function saveByRename(path, text) {
  fs.writeFileSync(`${path}.new`, text);
  fs.renameSync(`${path}.new`, path);
}

function begun() {
  const folder = scratch();
  const path = join(folder, 'out');
  const notes = [];
  fs.writeFileSync(path, 'one\n');
  const file = AppendFile.open(path, (note) => notes.push(note));
  file.append('two\n');
  return { folder, path, file, notes };
}

describe.each([
  ['before a write', (file) => file.append('three\n'), 'one\ntwo\nthree\n'],
  ['after the last write', () => {}, 'one\ntwo\n'],
])('%s, an output that is', (_, rest, whole) => {
  const finish = (file) => {
    try {
      rest(file);
      file.verify();
    } finally {
      file.close();
    }
  };

  test.each([
    ['saved by rename', (path) => saveByRename(path, read(path))],
    ['replaced by an earlier copy', (path) => saveByRename(path, 'one\nt')],
    ['removed', (path) => fs.rmSync(path)],
    ['moved', (path) => fs.renameSync(path, join(scratch(), 'moved'))],
  ])('%s is put back whole', (_, change) => {
    const { folder, path, file, notes } = begun();
    change(path);
    finish(file);
    expect([read(path), notes.length, fs.readdirSync(folder)]).toEqual([whole, 1, ['out']]);
  });

  test('replaced by another file leaves that, and is kept under a free name', () => {
    const { path, file } = begun();
    fs.writeFileSync(`${path}.recovered`, 'earlier');
    saveByRename(path, 'One\n');
    expect(() => finish(file)).toThrow(/has replaced .*out.recovered-2$/);
    expect(['', '.recovered', '.recovered-2'].map((end) => read(path + end))).toEqual(['One\n', 'earlier', whole]);
  });

  test.each([
    ['cut short', (path) => fs.truncateSync(path, 4), /has cut .* short/],
    ['added to', (path) => fs.appendFileSync(path, 'x'), /is writing to/],
    ['changed in place', (path) => fs.writeFileSync(path, 'one\nTwo\n'), /has changed/],
    ['removed with its folder', (path) => fs.rmSync(join(path, '..'), { recursive: true }), /folder .* removed/],
  ])('%s is complained of', (_, change, complaint) => {
    const { path, file } = begun();
    change(path);
    expect(() => finish(file)).toThrow(complaint);
  });
});

describe('a trace', () => {
  /** `change` comes once, when part of the trace is on disk. */
  async function record(change) {
    const path = join(scratch(), 'run.jsonl');
    const options = { runtime: 'atomic', shape: 'hexagon:7', seed: 1 };
    const run = await Run.open(loadScenario(givenByObject(options)), { log: SILENT, detail: true });
    const writer = new TraceWriter(path, run);
    let changed = false;
    run.observe(() => {
      if (changed || !fs.existsSync(path)) return;
      changed = true;
      change(path);
    });
    const result = await run.finish();
    expect(changed).toBe(true);
    return { path, close: () => writer.close(result) };
  }

  test('that loses its name is whole at the end, under that name or beside the file that took it', async () => {
    const untouched = await record(() => {});
    untouched.close();
    const saved = await record((path) => saveByRename(path, read(path)));
    fs.rmSync(saved.path);
    saved.close();
    expect(read(saved.path)).toBe(read(untouched.path));

    const replaced = await record((path) => saveByRename(path, 'notes'));
    expect(replaced.close).toThrow(/run.jsonl.recovered/);
    expect([read(replaced.path), read(`${replaced.path}.recovered`)]).toEqual(['notes', read(untouched.path)]);
  });

  test('that is cut short fails the run', async () => {
    expect((await record((path) => fs.truncateSync(path))).close).toThrow(/has cut .* short/);
  });
});
