/** The package as a user gets it: made from a copy of the checkout's files, and installed in an empty project. */
import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { elected } from '../support/election.js';
import { client, freePort, ROOT } from '../support/gouda.js';
import { program } from '../support/program.js';

const folder = mkdtempSync(join(tmpdir(), 'gouda-package-'));
const source = join(folder, 'source');
const git = (...args) => program('git', args, { cwd: source });

const NEEDED = ['LICENSE', 'package.json', 'dist/THIRD-PARTY-LICENCES.txt', 'dist/types/index.d.ts'];
const WANTED = [
  /^(LICENSE|README\.md|package\.json)$/,
  /^examples\/[\w.-]+$/,
  /^dist\/((gouda|index|particle-host|sweep-worker)\.js|THIRD-PARTY-LICENCES\.txt)$/,
  /^dist\/browser\/[\w-]+\.(html|css|js)$/,
  /^dist\/chunks\/[\w-]+\.js$/,
  /^dist\/types\/.+\.d\.ts$/,
];

const USE = `
import { checkConfiguration, InputError, makeShape, runScenario, type Cell, type Result } from 'gouda-swarm';

const { result, configuration } = await runScenario({ shape: makeShape('hexagon:1'), hosts: 2, seed: 1 });
const outcome: Result['outcome'] = result.outcome;
const checked: Cell | null = checkConfiguration(configuration).leader;
const refused = await runScenario({ shape: 'ring:1' }).catch((error: unknown) => error instanceof InputError);
console.log(JSON.stringify({ outcome, leader: result.leader, checked, refused }));
`;

const MISUSE = `
import { runScenario } from 'gouda-swarm';

await runScenario({ runtime: 'quantum' });
await runScenario({ sede: 1 });
`;

const ORIGINS = {
  'npm pack': async () =>
    join(folder, (await program('npm', ['pack', '--pack-destination', folder], { cwd: source })).split('\n').at(-1)),
  'a git URL': async () => `git+${pathToFileURL(source)}`,
};

beforeAll(async () => {
  const files = await program('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  }
  await git('init');
  await git('add', '.');
  await git('-c', 'user.name=test', '-c', 'user.email=', 'commit', '--no-verify', '--no-gpg-sign', '-m', 'Copy');
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.each(Object.keys(ORIGINS))('installed from %s', (origin) => {
  const cwd = join(folder, origin);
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
    return program(join(ROOT, 'node_modules/.bin/tsc'), [...strict, ...flags, name], { cwd });
  };

  beforeAll(async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{"private": true, "type": "module"}');
    await program('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', await ORIGINS[origin]()], { cwd });
  });

  test('it holds only what users need', () => {
    const files = filesInstalled();
    expect(files).toEqual(expect.arrayContaining(NEEDED));
    expect(files.filter((file) => !WANTED.some((pattern) => pattern.test(file)))).toEqual([]);
  });

  test('gouda run elects a leader among 19 processes', async () => {
    const result = JSON.parse(await program(command, ['run', '--json'], { cwd }));
    expect(result).toMatchObject({ outcome: 'elected', size: 19, hosts: 19, runtime: 'processes' });
  });

  test('--serve gives the page, its assets and the API', async () => {
    const port = await freePort();
    const child = spawn(command, ['run', '--shape', 'line:3', '--serve', String(port)], { cwd, stdio: 'ignore' });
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
    const { leader, ...rest } = JSON.parse(await program(process.execPath, ['use.js'], { cwd }));
    expect(rest).toEqual({ outcome: 'elected', checked: leader, refused: true });
  });

  test('a wrong value and an unknown option are type errors', async () => {
    await expect(tsc('misuse.ts', MISUSE, '--noEmit')).rejects.toThrow(/TS2322.*quantum.*error TS\d+.*sede/s);
  });
});
