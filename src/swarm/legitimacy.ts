import type { Name } from '../graph/name.js';
import { meetsGoal, type Judgement } from '../program/program.js';
import type { Mark } from './recoveries.js';
import type { Swarm } from './swarm.js';

/**
 * For an algorithm that never stops: whether the swarm is legitimate, and since when. The checker is asked after each
 * step. After a fault it is asked only when the answer is wanted, so that many writes take one call.
 */
export class Legitimacy {
  /** Where the present stretch of legitimate configurations began, if it `holds`. */
  since: Mark = { ms: 0, moves: 0, rounds: 0 };
  private known: Judgement | null = null;
  private moved = false;

  constructor(private readonly swarm: Swarm) {}

  get judgement(): Judgement {
    return (this.known ??= this.swarm.judge(1));
  }

  get holds(): boolean {
    return meetsGoal(this.judgement);
  }

  /** Null unless the swarm is legitimate and has one. */
  get leader(): Name | null {
    return (this.holds && this.judgement.leaders?.[0]) || null;
  }

  /** A fault has changed a register or the shape. */
  restart(mark: Mark): void {
    [this.since, this.known, this.moved] = [mark, null, false];
  }

  /** Call before a move is written. Until its step ends, the swarm counts as what it was before. */
  beforeMove(): void {
    void this.judgement;
    this.moved = true;
  }

  /** Call when a step has ended. Says whether it left the legitimate configurations. */
  afterStep(mark: () => Mark): boolean {
    if (!this.moved) return false;
    const held = this.holds;
    [this.known, this.moved] = [null, false];
    if (!held) this.since = mark();
    return !this.holds && held;
  }
}
