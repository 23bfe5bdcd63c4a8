import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/base/errors.js';
import { search } from '../../src/cli/search.js';
import { verify } from '../../src/cli/verify.js';
import { scratch, start, until } from '../support/gouda.js';
import { captured, fileOf as file, runFile } from '../verify/support.js';

const run = (flags) => captured(verify, flags);
const touch = (path) => `require('node:fs').writeFileSync(${JSON.stringify(path)}, '')`;
const algorithmOf = (step) =>
  file(
    'mine.js',
    `export default {\n  name: 'mine', variables: { a: [0, 1] }, check() {},\n  step(me) { ${step} },\n};`,
  );

describe('gouda verify', () => {
  it('prints a table and a verdict', async () => {
    const { code, stdout } = await run({ upTo: '4' });
    expect(code).toBe(0);
    expect(stdout).toMatch(/^ +4 +7 +1,600 +44 +0 +0$/m);
    expect(stdout.match(/^holds/gm)).toHaveLength(4);
    expect(stdout).toContain('Verified.\nThere is no periodic sequential execution.');
  });

  it('prints one object with --json', async () => {
    const { code, stdout } = await run({ shape: 'line:2', json: true });
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      format: 1,
      holds: true,
      sizes: [{ size: 2, shapes: 1, configurations: 4, valid: 2, trapped: 0, periodicShapes: 0 }],
      failures: [],
      witness: null,
      explanation: null,
      algorithm: 'election',
      init: 'random',
      tidy: false,
      daemon: 'central',
      fairness: 'gouda',
      labellings: 1,
      possibleLabellings: 144,
      complete: true,
      coverage: expect.objectContaining({ fairness: expect.stringContaining('Gouda fairness') }),
    });
  });

  it('fails on a ring, and explains that the hole leaves no sink', async () => {
    const { code, stdout } = await run({ shape: 'ring:1' });
    expect(code).toBe(1);
    expect(stdout).toMatch(/FAILS +every valid configuration has one sink\n +2 counterexamples.*\n +which has 0 sinks/);
    expect(stdout).toContain('1 hole (at 0,0)');
    expect(stdout).toContain('sinks = components - holes, which here would be 0');
  });

  it('fails on a file with two components', async () => {
    const { code, stdout } = await run({ shape: file('apart.txt', '0,0\n1,0\n5,5\n'), json: true });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      holds: false,
      failures: [{ property: 'one-sink', count: 2, example: { format: 1, particles: { length: 3 } } }],
      explanation: expect.stringMatching(/2 components .*would be 2/),
    });
  });

  it('writes a periodic execution as a scenario', async () => {
    const witness = join(scratch(), 'rivals.yaml');
    const { code, stdout, stderr } = await run({ shape: 'line:2', daemon: 'distributed', json: true, witness });
    const { start, script } = JSON.parse(stdout).witness;
    expect(parse(readFileSync(witness, 'utf8'))).toEqual({
      format: 1,
      shape: start,
      daemon: { script: script.map((cells) => cells.join(' ')) },
    });
    expect([code, stderr]).toEqual([0, `Wrote ${witness}.\n`]);
  });

  it("writes a failure's witness if there is one, and leaves the election's cycle in the JSON", async () => {
    const witness = join(scratch(), 'ring.yaml');
    const { stdout } = await run({ shape: 'ring:1', json: true, witness });
    expect(JSON.parse(stdout).witness).toMatchObject({ outcome: 'livelock', cycleFrom: 0 });
    expect(await runFile(witness)).toMatchObject({ outcome: 'stuck', holes: 1 });
  });

  it('starts from blank if the algorithm declares it, and says so', async () => {
    const flags = { algorithm: 'erosion', upTo: '2' };
    expect(await run(flags)).toMatchObject({ code: 0, stdout: expect.stringContaining('from the blank start only') });
    expect(await run({ ...flags, init: 'random' })).toMatchObject({ code: 1 });
  });

  it('finds that a copy of the election needs R4', async () => {
    const text = readFileSync('examples/algorithms/election.ts', 'utf8');
    const whole = await run({ algorithm: 'examples/algorithms/election.ts', upTo: '3', json: true });
    expect(JSON.parse(whole.stdout)).toMatchObject({ holds: true, sizes: [{ valid: 1 }, { valid: 2 }, { valid: 12 }] });

    const algorithm = file('no-r4.ts', text.replace(' || breaksR4(out, neighbours)', ''));
    const witness = join(scratch(), 'no-r4.yaml');
    const { code, stdout } = await run({ algorithm, upTo: '3', json: true, witness });
    const found = JSON.parse(stdout);
    expect([code, found.failures[0].count, found.witness.start.particles.length]).toEqual([1, 2, 3]);
    expect(await runFile(witness, { algorithm })).toMatchObject({ outcome: found.witness.outcome, moves: 0 });
    await expect(runFile(witness)).rejects.toThrow(/Pass --algorithm FILE/);
  });

  it('passes on the complaint of a thread, with the line and the input', async () => {
    const algorithm = algorithmOf("if (me.a) throw new Error('no');");
    await expect(run({ algorithm, upTo: '2' })).rejects.toThrow(
      /^\S+mine.js:3: step threw Error: no\n {2}me = {"a":1}/,
    );
  });

  it('does not write over the algorithm', async () => {
    const algorithm = algorithmOf('');
    await expect(run({ algorithm, upTo: '1', witness: algorithm })).rejects.toThrow(/already used/);
  });

  it('ends at Ctrl-C while a step loops, and gives the rows that it has', async () => {
    const mark = join(scratch(), 'looping');
    const loop = `if (arguments[1].some(Boolean)) for (${touch(mark)};;);`;
    const running = start(['verify', '--algorithm', algorithmOf(loop), '--up-to', '3', '--json']);
    await until(() => existsSync(mark));
    running.child.kill('SIGINT');
    const { code, stdout } = await running.done;
    expect([code, JSON.parse(stdout)]).toMatchObject([130, { holds: null, sizes: [{}], unfinished: { size: 2 } }]);
  });

  it('names the input of a step that does not return', async () => {
    const mark = join(scratch(), 'looping');
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const running = run({ algorithm: algorithmOf(`if (me.a) for (${touch(mark)};;);`), upTo: '1' });
    await until(() => existsSync(mark));
    vi.advanceTimersByTime(4000);
    await expect(running).rejects.toThrow(/mine.js.*loop for ever\n {2}me = {"a":1}/);
  });

  it('says so and writes nothing if there is no periodic execution', async () => {
    const [fresh, old] = [join(scratch(), 'none.yaml'), file('old.yaml', 'kept')];
    for (const witness of [fresh, old]) {
      expect(await run({ upTo: '3', witness })).toMatchObject({
        code: 0,
        stderr: expect.stringMatching(/no periodic/),
      });
    }
    expect(existsSync(fresh)).toBe(false);
    expect(readFileSync(old, 'utf8')).toBe('kept');
  });

  it.each([
    [{}, /either --up-to N or --shape S/],
    [{ upTo: '3', shape: 'line:2' }, /either --up-to N or --shape S/],
    [{ upTo: '0' }, /--up-to: "0" is not a whole number/],
    [{ upTo: 'six' }, /--up-to: "six" is not a whole number/],
    [{ upTo: '1000' }, /more than 1,833,945,765 link configurations.*sizes up to 7.*--tidy.*search/],
    [{ shape: 'line:16' }, /15 edges and 1,073,741,824 link configurations/],
    [{ shape: 'hexagon:2' }, /42 edges and over 10\^25 link configurations/],
    [{ shape: 'hexagon:2', tidy: true }, /tidy configurations; the limit is 268,435,456.*search/],
    [{ shape: 'line:15', exact: true }, /the limit with --exact is 67,108,864/],
    [{ upTo: '10', tidy: true, exact: true }, /126,842,962 tidy configurations, and the limit with --exact/],
    [{ upTo: '11', tidy: true }, /the limit is 10 particles.*search/],
    [{ upTo: '3', tidy: true, daemon: 'distributed' }, /--tidy: .*needs --daemon central/],
    [{ upTo: '3', tidy: true, algorithm: 'colouring' }, /--tidy: only the built-in election/],
    [{ upTo: '3', daemon: 'async' }, /--daemon: unknown daemon/],
    [{ upTo: '1000', witness: 'no/such/folder/w.yaml' }, /--witness: .*no folder/],
  ])('refuses %j', async (options, message) => {
    const error = await run(options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('refuses a crowd of lone particles', async () => {
    const cells = Array.from({ length: 29 }, (_, i) => `${2 * i},0`);
    await expect(run({ shape: file('crowd.txt', cells.join('\n')) })).rejects.toThrow(/29 particles; the limit is 28/);
  });
});

describe('gouda search', () => {
  it('gives the same result on any number of threads', async () => {
    const flags = { shape: 'line:8', for: 'moves', budget: '300000', json: true };
    const one = await captured(search, { ...flags, workers: '1' });
    expect(await captured(search, { ...flags, workers: '2' })).toEqual(one);
    const found = { format: 1, found: true, moves: 32, witness: { start: { format: 1 }, script: { length: 32 } } };
    expect([one.code, JSON.parse(one.stdout)]).toMatchObject([0, found]);
  });

  it('exits 1 if it finds nothing, and says that this proves nothing', async () => {
    const witness = file('old.yaml', 'kept');
    const { code, stdout } = await captured(search, { shape: 'line:4', for: 'cycle', budget: '1000', witness });
    expect([code, stdout, readFileSync(witness, 'utf8')]).toEqual([1, expect.stringMatching(/proves nothing/), 'kept']);
  });

  it('keeps its best witness when it is interrupted', async () => {
    const [mark, witness] = ['far', 'best.yaml'].map((name) => join(scratch(), name));
    const count = `if ((globalThis.calls = (globalThis.calls ?? 0) + 1) === 250000)`;
    const algorithm = algorithmOf(`${count} ${touch(mark)}; return { a: 1 };`);
    const flags = ['--shape', 'line:2', '--for', 'moves', '--budget', '1000000000000', '--workers', '1'];
    const running = start(['search', '--algorithm', algorithm, ...flags, '--witness', witness]);
    await until(() => existsSync(mark));
    running.child.kill('SIGINT');
    expect(await running.done).toMatchObject({ code: 130, stdout: expect.stringMatching(/^Interrupted/) });
    expect(await runFile(witness, { algorithm })).toMatchObject({ outcome: 'solved', moves: 2 });
  });

  it.each([
    [{ for: 'loop' }, /--for: unknown/],
    [{ for: 'moves', shrink: true }, /--shrink: .*needs --for cycle/],
    [{ budget: '0' }, /--budget: "0" is not a whole number/],
    [{ shape: 'hexagon:30' }, /2,791 particles; the limit is 2,000/],
  ])('refuses %j', async (flags, message) => {
    await expect(captured(search, { shape: 'line:3', for: 'cycle', ...flags })).rejects.toThrow(message);
  });
});
