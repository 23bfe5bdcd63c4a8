import type { Cell } from '../graph/grid/cell.js';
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
  | { type: 'particle'; at: Cell; rotation: number; mirrored: boolean; register: Register }
  | { type: 'remove'; at: Cell }
  | { type: 'write'; at: Cell; ticket: number; register: Register; cause: WriteCause; up: boolean }
  | { type: 'down'; at: Cell; cause: DownCause }
  | { type: 'cuts'; edges: [Cell, Cell][] }
  | { type: 'fault'; command: string }
  | { type: 'begin'; at: Cell; ticket: number; joint: boolean }
  | {
      type: 'activation';
      step: number;
      at: Cell;
      ticket: number;
      /** By port; null for an empty one. Empty unless the run was asked for detail. */
      reads: (ReadEvent | null)[];
      wrote: Register;
      moved: boolean;
      messages: number;
    }
  | { type: 'abandon'; at: Cell }
  /** The host was lost while it held this ticket, so it may have made a write that was never reported. */
  | { type: 'unconfirmed'; at: Cell; ticket: number }
  | { type: 'verdict'; outcome: Outcome; leader: Cell | null };

/** All that the coordinator learns, in an order in which every value is written before it is read. `t` is in ms. */
export type SwarmEvent = Happening & { t: number };

export type Observer = (event: SwarmEvent) => void;
