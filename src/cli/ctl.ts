import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { json } from 'node:stream/consumers';
import { InputError, messageOf } from '../base/errors.js';
import { splitCommand } from '../coordinator/commands/commands.js';
import type { Status } from '../swarm/result.js';
import { coordinatorUrl, tokenOf } from './network-flags.js';
import { print } from './output.js';
import { summary } from './summary.js';

interface Answer {
  message?: string;
  status?: Status;
  error?: string;
}

const TIMEOUT_MS = 30_000;

export async function ctl(words: string[], flags: { url: string; json?: boolean }): Promise<number> {
  // Only the coordinator knows what its particles are called.
  const { name: verb, text } = splitCommand([words[0], ...words.slice(1).map(requoted)].join(' '));
  const url = coordinatorUrl('--url', flags.url, 'http', '/api/command');
  const { message, status, error } = await post(url, text);
  if (!status) throw new InputError(error ?? `${url} is not a Gouda coordinator`);
  if (flags.json) print(`${JSON.stringify(status)}\n`);
  else print(verb === 'status' ? summary(status) : `${message}\n`);
  return 0;
}

/** The shell has taken the quotes off a name with spaces. Cells and assignments never need any. */
function requoted(word: string): string {
  return /[\s"]/.test(word) && !/^[\s\d,+-]*$|^".*"$|^[\p{L}_][\p{L}\p{N}_]*=/u.test(word)
    ? JSON.stringify(word)
    : word;
}

/** Not `fetch`, which refuses some ports that a user may well choose, such as 6000. */
async function post(url: string, command: string): Promise<Answer> {
  const token = tokenOf();
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  try {
    const send = url.startsWith('https') ? httpsRequest : httpRequest;
    const request = send(url, { method: 'POST', headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const [response] = (await once(request.end(JSON.stringify({ command })), 'response')) as [IncomingMessage];
    return (await json(response).catch(() => null)) ?? {};
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code ?? messageOf(error);
    throw new InputError(
      `no coordinator answers at ${new URL(url).origin} (${cause}); start one with gouda run --serve`,
    );
  }
}
