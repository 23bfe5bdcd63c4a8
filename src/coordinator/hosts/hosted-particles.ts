import { AlgorithmError } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { Random } from '../../base/random.js';
import { formatName } from '../../graph/name.js';
import type { Register } from '../../particle/register.js';
import { DEFAULT_PROGRAM, nameOf } from '../../program/catalogue.js';
import { storedSetting } from '../../program/per-setting.js';
import type { Execution } from '../../swarm/execution.js';
import type { Clock } from '../../transport/clock.js';
import type { Conditions, Lease, Only, Report } from '../../transport/messages.js';
import type { Particles, ParticlesListener } from '../particles.js';
import { Hosts, type Hello, type HostsListener, type Launcher } from './hosts.js';
import { JoinedLeases, LaunchedLeases, type Leases } from './leases.js';
import { MemoWriter } from './memo.js';
import { ARBITRARY, Placement } from './placement.js';
import type { RemoteHost } from './remote-host.js';
import { Tickets } from './tickets.js';

export interface HostedOptions {
  clock: Clock;
  log: Log;
  seed: number;
  /** Whether hosts report each read in full. */
  detail: boolean;
  window: number;
  /** Absent if someone else starts the hosts. */
  launcher?: Launcher;
}

/** Particles that live in hosts and are reached by messages, whether over sockets or in memory. */
export class HostedParticles implements Particles, HostsListener {
  readonly hosts: Hosts;
  readonly placement: Placement;
  readonly window: number;
  starting = true;
  conditions!: Conditions;
  private readonly tickets: Tickets;
  private readonly leases: Leases;
  private readonly random: Random;
  /** Only hosts that someone else starts outlive us, so only they keep one. */
  private readonly memo: MemoWriter | null;
  private welcomed = 0;
  /** The last read to be given up on, until that particle next finishes an activation. */
  private unanswered: Only<Report, 'unanswered'> | null = null;

  constructor(
    protected readonly execution: Execution,
    private readonly listener: ParticlesListener,
    protected readonly options: HostedOptions,
  ) {
    const { clock, log, seed, launcher } = options;
    this.window = options.window;
    this.random = new Random(seed, 'restarts');
    this.hosts = new Hosts(clock, log, launcher, this);
    this.tickets = new Tickets(execution, clock, listener);
    this.placement = new Placement(execution, this.tickets, this.random);
    this.memo = launcher ? null : new MemoWriter(execution);
    const parts = { hosts: this.hosts, placement: this.placement, clock, changed: () => this.changed() };
    this.leases = launcher ? new LaunchedLeases(parts, execution.lifecycle, launcher) : new JoinedLeases(parts);
  }

  get writing(): boolean {
    return this.tickets.writes.size > 0;
  }

  get mending(): boolean {
    for (const slot of this.placement.pending.keys()) if (this.execution.lifecycle.isArriving(slot)) return true;
    return this.leases.mending;
  }

  get trouble(): string | null {
    const { swarm, activity } = this.execution;
    if (!this.unanswered || !activity.isAvailable(this.unanswered.id)) return this.leases.trouble(this.starting);
    const { id, neighbour } = this.unanswered;
    const [from, to] = [id, neighbour].map((slot) => formatName(swarm.name(slot)));
    const address = this.locate(neighbour).endpoint?.split('/')[2];
    return `Reads from ${from} to ${to} get no answer; check that other hosts can reach ${address}.`;
  }

  get hostCount(): number {
    return this.working().length;
  }

  get activationMs(): number {
    return this.tickets.pace.activationMs;
  }

  get carriedOut(): Particles['carriedOut'] {
    return this.memo?.faults ?? { count: 0, mark: '' };
  }

  set carriedOut(faults: Particles['carriedOut']) {
    if (this.memo) this.memo.faults = faults;
    this.remember([]);
  }

  start(): void {
    const { swarm } = this.execution;
    for (const slot of swarm.slots()) this.placement.pending.set(slot, swarm.register(slot));
    this.changed();
  }

  stop(): void {
    this.hosts.stopped = this.tickets.stopped = true;
  }

  activate(slot: number, ticket: number, joint: boolean, draw?: number): void {
    this.tickets.activate(this.placement.hostOf[slot]!, slot, ticket, joint, draw);
  }

  commit(slot: number): void {
    this.tickets.commit(slot);
  }

  cancel(slot: number): void {
    this.placement.hostOf[slot]?.send({ type: 'cancel', id: slot });
  }

  inspect(done: (registers: Int32Array) => void): void {
    this.tickets.inspect(this.working(), done);
  }

  kill(slots: readonly number[]): void {
    for (const slot of slots) {
      const host = this.placement.hostOf[slot];
      this.placement.pending.delete(slot);
      if (host?.slots.size === 1) this.hosts.send(host, 'kill');
      else host?.send({ type: 'drop', id: slot });
    }
  }

  freeze(slots: readonly number[]): void {
    for (const slot of slots) this.placement.hostOf[slot]?.send({ type: 'freeze', id: slot });
  }

  thaw(slots: readonly number[]): void {
    for (const slot of slots) {
      this.placement.pending.set(slot, null);
      this.hosts.send(this.placement.hostOf[slot]!, 'resume');
    }
    this.changed();
  }

