import { REGISTER_WORDS } from '../../particle/register.js';
import type { Ledger } from '../ledger.js';
import type { Cycle } from './daemon.js';

interface Landmark {
  position: number;
  activable: number;
  moves: number;
  registers: Int32Array;
}

/** Brent's method: it keeps one earlier state whole, so a cycle that it reports is certain, with no hash to collide. */
export class CycleFinder {
  private found: Cycle | null = null;
  private epoch = -1;
  private landmark: Landmark | null = null;
  private steps = 0;

  constructor(private readonly ledger: Ledger) {}

  /** A cycle counts only until the next fault or command. */
  get cycle(): Cycle | null {
    return this.epoch === this.ledger.epoch ? this.found : null;
  }

  /** Call before each step, with the daemon's own state. */
  visit(position: number): void {
    const { board, pool, counts, epoch } = this.ledger;
    if (epoch !== this.epoch) [this.epoch, this.found, this.landmark, this.steps] = [epoch, null, null, 0];
    const { landmark } = this;
    const alike = landmark?.position === position && landmark.activable === pool.activable;
    if (alike && landmark.registers.every((word, i) => word === board.registers[i])) {
      this.found ??= { moves: counts.moves - landmark.moves };
    }
    this.steps++;
    if ((this.steps & (this.steps - 1)) !== 0) return;
    const registers = board.registers.slice(0, board.shape.size * REGISTER_WORDS);
    this.landmark = { position, activable: pool.activable, moves: counts.moves, registers };
  }

  /** The daemon will never choose anyone again. */
  stall(): void {
    this.found = { moves: 0 };
  }
}
