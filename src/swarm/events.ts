import type { Name } from '../graph/name.js';
import type { OrientationEntry } from '../graph/orientation.js';
import type { Register } from '../particle/register.js';
import type { Outcome } from './outcome.js';

export const DOWN_CAUSES = ['killed', 'frozen', 'died', 'silent', 'starting'] as const;
export type DownCause = (typeof DOWN_CAUSES)[number];

/** `return`: the particle was away, and is back with the register that it had. */
export const WRITE_CAUSES = ['start', 'corrupt', 'set', 'return'] as const;
export type WriteCause = (typeof WRITE_CAUSES)[number];

/** One read, with times counted from the start of the activation on the reader's clock. */
export interface ReadDetail {
  register: Register;
  askedMs: number;
  servedMs: number;
  answeredMs: number;
}

export interface ReadEvent extends ReadDetail {
  version: number;
  stale: boolean;
}

export type Happening =
  | ({ type: 'particle'; at: Name; register: Register } & OrientationEntry)
  | { type: 'remove'; at: Name }
  | { type: 'write'; at: Name; ticket: number; register: Register; cause: WriteCause; up: boolean }
  | { type: 'down'; at: Name; cause: DownCause }
  | { type: 'cuts'; edges: [Name, Name][] }
  | { type: 'fault'; command: string }
  | { type: 'begin'; at: Name; ticket: number; joint: boolean }
  | {
      type: 'activation';
      step: number;
      at: Name;
      ticket: number;
      /** By port; null for an empty one. Empty unless the run was asked for detail. */
      reads: (ReadEvent | null)[];
      wrote: Register;
      moved: boolean;
      messages: number;
    }
  | { type: 'abandon'; at: Name }
  /** The host was lost while it held this ticket, so it may have made a write that was never reported. */
  | { type: 'unconfirmed'; at: Name; ticket: number }
  | { type: 'verdict'; outcome: Outcome; leader: Name | null };

/** All that the coordinator learns, in an order in which every value is written before it is read. `t` is in ms. */
export type SwarmEvent = Happening & { t: number };

export type Observer = (event: SwarmEvent) => void;
