import { AlgorithmError } from '../../base/errors.js';
import { inOrder } from '../../graph/orientation.js';
import { portCount } from '../../particle/labels.js';
import type { Register } from '../../particle/register.js';
import type { WriteCause } from '../../swarm/events.js';
import type { Execution } from '../../swarm/execution.js';
import type { Clock } from '../../transport/clock.js';
import type { Only, Report } from '../../transport/messages.js';
import { Pace } from '../../transport/pace.js';
import type { ParticlesListener } from '../particles.js';
import type { RemoteHost } from './remote-host.js';

type TicketReport = Extract<Report, { type: 'written' | 'answered' | 'abandoned' | 'done' }>;

interface Ticket {
  slot: number;
  host: RemoteHost;
  sinceMs: number;
  /** For a joint activation that has read: when it was told to write. */
  committedMs?: number;
  /** Only a write has these. */
  cause?: WriteCause;
  register?: Register | null;
}

type Inspection = { ticket: number; awaited: Set<RemoteHost>; table: Int32Array; done(table: Int32Array): void };

/** After this many activations in a row that should have been moves and were not, the hosts' rules are not ours. */
const MAX_IDLE_ACTIVATIONS = 1000;

/**
 * The activations, writes and inspections that hosts have yet to report. Reports come over many sockets, so one can
 * overtake the report of a write that it read. It then waits, with all behind it, so that causes come before effects.
 */
export class Tickets {
  readonly writes = new Set<Ticket>();
  readonly pace: Pace;
  stopped = false;
  private readonly open = new Map<number, Ticket>();
  /** By slot, the joint activations that have read. */
  private readonly answered = new Map<number, Ticket>();
  private readonly waiting = new Map<RemoteHost, TicketReport[]>();
  private readonly words: Int32Array;
  private inspection: Inspection | null = null;
  private idleActivations = 0;

  constructor(
    private readonly execution: Execution,
    private readonly clock: Clock,
    private readonly listener: ParticlesListener,
  ) {
    this.pace = new Pace(clock);
    this.words = new Int32Array(execution.swarm.words);
  }

  activate(host: RemoteHost, slot: number, ticket: number, joint: boolean, draw?: number): void {
    this.open.set(ticket, { slot, host, sinceMs: this.clock.now() });
    host.send({ type: 'activate', id: slot, ticket, joint, draw });
  }

  commit(slot: number): void {
    const ticket = this.answered.get(slot);
    if (!ticket) return;
    ticket.committedMs = this.clock.now();
    ticket.host.send({ type: 'commit', id: slot });
  }

  write(host: RemoteHost, slot: number, register: Register | null, cause: WriteCause): void {
    const ticket = this.execution.newTicket();
    const write = { slot, host, sinceMs: 0, cause, register };
    this.open.set(ticket, write);
    this.writes.add(write);
    host.send({ type: 'write', id: slot, ticket, register });
  }

  inspect(hosts: RemoteHost[], done: (table: Int32Array) => void): void {
    const ticket = this.execution.newTicket();
    const table = new Int32Array(this.execution.swarm.registers.length);
    this.inspection = { ticket, awaited: new Set(hosts), table, done };
    for (const host of hosts) host.send({ type: 'inspect', ticket });
  }

  receive(host: RemoteHost, report: TicketReport | Only<Report, 'inspected' | 'traffic'>): void {
    if (report.type === 'traffic') return this.count(report);
    if (report.type === 'inspected') return this.gather(host, report);
    const queue = this.waiting.get(host);
    if (queue) queue.push(report);
    else if (this.isEarly(report)) this.waiting.set(host, [report]);
    else {
      this.enter(host, report);
      if (this.waiting.size > 0) this.release();
    }
  }

