import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { SILENT } from '../../src/base/log.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { loadScenario } from '../../src/formats/load.js';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { example } from '../algorithms/support.js';
import { replay } from '../../src/trace/replay.js';
import { Checksum } from '../../src/trace/format.js';
import { TraceWriter } from '../../src/trace/writer.js';
import { chaosOptions } from '../support/chaos.js';
import { gouda, runJson, scratch } from '../support/gouda.js';
import { range, simulate } from '../support/simulate.js';
import { decode, encode } from '../paper/election.js';

const SMALL = { runtime: 'virtual', seed: 3, shape: 'hexagon:1', delay: 'exp:5ms', fault: ['move 5: restart random'] };

async function record(options, path = join(scratch(), 'run.jsonl')) {
  const run = await Run.open(loadScenario(givenByObject(options)), { log: SILENT, detail: true });
  const writer = new TraceWriter(path, run);
  const result = await run.finish();
  writer.close(result);
  const text = readFileSync(path, 'utf8');
  return { path, result, text, lines: text.trimEnd().split('\n') };
}

/** Changes the first line that `pick` accepts and seals the trace anew, so that only the rules can catch it. */
async function forged(pick, change, options = SMALL) {
  const { path, lines } = await record(options);
  const records = lines.map((line) => ({ ...JSON.parse(line), check: undefined }));
  const index = records.findIndex(pick);
  change(records[index], records);
  const checksum = new Checksum();
  writeFileSync(path, records.map((entry) => `${checksum.close(JSON.stringify(entry))}\n`).join(''));
  const error = await replay(path, { program: options.algorithm && loadAlgorithm(options.algorithm) }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`line ${index + 1}:`);
  return error.message;
}

const flipped = (register) => encode(decode(register).map((word, i) => (i === 0 ? word ^ 1 : word)));

describe('a virtual run', () => {
  it('gives byte-identical results and traces for one seed, with delay, loss and kills', async () => {
    const folder = scratch();
    const once = async (name, seed) => {
      const faults = ['--fault', 'move 10: kill random:3', '--fault', '+300ms: restart down'];
      const network = ['--delay', 'exp:1s', '--loss', '0.2', '--duplicate', '0.1'];
      const { stdout } = await runJson([
        '--runtime',
        'virtual',
        '--seed',
        seed,
        ...network,
        ...faults,
        '--trace',
        join(folder, name),
      ]);
      return stdout + readFileSync(join(folder, name), 'utf8');
    };
    const first = await once('a', '5');
    expect(await once('b', '5')).toBe(first);
    expect(await once('c', '6')).not.toBe(first);
  });
});

describe('a replay', () => {
  it('reaches the same result as the run', async () => {
    const others = [
      { runtime: 'atomic', seed: 1, daemon: 'distributed', fault: ['stable: remove 0,0', 'move 0: freeze random'] },
      { runtime: 'virtual', seed: 1, daemon: 'synchronous', shape: 'line:2', init: 'blank' },
      { runtime: 'virtual', seed: 1, delay: '5ms', maxMoves: 20 },
      { runtime: 'virtual', seed: 1, delay: '5ms', timeout: '30ms', fault: ['0: corrupt all'] },
    ];
    for (const options of [...range(25).map(chaosOptions), ...others]) {
      const { path, result } = await record(options);
      const program = options.algorithm && loadAlgorithm(options.algorithm);
      expect(await replay(path, { program })).toMatchObject({ result, reached: 'end' });
    }
  });

  it('stops at a step, and saves the configuration there', async () => {
    const options = { runtime: 'virtual', seed: 2, daemon: 'central' };
    const { path } = await record(options);
    const saved = `${path}.json`;
    expect((await gouda(['replay', path, '--to', '12', '--save', saved])).code).toBe(0);
    expect(JSON.parse(readFileSync(saved, 'utf8'))).toEqual(
      (await simulate({ ...options, maxMoves: 12 })).configuration,
    );
    expect((await replay(path, { to: 0 })).result).toMatchObject({ activations: 0, size: 19 });
    await expect(replay(path, { to: 9999 })).rejects.toThrow(/only \d+ steps/);
  });

  it('that stops early gives the delay asked for and measured so far', async () => {
    const { path } = await record({ runtime: 'virtual', seed: 1, delay: '1s', fault: ['stable: delay 3s'] });
    expect((await replay(path, { to: 20 })).result).toMatchObject({ meanDelayMs: 1000, askedDelayMs: 1000 });
  });

  it('goes as far as a trace that was cut off in mid-line, and says so', async () => {
    const { path, lines } = await record(SMALL);
    const cut = lines.findIndex((line) => line.includes('"step":10,'));
    writeFileSync(
      path,
      lines
        .slice(0, cut + 1)
        .join('\n')
        .slice(0, -40),
    );
    const { code, stdout } = await gouda(['replay', path, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ outcome: 'interrupted', activations: 9 });
    expect(stdout).toContain(`cut off after line ${cut}`);
    expect(code).toBe(1);
  });

  it('reads a trace that was saved again with CRLF and a byte-order mark', async () => {
    const { path, text, result } = await record(SMALL);
    writeFileSync(path, `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`);
    expect((await replay(path)).result).toEqual(result);
  });
});

