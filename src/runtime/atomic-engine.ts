import type { Scenario } from '../scenario/scenario.js';
import { VirtualClock } from '../transport/clock.js';
import { AtomicParticles } from './atomic-particles.js';
import { driveVirtually } from './drive.js';
import type { Engine, Setup } from './engine.js';

/** The clock here only orders work. No timer is ever set, so it stays at 0. */
export function atomicEngine({ seed }: Scenario, { detail = false }: Setup): Engine {
  const clock = new VirtualClock();
  return {
    clock,
    makeParticles: (execution, listener) => new AtomicParticles(execution, listener, detail, seed),
    drive: (coordinator) => driveVirtually(clock, coordinator),
    close: () => Promise.resolve(),
  };
}
