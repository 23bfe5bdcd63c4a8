import { randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { toPortable } from '../program/loading/portable.js';
import type { Scenario } from '../scenario/scenario.js';
import { LOOPBACK } from '../transport/access.js';
import { RealClock } from '../transport/real-clock.js';
import { Report, type Order } from '../transport/messages.js';
import { Server } from '../transport/server.js';
import { SILENT_BEATS, SocketLink } from '../transport/socket-link.js';
import { hostLimit, type Engine, type Setup } from './engine.js';
import { HostProcesses } from './host-processes.js';
import { LocalHosts } from './local-hosts.js';
import { SocketParticles } from './socket-particles.js';
import { warmUp } from './warm-up.js';

/** More activations at once would only wait in queues, and read older values. */
const WINDOW = 1024;
const MAX_DEFAULT_HOSTS = 16;
/** Spares the hosts of a large swarm the collections that growing from a small heap would take. */
const ROOMY_HEAP = ['--initial-old-space-size=100', '--min-semi-space-size=16'];

/** OS processes behind WebSockets, started here or elsewhere. */
export async function processEngine(scenario: Scenario, setup: Setup): Promise<Engine> {
  const { program, seed, hosts, restartAfterMs, dilate, configuration } = scenario;
  const { log, detail = false, joined, token, processes = new HostProcesses() } = setup;
  const clock = new RealClock();
  if (dilate !== 'auto') clock.dilate(dilate);
  const own = joined ? null : await Server.listen({ ...LOOPBACK, token }, 0);
  // Our own hosts join by a path that no one else knows, so that two runs can never take each other's.
  const path = own ? `/join/${randomBytes(8).toString('hex')}` : '/join';
  const local =
    own &&
    new LocalHosts(
      processes,
      { join: `ws://${own.address}${path}`, token, debug: log.isLevelEnabled('debug'), portable: toPortable(program) },
      configuration.shape.size > 1000 ? ROOMY_HEAP : [],
    );
  const limit = hostLimit(configuration.shape.size, hosts, Math.min(availableParallelism(), MAX_DEFAULT_HOSTS));

  let particles: SocketParticles;

  return {
    clock,
    makeParticles(execution, listener) {
      const launcher = local
        ? { launch: local.launch, limit, restartAfterMs, replacesSilent: !setup.server }
        : undefined;
      particles = new SocketParticles(execution, listener, { clock, log, seed, detail, launcher, window: WINDOW });
      particles.dilated = dilate !== 1;
      return particles;
    },
    warmUp: () => warmUp(scenario, particles, clock, log),
    drive(coordinator) {
      // Not before the run has started: no slot waits for a particle until then, so a returning host would lose its own.
      (own ?? setup.server!).sockets.set(path, (socket) =>
        particles.hosts.accept(new SocketLink<Order, Report>(socket, Report, SILENT_BEATS.watchful)),
      );
      processes.endIdle();
      return coordinator.ended;
    },
    async close() {
      clock.stop();
      await local?.close();
      await own?.close();
    },
  };
}
