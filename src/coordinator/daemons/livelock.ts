import { CycleDetector } from '../../base/cycle-detector.js';
import type { Execution } from '../../swarm/execution.js';
import type { Cycle } from './daemon.js';

/** All that decides a deterministic daemon's future, and the counts by then. */
interface RunState {
  position: number;
  activable: number;
  moves: number;
  rounds: number;
  relapses: number;
  registers: Int32Array;
}

function newDetector(): CycleDetector<RunState> {
  return new CycleDetector(
    (kept, now) =>
      kept.position === now.position &&
      kept.activable === now.activable &&
      kept.registers.every((word, i) => word === now.registers[i]),
    (state) => ({ ...state, registers: state.registers.slice() }),
  );
}

/** It compares whole states, so a cycle that it reports is certain, with no hash to collide. */
export class LivelockDetector {
  private found: Cycle | null = null;
  private epoch = -1;
  private detector = newDetector();
  private steps = 0;

  constructor(private readonly execution: Execution) {}

  /** A cycle counts only until the next fault or command. */
  get cycle(): Cycle | null {
    return this.epoch === this.execution.epoch ? this.found : null;
  }

  /** Call before each step, with the daemon's own state. */
  visit(position: number): void {
    const { swarm, activity, counts, epoch, legitimacy } = this.execution;
    if (epoch !== this.epoch) this.forget();
    const [{ moves, relapses }, { activable, rounds }] = [counts, activity];
    const state = { position, activable, moves, rounds, relapses, registers: swarm.registers };
    const earlier = this.detector.visit(state, ++this.steps);
    if (!earlier) return;
    const legitimate = legitimacy !== null && legitimacy.holds && relapses === earlier.relapses;
    // A legitimate cycle in which rounds go by is only to be observed.
    if (!legitimate || rounds === earlier.rounds) this.found ??= { moves: moves - earlier.moves, starving: legitimate };
  }

  /** What came before says nothing of what is to come, as when a coin is tossed. */
  forget(): void {
    [this.epoch, this.found, this.detector, this.steps] = [this.execution.epoch, null, newDetector(), 0];
  }

  /** The daemon will never choose anyone again. */
  stall(): void {
    this.found = { moves: 0, starving: this.execution.legitimacy?.holds ?? false };
  }
}
