import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/base/errors.js';
import { verify } from '../../src/cli/verify.js';

const folder = mkdtempSync(join(tmpdir(), 'gouda-verify-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function run(options) {
  const output = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      output[name] += text;
      done?.();
      return true;
    }),
  );
  try {
    return { code: await verify(options), ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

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
    });
  });

  it('fails on a ring, and explains that the hole leaves no sink', async () => {
    const { code, stdout } = await run({ shape: 'ring:1' });
    expect(code).toBe(1);
    expect(stdout).toMatch(/FAILS +every valid configuration has one sink\n +2 counterexamples.*\n +which has 0 sinks/);
    expect(stdout).toContain('1 hole (0,0 is in one)');
    expect(stdout).toContain('sinks = components - holes = 0');
  });

  it('fails on a file with two components, and names a cell of the smaller', async () => {
    const { code, stdout } = await run({ shape: file('apart.txt', '0,0\n1,0\n5,5\n'), json: true });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      holds: false,
      failures: [{ property: 'one-sink', count: 2, example: { format: 1, particles: { length: 3 } } }],
      explanation: expect.stringMatching(/2 components \(5,5 .*holes = 2/s),
    });
  });

  it('writes a periodic execution as a scenario', async () => {
    const witness = join(folder, 'ring.yaml');
    const { stdout, stderr } = await run({ shape: 'ring:1', json: true, witness });
    const { start, script } = JSON.parse(stdout).witness;
    expect(parse(readFileSync(witness, 'utf8'))).toEqual({
      format: 1,
      shape: start,
      daemon: { script: script.map(String) },
    });
    expect(readFileSync(witness, 'utf8')).toContain('gouda run FILE --any-shape');
    expect(stderr).toContain(`Wrote ${witness}`);
  });

  it('says so and writes nothing if there is no periodic execution', async () => {
    const [fresh, old] = [join(folder, 'none.yaml'), file('old.yaml', 'kept')];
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
    [{ upTo: '1000' }, /more than 1,833,945,765 link configurations.*sizes up to 7/],
    [{ shape: 'line:16' }, /15 edges and so 4\^15 = 1,073,741,824 link configurations/],
    [{ shape: 'hexagon:2' }, /42 edges and so 4\^42 link configurations/],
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
