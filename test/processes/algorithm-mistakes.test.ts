import { describe, expect, it } from 'vitest';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { InputError, runScenario } from '../../src/index.js';
import { gouda, start, until } from '../support/gouda.js';
import { fileWith, mis } from '../algorithms/support.js';

const IN_HOST = "process.argv[1].endsWith('particle-host.cjs')";

describe('a mistake', () => {
  const INPUT = /\n {2}me = \{"member":\w+\}\n {2}neighbours = \[.*"back":\d/;

  it.each([
    ['a syntax error', 'return 1 +* 2;', /mine\.ts:5: syntax error/, false],
    ['a name declared twice', 'let a; { var a; }', /mine\.ts:5: syntax error/, false],
    ['a throw', 'throw new Error("oops");', /mine\.ts:5: step threw Error: oops/, true],
    [
      'an unknown variable set',
      'return { membr: true };',
      /mine\.ts: step: unknown variable "membr"; did you mean "member"/,
      true,
    ],
    ['an unknown variable read', 'return { member: me.membr };', /mine\.ts:5: step: unknown variable "membr"/, true],
    [
      'a variable read from the neighbour itself',
      'neighbours.some((o) => o?.member);',
      /mine\.ts:5: step: .*write \.register\.member/,
      true,
    ],
    [
      'next with no triangles',
      'neighbours.some((o) => o?.next);',
      /mine\.ts:5: step: .*only with triangles: true/,
      true,
    ],
    [
      'a value out of range',
      'return { member: 2 };',
      /mine\.ts: step: member cannot be 2; its values are false, true/,
      true,
    ],
    [
      'a write to a neighbour',
      'neighbours.find(Boolean).register.member = true;',
      /mine\.ts:5: .*may not write to a neighbour/,
      true,
    ],
    ['chance', 'return { member: Math.random() < 1e-9 };', /mine\.ts:5: step: it is not pure.*Math\.random/, true],
    ['the clock', 'return { member: Date.now() < 0 };', /mine\.ts:5: step: it is not pure.*Date\.now/, true],
    [
      'hidden state',
      'return { member: (this.draw = !this.draw) };',
      /mine\.ts: step: it is not pure: the same input/,
      true,
    ],
    ['a promise', 'return Promise.resolve({});', /mine\.ts: step: .*not a promise/, true],
  ])('such as %s names the file, the line or variable, and the input', async (_, step, complaint, hasInput) => {
    for (const runtime of ['atomic', 'virtual']) {
      const error = await runScenario({ algorithm: fileWith(mis(step)), runtime, seed: 1 }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(complaint);
      expect(INPUT.test(error.message)).toBe(hasInput);
    }
  });

  it.each([
    [
      'portVariables: { big: [...Array(2 ** 16).keys()], b: [...Array(2 ** 16).keys()], c: [...Array(2 ** 16).keys()] },',
      /too large.*289 bits.*largest is big/,
    ],
    ['portVariable: {},', /did you mean "portVariables"/],
    ['portVariables: { member: [0] },', /member is both/],
    ['portVariables: { a: [1, 1] },', /a lists a value twice/],
    ['check: undefined,', /needs check or leader/],
    ['check: () => true,', /check: it must return a complaint in words/],
    ['check(all) { if (all.some((p) => p.member)) return "no"; },', /check: .*write \.register\.member/],
    ['check(all) { all[0].neighbours.some((o) => o?.member); },', /check: .*write \.register\.member/],
    ['leader: () => "blank",', /leader: it must return true or false, and not "blank"/],
    ['leader() { throw 5; },', /leader threw 5/],
  ])('in %s is refused', async (more, complaint) => {
    await expect(runScenario({ algorithm: fileWith(mis(undefined, more)), runtime: 'atomic' })).rejects.toThrow(
      complaint,
    );
  });

  it('such as an endless loop at the top of the file is refused, and leaves Math.random as it was', () => {
    const { random } = Math;
    expect(() => loadAlgorithm(fileWith(`for (;;);${mis()}`), 100)).toThrow(/mine\.ts: it has not loaded after 0\.1 s/);
    expect(Math.random).toBe(random);
  });

  it('such as an unknown key from draw is refused', () => {
    const { draw } = loadAlgorithm(fileWith(mis(undefined, 'draw: () => ({ color: 1 }),')));
    expect(() => draw(new Int32Array(1), 0, 6)).toThrow('draw: unknown key "color"; did you mean "colour"?');
  });

  it.each([
    ['a throw', 'throw new Error("oops");', /mine\.ts:5: step threw Error: oops\n {2}me = /],
    ['another result', 'return {};', /mine\.ts: step is not pure: it gives another result in each process/],
  ])('that shows only in a host, such as %s, ends the run and restarts no host', async (_, step, complaint) => {
    const file = fileWith(mis(`if (${IN_HOST}) ${step} return { member: true };`));
    const { code, stderr } = await gouda([
      'run',
      '--algorithm',
      file,
      '--shape',
      'line:1',
      '--init',
      'blank',
      '--wait',
      '0',
    ]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(complaint)]);
    expect(stderr).not.toMatch(/lost a host|^\s+at /m);
  });

  it('such as a step that never returns ends the run, in the coordinator or in a host, with or without Ctrl-C', async () => {
    const flags = ['--shape', 'line:1', '--init', 'blank'];
    const loops = ['true', IN_HOST].map((when) =>
      start([
        'run',
        '--algorithm',
        fileWith(mis(`while (${when}) pause(); return { member: true };`) + PAUSE),
        ...flags,
      ]),
    );
    const check = mis(undefined, 'check() { for (;;) pause(); },') + PAUSE;
    loops.push(start(['run', '--algorithm', fileWith(check), '--runtime', 'atomic']));
    void until(() => loops[0].output.stderr.includes('.\n')).then(() => loops[0].child.kill('SIGINT'));
    for (const { done } of loops) {
      expect(await done).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(
          /mine\.ts:\d+: (step: .*loop for ever\n {2}me = |check: .*loop for ever)(?![^]*debugger)/,
        ),
      });
    }
  });
});

/** Lets an endless loop say that it has begun, and spare the processor. */
const PAUSE = `function pause() { console.log('.'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100); }`;
