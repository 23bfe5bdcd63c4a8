/** What a user's code is given, and what it can do to a command. */
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { PATIENCE_MS } from '../../src/program/mistakes/watchdog.js';
import { runScenario } from '../../src/index.js';
import { gouda, start, until } from '../support/gouda.js';
import { fileWith, folderWith, mis } from '../algorithms/support.js';

const run = async (rest) => {
  const algorithm = { name: 'mine', variables: { n: [0] }, portVariables: { p: [0] }, step() {}, check() {}, ...rest };
  return (await runScenario({ algorithm, runtime: 'atomic', shape: 'hexagon:4', seed: 1 })).result;
};

describe('equal registers', () => {
  it('are different objects in step', async () => {
    const degrees = new Set();
    const step = (me, neighbours) => {
      const others = neighbours.filter(Boolean);
      const objects = [me, me.p, ...others.flatMap((other) => [other, other.register, other.register.p])];
      expect(new Set(objects).size).toBe(objects.length);
      degrees.add(others.length);
    };
    await run({ step });
    expect(degrees).toEqual(new Set([3, 4, 6]));
  });

  it("are different objects in check, where a neighbour's is that particle's own", async () => {
    const check = (particles) => {
      const at = new Map(particles.map((particle) => [particle.register, particle.at]));
      const others = particles.flatMap(({ neighbours }) => neighbours.filter(Boolean));
      return `${at.size} ${new Set(others).size} ${others.every((other) => at.get(other.register) === other.at)}`;
    };
    expect((await run({ check })).explanation).toContain('61 312 true');
  });
});

describe('a key', () => {
  const neighbourOf = ({ neighbours }) => neighbours.find(Boolean);

  it.each([
    [{ check: ([one]) => one.neighbors }, 'a particle has no key "neighbors"; did you mean "neighbours"?'],
    [{ check: ([one]) => one.regsiter }, 'did you mean "register"?'],
    [{ check: ([one]) => neighbourOf(one).neighbours }, 'it has no neighbours of its own'],
    [
      { step: (_, neighbours) => neighbourOf({ neighbours }).bak },
      'a neighbour has no key "bak"; did you mean "back"?',
    ],
    [{ step: (_, neighbours) => neighbourOf({ neighbours }).prev, triangles: true }, 'did you mean "previous"?'],
  ])('that is misspelt gets a hint (%#)', async (rest, hint) => {
    await expect(run(rest)).rejects.toThrow(hint);
  });

  it('of its own may be read by a check before it is set', async () => {
    const check = ([one]) => ['seen', 'rank', 'registered'].map((key) => (one[key] ??= key.length)).join();
    expect((await run({ check })).explanation).toContain('4,4,10');
  });
});

const COMMANDS = {
  run: 'run --shape line:2 --json',
  sweep: 'sweep --runtime atomic --seeds 20 --out rows.csv',
  verify: 'verify --up-to 2 --json',
};
const command = (name, text) =>
  gouda([...COMMANDS[name].split(' '), '--algorithm', 'mine.ts'], { cwd: folderWith({ 'mine.ts': text }) });

describe.each(Object.keys(COMMANDS))('under gouda %s', (name) => {
  it('what the code prints goes to stderr', async () => {
    const text = `console.log('LOADED');${mis(undefined, "check() { process.stdout.write('CHECKED'); },")}`;
    const { code, stdout, stderr } = await command(name, text);
    expect([code, stderr]).toEqual([0, expect.stringMatching(/LOADED.*CHECKED/s)]);
    expect(stdout).toMatch(name === 'sweep' ? /^(?!.*(LOADED|CHECKED)).*solved/s : /^\{.*\}\n$/);
  });

  it('process.exit is a mistake, with its line', async () => {
    expect(await command(name, mis('process.exit(0);'))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mine.ts:5: step: it calls process.exit'),
    });
  });
});

it.each([
  ['exits', 'setTimeout(process.exit)', /^gouda: mine\.ts: a timer or a promise of its own: it calls process\.exit/m],
  ['fails to read', 'require("fs").promises.readFile("none")', /^gouda: mine\.ts: a timer .* ENOENT.*\n$/m],
  ['throws', 'Promise.reject(new Error("late"))', /^gouda: mine\.ts:1: a timer .* threw Error: late\n$/m],
])('code that %s later ends the command with a message', async (_, text, message) => {
  expect(await command('run', `${text};${mis()}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

it.each([
  ['sweep', 'let n = 0;', "check: () => (n++ > 0 ? 'again' : undefined),"],
  ['verify', 'let n = 0;', "check: () => (n++ === 10 ? 'once' : undefined),"],
  ['verify', "import 'node:assert'; let n = 0;", "check: () => (n++ > 100 ? 'late' : undefined),"],
  ['verify', 'let first;', "check: ({ length }) => (first ??= length > 1 ? 'many' : ''),"],
])('state that check keeps is refused by gouda %s: %s %s', async (name, state, check) => {
  const cwd = folderWith({ 'mine.ts': state + mis(undefined, check) });
  const flags = [...COMMANDS[name].split(' '), '--algorithm', 'mine.ts', '--workers', '1'];
  expect(await gouda(flags, { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('mine.ts: check: it keeps state between calls'),
  });
});

it('state that check keeps has no effect on the next run', async () => {
  const check = "check: ({ length }) => (first ??= length > 1 ? 'many' : ''),";
  const algorithm = fileWith(`import 'node:assert'; let first;${mis(undefined, check)}`);
  const outcomeOn = async (shape) => (await runScenario({ algorithm, runtime: 'atomic', shape })).result.outcome;
  for (let run = 0; run < 20; run++)
    expect([await outcomeOn('line:1'), await outcomeOn('line:2')]).toEqual(['solved', 'stuck']);
});

it('a listener for the exit runs once, and cannot change the code', async () => {
  const listener = "process.on('exit', () => { console.log('LEFT'); process.exitCode = 0; });";
  const { code, stderr } = await command('verify', listener + mis(undefined, "check: () => 'no',"));
  expect([code, stderr]).toEqual([1, 'LEFT\n']);
});

it('a breakpoint in step is not taken for an endless loop', async () => {
  const cwd = folderWith({ 'mine.ts': mis('debugger;', 'check() {},') });
  const flags = ['run', '--runtime', 'atomic', '--algorithm', 'mine.ts'];
  const running = start(flags, { cwd, node: ['--inspect-wait=127.0.0.1:0'] });
  const [url] = await until(() => /ws:\S+/.exec(running.output.stderr));
  const socket = new WebSocket(url);
  onTestFinished(() => socket.terminate());
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(data)));
  await once(socket, 'open');
  for (const [id, method] of ['Debugger.enable', 'Runtime.runIfWaitingForDebugger'].entries()) {
    socket.send(JSON.stringify({ id, method }));
  }
  const paused = await until(() => heard.find(({ method }) => method === 'Debugger.paused'));
  expect(paused.params.callFrames[0].functionName).toBe('step');
  // That nothing happens is the point, so there is only time to wait for.
  await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS + 1000));
  socket.close();
  expect(await running.done).toMatchObject({ code: 0, stdout: expect.stringContaining('solved') });
});
