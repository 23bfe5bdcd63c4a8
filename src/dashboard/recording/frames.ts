/** What the viewer is told, live or in a report. docs/api.md describes it for scripts. */
import type { NetworkState } from '../../coordinator/commands/links.js';
import type { Description } from '../../figure/appearance.js';
import type { Face } from '../../figure/marks.js';
import type { Counts } from '../../figure/style.js';
import type { Name } from '../../graph/name.js';
import type { Orientation } from '../../graph/orientation.js';
import type { Room } from '../../graph/room.js';
import type { Register } from '../../particle/register.js';
import type { DownCause } from '../../swarm/events.js';
import type { Outcome } from '../../swarm/outcome.js';
import type { Result, Status } from '../../swarm/result.js';

export const EVENTS_FORMAT = 1;

/** The frames of a larger swarm hold counts and no particles. */
export const MAX_DRAWN = 120_000;

export type State = 'idle' | 'reading' | 'removed' | DownCause;

export function isDown(state: State): boolean {
  return state !== 'idle' && state !== 'reading' && state !== 'removed';
}

/**
 * A particle at one moment. Rows are most of the bytes, so they go without names. `out` is its arrows' sides.
 * Off the grid, `id` is its index in the recording's `graph`, and `q` and `r` are 0.
 */
export type Row = readonly [
  id: number,
  q: number,
  r: number,
  state: State,
  out: number,
  orientation: Orientation,
  register: Register,
  face?: Face,
];

/** The swarm in numbers at one moment. */
export interface Point extends Counts {
  /** Goes up by one at each frame. A fault changes the swarm and takes no step, so steps cannot name frames. */
  serial: number;
  step: number;
  moves: number;
  t: number;
  /** The fault whose effect this is the first to show. */
  fault?: string;
  /** Only for an algorithm that never stops. It is false while a particle is down or a link is cut. */
  legitimate?: boolean;
  /** The verdict, while it stands. Only `stabilised` outlasts a move, and then until a relapse. */
  verdict?: { outcome: Outcome; leader: Name | null };
}

/** A point, and what changed since the frame before. */
export interface Frame extends Point {
  particles: Row[];
  cuts?: [Name, Name][];
}

export interface Recording extends Room {
  algorithm: Description;

  points: Point[];
  /** The first holds every particle. */
  frames: Frame[];
}

export interface Controls {
  held: boolean;
  daemon: string;
  pace: number | 'auto';
  delay: string;
  loss: number;
  /** The single links that differ from these, but are not cut. */
  links: NetworkState['links'];
  /** While the daemon is held, the particles that a step would move. */
  activable: Name[];
}

export type News = ({ type: 'sync' } & Recording) | { type: 'update'; frames: Frame[] };

/** A message on `/api/events`. */
export type Message = News & { format: typeof EVENTS_FORMAT; status: Status; controls: Controls };

/** One read. Its times count from the start of its activation. */
export type Read = readonly [
  side: number,
  version: number,
  stale: 0 | 1,
  askedMs: number,
  servedMs: number,
  answeredMs: number,
];

/** A time, and the number of steps done by then, which orders what the clock cannot. */
export type Instant = readonly [t: number, step: number];

/** An activation or, if `set`, a write from outside. */
export interface Exchange {
  at: Name;
  kind: 'moved' | 'unchanged' | 'abandoned' | 'set';
  ticket: number;
  from: Instant;
  to: Instant;
  reads: Read[];
}

export interface ReportData extends Recording {
  result: Result;
  command: string;
  exchanges: Exchange[];
  /** What was left out to keep the file small, in sentences. */
  omissions: string[];
}
