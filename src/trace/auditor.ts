import { InputError } from '../base/errors.js';
import { formatName, type Name } from '../graph/name.js';
import { orientationOfEntry } from '../graph/orientation.js';
import { NONE, Shape } from '../graph/shape.js';
import type { Labels } from '../particle/labels.js';
import type { Register } from '../particle/register.js';
import { readsFrom } from '../particle/rules.js';
import type { Program } from '../program/program.js';
import type { SwarmEvent } from '../swarm/events.js';
import { Execution } from '../swarm/execution.js';
import { isSettled } from '../swarm/outcome.js';
import { Swarm } from '../swarm/swarm.js';
import { settled } from '../swarm/verdict.js';
import { parseDelay } from '../transport/delay.js';

type Event<Type> = Extract<SwarmEvent, { type: Type }>;

interface Flight {
  ticket: number;
  labels: Labels;
  neighbours: number[];
  /** By port, what that neighbour has held since the activation began. Null is a write that was never reported. */
  held: Map<number, Register | null>[];
}

function check(condition: boolean, complaint: () => string): asserts condition {
  if (!condition) throw new InputError(complaint());
}

/** Does a trace's events again and refuses any that cannot have happened. It remembers only activations in flight. */
export class Auditor {
  readonly execution: Execution;
  verdict: Event<'verdict'> | null = null;
  /** Reads of a write whose host was lost before it could report it. Nothing can confirm those. */
  unconfirmedReads = 0;
  nowMs = 0;
  askedDelayMs: number;
  private readonly flights = new Map<number, Flight>();
  /** By slot, the tickets that may have changed its register unreported. */
  private readonly doubts = new Map<number, number[]>();
  private readonly words: Int32Array;

  /** `shape` has room for every particle. `delay` is the one that the run began with, and `observe` the rounds that `stabilised` takes. */
  constructor(
    private readonly program: Program,
    shape: Shape,
    delay = '0',
    private readonly observe = 0,
  ) {
    this.words = new Int32Array(program.codec.words);
    this.askedDelayMs = parseDelay(delay).meanMs;
    this.execution = new Execution(new Swarm(program, shape, []), () => this.nowMs);
  }

  apply(event: SwarmEvent): void {
    const { execution } = this;
    check(event.t >= this.nowMs, () => 'time runs backwards');
    this.nowMs = event.t;
    check(
      !('register' in event) || event.register.length === this.program.codec.characters,
      () => `this is not a register of ${this.program.name}`,
    );
    switch (event.type) {
      case 'particle': {
        check(execution.swarm.fits(event.at, orientationOfEntry(event)), () => 'this particle does not fit the shape');
        check(execution.swarm.hasRoomFor(event.at), () => 'there are more particles than the header allows');
        const slot = execution.put(event.at, orientationOfEntry(event));
        return execution.swarm.store(slot, this.program.codec.decode(event.register, this.words));
      }
      case 'remove':
        return execution.remove(this.slotAt(event.at));
      case 'down':
        return execution.down(this.slotAt(event.at), event.cause);
      case 'cuts':
        check(
          event.edges.every(([a, b]) => execution.swarm.shape.naming.areNeighbours(a, b)),
          () => 'a cut is not between neighbours',
        );
        return execution.cut(event.edges.map(([a, b]) => [this.slotAt(a), this.slotAt(b)]));
      case 'fault': {
        const swarmDelay = /^delay (\S+)$/.exec(event.command)?.[1];
        if (swarmDelay) this.askedDelayMs = parseDelay(swarmDelay).meanMs;
        return execution.fault(event.command);
      }
      case 'write':
        return this.write(event);
      case 'begin':
        return this.begin(event);
      case 'activation':
        return this.finish(event);
      case 'abandon':
        return execution.abandon(this.land(event.at)[0]);
      case 'unconfirmed': {
        const slot = execution.swarm.shape.find(event.at);
        check(slot !== NONE, () => `there is no particle at ${formatName(event.at)}`);
        this.doubts.set(slot, [...(this.doubts.get(slot) ?? []), event.ticket]);
        this.expose(slot, event.ticket, null);
        return execution.unconfirmed(slot, event.ticket);
      }
      case 'verdict':
        return this.judge(event);
    }
  }

  private slotAt(name: Name): number {
    const slot = this.execution.swarm.slotAt(name);
    check(slot !== NONE, () => `there is no particle at ${formatName(name)}`);
    return slot;
  }

