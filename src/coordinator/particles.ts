import type { Register } from '../particle/register.js';
import type { Conditions } from '../transport/messages.js';

/** What the particles tell the coordinator, besides what they enter in the execution. */
export interface ParticlesListener {
  /** A joint activation has all its reads, and waits for `commit`. */
  answered(slot: number): void;
  /** An activation ended with no write. */
  abandoned(slot: number): void;
  /** Something may have changed. */
  wake(): void;
  fail(error: unknown): void;
}

/** The particles, as the coordinator reaches them: in hosts, or under `atomic` in a table. */
export interface Particles {
  /** Not all have been placed yet. */
  readonly starting: boolean;
  /** A register is being set from outside, so the execution is behind. */
  readonly writing: boolean;
  /** A particle that is down is on its way back. */
  readonly mending: boolean;
  /** What holds them up that the user should know of, if anything. */
  readonly trouble: string | null;
  readonly hostCount: number;
  /** How many activations may be reading at once. */
  readonly window: number;
  /** A running mean of how long an activation takes. */
  readonly activationMs: number;
  /** How far the scripted faults have got. Hosts that outlive their coordinator keep it for the next. */
  carriedOut: { count: number; mark: string };

  /** Places them, with the registers that the swarm has. */
  start(): void;
  stop(): void;

  /** `draw` is the outcome that a script fixes, in place of a coin. */
  activate(slot: number, ticket: number, joint: boolean, draw?: number): void;
  commit(slot: number): void;
  cancel(slot: number): void;
  /** Reads every register afresh, into a table laid out like the swarm's. */
  inspect(done: (registers: Int32Array) => void): void;

  // The lifecycle has already taken these steps.
  kill(slots: readonly number[]): void;
  freeze(slots: readonly number[]): void;
  thaw(slots: readonly number[]): void;
  restart(slots: readonly number[], register: (slot: number) => Register): void;
  add(slot: number, register: Register): void;
  remove(slots: readonly number[]): void;

  write(slot: number, register: Register, cause: 'corrupt' | 'set'): void;
  /** Its register, once the writes that are on their way have been made. */
  latestRegister(slot: number): Register;
  setConditions(conditions: Conditions): void;
  locate(slot: number): { pid: number | null; endpoint: string | null };
}