describe('a trace is refused, naming the line,', () => {
  it('with any one bit changed', async () => {
    const { path, text } = await record(SMALL);
    const change = fc.tuple(fc.nat(text.length - 1), fc.nat(7));
    const property = fc.asyncProperty(change, async ([offset, bit]) => {
      const bytes = Buffer.from(text);
      bytes[offset] ^= 1 << bit;
      writeFileSync(path, bytes);
      await expect(replay(path)).rejects.toThrow(`line ${text.slice(0, offset).split('\n').length}:`);
    });
    await fc.assert(property, { seed: 1, numRuns: 150, examples: [[[text.length - 1, 0]]] });
  });

  it('with any one move missing', async () => {
    const { path, lines } = await record(SMALL);
    const moves = [...lines.keys()].filter((index) => lines[index].includes('"moved":true'));
    expect(moves.length).toBeGreaterThan(10);
    for (const index of moves) {
      writeFileSync(path, `${lines.toSpliced(index, 1).join('\n')}\n`);
      await expect(replay(path)).rejects.toThrow(`line ${index + 1}:`);
    }
  });

  it('with a write that the rules do not give, even under a good checksum', async () => {
    expect(
      await forged(
        ({ step }) => step === 8,
        (line) => (line.wrote = flipped(line.wrote)),
      ),
    ).toContain('than the rules give');
  });

  it('with a read of a value that the neighbour never held, or no longer did', async () => {
    const firstRead = (line) => line.reads.find(Boolean);
    expect(
      await forged(
        ({ step }) => step === 8,
        (line) => (firstRead(line)[0] = flipped(firstRead(line)[0])),
      ),
    ).toContain('did not hold');
    const late = (line, _, all) => line === all.findLast(({ at, step }) => step && String(at) === '1,0');
    const outdated = (line, all) => {
      const held = all.find(({ type, at }) => type === 'write' && String(at) === '0,0');
      const { wrote } = all.findLast(({ at, step }) => step && String(at) === '0,0');
      line.reads.find((read) => read?.[0] === wrote).splice(0, 2, held.register, held.ticket);
    };
    expect(await forged(late, outdated)).toContain('0,0 did not hold');
  });

  it('with another leader or other counts than its moves give', async () => {
    expect(
      await forged(
        ({ type }) => type === 'verdict',
        (line) => (line.leader = [9, 9]),
      ),
    ).toContain('another verdict');
    expect(
      await forged(
        ({ type }) => type === 'end',
        (line) => line.result.rounds++,
      ),
    ).toContain('"rounds"');
  });

  it('in a later format', async () => {
    expect(
      await forged(
        ({ type }) => type === 'header',
        (line) => (line.format = 2),
      ),
    ).toContain('format 1, not 2');
  });
});

describe('a trace with coins, constants or no end', () => {
  const fault = [
    'move 3: corrupt random:2',
    'stable: kill random',
    '+30ms: restart down',
    'stable: delay 2ms',
    'stable: restart all',
  ];
  const RING = { ...SMALL, algorithm: example('dijkstra'), shape: 'cycle:5', param: { K: 6 }, root: '2', fault };

  it.each([
    RING,
    { ...RING, daemon: 'distributed', loss: 0.2, maxMoves: 40 },
    { ...SMALL, algorithm: example('herman'), shape: 'cycle:7', daemon: 'synchronous', fault },
    {
      ...SMALL,
      algorithm: example('herman'),
      shape: 'cycle:11',
      daemon: 'synchronous',
      fault: ['stable: kill 0', 'stable: restart 0'],
    },
    { ...SMALL, algorithm: example('coin-election'), fault },
    { ...SMALL, algorithm: example('id-election'), fault: ['stable: remove 1,0'] },
  ])('replays to the same result: %#', async (options) => {
    const { path, result } = await record(options);
    expect((await replay(path, { program: loadAlgorithm(options.algorithm) })).result).toEqual(result);
  });

  it('is refused for a write that is no outcome', async () => {
    const algorithm = {
      name: 'die',
      variables: { n: [0, 1, 2, 3] },
      step: ({ n }) => (n ? null : [{ n: 1 }, { n: 2 }]),
      check() {},
    };
    const options = { ...SMALL, algorithm, init: 'blank' };
    expect(
      await forged(
        ({ moved }) => moved,
        (line) => (line.wrote = 'D'),
        options,
      ),
    ).toContain('in any of their 2 outcomes');
  });

  it('is refused for a fault that moves the root', async () => {
    const pick = ({ cause, at }) => cause === 'start' && at === '2';
    expect(await forged(pick, (line) => (line.register = 'A'), RING)).toContain('2 is given another root or id');
  });

  it('is refused for a verdict that came too soon', async () => {
    const change = (_, [header]) => header.observe++;
    expect(await forged(({ type }) => type === 'verdict', change, { ...RING, daemon: 'central' })).toContain(
      'not settled',
    );
  });
});