  private write({ at, ticket, register, cause, up }: Event<'write'>): void {
    const { execution } = this;
    const slot = this.slotAt(at);
    // A particle taken over from an earlier coordinator has no register on record yet.
    const known = execution.versions[slot] > 0 && !this.doubts.has(slot);
    check(
      cause !== 'return' || !known || register === execution.swarm.register(slot),
      () => `${formatName(at)} returns with another register than it had`,
    );
    const words = this.program.codec.decode(register, this.words);
    check(
      (words[0] & this.program.layout.constantMask) === execution.swarm.constantsOf(slot),
      () => `${formatName(at)} is given another root or id than it had`,
    );
    this.doubts.delete(slot);
    this.expose(slot, ticket, register);
    if (up) execution.lifecycle.placeAtOnce(slot);
    execution.write(slot, ticket, words, cause);
  }

  private begin({ at, ticket, joint }: Event<'begin'>): void {
    const { swarm, activity, versions } = this.execution;
    const slot = this.slotAt(at);
    check(!this.flights.has(slot), () => `${formatName(at)} begins an activation before its last one has ended`);
    check(
      activity.isAvailable(slot),
      () => `${formatName(at)} is activated while it, or a neighbour, is down or cut off`,
    );
    const neighbours = swarm.behindPorts(slot);
    const held = neighbours.map((other) => {
      const values = new Map<number, Register | null>();
      return other === NONE ? values : values.set(versions[other], swarm.register(other));
    });
    this.flights.set(slot, { ticket, labels: swarm.labels[slot], neighbours, held });
    this.execution.begin(slot, ticket, joint);
  }

  private finish({ at, ticket, step, reads, wrote, moved, messages }: Event<'activation'>): void {
    const { swarm, counts, traffic } = this.execution;
    const name = formatName(at);
    const [slot, flight] = this.land(at);
    check(ticket === flight.ticket, () => `this is not the activation that ${name} began`);
    check(step === counts.activations + 1, () => `step ${counts.activations + 1} is missing`);
    check(reads.length === flight.neighbours.length, () => `what ${name} read does not fit its ports`);
    reads.forEach((read, port) => {
      const other = flight.neighbours[port];
      check(
        (read === null) === (other === NONE),
        () => `what ${name} read does not fit its neighbours at port ${port}`,
      );
      if (read === null) return;
      traffic.roundTrips++;
      traffic.roundTripMs += read.answeredMs - read.askedMs;
      const value = flight.held[port].get(read.version);
      if (value === null) this.unconfirmedReads++;
      check(
        value === null || value === read.register,
        () => `${name} read a value that ${formatName(swarm.name(other))} did not hold during this activation`,
      );
    });
    const replies = reads.map((read) => read && read.register);
    const { codec } = this.program;
    const outcomes = this.program.outcomes(flight.labels, readsFrom(codec, swarm.register(slot), replies));
    check(
      outcomes.some((outcome) => codec.encode(outcome) === wrote),
      () =>
        `${name} wrote another register than the rules give${outcomes.length > 1 ? ` in any of their ${outcomes.length} outcomes` : ''}`,
    );

    const before = { ...counts };
    traffic.messages = messages;
    const versions = reads.map((read) => read?.version ?? NONE);
    this.execution.finish(slot, ticket, this.program.codec.decode(wrote, this.words), { versions });
    check(moved === counts.moves > before.moves, () => `it is wrong about whether ${name} moved`);
    const stale = reads.filter((read) => read?.stale).length;
    check(stale === counts.staleReads - before.staleReads, () => 'it is wrong about which reads were stale');
    if (moved) this.expose(slot, ticket, wrote);
  }

  /** Ends the activation in flight of a particle, which may just have been removed. */
  private land(at: Name): [number, Flight] {
    const slot = this.execution.swarm.shape.find(at);
    const flight = this.flights.get(slot);
    check(flight !== undefined, () => `${formatName(at)} ends an activation that never began`);
    this.flights.delete(slot);
    return [slot, flight];
  }

  /** From now on, neighbours in flight may read this value of the slot's register. */
  private expose(slot: number, version: number, register: Register | null): void {
    const { shape } = this.execution.swarm;
    for (let side = 0; side < shape.sides(slot); side++) {
      const flight = this.flights.get(shape.neighbour(slot, side));
      flight?.held[flight.neighbours.indexOf(slot)]?.set(version, register);
    }
  }

  private judge(event: Event<'verdict'>): void {
    const { execution } = this;
    const { activity } = execution;
    if (isSettled(event.outcome)) {
      execution.refresh();
      const isObserved = execution.legitimacy?.holds === true && execution.observedRounds >= this.observe;
      check(
        (activity.activable === 0 || isObserved) && activity.inFlight.size === 0 && !activity.obstructed,
        () => 'the swarm has not settled here',
      );
      const { outcome, leader } = settled(execution);
      check(
        outcome === event.outcome && String(leader) === String(event.leader),
        () => `the registers give another verdict: ${outcome}${leader ? ` ${formatName(leader)}` : ''}`,
      );
    }
    execution.verdict(event, event.t);
    this.verdict = event;
  }
}
