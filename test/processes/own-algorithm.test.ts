import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { loadScenario } from '../../src/formats/load.js';
import { parseScenario } from '../../src/formats/scenario-file.js';
import { checkConfiguration, runScenario } from '../../src/index.js';
import { gouda, runJson, serve, start } from '../support/gouda.js';
import { range } from '../support/simulate.js';
import { fileWith, folderWith, mis } from '../algorithms/support.js';

const FAULTS = ['--fault', 'move 2: kill random:2', '--fault', 'stable: restart down'];

describe('a file outside the checkout', () => {
  it.each([['processes', '--delay', 'exp:1ms', '--hosts', '2'], ['virtual', '--delay', 'exp:1ms'], ['atomic']])(
    'runs with kills, replays and is checked, on %s',
    async (runtime, ...flags) => {
      const cwd = folderWith({ 'my file.ts': mis() });
      const named = ['--algorithm', 'my file.ts'];
      const outputs = ['--trace', 'run.jsonl', '--save', 'end.json'];
      const { code, result } = await runJson([...named, '--runtime', runtime, ...flags, ...FAULTS, ...outputs], {
        cwd,
      });
      expect([code, result]).toMatchObject([0, { outcome: 'solved', algorithm: 'mis', recoveries: [{}, {}] }]);
      expect(JSON.parse((await gouda(['replay', 'run.jsonl', '--json', ...named], { cwd })).stdout)).toEqual(result);
      const saved = JSON.parse(readFileSync(join(cwd, 'end.json'), 'utf8'));
      expect(saved).toMatchObject({ algorithm: 'mis', fingerprint: result.fingerprint });
      expect(checkConfiguration(saved, { algorithm: join(cwd, 'my file.ts') }).valid).toBe(true);
    },
  );

  it('may be JavaScript of either kind, and import its own files, which its fingerprint covers', async () => {
    const body =
      "{ name: 'count', variables: { n: [0, 1, 2] }, start: 'blank', step: ({ n }) => ({ n: Math.min(n + 1, top) }), check() {} }";
    const folder = folderWith({
      'a.js': `const top = 2; module.exports = ${body}`,
      'b.mjs': `import { top } from './top.js'; export default ${body}`,
      'top.ts': 'export const top: number = 2;',
    });
    const run = async (name) =>
      (await runScenario({ algorithm: join(folder, name), runtime: 'atomic', shape: 'line:3' })).result;
    // A particle is still activable after its own first move.
    expect(await run('a.js')).toMatchObject({ outcome: 'solved', moves: 6, rounds: 2 });
    const before = await run('b.mjs');
    writeFileSync(join(folder, 'top.ts'), 'export const top = 1;');
    const after = await run('b.mjs');
    expect([before.moves, after.moves, after.fingerprint === before.fingerprint]).toEqual([6, 3, false]);
  });

  it.each([
    ['./top.json', 'top.json', (top) => `{ "top": ${top} }`],
    ['./lib', 'lib/index.js', (top) => `export default { top: ${top} };`],
  ])('may import %s, which its fingerprint covers too', async (name, file, text) => {
    const algorithm = fileWith(
      `import table from '${name}';
      export default { name: 'top', variables: { n: [0, 1, 2] }, step: () => ({ n: table.top }), check() {} };`,
    );
    mkdirSync(join(algorithm, '../lib'));
    const ends = [];
    for (const top of [1, 2]) {
      writeFileSync(join(algorithm, '..', file), text(top));
      ends.push((await runScenario({ algorithm, runtime: 'atomic', shape: 'line:1' })).configuration);
    }
    expect(ends.map(({ particles }) => particles[0].variables.n)).toEqual([1, 2]);
    expect(ends[0].fingerprint).not.toBe(ends[1].fingerprint);
  });
});

