/** Drives the built command as a user would. Whatever a test starts here is ended and removed when it finishes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { client, until } from './client.js';

export { client, until };

export const ROOT = join(import.meta.dirname, '../..');
export const GOUDA = join(ROOT, 'dist/gouda.js');

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'gouda-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function start(args, { env = {}, cwd = ROOT, node = [], detached = false } = {}) {
  const child = spawn(process.execPath, [...node, GOUDA, ...args], { cwd, detached, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const done = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

export const gouda = (args, options = {}) => start(args, options).done;

/** `gouda run --json`, with the parsed `result`. */
export async function runJson(args, options = {}) {
  const ended = await gouda(['run', '--json', ...args], options);
  if (ended.stdout === '') throw new Error(`gouda printed no result: ${ended.stderr}`);
  return { ...ended, result: JSON.parse(ended.stdout) };
}

/** Starts `run` or `coordinator` with its API on a free port, or on `port`. */
export async function serve(args, { port = 0, ...options } = {}) {
  const running = start([...args, '--serve', String(port)], options);
  const [, url] = await until(() => /"url":"(.*?)\/"/.exec(running.output.stderr));
  const token = options.env?.GOUDA_TOKEN;
  return { ...running, ...client(url, token ? { authorization: `Bearer ${token}` } : {}) };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
