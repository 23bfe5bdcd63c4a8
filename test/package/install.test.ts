/** The package as a user gets it: made from a copy of the checkout's files, and installed in an empty project. */
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { elected } from '../support/election.js';
import { client, freePort, ROOT, scratch } from '../support/gouda.js';
import { expectIndependentSet, INDEPENDENT_SET, writeIndependentSet } from '../support/independent-set.js';
import { program } from '../support/program.js';
import { copyCheckout, toolchain } from './checkout.js';

const folder = mkdtempSync(join(tmpdir(), 'gouda-package-'));

const NEEDED = ['LICENSE', 'package.json', 'dist/THIRD-PARTY-LICENCES.txt', 'dist/types/index.d.ts'];
const WANTED = [
  /^(LICENSE|README\.md|package\.json)$/,
  /^examples\/(algorithms\/)?[\w.-]+$/,
  /^dist\/([\w-]+\.c?js|THIRD-PARTY-LICENCES\.txt)$/,
  /^dist\/browser\/[\w-]+\.(html|css|js)$/,
  /^dist\/chunks\/[\w-]+\.c?js$/,
  /^dist\/cases\/[\w-]+\.(yaml|ts)$/,
  /^dist\/types\/.+\.d\.ts$/,
];

const USE = `
import { checkConfiguration, InputError, makeShape, runScenario, type Cell, type Result } from 'gouda-swarm';

const { result, configuration } = await runScenario({ shape: makeShape('hexagon:1'), hosts: 2, seed: 1 });
const outcome: Result['outcome'] = result.outcome;
const checked: Cell | null = checkConfiguration(configuration).leader;
const refused = await runScenario({ shape: 'ring:1' }).catch((error: unknown) => error instanceof InputError);
const taken: Awaited<ReturnType<typeof runScenario>>['result']['leader'] = checked;
const disc = await runScenario<string>({ shape: makeShape<string>('disc:7:1'), runtime: 'atomic' });
const names: (string | null)[] = [disc.result.leader, checkConfiguration(disc.configuration).leader];
const named = typeof names[0] === 'string' && names[0] === names[1];
console.log(JSON.stringify({ outcome, leader: result.leader, checked: taken satisfies Cell | null, refused, named }));
`;

const USE_ALGORITHM = `
import { runScenario, type Algorithm } from 'gouda-swarm';

const algorithm: Algorithm<{ member: boolean }> = ${INDEPENDENT_SET};
const runtimes = ['atomic', 'virtual', 'processes'] as const;
console.log(JSON.stringify(await Promise.all(runtimes.map((runtime) => runScenario({ algorithm, runtime, shape: 'hexagon:1' })))));
`;

const MISUSE = `
import { runScenario, type Algorithm } from 'gouda-swarm';

await runScenario({ runtime: 'quantum' });
await runScenario({ sede: 1 });
const algorithm: Algorithm<{ on: boolean }> = { name: 'typo', step: (me) => ({ on: me.off }) };
`;

/** The two ways that the manual gives: each makes the arguments of `npm install` from a clone. */
const ORIGINS = {
  'npm pack': async (cwd, env) => [join(cwd, (await program('npm', ['pack'], { cwd, env })).split('\n').at(-1))],
  'a git URL': async (cwd) => ['--allow-git=root', `git+${pathToFileURL(cwd)}`],
};

/** The oldest versions that Gouda works with, and the newest. */
const TOOLCHAINS = [
  ['20.19', '10'],
  ['24', '12'],
];
const WAYS = Object.keys(ORIGINS).flatMap((origin) => TOOLCHAINS.map((versions) => [origin, ...versions]));

afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.each(WAYS)('installed from %s with Node %s and npm %s', (origin, node, npm) => {
  const cwd = join(folder, `${origin} ${node}`);
  let env;
  const run = (file, ...args) => program(file, args, { cwd, env });
  const installed = join(cwd, 'node_modules/gouda-swarm');
  const command = join(cwd, 'node_modules/.bin/gouda');
  const filesInstalled = () =>
    readdirSync(installed, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(installed, join(entry.parentPath, entry.name)));
  const tsc = (name, text, ...flags) => {
    writeFileSync(join(cwd, name), text);
    // Only TypeScript's own lib files go unchecked. The package's declarations are checked in full.
    const strict = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck'];
    return run(join(ROOT, 'node_modules/.bin/tsc'), ...strict, ...flags, name);
  };

  beforeAll(async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{"private": true, "type": "module"}');
    const clone = mkdtempSync(join(folder, 'clone-'));
    await copyCheckout(clone);
    env = await toolchain(join(folder, `node-${node}`), node, npm);
    expect(`${await run('node', '--version')} ${await run('npm', '--version')}`).toMatch(
      new RegExp(`^v${node}\\.\\S+ ${npm}\\.`),
    );
    await run('npm', 'install', ...(await ORIGINS[origin](clone, env)));
  });

  test('it holds only what users need', () => {
    const files = filesInstalled();
    expect(files).toEqual(expect.arrayContaining(NEEDED));
    expect(files.filter((file) => !WANTED.some((pattern) => pattern.test(file)))).toEqual([]);
  });

  test('it runs the installed copy of each library that it asks for, and names the licence of each that it bundles', async () => {
    const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    expect(Object.keys(dependencies), 'the others are bundled, and belong in devDependencies').toEqual([
      'esbuild',
      'pino',
      'ws',
      'xstate',
    ]);
    const flags = ['run', '--shape', 'line:2', '--algorithm', writeIndependentSet(scratch())];
    for (const name of Object.keys(dependencies)) {
      const path = join(cwd, 'node_modules', name);
      renameSync(path, `${path}-away`);
      try {
        await expect(run(command, ...flags)).rejects.toThrow(new RegExp(`Cannot find (package|module) '${name}'`));
      } finally {
        renameSync(`${path}-away`, path);
      }
    }
    const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-LICENCES.txt'), 'utf8');
    expect(notices).toMatch(/^jstat \S+ \(MIT\)$/m);
    expect(notices).not.toMatch(/\(undefined\)|^(ws|pino) \d/m);
  });

  test('gouda run elects a leader among 19 processes', async () => {
    const result = JSON.parse(await run(command, 'run', '--json'));
    expect(result).toMatchObject({ outcome: 'elected', size: 19, hosts: 19, runtime: 'processes' });
  });

  test("a user's algorithm in TypeScript, with an import, runs on processes through a kill, and its trace replays", async () => {
    const algorithm = ['--algorithm', writeIndependentSet(scratch()), '--json'];
    const faults = ['--fault', 'stable: kill 0,0', '--fault', '+10ms: restart down'];
    const outputs = ['--trace', 'set.jsonl', '--save', 'set.json'];
    const { outcome, moves } = JSON.parse(
      await run(command, 'run', '--shape', 'hexagon:1', ...algorithm, ...faults, ...outputs),
    );
    expect(outcome).toBe('solved');
    expectIndependentSet(JSON.parse(readFileSync(join(cwd, 'set.json'), 'utf8')), 7);
    expect(JSON.parse(await run(command, 'replay', 'set.jsonl', ...algorithm))).toMatchObject({ outcome, moves });
  });

  test('--serve gives the page, its assets and the API', async () => {
    const port = await freePort();
    const child = spawn(command, ['run', '--shape', 'line:3', '--serve', String(port)], {
      cwd,
      env: { ...process.env, ...env },
      stdio: 'ignore',
    });
    onTestFinished(() => void child.kill());
    const swarm = client(`http://127.0.0.1:${port}`);
    await elected(swarm, 3);
    const response = await fetch(swarm.url);
    const page = await response.text();
    expect(response.headers.get('content-type')).toContain('text/html');
    expect(page).toMatch(/<title>[^<]*Gouda/);
    const assets = [...page.matchAll(/(?:src|href)="([\w/.-]+\.(js|css))"/g)];
    expect(new Set(assets.map(([, , kind]) => kind))).toEqual(new Set(['css', 'js']));
    for (const [, path, kind] of assets) {
      const asset = await fetch(new URL(path, swarm.url));
      expect(asset.headers.get('content-type'), path).toContain(kind === 'js' ? 'javascript' : 'css');
      expect(await asset.text(), path).toBe(readFileSync(join(installed, 'dist/browser', path), 'utf8'));
    }
  });

  test('a strict TypeScript program type-checks against the library and runs', async () => {
    const read = await tsc('use.ts', USE, '--listFiles');
    const declarations = filesInstalled().filter((file) => file.endsWith('.d.ts'));
    expect(declarations.filter((file) => !read.includes(`gouda-swarm/${file}`))).toEqual([]);
    const { leader, ...rest } = JSON.parse(await run('node', 'use.js'));
    expect(rest).toEqual({ outcome: 'elected', checked: leader, refused: true, named: true });
  });

  test('an object of the type Algorithm runs on every runtime', async () => {
    await tsc('algorithm.ts', USE_ALGORITHM);
    const runs = JSON.parse(await run('node', 'algorithm.js'));
    expect(runs.map(({ result }) => result.outcome)).toEqual(['solved', 'solved', 'solved']);
    for (const { configuration } of runs) expectIndependentSet(configuration, 7);
  });

  test('a wrong value, an unknown option and an unknown variable are type errors', async () => {
    await expect(tsc('misuse.ts', MISUSE, '--noEmit')).rejects.toThrow(
      /TS2322.*quantum.*error TS\d+.*sede.*TS2339.*'off'/s,
    );
  });
});
