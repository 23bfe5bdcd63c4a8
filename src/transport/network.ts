import { linkKey } from '../base/link-key.js';
import { Random } from '../base/random.js';
import type { Clock } from './clock.js';
import { parseDelay, type Delay } from './delay.js';
import type { Conditions, Read, Reply } from './messages.js';
import { HeldMessages } from './held-messages.js';

interface Way {
  delay: Delay;
  loss: number;
}

const PERFECT: Way = { delay: parseDelay('0'), loss: 0 };

/** A read is sent again after this many slow round trips. Short of a heavy tail, no reply takes that long. */
const ROUND_TRIPS_TO_RETRY = 4;
/** With no delay at all, there is none to follow. */
const UNDELAYED_RETRY_MS = 5;
/** A read is hopeless after at least this many tries, and only when chance would let fewer than one in a billion be. */
const LEAST_TRIES = 16;
const NEGLIGIBLE = 1e-9;

function held<Message extends Read | Reply>(message: Message, ms: number): Message {
  if (message.type === 'read') message.outMs = ms;
  else message.backMs = ms;
  return message;
}

/** The one place where messages between particles are delayed, lost, duplicated and reordered. The sender applies it. */
export class Network {
  private everywhere = PERFECT;
  private links = new Map<number, Way>();
  private duplicate = 0;
  private fifo = false;
  private retryAfterMs: number | undefined;
  private random = new Random(0, 'network');
  /** Losses have a stream of their own, so that a vanishing loss gives just the run that no loss gives. */
  private losses = this.random;
  /** Under `fifo`, when each link's latest message is due. */
  private readonly lastDueMs = new Map<number, number>();
  private readonly waiting = new HeldMessages();

  constructor(private readonly clock: Clock) {}

  /** `host` tells this host's random streams from the others'. */
  seed(seed: number, host: number): void {
    this.random = new Random(seed, `network ${host}`);
    this.losses = new Random(seed, `losses ${host}`);
  }

  configure({ delay, loss, duplicate, fifo, links, retryAfterMs, dilation = 1 }: Conditions): void {
    this.clock.dilate(dilation);
    this.retryAfterMs = retryAfterMs;
    this.everywhere = { delay: parseDelay(delay), loss };
    this.links = new Map(links.map((way) => [linkKey(way.from, way.to), { ...way, delay: parseDelay(way.delay) }]));
    this.duplicate = duplicate;
    this.fifo = fifo;
  }

  /** Calls `deliver`, later, with each copy of the message that gets through, which says how long it was held back. */
  carry<Message extends Read | Reply>(message: Message, deliver: (message: Message) => void): void {
    const { from, to } = message;
    const { delay, loss } = this.way(from, to);
    const copies = this.random.chance(this.duplicate) ? 2 : 1;
    // Where sharing the main stream does no harm, seeded runs depend on it.
    const losses = loss === 1 || delay.meanMs + this.duplicate === 0 ? this.random : this.losses;
    for (let copy = 0; copy < copies; copy++) {
      if (losses.chance(loss)) continue;
      const delayMs = delay.sample(this.random);
      const sent = copy === 0 ? message : { ...message };
      if (delayMs === 0 && !this.fifo) {
        this.clock.defer(deliver, held(sent, 0));
        continue;
      }
      const nowMs = this.clock.now();
      let dueMs = nowMs + delayMs;
      if (this.fifo) {
        dueMs = Math.max(dueMs, this.lastDueMs.get(linkKey(from, to)) ?? 0);
        this.lastDueMs.set(linkKey(from, to), dueMs);
      }
      this.clock.at(dueMs, this.waiting.deliver, this.waiting.put(held(sent, dueMs - nowMs), deliver));
    }
  }

  /**
   * How long to wait for a reply before asking again. Under `auto` it follows the delay alone. On real processes it also
   * allows for `overheadMs`, and is generous where only the machinery can be the cause, so that this adds no messages.
   */
  retryMs(from: number, to: number, overheadMs: number): number {
    if (this.retryAfterMs !== undefined) return this.retryAfterMs;
    const there = this.way(from, to);
    const back = this.way(to, from);
    const mayBeDue = there.loss + back.loss > 1e-6 || there.delay.heavyTail || back.delay.heavyTail;
    return this.autoRetryMs(there, back) + 3 * overheadMs + (mayBeDue ? 0 : this.clock.graceMs);
  }

  /** Whether neither the loss nor the delay asked for can explain that all these tries have had no answer. */
  isHopeless(from: number, to: number, tries: number, waitedMs: number): boolean {
    if (tries < LEAST_TRIES) return false;
    const there = this.way(from, to);
    const back = this.way(to, from);
    // One slow message holds up every try behind it, for any length of time.
    if (this.fifo && (there.delay.heavyTail || back.delay.heavyTail)) return false;
    const chance = (1 - (1 - there.loss) * (1 - back.loss)) ** (tries / 2);
    return chance < NEGLIGIBLE && waitedMs >= LEAST_TRIES * (this.autoRetryMs(there, back) + this.clock.graceMs);
  }

  private autoRetryMs(there: Way, back: Way): number {
    return ROUND_TRIPS_TO_RETRY * (there.delay.highMs + back.delay.highMs) || UNDELAYED_RETRY_MS;
  }

  private way(from: number, to: number): Way {
    return (this.links.size > 0 && this.links.get(linkKey(from, to))) || this.everywhere;
  }
}
