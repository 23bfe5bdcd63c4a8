import { formatName } from '../../graph/name.js';
import { orientationOfEntry, sideOfPort, type Orientation } from '../../graph/orientation.js';
import type { SwarmEvent } from '../../swarm/events.js';
import { MAX_DRAWN, type Exchange, type Instant, type Read } from '../recording/frames.js';

const MAX_EXCHANGES = 15_000;

/** Keeps the first activations of a run with their reads, for the message diagram. */
export class ExchangeLog {
  readonly exchanges: Exchange[] = [];
  /** The step after which nothing more was kept. */
  fullAtStep: number | null = null;
  private readonly orientations = new Map<string, Orientation>();
  private readonly begun = new Map<string, Instant>();
  private step = 0;

  observe(event: SwarmEvent): void {
    if (this.fullAtStep !== null || !('at' in event)) return;
    if (this.exchanges.length >= MAX_EXCHANGES || (this.step === 0 && this.orientations.size > MAX_DRAWN)) {
      this.fullAtStep = this.step;
      return;
    }
    const { at } = event;
    const key = formatName(at);
    if (event.type === 'activation') this.step = event.step;
    const to: Instant = [event.t, this.step];
    const from = this.begun.get(key) ?? to;
    if (event.type === 'particle') this.orientations.set(key, orientationOfEntry(event));
    else if (event.type === 'begin') this.begun.set(key, to);
    else if (event.type === 'abandon') this.exchanges.push({ at, kind: 'abandoned', ticket: 0, from, to, reads: [] });
    else if (event.type === 'write' && event.cause !== 'return' && this.begun.size > 0) {
      this.exchanges.push({ at, kind: 'set', ticket: event.ticket, from: to, to, reads: [] });
    } else if (event.type === 'activation') {
      const reads = event.reads.flatMap((read, port): Read[] => {
        if (!read) return [];
        const side = sideOfPort(this.orientations.get(key)!, port);
        return [[side, read.version, read.stale ? 1 : 0, read.askedMs, read.servedMs, read.answeredMs]];
      });
      this.exchanges.push({ at, kind: event.moved ? 'moved' : 'unchanged', ticket: event.ticket, from, to, reads });
    }
  }
}
