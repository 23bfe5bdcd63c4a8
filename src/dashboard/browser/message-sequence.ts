import { formatName, type Name, type Naming } from '../../graph/name.js';
import type { Exchange, Instant } from '../recording/frames.js';

const MAX_SHOWN = 150;

/** One read, with the columns of its three moments. */
interface Trip {
  side: number;
  stale: boolean;
  asked: number;
  served: number;
  answered: number;
}

/** A particle's activations and its neighbours' writes. Each distinct moment has a column, in order. */
export interface MessageSequence {
  activations: { exchange: Exchange; from: number; to: number; trips: Trip[] }[];
  writes: { exchange: Exchange; side: number; column: number }[];
  columns: number;
  /** Whether later activations were dropped. */
  shortened: boolean;
}

function compare(a: Instant, b: Instant): number {
  return a[0] - b[0] || a[1] - b[1];
}

export function byParticle(exchanges: Exchange[]): Map<string, Exchange[]> {
  const groups = new Map<string, Exchange[]>();
  for (const exchange of exchanges) {
    const key = formatName(exchange.at);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(exchange);
  }
  return groups;
}

export function sequenceOf(groups: Map<string, Exchange[]>, name: Name, naming: Naming): MessageSequence {
  const all = groups.get(formatName(name)) ?? [];
  const own = all.slice(0, MAX_SHOWN);
  const end = own.at(-1)?.to;
  const moments: Instant[] = [];
  /** Notes a moment. Fractions of a step order those that the clock puts at one time. */
  const note = (t: number, order: number): Instant => moments[moments.push([t, order]) - 1];
  const endOf = ({ kind, to }: Exchange): Instant =>
    note(to[0], to[1] + (kind === 'set' || kind === 'abandoned' ? 0.05 : 0));

  const writes = naming
    .sidesOf(name)
    .words.flatMap((_, side) =>
      (groups.get(formatName(naming.across(name, side))) ?? [])
        .filter(({ kind, to }) => (kind === 'moved' || kind === 'set') && end && compare(to, end) <= 0)
        .map((exchange) => ({ exchange, side, at: endOf(exchange) })),
    );
  const byTicket = new Map(writes.map(({ exchange, at }) => [exchange.ticket, at]));
  const activations = own.map((exchange) => {
    const [[startMs, startStep], to] = [exchange.from, endOf(exchange)];
    const clock = (ms: number): number => Math.min(Math.round((startMs + ms) * 1000) / 1000, to[0]);
    const trips = exchange.reads.map(([side, version, stale, askedMs, servedMs, answeredMs]) => {
      // Hosts share no clock. Whatever the estimate says, a value was served after it was written.
      const [writtenMs, writtenStep] = byTicket.get(version) ?? exchange.from;
      const served = note(Math.max(clock(servedMs), writtenMs), Math.max(startStep, Math.floor(writtenStep)) + 0.2);
      const answered = note(Math.max(clock(answeredMs), served[0]), Math.floor(served[1]) + 0.3);
      return { side, stale: stale === 1, asked: note(clock(askedMs), startStep + 0.1), served, answered };
    });
    const begun = exchange.kind === 'set' ? to : note(startMs, startStep + 0.1);
    return { exchange, from: compare(begun, to) < 0 ? begun : to, to, trips };
  });

  const columns = new Map<string, number>();
  for (const moment of moments.sort(compare))
    if (!columns.has(String(moment))) columns.set(String(moment), columns.size);
  const column = (moment: Instant): number => columns.get(String(moment))!;
  return {
    activations: activations.map(({ exchange, from, to, trips }) => ({
      exchange,
      from: column(from),
      to: column(to),
      trips: trips.map((trip) => ({
        ...trip,
        asked: column(trip.asked),
        served: column(trip.served),
        answered: column(trip.answered),
      })),
    })),
    writes: writes.map(({ exchange, side, at }) => ({ exchange, side, column: column(at) })),
    columns: columns.size,
    shortened: all.length > own.length,
  };
}
