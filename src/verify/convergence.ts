import { meetsGoal } from '../program/program.js';
import type { StateSpace } from './state-space.js';
import type { State } from './states.js';
import type { Steps, Transitions } from './steps.js';

const [LEGITIMATE, ILLEGITIMATE] = [1, 2];

/** Executions up to where they have converged: a final state or, for an algorithm that never stops, a legitimate one. */
export interface Convergence extends Transitions {
  /** Absent if the algorithm is silent. */
  isLegitimate?(state: State): boolean;
}

/** It asks the algorithm's checker once about each state, and takes a byte for the answer. */
class UntilLegitimate implements Convergence {
  readonly size: number;
  readonly starts: number;
  private readonly known: Uint8Array;

  constructor(private readonly space: StateSpace) {
    ({ size: this.size, starts: this.starts } = space);
    this.known = new Uint8Array(space.size);
  }

  steps(state: State, into: Steps): number {
    return this.isLegitimate(state) ? (into.count = 0) : this.space.steps(state, into);
  }

  isLegitimate(state: State): boolean {
    return (
      (this.known[state] ||= meetsGoal(this.space.swarm(state).judge()) ? LEGITIMATE : ILLEGITIMATE) === LEGITIMATE
    );
  }
}

export function convergenceOf(space: StateSpace): Convergence {
  return space.moves.swarm.program.silent ? space : new UntilLegitimate(space);
}
