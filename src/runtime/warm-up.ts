import type { Log } from '../base/log.js';
import { MAX_DILATION, shortestToCome, type Scenario } from '../scenario/scenario.js';
import type { RealClock } from '../transport/real-clock.js';
import type { SocketParticles } from './socket-particles.js';

/** Enough to warm every host of a small swarm. In a large one, the first activations are a small share anyway. */
const WARM = { particles: 64, rounds: 3 };
const MEASURED_ROUNDS = 5;
/** The processes of a slowed swarm sleep between messages, and wake more slowly than those of a rehearsal. */
const LEAST_OVERHEAD_MS = 4;
/** The share of the shortest duration that `auto` leaves to the overhead. A faithful run allows more, for a busier machine. */
const OVERHEAD_SHARE = 0.06;

/** Warms the processes before the run's clock starts, and under `--dilate auto` measures them and slows the clock. */
export async function warmUp(
  scenario: Scenario,
  particles: SocketParticles,
  clock: RealClock,
  log: Log,
): Promise<void> {
  await particles.rehearse(WARM.particles, WARM.rounds);
  const shortestMs = shortestToCome(scenario);
  if (scenario.dilate === 'auto' && shortestMs < Infinity) {
    // All read at once, as they do to confirm a verdict, which is the most load that a run makes.
    const overheads = (await particles.rehearse(particles.window, MEASURED_ROUNDS)).sort((a, b) => a - b);
    const overheadMs = Math.max(LEAST_OVERHEAD_MS, overheads[overheads.length >> 1]);
    clock.dilate(Math.min(MAX_DILATION, Math.max(1, Math.ceil(overheadMs / (OVERHEAD_SHARE * shortestMs)))));
    log.info({ dilation: clock.dilation, overheadMs: Number(overheadMs.toFixed(3)) }, 'slowed the clock');
  }
  particles.setConditions(particles.conditions);
}