  restart(slots: readonly number[], register: (slot: number) => Register): void {
    const { hostOf, pending } = this.placement;
    for (const slot of slots) {
      const host = hostOf[slot];
      pending.set(slot, register(slot));
      if (host?.slots.size === 1 || host?.is('silent', 'absent')) this.hosts.send(host, 'kill');
      else host?.send({ type: 'drop', id: slot });
    }
    this.changed();
  }

  add(slot: number, register: Register): void {
    this.placement.pending.set(slot, register);
    this.remember([slot]);
    this.changed();
  }

  remove(slots: readonly number[]): void {
    const { placement } = this;
    for (const slot of slots) {
      const host = placement.hostOf[slot];
      placement.forget(slot);
      if (host?.process && host.slots.size === 0) this.hosts.send(host, 'kill');
      else host?.send({ type: 'drop', id: slot });
    }
    this.tickets.writeOff((slot) => !this.execution.swarm.has(slot));
    placement.wireAround(slots);
    this.remember(slots);
    this.changed();
  }

  write(slot: number, register: Register, cause: 'corrupt' | 'set'): void {
    this.tickets.write(this.placement.hostOf[slot]!, slot, register, cause);
  }

  latestRegister(slot: number): Register {
    const write = [...this.tickets.writes].findLast((ticket) => ticket.slot === slot);
    return write?.register ?? this.execution.swarm.register(slot);
  }

  setConditions(conditions: Conditions): void {
    this.tickets.pace.follow(conditions);
    this.conditions = conditions;
    for (const host of this.hosts.all) host.send({ type: 'conditions', conditions });
  }

  locate(slot: number): { pid: number | null; endpoint: string | null } {
    const host = this.placement.hostOf[slot];
    return host && !host.is('dying') ? { pid: host.pid, endpoint: host.endpoint } : { pid: null, endpoint: null };
  }

  objection({ algorithm = DEFAULT_PROGRAM, graphs }: Hello): string | null {
    const { program } = this.execution.swarm;
    if (!graphs && !program.layout.setting.views) return 'this host is too old to run a graph; upgrade Gouda there';
    if (algorithm.name === program.name && algorithm.fingerprint === program.fingerprint) return null;
    const wanted = program.source ? 'with the same file' : program.name;
    return `the coordinator runs ${nameOf(program)}, and this host ${nameOf(algorithm)}; start it with --algorithm ${wanted}`;
  }

  joined(host: RemoteHost, hello: Hello, claims: Map<number, Lease>): void {
    const { memo, placement, execution, starting } = this;
    const { seed, detail, log } = this.options;
    const ours = !memo || hello.memo?.origin === memo.origin;
    if (!ours && claims.size > 0)
      log.warn(
        { endpoint: host.endpoint },
        'its particles are from another shape, root, ids or parameters, so they are dropped',
      );
    for (const slot of ours && memo && starting ? memo.catchUp(hello.memo!, this.random) : []) {
      placement.hostOf[slot]?.send({ type: 'drop', id: slot });
      placement.forget(slot);
      if (execution.swarm.has(slot)) placement.pending.set(slot, ARBITRARY);
    }
    host.send({ type: 'welcome', seed, number: this.welcomed++, detail, ...storedSetting(execution.swarm.program) });
    host.send({ type: 'conditions', conditions: this.conditions });
    if (memo) host.send({ type: 'memo', memo: memo.write() });
    for (const [id, lease] of claims)
      if (!ours || !placement.adopt(host, id, lease, starting)) host.send({ type: 'drop', id });
    this.leases.joined?.();
  }

  heard(host: RemoteHost, report: Report): void {
    switch (report.type) {
      case 'frozen':
        // Its activation has been reported, so a process that it has to itself can now be stopped for real.
        if (!host.process || host.slots.size > 1 || !host.slots.has(report.id)) return;
        return this.hosts.send(host, this.execution.lifecycle.state(report.id) === 'frozen' ? 'pause' : 'resume');
      case 'unanswered':
        this.unanswered = report;
        return;
      case 'failed':
        throw new AlgorithmError(report.message);
      case 'claim':
      case 'hello':
        return host.link?.close();
      default:
        if (report.type === 'done' && report.id === this.unanswered?.id) this.unanswered = null;
        return this.tickets.receive(host, report);
    }
  }

  lost(host: RemoteHost, cause: 'died' | 'silent'): void {
    this.tickets.writeOff((_, holder) => holder === host);
    this.placement.lose(host, cause, this.starting);
  }

  gone(host: RemoteHost): void {
    const slots = [...host.slots];
    for (const slot of slots) this.placement.move(slot, undefined);
    this.leases.orphaned?.(slots);
  }

  changed(): void {
    if (this.hosts.stopped) return;
    if (this.leases.provide(this.starting)) {
      this.starting = false;
      this.placement.placePending();
    }
    this.listener.wake();
  }

  fail(error: unknown): void {
    this.listener.fail(error);
  }

  private working(): RemoteHost[] {
    return [...this.hosts.all].filter((host) => host.slots.size > 0 && !host.is('dying'));
  }

  /** Gives every host the memo, with these particles noted as added or removed. */
  private remember(edited: readonly number[]): void {
    const { memo } = this;
    if (!memo) return;
    for (const slot of edited) memo.note(slot);
    const order = { type: 'memo', memo: memo.write() } as const;
    for (const host of this.hosts.all) host.send(order);
  }
}