  /** Gives up on tickets whose reports will never come. */
  writeOff(lost: (slot: number, host: RemoteHost) => boolean): void {
    for (const [number, ticket] of this.open) {
      if (this.stopped || !lost(ticket.slot, ticket.host)) continue;
      this.close(number, ticket);
      this.execution.unconfirmed(ticket.slot, number);
      if (!ticket.cause) this.abandon(ticket.slot);
    }
    this.release();
  }

  private isEarly(report: TicketReport): boolean {
    return report.type === 'done' && report.versions.some((version) => this.open.has(version));
  }

  private release(): void {
    for (let progress = true; progress;) {
      progress = false;
      for (const [host, queue] of this.waiting) {
        let entered = 0;
        while (entered < queue.length && !this.isEarly(queue[entered])) this.enter(host, queue[entered++]);
        queue.splice(0, entered);
        if (queue.length === 0) this.waiting.delete(host);
        progress ||= entered > 0;
      }
    }
  }

  private enter(host: RemoteHost, report: TicketReport): void {
    const ticket = this.open.get(report.ticket);
    if (this.stopped || ticket?.host !== host || ticket.slot !== report.id) return;
    const { slot, cause, sinceMs } = ticket;
    if ((report.type === 'written') !== (cause !== undefined)) return;
    if (report.type === 'answered' || report.type === 'done') {
      const dueMs = ticket.committedMs ?? sinceMs + (report.drawnMs ?? 0);
      this.execution.overheadMs += this.clock.now() - dueMs;
    }
    if (report.type === 'answered') {
      this.answered.set(slot, ticket);
      return this.listener.answered(slot);
    }
    this.close(report.ticket, ticket);
    if (!('register' in report)) return this.abandon(slot);
    const { execution } = this;
    const words = execution.swarm.program.codec.decode(report.register, this.words);
    if (report.type === 'written') return execution.write(slot, report.ticket, words, cause!);
    const { moves, staleReads } = execution.counts;
    this.pace.finished(sinceMs);
    execution.finish(slot, report.ticket, words, report);
    if (execution.counts.moves > moves) this.idleActivations = 0;
    else if (execution.counts.staleReads === staleReads) this.noteIdleActivation(slot);
  }

  /** A `step` that depends on its process would otherwise be activated for ever. */
  private noteIdleActivation(slot: number): void {
    const { swarm, midStep } = this.execution;
    const { source } = swarm.program;
    if (!source || midStep || !swarm.isActivable(slot) || swarm.tosses(slot)) return;
    if (++this.idleActivations < MAX_IDLE_ACTIVATIONS) return;
    const input = JSON.stringify(
      swarm.program.layout.read(swarm.registers, slot * swarm.words, inOrder(portCount(swarm.labels[slot]))),
    );
    throw new AlgorithmError(
      `${source.entry}: step is not pure: it gives another result in each process\n  me = ${input}`,
    );
  }

  private count({ messages, roundTrips, roundTripMs }: Only<Report, 'traffic'>): void {
    const { traffic } = this.execution;
    traffic.messages += messages;
    traffic.roundTrips += roundTrips;
    traffic.roundTripMs += roundTripMs;
  }

  private gather(host: RemoteHost, { ticket, ids, registers, last }: Only<Report, 'inspected'>): void {
    const { inspection } = this;
    const { program, words } = this.execution.swarm;
    if (inspection?.ticket !== ticket || ids.length !== registers.length) return;
    ids.forEach(
      (slot, i) => host.slots.has(slot) && program.codec.decode(registers[i], inspection.table, slot * words),
    );
    if (last) inspection.awaited.delete(host);
    if (inspection.awaited.size > 0) return;
    this.inspection = null;
    inspection.done(inspection.table);
  }

  private close(number: number, ticket: Ticket): void {
    this.open.delete(number);
    if (ticket.cause) this.writes.delete(ticket);
    else if (this.answered.size > 0) this.answered.delete(ticket.slot);
  }

  private abandon(slot: number): void {
    this.execution.abandon(slot);
    this.listener.abandoned(slot);
  }
}
