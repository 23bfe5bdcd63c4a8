import { particleEntry, type ParticleEntry } from '../graph/configuration.js';
import type { Register } from '../particle/register.js';
import type { DownCause } from '../swarm/events.js';
import type { Status } from '../swarm/result.js';
import type { NetworkState } from '../coordinator/commands/links.js';
import type { Coordinator } from '../coordinator/coordinator.js';

const RECOVERIES_SENT = 100;

/** The result so far with only its latest recoveries, and the network as it now is. */
export type LiveStatus = Status & { recoveriesOmitted: number; network: NetworkState };

export function liveStatus(coordinator: Coordinator): LiveStatus {
  const status = coordinator.status(RECOVERIES_SENT);
  const recoveriesOmitted = coordinator.execution.recoveries.count - status.recoveries.length;
  return { ...status, recoveriesOmitted, network: coordinator.links.state() };
}

export interface ParticleState extends ParticleEntry {
  status: 'up' | 'down';
  /** Why it is down. */
  cause: DownCause | null;
  /** Its machine's state, as far as the coordinator knows. */
  machine: 'idle' | 'reading' | null;
  register: Register;
  pid: number | null;
  endpoint: string | null;
}

export function particleState(
  { execution, particles }: Coordinator,
  slot: number,
  entry = execution.swarm.entryOf(slot),
): ParticleState {
  const { swarm, activity, lifecycle } = execution;
  const up = lifecycle.isUp(slot);
  return {
    ...entry,
    status: up ? 'up' : 'down',
    cause: up ? null : (lifecycle.downs.get(slot)?.cause ?? 'starting'),
    machine: up ? (activity.inFlight.has(slot) ? 'reading' : 'idle') : null,
    register: swarm.register(slot),
    ...particles.locate(slot),
  };
}

/** The result so far and a configuration file in one. */
export function stateOf(
  coordinator: Coordinator,
): LiveStatus & { held: boolean; maxPorts?: number; particles: ParticleState[] } {
  const { swarm } = coordinator.execution;
  const configuration = swarm.configuration();
  const particles = swarm.slots().map((slot, i) => particleState(coordinator, slot, particleEntry(configuration, i)));
  return { ...liveStatus(coordinator), held: coordinator.daemon.held, maxPorts: configuration.maxPorts, particles };
}
