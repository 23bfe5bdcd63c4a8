import type { Clock } from '../transport/clock.js';
import type { Link } from '../transport/link.js';
import type { Only, Read, Reply, Report } from '../transport/messages.js';
import { Network } from '../transport/network.js';

/** Opens a link to another host's endpoint. */
export type Dial = (endpoint: string) => Link<Read, Reply>;

/** A housed particle, as the router sees it. */
export interface Addressee {
  /** What it answers a read with now, or null if it does not answer. */
  readonly published: string | null;
  readonly version: number;
  /** The tag of its last activation that was called off. */
  readonly cancelled: number;
  /** The id of the particle behind a port. */
  behind(port: number): number;
  hear(reply: Reply): void;
}

type Traffic = Only<Report, 'traffic'>;

const noTraffic = (): Traffic => ({ type: 'traffic', messages: 0, roundTrips: 0, roundTripMs: 0 });

/** Carries reads and replies between particles, in this host or another, always through the `Network`. */
export class Router {
  readonly network: Network;
  private traffic = noTraffic();
  private tags = 0;
  /** A running mean of what a round trip takes beyond the delay that was asked for. */
  private overheadWallMs = 0;
  private readonly dialled = new Map<string, Link<Read, Reply>>();
  private readonly accepted = new Set<Link<Reply, Read>>();
  private closed = false;

  constructor(
    readonly clock: Clock,
    private readonly dial: Dial,
    private readonly addressees: { get(id: number): Addressee | undefined },
    private readonly onTraffic: () => void,
  ) {
    this.network = new Network(clock);
  }

  /** A tag that no earlier activation in this host has had. */
  newTag(): number {
    return ++this.tags;
  }

  retryMs(from: number, to: number): number {
    return this.network.retryMs(from, to, this.overheadWallMs / this.clock.dilation);
  }

  /** Sends a read to a particle that is at `endpoint` or, given null, in this host. */
  ask(read: Read, endpoint: string | null): void {
    this.traffic.messages++;
    this.onTraffic();
    this.network.carry(read, endpoint === null ? this.serveHere : this.sender(endpoint));
  }

  /** The link to another host. One that broke is dialled again when it is next needed. */
  connect(endpoint: string): Link<Read, Reply> | undefined {
    if (!this.closed && !this.dialled.has(endpoint)) {
      const link = this.dial(endpoint);
      link.listen(this.deliverFromAfar, () => this.dialled.delete(endpoint));
      this.dialled.set(endpoint, link);
    }
    return this.dialled.get(endpoint);
  }

  /** Serves a link that another host opened. It can only read: replies count only on links that we dialled. */
  accept(link: Link<Reply, Read>): void {
    this.accepted.add(link);
    const send = (reply: Reply): void => link.send(reply);
    const serve = (read: Read): void => this.serve(read, send);
    link.listen(serve, () => this.accepted.delete(link));
  }

  /** The traffic since the last call. */
  takeTraffic(): Traffic {
    const { traffic } = this;
    this.traffic = noTraffic();
    return traffic;
  }

  close(): void {
    this.closed = true;
    for (const link of [...this.dialled.values(), ...this.accepted]) link.close();
  }

  private sender(endpoint: string): (read: Read) => void {
    return (read) => this.connect(endpoint)?.send(read);
  }

  private serve({ from: to, to: from, tag, port, sentMs, outMs }: Read, send: (reply: Reply) => void): void {
    const addressee = this.addressees.get(from);
    if (!addressee || addressee.published === null) return;
    const { published: register, version } = addressee;
    this.traffic.messages++;
    this.onTraffic();
    this.network.carry({ type: 'reply', from, to, tag, port, sentMs, outMs, backMs: 0, register, version }, send);
  }

  private readonly serveHere = (read: Read): void => this.serve(read, this.deliver);

  private readonly deliver = (reply: Reply): void => {
    const addressee = this.addressees.get(reply.to);
    this.count(reply, addressee !== undefined && reply.tag > addressee.cancelled);
    addressee?.hear(reply);
  };

  /** Another host may answer only for the particle that was asked. */
  private readonly deliverFromAfar = (reply: Reply): void => {
    if (this.addressees.get(reply.to)?.behind(reply.port) === reply.from) this.deliver(reply);
    else this.count(reply, false);
  };

  /** A reply to an activation that a fault called off is not `timed`: it may have sat out a freeze in a stopped process. */
  private count(reply: Reply, timed: boolean): void {
    const drawnMs = reply.outMs + reply.backMs;
    const roundTripMs = timed ? Math.max(0, this.clock.now() - reply.sentMs) : drawnMs;
    const { traffic } = this;
    traffic.roundTrips++;
    traffic.roundTripMs += roundTripMs;
    this.overheadWallMs += (Math.max(0, roundTripMs - drawnMs) * this.clock.dilation - this.overheadWallMs) / 16;
  }
}
