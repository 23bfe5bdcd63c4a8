/** Files as an earlier release stored them. They must never be written again: add a folder for a new format. */
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { readConfiguration } from '../../src/formats/shape-file.js';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { replay } from '../../src/trace/replay.js';
import { gouda, ROOT, runJson, scratch } from '../support/gouda.js';

const stored = (name) => join(ROOT, 'test/fixtures/format-1', name);
const json = (name) => JSON.parse(readFileSync(stored(name), 'utf8'));

describe('format 1', () => {
  it('a configuration opens whole', () => {
    expect(toConfigurationFile(readConfiguration(stored('configuration.json')))).toEqual(json('configuration.json'));
  });

  it('a trace replays to its result and configuration', async () => {
    const { result, configuration } = await replay(stored('trace.jsonl'));
    expect(result).toMatchObject(json('result.json'));
    expect(toConfigurationFile(configuration)).toEqual({ ...json('configuration.json'), algorithm: 'election' });
  });

  // Its seed gave another run, when loss shortened the wait for a reply and shifted the delays drawn.
  it('a scenario still runs, with its start and every fault', async () => {
    const { outcome, size, seed, askedDelayMs, recoveries } = json('result.json');
    expect((await runJson([stored('scenario.yaml')])).result).toMatchObject({
      ...{ outcome, size, seed, askedDelayMs },
      recoveries: recoveries.map(({ fault }) => ({ fault, settled: true })),
    });
  });
});

describe('what 9dd21d4 stored', () => {
  const cwd = join(ROOT, 'test/fixtures/release-9dd21d4');
  const json = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  const program = () => loadAlgorithm(join(cwd, 'algorithm/colours.ts'));
  const printed = async (line) =>
    JSON.parse((await gouda([...line.split(' '), '--algorithm', 'algorithm/colours.ts', '--json'], { cwd })).stdout);

  it('the trace of an algorithm in six files replays, under the same fingerprint', async () => {
    const { result, configuration } = await replay(join(cwd, 'trace.jsonl'), { program: program() });
    expect(result).toEqual(json('result.json'));
    expect(toConfigurationFile(configuration)).toEqual(json('configuration.json'));
  });

  it('with --any-fingerprint it is checked against another version of the file', async () => {
    const copy = scratch();
    cpSync(join(cwd, 'algorithm'), copy, { recursive: true });
    const [algorithm, rule] = ['colours.ts', 'rule.ts'].map((name) => join(copy, name));
    const replayed = (...flags) => gouda(['replay', 'trace.jsonl', '--algorithm', algorithm, ...flags], { cwd });
    appendFileSync(rule, '// A remark.');
    expect(await Promise.all([replayed(), replayed('--any-fingerprint')])).toMatchObject([
      { code: 2, stderr: expect.stringContaining('Pass --any-fingerprint') },
      { code: 0, stdout: expect.stringContaining('solved') },
    ]);
    writeFileSync(rule, 'export const free = (me) => me.colour;');
    expect(await replayed('--any-fingerprint')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/trace.jsonl: line \d\d/),
    });
  });

  it('a trace of real processes with a fixed wait replays to the result that it had', async () => {
    expect((await replay(join(cwd, 'processes-trace.jsonl'))).result).toEqual(json('processes-result.json'));
  });

  it('a verification and a search give what they gave, and the witness runs', async () => {
    const results = await Promise.all([
      printed('verify --shape line:2 --daemon distributed'),
      printed('search --shape line:4 --for moves --budget 2000'),
      printed('run witness.yaml --runtime atomic'),
    ]);
    expect(results).toMatchObject([json('verification.json'), json('search.json'), { outcome: 'livelock' }]);
  });
});
