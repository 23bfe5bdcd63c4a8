import { coinsOf, type Random } from '../base/random.js';
import { occupiedPorts, portCount } from '../particle/labels.js';
import { startParticle, type Logic, type Particle, type Ports, type startParent } from '../particle/machine.js';
import { lowestPort } from '../particle/masks.js';
import type { Register } from '../particle/register.js';
import type { Rules } from '../particle/rules.js';
import type { Timer } from '../transport/clock.js';
import type { Only, Order, ReadDetail, Reply, Report } from '../transport/messages.js';
import type { Inboxes } from './inboxes.js';
import type { Addressee, Router } from './router.js';

export type Wiring = Only<Order, 'house'>;

/** What a particle needs of its host. */
export interface HostContext {
  rules: Rules;
  /** What the actor of a particle that starts now is to run. */
  logic: Logic;
  seed: number;
  router: Router;
  inboxes: Inboxes;
  parent: ReturnType<typeof startParent>;
  /** Whether the coordinator wants each read in full, for a trace. */
  detail: boolean;
  report(report: Report): void;
  /** The rules have thrown, which stops the actor that ran them. */
  fail(error: unknown): void;
}

interface Activation {
  ticket: number;
  /** A joint activation waits for `commit` between its reads and its write. */
  joint: boolean;
  startMs: number;
  details: (ReadDetail | null)[] | undefined;
  /** When it last asked, and how often it has since `triesFromMs`, when the network last changed. */
  askedMs: number;
  tries: number;
  triesFromMs: number;
  timer: Timer | null;
}

const has = (ports: number, port: number): boolean => ((ports >> port) & 1) === 1;

/** One particle's actor, with all that it must not know: its id, its neighbours' addresses, tags and versions. */
export class HostedParticle implements Ports, Addressee {
  /** It starts at the first write. */
  private particle: Particle | undefined;
  /**
   * What reads are answered with: the register as the actor last left it, and null while it is frozen.
   * Reaching into the actor for each read instead would take a tenth of a large run.
   */
  published: Register | null = null;
  version = 0;
  cancelled = 0;
  private activation: Activation | null = null;
  // These belong to the activation too. They are here since every reply needs them, and nothing else of it.
  /** Marks its reads, so that a late or duplicate reply cannot enter another. */
  private tag = 0;
  /** The ports that have yet to answer, as a mask. */
  private missing = 0;
  private inbox = 0;
  /** When the last reply so far would have come, with no overhead. */
  private dueMs = 0;
  /** The outcome that a script has fixed. */
  private fixed: number | undefined;
  private startTicket = 0;
  private coins: Random | undefined;

  constructor(
    private readonly host: HostContext,
    public wiring: Wiring,
  ) {}

  get register(): Register {
    return this.particle?.getSnapshot().context.register ?? this.host.rules.codec.blank;
  }

  rewire(wiring: Wiring): void {
    if (String(wiring.labels) !== String(this.wiring.labels)) {
      this.cancel();
      this.particle?.send({ type: 'sense', labels: wiring.labels });
    }
    this.wiring = wiring;
  }

  /** Sets the register from outside, or with null keeps it. Either way the particle is then up. */
  write(ticket: number, register: Register | null): void {
    const { rules, logic, parent } = this.host;
    if (!this.particle) {
      this.startTicket = ticket;
      this.particle = startParticle(
        logic,
        { register: register ?? rules.codec.blank, labels: this.wiring.labels, rules, ports: this },
        parent,
      );
    } else if (register !== null) this.particle.send({ type: 'corrupt', register });
    this.published = this.register;
    this.version = ticket;
    this.host.report({ type: 'written', id: this.wiring.id, ticket, register: this.register });
  }

  freeze(): void {
    this.cancel();
    this.published = null;
  }

  die(): void {
    this.cancel();
    this.particle?.send({ type: 'die' });
  }

  activate(ticket: number, joint: boolean, draw?: number): void {
    const { router, inboxes, detail } = this.host;
    this.cancel();
    this.fixed = draw;
    this.tag = router.newTag();
    this.inbox = inboxes.open(portCount(this.wiring.labels));
    this.missing = occupiedPorts(this.wiring.labels);
    const details = detail ? this.wiring.neighbours.map(() => null) : undefined;
    const startMs = (this.dueMs = router.clock.now());
    this.activation = {
      ticket,
      joint,
      startMs,
      details,
      askedMs: startMs,
      tries: 0,
      triesFromMs: startMs,
      timer: null,
    };
    this.particle?.send({ type: 'activate' });
    if (this.missing === 0) this.answered(this.activation);
  }

