import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { freePort, gouda, runJson, scratch, serve, until } from '../support/gouda.js';

async function refusal(args, options = {}) {
  const { code, stdout, stderr } = await gouda(args, options);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).not.toMatch(/\n\s+at |"msg":"starting"/);
  return stderr;
}

describe('bad input exits 2 before anything starts, with no stack trace', () => {
  it.each([
    [['run', '--sead', '1'], /Did you mean --seed/],
    [['run', '--shape', 'ring:1'], /1 hole \(at 0,0/],
    [['run', '--fault', 'stable: kil leader'], /--fault "stable: kil leader": .*did you mean "kill"/],
    [['run', '--save', 'no/such/end.json'], /--save: cannot write no\/such\/end.json/],
    [['run', 'hexagon:3'], /pass it to --shape/],
    [['run', '--shape', 'examples/hole.yaml'], /a scenario and not a shape/],
    [['run', '--save', '--json'], /--save: give the name of a file/],
    [['run', 'nothing.yaml'], /nothing.yaml/],
    [['run', '--runtime', 'atomic', '--serve', '0'], /--serve: the atomic runtime/],
    [['coordinator', '--listen', '0.0.0.0'], /GOUDA_TOKEN.*--private-network/],
    [['coordinator', '--hosts', '2'], /starts no particles itself/],
    [['particle', '--join', 'http://127.0.0.1:1', '--listen', '0.0.0.0'], /GOUDA_TOKEN.*--private-network/],
    [['particle', '--join', '127.0.0.1:1', '--advertise', '127.0.0.300'], /--advertise: .* is not HOST/],
    [['ctl', 'kil', '-1,0'], /did you mean "kill"/],
    [['replay', 'package.json'], /line 1: this is not a Gouda trace/],
  ])('%j', async (args, complaint) => {
    expect(await refusal(args)).toMatch(complaint);
  });

  it('ctl with no coordinator', async () => {
    expect(await refusal(['ctl', 'status', '--url', `127.0.0.1:${await freePort()}`])).toContain(
      'no coordinator answers',
    );
  });

  it('a huge shape and a YAML alias bomb, in a small heap', async () => {
    const node = ['--max-old-space-size=64'];
    expect(await refusal(['run', '--shape', 'hexagon:1000000'], { node })).toContain('3,000,003,000,001 particles');
    const levels = Array.from({ length: 12 }, (_, i) => `  - &n${i + 1} [${`*n${i},`.repeat(9)}]\n`);
    const path = join(scratch(), 'bomb.yaml');
    writeFileSync(path, `fault:\n  - &n0 [x]\n${levels.join('')}`);
    expect(await refusal(['run', path], { node })).toContain('aliases cannot be expanded');
  });
});

describe('files', () => {
  it('are left whole by a run that fails, and an output never replaces an input', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'old'), 'seed: 1');
    const failing = ['--runtime', 'virtual', '--shape', 'ring:1', '--any-shape', '--fault', 'stable: kill leader'];
    expect((await gouda(['run', ...failing, '--save', 'old'], { cwd })).code).toBe(2);
    expect(await refusal(['run', 'old', '--trace', 'old'], { cwd })).toContain('already used');
    writeFileSync(join(cwd, 'two.csv'), '0,0\n1,0\n');
    expect(await refusal(['run', '--shape', 'two.csv', '--save', 'two.csv'], { cwd })).toContain('already used');
    expect(await refusal(['run', '--daemon', 'script:two.csv', '--save', 'two.csv'], { cwd })).toContain(
      'already used',
    );
    expect(await refusal(['verify', '--shape', 'two.csv', '--witness', 'two.csv'], { cwd })).toContain('already used');
    expect(readFileSync(join(cwd, 'old'), 'utf8')).toBe('seed: 1');
  });

  it.each([
    ['run', '--shape', ' in.html', '--save'],
    ['run', '--daemon', 'script:in.html ', '--trace'],
    ['playground', '--daemon', 'script:in.html ', '--out'],
    ['verify', '--shape', 'in.html ', '--witness'],
  ])('are not replaced when spaces surround their names: %s %s "%s" %s', async (...args) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'in.html'), '0,0\n');
    expect(await refusal([...args, 'in.html'], { cwd })).toContain('already used');
  });

  it('hold an old trace until the swarm has started', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'old'), 'a trace');
    const { child, done } = await serve(['coordinator', '--trace', 'old'], { cwd });
    child.kill('SIGTERM');
    await done;
    expect(readFileSync(join(cwd, 'old'), 'utf8')).toBe('a trace');
  });

  it("flags override a scenario's keys", async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 's.yaml'), "runtime: virtual\nshape: line:5\nseed: 1\nfault: ['0: kill all']");
    const { result, code } = await runJson(['s.yaml', '--seed', '2', '--fault', '0: remove 4,0'], { cwd });
    expect([code, result]).toMatchObject([0, { seed: 2, size: 4, runtime: 'virtual' }]);
  });
});

describe('gouda check', () => {
  it('names each broken rule and cell, and exits 1', async () => {
    const path = join(scratch(), 'bad.json');
    const out = {
      '0,0': [0, 1, 2, 4],
      '1,0': [2],
      '0,1': [],
      '-1,1': [],
      '0,-1': [],
      '5,5': [0],
      '6,5': [2],
      '5,6': [4],
      '7,5': [],
    };
    const particles = Object.entries(out).map(([at, directions]) => ({
      at: at.split(',').map(Number),
      out: directions,
    }));
    writeFileSync(path, JSON.stringify({ format: 1, particles }));
    const { code, stdout } = await gouda(['check', path]);
    expect(code).toBe(1);
    expect(stdout).toContain('R1: the edge between 6,5 and 7,5 is undirected');
    expect(stdout).toContain('R2: 0,0 has more than three');
    expect(stdout).toContain('R3: 0,0 has outgoing edges with a gap');
    expect(stdout).toContain('R4: the triangle 5,5 6,5 5,6');
  });
});

describe('a summary for people', () => {
  it('tells a live run that reaches its limit as a timeout', async () => {
    const { output } = await serve(['run', '--runtime', 'virtual', '--max-moves', '5']);
    await until(() => output.stdout.includes('swarm'));
    expect(output.stdout).toContain('timeout: ');
  });

  it('draws the swarm with its leader, and prints the seed that it picked', async () => {
    const { stdout } = await gouda([
      'run',
      '--runtime',
      'atomic',
      '--shape',
      'line:3',
      '--init',
      'blank',
      '--daemon',
      'synchronous',
    ]);
    expect(stdout).toMatch(/^ {2}o → ★ ← o\n\nelected: 1,0 is the leader of 3 particles.\n.*seed \d+\n/);
  });
});
