import { roundMs } from '../base/quantities.js';
import type { Name } from '../graph/name.js';
import { entryOfOrientation, type Orientation } from '../graph/orientation.js';
import { NONE } from '../graph/shape.js';
import { topologyOf, type Topology } from '../graph/topology.js';
import { portCount } from '../particle/labels.js';
import { Activity } from './activity.js';
import type { DownCause, Happening, Observer, ReadDetail, ReadEvent, WriteCause } from './events.js';
import { Legitimacy } from './legitimacy.js';
import { Lifecycle } from './lifecycle.js';
import { isSettled, type Verdict } from './outcome.js';
import { Recoveries, type Mark, type Moment } from './recoveries.js';
import type { Swarm } from './swarm.js';

/** What an activation read, by port. */
export interface Sources {
  versions: ArrayLike<number>;
  reads?: readonly (ReadDetail | null)[];
}

function readEvents({ versions, reads = [] }: Sources, stalePorts: number): (ReadEvent | null)[] {
  return reads.map((read, port) => {
    if (read === null) return null;
    // Spreading `read` here would take a third of the time of a traced run.
    const { register, askedMs, servedMs, answeredMs } = read;
    const stale = (stalePorts & (1 << port)) !== 0;
    return { register, askedMs, servedMs, answeredMs, version: versions[port], stale };
  });
}

/**
 * The execution so far: the swarm with its reported registers, and every count. It is told what happened and decides
 * nothing, so a replay that tells it the same things arrives at the same counts.
 */
export class Execution {
  readonly lifecycle: Lifecycle;
  readonly activity: Activity;
  /** Null if the algorithm is silent. */
  readonly legitimacy: Legitimacy | null;
  readonly recoveries = new Recoveries();
  readonly observers = new Set<Observer>();
  readonly counts = { activations: 0, moves: 0, linkMoves: 0, staleReads: 0, abandoned: 0, relapses: 0 };
  readonly traffic = { messages: 0, roundTrips: 0, roundTripMs: 0 };
  /** What the machine has added to all activations: from when each was due to its report, less the delays drawn for it. */
  overheadMs = 0;
  /** By slot, the ticket that last changed the register. */
  readonly versions: Float64Array;
  /** Goes up at every change that is not an activation's. A verdict stands only while this and `upsets` do. */
  epoch = 0;
  lastMoveMs = 0;
  onChange: () => void = () => {};

  private tickets = 0;
  /** The rounds that had begun by the last fault. */
  private faultRounds = 0;
  /** The activations in flight that are part of one step, all reading before any writes. */
  private readonly joint = new Set<number>();
  /** The versions that this step's writes replaced. The writes are simultaneous, so they make no read of it stale. */
  private readonly replaced = new Map<number, number>();

  /** `sinceStartMs` gives the run's time. Pass the swarm's topology if it is known. */
  constructor(
    readonly swarm: Swarm,
    readonly sinceStartMs: () => number,
    blind = false,
    private known?: Topology,
  ) {
    this.lifecycle = new Lifecycle(swarm.size, swarm.shape.capacity);
    this.activity = new Activity(swarm, this.lifecycle, blind);
    this.legitimacy = swarm.program.silent ? null : new Legitimacy(swarm);
    this.versions = new Float64Array(swarm.shape.capacity);
  }

  get topology(): Topology {
    return (this.known ??= topologyOf(this.swarm.occupied().shape));
  }

  /** Whether some of a joint step's writes may still be missing, so that the swarm shows no real configuration. */
  get midStep(): boolean {
    return this.joint.size > 0;
  }

  /** The activations that void a verdict: moves, or for an algorithm that never stops, relapses. */
  get upsets(): number {
    return this.legitimacy ? this.counts.relapses : this.counts.moves;
  }

  /** The whole rounds since the last fault. */
  get undisturbedRounds(): number {
    return Math.max(0, this.activity.rounds - this.faultRounds);
  }

  /** How many of those the swarm has been legitimate for, on end. */
  get observedRounds(): number {
    const { legitimacy, activity } = this;
    return legitimacy?.holds
      ? Math.max(0, Math.min(this.undisturbedRounds, activity.rounds - legitimacy.since.rounds))
      : 0;
  }

  /** The particle that leads now if the algorithm never stops, and otherwise the one that was last elected. */
  get leader(): Name | null {
    return this.legitimacy ? this.legitimacy.leader : this.recoveries.leader;
  }

