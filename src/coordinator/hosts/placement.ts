import type { Random } from '../../base/random.js';
import { isSameOrientation } from '../../graph/orientation.js';
import { NONE } from '../../graph/shape.js';
import type { Register } from '../../particle/register.js';
import type { Execution } from '../../swarm/execution.js';
import { named } from '../../swarm/verdict.js';
import { EMPTY, type Lease } from '../../transport/messages.js';
import type { RemoteHost } from './remote-host.js';
import type { Tickets } from './tickets.js';

export const ARBITRARY = Symbol('an arbitrary register');

/** Which host houses each particle, and the orders that put it there. */
export class Placement {
  readonly hostOf: (RemoteHost | undefined)[];
  /** For each particle that is waiting or lost, what it is to start with: null keeps what its host has. */
  readonly pending = new Map<number, Register | null | typeof ARBITRARY>();
  /** The endpoint of the host that last ran each particle. A copy in any other host is out of date. */
  private readonly lastEndpoints: (string | null)[];

  constructor(
    private readonly execution: Execution,
    private readonly tickets: Tickets,
    private readonly random: Random,
  ) {
    const { capacity } = execution.swarm.shape;
    this.hostOf = new Array<RemoteHost | undefined>(capacity).fill(undefined);
    this.lastEndpoints = new Array<string | null>(capacity).fill(null);
  }

  /** Gives the particle another host, or none. */
  move(slot: number, host: RemoteHost | undefined): void {
    this.hostOf[slot]?.slots.delete(slot);
    this.hostOf[slot] = host;
    host?.slots.add(slot);
  }

  forget(slot: number): void {
    this.pending.delete(slot);
    this.move(slot, undefined);
  }

  /** The particles in this state that have no host, with neighbours mostly close together. */
  unhosted(state: 'waiting' | 'lost'): number[] {
    const { lifecycle, swarm } = this.execution;
    return [...this.pending.keys()]
      .filter((slot) => !this.hostOf[slot] && lifecycle.state(slot) === state)
      .sort((a, b) => swarm.shape.rank(a) - swarm.shape.rank(b));
  }

  /** Each host gets one block, in proportion to its share. */
  deal(slots: number[], hosts: RemoteHost[], share: (host: RemoteHost) => number): void {
    let total = hosts.reduce((sum, host) => sum + share(host), 0);
    let first = 0;
    for (const host of hosts) {
      const count = Math.min(host.room, Math.ceil(((slots.length - first) * share(host)) / total));
      total -= share(host);
      for (const slot of slots.slice(first, (first += count))) this.move(slot, host);
    }
  }

  /** Takes a running particle back as it is, if its slot still waits for it. */
  adopt(host: RemoteHost, slot: number, { at, orientation }: Lease, starting: boolean): boolean {
    const { execution } = this;
    const state = execution.lifecycle.state(slot);
    const awaited = starting ? state === 'waiting' : state === 'lost' && this.lastEndpoints[slot] === host.endpoint;
    if (!awaited || execution.swarm.slotAt(at) !== slot || (this.hostOf[slot] ?? host) !== host) return false;
    if (!execution.swarm.fits(at, orientation)) return false;
    if (!isSameOrientation(orientation, execution.swarm.orientations[slot])) execution.put(at, orientation);
    this.move(slot, host);
    this.pending.set(slot, null);
    return true;
  }

  /** Takes the host's particles down, apart from those that are down for good or are to start anew elsewhere. */
  lose(host: RemoteHost, cause: 'died' | 'silent', starting: boolean): void {
    const { execution, pending } = this;
    const lost = [...host.slots].filter((slot) => execution.lifecycle.can(slot, 'lose') && !pending.get(slot));
    if (lost.length > 0 && !starting) execution.fault(`${cause} ${named(execution, lost)}`);
    for (const slot of lost) {
      pending.set(slot, ARBITRARY);
      execution.down(slot, cause);
      if (starting) execution.lifecycle.send(slot, 'revive');
    }
  }

  /** Places every pending particle whose host can be reached, and tells its neighbours where it is. */
  placePending(): void {
    const { lifecycle, swarm } = this.execution;
    const due = [...this.pending]
      .filter(([slot]) => this.hostOf[slot]?.is('joined', 'paused'))
      .sort(([a], [b]) => a - b);
    for (const [slot] of due) {
      this.pending.delete(slot);
      lifecycle.send(slot, 'revive');
      lifecycle.send(slot, 'place');
      this.lastEndpoints[slot] = this.hostOf[slot]!.endpoint;
    }
    this.wireAround(due.map(([slot]) => slot));
    for (const [slot, start] of due) {
      const register = start === ARBITRARY ? swarm.arbitraryRegister(slot, this.random) : start;
      this.tickets.write(this.hostOf[slot]!, slot, register, register === null ? 'return' : 'start');
    }
  }

  /** Sends these particles and their neighbours, as far as they are running, their labels and addresses. */
  wireAround(slots: readonly number[]): void {
    const { swarm, lifecycle } = this.execution;
    const around = new Set(slots);
    for (const slot of slots) for (const other of swarm.neighbours(slot)) around.add(other);
    for (const slot of around) {
      const host = this.hostOf[slot];
      if (!host || !lifecycle.can(slot, 'written')) continue;
      const others = swarm.behindPorts(slot);
      const neighbours = others.map((other) => (other === NONE ? EMPTY : other));
      const endpoints = others.map((other) => {
        const theirs = other === NONE ? undefined : this.hostOf[other];
        return theirs?.link && theirs !== host ? theirs.endpoint : null;
      });
      const lease = { at: swarm.name(slot), orientation: swarm.orientations[slot] };
      host.send({ type: 'house', id: slot, lease, labels: swarm.labels[slot], neighbours, endpoints });
    }
  }
}