describe('a register of many words', () => {
  const wide = range(1000);
  const algorithm = {
    name: 'wide',
    variables: { a: wide, b: ['x', null, 0.5] },
    portVariables: { seen: [0, ...wide] },
    triangles: true,
    step: (_, neighbours) => ({ seen: neighbours.map((other) => other?.register.a ?? 7) }),
    check: (particles) =>
      particles.every(({ register, neighbours }) =>
        neighbours.every((other, port) => register.seen[port] === (other?.register.a ?? 0)),
      )
        ? undefined
        : 'wrong',
  };

  it('is blank on empty ports, is saved by direction, and starts a run again', async () => {
    const { result, configuration } = await runScenario({ algorithm, runtime: 'virtual', shape: 'line:2', seed: 1 });
    const [west, east] = configuration.particles.map(({ variables }) => variables);
    expect([result.outcome, west.seen, east.seen]).toEqual([
      'solved',
      [east.a, 0, 0, 0, 0, 0],
      [0, 0, 0, west.a, 0, 0],
    ]);
    const again = await runScenario({ algorithm, runtime: 'atomic', shape: configuration });
    expect([again.result.moves, again.configuration]).toEqual([0, configuration]);
  });

  it('runs on real processes from the library, unless its functions reach outside themselves', async () => {
    expect((await runScenario({ algorithm, shape: 'triangle:2', hosts: 1 })).result.outcome).toBe('solved');
    const closure = { ...algorithm, step: () => ({ a: wide[0] }) };
    await expect(runScenario({ algorithm: closure, shape: 'line:1' })).rejects.toThrow(
      /wide is not defined.*pass the path/,
    );
  });
});

describe('code runs only when the user names it', () => {
  it('and never because a scenario, a trace or a configuration does', async () => {
    const cwd = folderWith({
      'trap.ts': `import { writeFileSync } from 'node:fs'; writeFileSync('ran', '');${mis()}`.replace(
        "'mis'",
        "'trap.ts'",
      ),
    });
    const other = folderWith({ 'trap.ts': readFileSync(join(cwd, 'trap.ts'), 'utf8') });
    const outputs = ['--trace', join(cwd, 'run.jsonl'), '--save', join(cwd, 'end.json')];
    await runJson(['--algorithm', 'trap.ts', '--runtime', 'atomic', ...outputs], { cwd: other });
    expect(existsSync(join(other, 'ran'))).toBe(true);
    writeFileSync(join(cwd, 'case.yaml'), 'algorithm: ./trap.ts\nruntime: atomic\n');

    const commands = [
      'run case.yaml',
      'sweep case.yaml --out rows.csv',
      'replay run.jsonl',
      'run --shape end.json',
      'check end.json',
    ];
    for (const command of commands) {
      const { code, stderr } = await gouda(command.split(' '), { cwd });
      expect([code, stderr]).toEqual([2, expect.stringContaining(`\n  gouda ${command} --algorithm FILE\n`)]);
    }
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });

  it('and it must be the code that the file was made with', async () => {
    const { configuration } = await runScenario({ algorithm: fileWith(mis()), runtime: 'atomic' });
    const changed = { algorithm: fileWith(`${mis()} // changed`), runtime: 'atomic' };
    await expect(runScenario({ ...changed, shape: configuration })).rejects.toThrow(
      new RegExp(
        `${configuration.fingerprint}\\), and not for this version.* Delete its "fingerprint" to use it with this one$`,
      ),
    );
    expect((await runScenario({ ...changed, shape: { ...configuration, fingerprint: undefined } })).result.moves).toBe(
      0,
    );
  });

  it("and a scenario can name one whose name looks like a file's", () => {
    const value = fileWith(mis().replace("'mis'", "'mis.ts'"));
    const { fingerprint } = loadAlgorithm(value);
    const given = parseScenario(`algorithm: mis.ts\nfingerprint: ${fingerprint}`, 'case.yaml');
    expect(loadScenario({ ...given, algorithm: { value, place: '--algorithm' } }).program.name).toBe('mis.ts');
  });

  it("a host whose algorithm differs from the coordinator's is refused by name", async () => {
    const [file, changed] = [fileWith(mis()), fileWith(`${mis()} // changed`)];
    const swarm = await serve(['coordinator', '--shape', 'line:1', '--algorithm', file]);
    const join = (...flags) => start(['particle', '--join', swarm.url, ...flags]).done;
    expect(await Promise.all([join(), join('--algorithm', changed)])).toMatchObject([
      { code: 2, stderr: expect.stringMatching(/runs "mis" .* this host "election"/) },
      { code: 2, stderr: expect.stringMatching(/runs "mis" \(fingerprint \w+\), and this host "mis" \(fingerprint/) },
    ]);
    void join('--algorithm', file);
    await swarm.reach('solved');
  });
});

it('check says so if a configuration that meets the goal has not settled', async () => {
  const particles = [{ at: [0, 0], variables: { state: 'leader' } }, { at: [1, 0] }];
  const file = fileWith(JSON.stringify({ algorithm: 'erosion', particles }), 'early.json');
  expect((await gouda(['check', file])).stdout).toContain(
    '0,0 is the leader. It has not settled: 1 particle can move.',
  );
});