  /** The run's time, as it is reported. */
  now(): number {
    return roundMs(this.sinceStartMs());
  }

  moment(ms: number = this.now()): Moment {
    const { legitimacy, counts, activity, lastMoveMs } = this;
    const legitimateSince = legitimacy
      ? legitimacy.holds && !activity.obstructed
        ? legitimacy.since
        : null
      : undefined;
    return { ms, moves: counts.moves, rounds: activity.rounds, lastMoveMs, legitimateSince };
  }

  newTicket(): number {
    return ++this.tickets;
  }

  /** A particle as it is now, which is how a trace starts. */
  describe(slot: number): Happening {
    const { swarm } = this;
    const orientation = entryOfOrientation(swarm.orientations[slot]);
    return { type: 'particle', at: swarm.name(slot), ...orientation, register: swarm.register(slot) };
  }

  /** A particle that is new, or that turns out to lie another way. It is down until it is written. */
  put(name: Name, orientation: Orientation): number {
    const slot = this.swarm.put(name, orientation);
    this.known = undefined;
    this.lifecycle.send(slot, 'start');
    this.disturbAt(slot, this.describe(slot), true);
    return slot;
  }

  remove(slot: number): void {
    this.swarm.remove(slot);
    this.known = undefined;
    this.lifecycle.send(slot, 'remove');
    this.disturbAt(slot, { type: 'remove', at: this.swarm.name(slot) }, true);
  }

  /** A register was set, or confirmed, from outside. */
  write(slot: number, ticket: number, words: Int32Array, cause: WriteCause): void {
    const { swarm, lifecycle } = this;
    const changes = !swarm.holds(slot, words);
    swarm.store(slot, words);
    this.versions[slot] = ticket;
    lifecycle.send(slot, 'written');
    if (this.replaced.size > 0) this.replaced.delete(slot);
    if (this.observers.size === 0) return this.disturbAt(slot, undefined, changes);
    const [at, register, up] = [swarm.name(slot), swarm.register(slot), lifecycle.isUp(slot)];
    this.disturbAt(slot, { type: 'write', at, ticket, register, cause, up }, changes);
  }

  down(slot: number, cause: DownCause): void {
    this.lifecycle.down(slot, cause, this.sinceStartMs());
    this.disturbAt(slot, { type: 'down', at: this.swarm.name(slot), cause });
  }

  /** Sets the edges over which no read can finish. */
  cut(edges: [number, number][]): void {
    const { shape } = this.swarm;
    this.activity.cut(edges);
    this.disturb({ type: 'cuts', edges: edges.map(([a, b]) => [shape.name(a), shape.name(b)]) });
  }

  fault(command: string): void {
    const moment = this.moment();
    this.recoveries.fault(command, moment);
    this.emit({ type: 'fault', command }, moment.ms);
    this.disturb();
  }

  unconfirmed(slot: number, ticket: number): void {
    this.disturb({ type: 'unconfirmed', at: this.swarm.name(slot), ticket });
  }

  verdict({ outcome, leader }: Pick<Verdict, 'outcome' | 'leader'>, ms: number): void {
    if (isSettled(outcome)) this.recoveries.settle(leader, this.moment(ms));
    else if (outcome === 'blocked' && this.legitimacy) {
      // A swarm that still moves was only being observed, which is no part of a recovery.
      this.refresh();
      if (this.activity.activable > 0) this.recoveries.countFrom(this.moment(ms));
    }
    this.emit({ type: 'verdict', outcome, leader }, ms);
  }

  /** A command to the daemon has a verdict confirmed anew. It changes nothing in the swarm, so an observation goes on. */
  steered(): void {
    this.nextEpoch();
    this.onChange();
  }

  refresh(): void {
    if (!this.midStep) this.activity.refresh();
  }

  begin(slot: number, ticket: number, joint: boolean): void {
    this.enterRound();
    this.activity.begin(slot);
    if (joint) this.joint.add(slot);
    if (this.observers.size > 0) this.emit({ type: 'begin', at: this.swarm.name(slot), ticket, joint });
  }

