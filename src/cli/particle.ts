import { isIP } from 'node:net';
import { DEFAULT_PROGRAM } from '../program/catalogue.js';
import { InputError, quote, within } from '../base/errors.js';
import { exit } from '../base/process.js';
import { parseInteger } from '../base/quantities.js';
import { tuneHeap } from '../runtime/heap.js';
import { runSocketHost } from '../runtime/socket-host.js';
import { isLoopback } from '../transport/access.js';
import { namedAlgorithm, type AlgorithmFlag } from './algorithm.js';
import { makeLog } from '../runtime/logger.js';
import { accessOf, coordinatorUrl, type NetworkFlags } from './network-flags.js';

export interface ParticleFlags extends NetworkFlags, AlgorithmFlag {
  join: string;
  capacity: string;
  port?: string;
  advertise?: string;
  logLevel?: string;
}

const MAX_CAPACITY = 1_000_000;

export function particle(flags: ParticleFlags): Promise<void> {
  const join = coordinatorUrl('--join', flags.join, 'ws', '/join');
  const capacity = within('--capacity', () => parseInteger(flags.capacity, 1, MAX_CAPACITY));
  const advertise = flags.advertise === undefined ? undefined : parseAdvertised(flags.advertise);
  const port = within('--port', () => parseInteger(flags.port ?? String(advertise?.port ?? 0), 0, 65_535));
  const access = accessOf({ ...flags, listen: flags.listen ?? (advertise && listenFor(advertise.host)) });
  const program = namedAlgorithm(flags) ?? DEFAULT_PROGRAM;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
  tuneHeap();
  return runSocketHost({
    program,
    join,
    capacity,
    access,
    port,
    advertise,
    key: null,
    log: makeLog(flags.logLevel ?? 'info'),
  });
}

/** An exit waits for the lookup of a name, which takes 10 s or more when no one answers. Dying of the signal does not. */
function stop(signal: NodeJS.Signals): void {
  if (process.getActiveResourcesInfo().includes('GetAddrInfoReqWrap')) process.kill(process.pid, signal);
  exit(130);
}

function listenFor(advertised: string): string {
  if (isLoopback(advertised)) return advertised;
  return isIP(advertised) === 6 ? '::' : '0.0.0.0';
}

function parseAdvertised(text: string): { host: string; port?: number } {
  if (isIP(text) === 6) return { host: text };
  const match = /^(?:\[([\da-f:]+)\]|([\w.-]+))(?::(\d+))?$/i.exec(text);
  if (!match || !URL.canParse(`ws://${text}`))
    throw new InputError(`--advertise: ${quote(text)} is not HOST or HOST:PORT`);
  const port = match[3] ? within('--advertise', () => parseInteger(match[3], 1, 65_535)) : undefined;
  return { host: match[1] ?? match[2], port };
}
