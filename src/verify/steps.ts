/** The graph whose arcs are the steps that a daemon may take. */
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { sizeOf } from '../particle/masks.js';
import type { State } from './states.js';

export interface Transitions {
  /** States run from 0 to `size` - 1. */
  readonly size: number;
  /** Executions start in the states below this. */
  readonly starts: number;
  /** Lists the steps from a state, and returns how many there are. An execution ends where there is none. */
  steps(state: State, into: Steps): number;
}

/** One step, as part of a path. */
export interface Arc {
  to: State;
  activated: number;
}

const MAX_STEPS = 2 ** 20;

/** The steps from one state. The daemon chooses who is activated, and coins then choose among the steps that share that. */
export class Steps {
  count = 0;
  to = new Int32Array(32);
  /** A mask of particles. Steps that share one stand together. */
  activated = new Int32Array(32);
  /** Only if so are the two lists below filled in. Otherwise all who are activated move. */
  hasCoins = false;
  moved = new Int32Array(32);
  chances = new Float64Array(32);

  /** Gives the index of the new step. */
  add(to: State, activated: number): number {
    if (this.count === this.to.length) this.grow();
    this.to[this.count] = to;
    this.activated[this.count] = activated;
    return this.count++;
  }

  movesIn(step: number): number {
    return sizeOf((this.hasCoins ? this.moved : this.activated)[step]);
  }

  /** How likely the step is, once the daemon has chosen who is activated. */
  chanceOf(step: number): number {
    return this.hasCoins ? this.chances[step] : 1;
  }

  private grow(): void {
    if (this.count === MAX_STEPS) {
      throw new InputError(
        `the daemon and the coins give one configuration more steps than the limit of ${formatCount(MAX_STEPS)}`,
      );
    }
    [this.to, this.activated, this.moved] = [this.to, this.activated, this.moved].map(doubled);
    const { chances } = this;
    (this.chances = new Float64Array(2 * chances.length)).set(chances);
  }
}

export function doubled(list: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * list.length);
  longer.set(list);
  return longer;
}

const KEPT = 64;

/** The steps of the last states on a depth-first path. A path can be too long to keep them all. */
export class PathSteps {
  private readonly rows: Steps[] = [];
  private readonly owners = new Int32Array(KEPT).fill(-1);

  constructor(private readonly graph: Pick<Transitions, 'steps'>) {}

  of(state: State, depth: number): Steps {
    const row = depth & (KEPT - 1);
    const steps = (this.rows[row] ??= new Steps());
    if (this.owners[row] !== state) this.graph.steps((this.owners[row] = state), steps);
    return steps;
  }
}