  ask(): void {
    const { activation, host, wiring, tag, missing } = this;
    if (!activation || missing === 0) return;
    const sentMs = host.router.clock.now();
    for (let rest = missing; rest !== 0; rest &= rest - 1) {
      const port = lowestPort(rest);
      const to = wiring.neighbours[port];
      host.router.ask({ type: 'read', from: wiring.id, to, tag, port, sentMs, outMs: 0 }, wiring.endpoints[port]);
    }
    activation.askedMs = sentMs;
    activation.tries++;
    this.awaitReplies(activation);
  }

  draw(count: number): number {
    if (this.fixed !== undefined) return this.fixed % count;
    return (this.coins ??= coinsOf(this.host.seed, this.wiring.id, this.startTicket)).below(count);
  }

  /** The network has changed, and the wait for a reply follows it. */
  reconsider(): void {
    const { activation } = this;
    if (!activation || this.missing === 0) return;
    activation.timer?.cancel();
    activation.tries = 0;
    activation.triesFromMs = this.host.router.clock.now();
    this.awaitReplies(activation);
  }

  behind(port: number): number {
    return this.wiring.neighbours[port];
  }

  hear(reply: Reply): void {
    const { host, activation } = this;
    const { port } = reply;
    if (reply.tag !== this.tag || !has(this.missing, port)) return;
    host.inboxes.put(this.inbox, port, reply.register, reply.version);
    if (host.detail && activation!.details) {
      activation!.details[port] = detailOf(reply, activation!.startMs, host.router.clock.now());
    }
    this.dueMs = Math.max(this.dueMs, reply.sentMs + reply.outMs + reply.backMs);
    this.missing ^= 1 << port;
    if (this.missing === 0) this.answered(activation!);
  }

  commit(): void {
    const { activation, inbox } = this;
    if (!activation || this.missing !== 0) return;
    const { ticket, startMs, details: reads } = activation;
    const replies = this.host.inboxes.registersIn(inbox, portCount(this.wiring.labels));
    const versions = this.host.inboxes.versionsIn(inbox, portCount(this.wiring.labels));
    this.end();
    this.particle?.send({ type: 'replies', replies });
    const snapshot = this.particle?.getSnapshot();
    if (snapshot?.status === 'error') return this.host.fail(snapshot.error);
    const { register } = this;
    if (register !== this.published) this.version = ticket;
    this.published = register;
    this.host.report({
      type: 'done',
      id: this.wiring.id,
      ticket,
      register,
      versions,
      reads,
      drawnMs: this.dueMs - startMs,
    });
  }

  /** Ends the activation, if there is one, with no write. */
  cancel(): void {
    const { activation } = this;
    if (!activation) return;
    this.end();
    this.cancelled = this.tag;
    activation.timer?.cancel();
    this.particle?.send({ type: 'cancel' });
    this.host.report({ type: 'abandoned', id: this.wiring.id, ticket: activation.ticket });
  }

  private end(): void {
    this.activation = null;
    this.missing = 0;
    this.host.inboxes.close(this.inbox, portCount(this.wiring.labels));
  }

  private awaitReplies(activation: Activation): void {
    const { router } = this.host;
    const { id, neighbours } = this.wiring;
    let retryMs = 0;
    for (let rest = this.missing; rest !== 0; rest &= rest - 1) {
      retryMs = Math.max(retryMs, router.retryMs(id, neighbours[lowestPort(rest)]));
    }
    activation.timer = router.clock.at(activation.askedMs + retryMs, HostedParticle.silence, this);
  }

  private static silence(this: void, particle: HostedParticle): void {
    particle.silence();
  }

  /** It asks again, keeping the replies that it has, for as long as the network that was asked for may be the cause. */
  private silence(): void {
    const { tries, triesFromMs } = this.activation!;
    const { network, clock } = this.host.router;
    const { id, neighbours } = this.wiring;
    const neighbour = neighbours.find(
      (other, port) => has(this.missing, port) && network.isHopeless(id, other, tries, clock.now() - triesFromMs),
    );
    if (neighbour === undefined) return this.particle?.send({ type: 'silence' });
    this.host.report({ type: 'unanswered', id, neighbour });
    this.cancel();
  }

  private answered({ timer, joint, ticket, startMs }: Activation): void {
    timer?.cancel();
    if (joint) this.host.report({ type: 'answered', id: this.wiring.id, ticket, drawnMs: this.dueMs - startMs });
    else this.commit();
  }
}

/** Hosts share no clock, so the time of serving is estimated: the delay on the way out, and half of the overhead. */
function detailOf({ register, sentMs, outMs, backMs }: Reply, startMs: number, nowMs: number): ReadDetail {
  const since = (ms: number): number => Math.max(0, Math.round((ms - startMs) * 1000) / 1000);
  const servedMs = (sentMs + outMs + nowMs - backMs) / 2;
  return { register, askedMs: since(sentMs), servedMs: since(servedMs), answeredMs: since(nowMs) };
}
