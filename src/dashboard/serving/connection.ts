import type { ParticleState } from '../../api/state.js';
import type { Name } from '../../graph/name.js';
import type { Variables } from '../../particle/algorithm.js';
import type { Message } from '../recording/frames.js';

/** One of the different registers that an activation may write. */
export interface PossibleWrite {
  values: Variables;
  chance: number;
  /** Whether it differs from the present register, if only in its view. */
  moves: boolean;
}

/** A particle's entry of `/api/state`, and what an activation of it would do now. */
export interface ParticleDetail extends ParticleState {
  /** Its variables once the writes on their way are made. Port variables go by side. */
  values: Variables;
  activable: boolean;
  /** The variables that it would write, or the first of its outcomes; null if it is down or cannot reach all its neighbours. */
  next: Variables | null;
  /** The likeliest of its outcomes first, and how many more there are. There are none if `next` is null. */
  outcomes: PossibleWrite[];
  outcomesOmitted: number;
  /** Why, if the algorithm can say. */
  reason: string | null;
}

/** All that a page knows of its coordinator. A request that is refused rejects with the reason. */
export interface Connection {
  /** Called once. Any `sync` message may be of another run, with another algorithm. A `failed` run will not return. */
  listen(onMessage: (message: Message) => void, onLost: (why: string, state?: 'failed') => void): void;
  /** Resolves to what was done. */
  command(text: string): Promise<string>;
  /** Null if there is no such particle now. */
  particle(at: Name): Promise<ParticleDetail | null>;
  /** The run so far, as the text of a scenario file. */
  scenario(): Promise<string>;
}
