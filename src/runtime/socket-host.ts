import { randomBytes } from 'node:crypto';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from '../program/program.js';
import { InputError } from '../base/errors.js';
import type { Log } from '../base/log.js';
import { exit } from '../base/process.js';
import { Host } from '../host/host.js';
import { addressBeside, bracketed, isLoopback, type Access } from '../transport/access.js';
import { RealClock } from '../transport/real-clock.js';
import type { Closure } from '../transport/link.js';
import { Order, Read, Reply, type Report } from '../transport/messages.js';
import { Server } from '../transport/server.js';
import { SocketLink } from '../transport/socket-link.js';

export interface SocketHostOptions {
  program: Program;
  /** The coordinator's WebSocket URL. */
  join: string;
  capacity: number;
  access: Access;
  port: number;
  /** Where other hosts reach this one. By default, the address from which it reaches the coordinator. */
  advertise?: { host: string; port?: number };
  /** Set if the coordinator launched this process, and so is known to be alive. */
  key: string | null;
  log: Log;
  /** When this aborts, it drops its particles, closes its sockets and returns. */
  until?: AbortSignal;
}

const REJOIN_MS = 300;

/** Runs a host behind a WebSocket endpoint, joining again whenever the coordinator is lost. A refusal throws. */
export async function runSocketHost(options: SocketHostOptions): Promise<void> {
  const { join, capacity, access, advertise, key, log, until } = options;
  const names = [...(access.names ?? []), ...(advertise ? [advertise.host] : [])];
  const server = await Server.listen({ ...access, names }, options.port);
  const clock = new RealClock();
  const host = new Host(
    options.program,
    clock,
    (endpoint) => SocketLink.dial<Read, Reply>(endpoint, Reply, access.token),
    () => {
      process.kill(process.pid, 'SIGKILL');
      // A container's first process cannot be killed from inside.
      exit(137);
    },
  );
  if (log.isLevelEnabled('debug')) {
    host.onActivation = ({ lease: { at } }, register) => log.debug({ at, register }, 'an activation');
  }
  // The path is this process's own, so a read meant for an earlier owner of the port gets no answer.
  const path = `/${randomBytes(6).toString('hex')}`;
  server.sockets.set(path, (socket) => host.router.accept(new SocketLink<Reply, Read>(socket, Read)));

  for (let lastReason = ''; !until?.aborted; await sleep(REJOIN_MS)) {
    const link = SocketLink.dial<Report, Order>(join, Order, access.token);
    if (until) until.onabort = () => link.close();
    link.patient = key !== null;
    const { kind, reason } = await new Promise<Closure>((resolve) => {
      link.onClose = resolve;
      link.onOpen = (localAddress) => {
        const address = advertise?.host ?? addressBeside(localAddress, access.listen);
        if (address === undefined) {
          return link.refused(`this host gets there over IPv6, and ${access.listen} is IPv4 only; pass --listen ::`);
        }
        if (!key && isLoopback(address) && !isLoopback(localAddress)) {
          const advice = `pass --listen ${isIP(localAddress) === 6 ? '::' : '0.0.0.0'} or --advertise ADDRESS`;
          return link.refused(`other machines could not reach this host at ${address}; ${advice}`);
        }
        const endpoint = `ws://${bracketed(address)}:${advertise?.port ?? server.port}${path}`;
        host.join(link, { endpoint, pid: process.pid, capacity, key });
        log.info({ endpoint, capacity }, 'joined the coordinator');
        lastReason = '';
      };
    });
    host.leave();
    if (until?.aborted) break;
    if (kind === 'refused') throw new InputError(`cannot join ${join}: ${reason}`);
    if (reason !== lastReason) log.info({ reason }, 'no coordinator; trying again');
    lastReason = reason;
  }
  host.stop();
  clock.stop();
  await server.close();
}
