import type { Execution } from '../swarm/execution.js';
import type { Particles } from './particles.js';

/** What a confirmation needs of its run. */
interface ConfirmationContext {
  readonly execution: Execution;
  readonly particles: Pick<Particles, 'window' | 'inspect'>;
  readonly wake: () => void;
  activate(slot: number, joint: boolean): void;
}

/**
 * Confirms that the swarm has settled. It starts when no one is activable and nothing is in flight, activates every
 * particle once more, and then reads every register afresh. A move or a fault on the way voids it. Of a swarm that
 * has been observed and still moves, it only reads the registers.
 */
export class Confirmation {
  /** Whether the swarm has settled, with just the registers that the execution shows. */
  done = false;
  private next: number;
  private readonly again: number[] = [];
  private asked = false;
  private fresh: Int32Array | null = null;

  constructor(private readonly context: ConfirmationContext) {
    const { swarm, activity } = context.execution;
    this.next = activity.activable > 0 ? swarm.shape.size : 0;
  }

  abandoned(slot: number): void {
    this.again.push(slot);
  }

  /** Goes on, and says whether it should be called again. It does one activation a call, to be voided in time. */
  carryOn(): boolean {
    const { context, again } = this;
    const { swarm, activity } = context.execution;
    if (this.next < swarm.shape.size || again.length > 0) {
      if (activity.inFlight.size >= context.particles.window) return false;
      const slot = again.pop() ?? this.next++;
      if (swarm.has(slot)) context.activate(slot, false);
      return true;
    }
    if (activity.inFlight.size === 0 && !this.asked) {
      this.asked = true;
      context.particles.inspect((registers) => {
        this.fresh = registers;
        context.wake();
      });
    }
    const { fresh } = this;
    if (!fresh) return false;
    for (let i = 0; i < swarm.shape.size * swarm.words; i++) {
      if (fresh[i] !== swarm.registers[i] && swarm.has(Math.floor(i / swarm.words))) {
        throw new Error('a register changed and no report said so; no verdict can be given');
      }
    }
    return (this.done = true);
  }
}