  /** An activation wrote `words`. With no `sources`, its reads and its write were one step. */
  finish(slot: number, ticket: number, words: Int32Array, sources: Sources | null): void {
    const { swarm, counts } = this;
    this.enterRound();
    const stalePorts = sources ? this.countStale(slot, sources.versions) : 0;
    const moved = !swarm.holds(slot, words);
    const { linkMoves } = counts;
    counts.activations++;
    if (moved) this.move(slot, ticket, words);
    // With the same input and no coin, it would only write the same again.
    const { readsItself, hasTossed } = swarm.program;
    const isContent = !sources && !this.midStep && !hasTossed && (!readsItself || counts.linkMoves === linkMoves);
    this.leave(slot, true, isContent ? slot : NONE);
    if (this.observers.size > 0) {
      const reads = sources ? readEvents(sources, stalePorts) : [];
      const [at, wrote, { messages }] = [swarm.name(slot), swarm.register(slot), this.traffic];
      const ms = moved ? this.lastMoveMs : this.now();
      this.emit({ type: 'activation', step: counts.activations, at, ticket, reads, wrote, moved, messages }, ms);
    }
    this.onChange();
  }

  /** In place of `begin` and `finish`, for an atomic activation that would change nothing and that nobody observes. */
  countIfIdle(slot: number): boolean {
    const { activity } = this;
    if (activity.isActivable(slot) || this.observers.size > 0) return false;
    this.enterRound();
    this.newTicket();
    this.counts.activations++;
    // Seeded runs depend on the order that an activation leaves.
    activity.ready.delete(slot);
    activity.ready.add(slot);
    return true;
  }

  abandon(slot: number): void {
    this.counts.abandoned++;
    this.leave(slot, false);
    this.emit({ type: 'abandon', at: this.swarm.name(slot) });
    this.onChange();
  }

  private disturb(happening?: Happening, changesConfiguration = false): void {
    this.nextEpoch();
    this.faultRounds = this.activity.roundsBegun;
    const ms = changesConfiguration && this.legitimacy ? this.now() : undefined;
    if (ms !== undefined) this.legitimacy!.restart(this.markAt(ms));
    if (happening) this.emit(happening, ms);
    this.onChange();
  }

  /** Ends any verdict. Outside a round no count depends on when the activity is refreshed, so there it can wait. */
  private nextEpoch(): void {
    this.epoch++;
    if (this.activity.roundIsOpen) this.refresh();
  }

  private disturbAt(slot: number, happening?: Happening, changesConfiguration = false): void {
    this.activity.touch(slot);
    this.disturb(happening, changesConfiguration);
  }

  private markAt(ms: number): Mark {
    return { ms, moves: this.counts.moves, rounds: this.activity.roundsBegun };
  }

  private move(slot: number, ticket: number, words: Int32Array): void {
    const { swarm, counts, activity } = this;
    const { program, registers } = swarm;
    const start = slot * swarm.words;
    counts.moves++;
    if (program.layout.variablesDiffer(registers, start, words)) counts.linkMoves++;
    if (this.legitimacy) this.legitimacy.beforeMove();
    else if (activity.activable === 0 && !activity.obstructed && !this.midStep) counts.relapses++;
    if (this.midStep) this.replaced.set(slot, this.versions[slot]);
    activity.touch(slot, program.portsReached(registers, start, words, this.midStep));
    swarm.store(slot, words);
    this.versions[slot] = ticket;
    this.lastMoveMs = this.now();
  }

  private readonly markOfLastMove = (): Mark => this.markAt(this.lastMoveMs);

  private enterRound(): void {
    if (this.activity.roundIsOpen || this.midStep) return;
    this.activity.refresh();
    this.activity.openRound();
  }

  /** `content` is a particle that is known not to be activable. */
  private leave(slot: number, completed: boolean, content: number = NONE): void {
    this.activity.end(slot, completed);
    if (this.midStep && this.joint.delete(slot) && !this.midStep) this.replaced.clear();
    if (this.midStep) return;
    this.activity.refresh(content);
    if (this.legitimacy?.afterStep(this.markOfLastMove)) this.counts.relapses++;
  }

  /** Counts the reads whose register has changed since, and returns their ports as a mask. */
  private countStale(slot: number, versions: ArrayLike<number>): number {
    let ports = 0;
    for (let port = 0; port < portCount(this.swarm.labels[slot]); port++) {
      const other = this.swarm.behind(slot, port);
      const version = versions[port];
      if (other === NONE || version < 0 || version === this.versions[other]) continue;
      if (version === this.replaced.get(other)) continue;
      ports |= 1 << port;
      this.counts.staleReads++;
    }
    return ports;
  }

  private emit(happening: Happening, ms?: number): void {
    if (this.observers.size === 0) return;
    const event = { t: ms ?? this.now(), ...happening };
    for (const observer of this.observers) observer(event);
  }
}
