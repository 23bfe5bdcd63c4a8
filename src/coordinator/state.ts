import { directionsOf, type Cell } from '../lattice/cell.js';
import { isMirrored, rotationOf } from '../lattice/orientation.js';
import type { Register } from '../particle/register.js';
import type { Coordinator } from './coordinator.js';
import type { DownCause } from './events.js';
import type { Status } from './result.js';

export interface ParticleState {
  at: Cell;
  out: number[];
  rotation: number;
  mirrored: boolean;
  status: 'up' | 'down';
  /** Why it is down. */
  cause: DownCause | null;
  /** Its machine's state, as far as the coordinator knows. */
  machine: 'idle' | 'reading' | null;
  register: Register;
  pid: number | null;
  endpoint: string | null;
}

export function particleState({ ledger, fleet }: Coordinator, slot: number): ParticleState {
  const { board, pool, downs } = ledger;
  const up = pool.isUp(slot);
  return {
    at: board.shape.cell(slot),
    out: directionsOf(board.out(slot)),
    rotation: rotationOf(board.orientations[slot]),
    mirrored: isMirrored(board.orientations[slot]),
    status: up ? 'up' : 'down',
    cause: up ? null : (downs.get(slot)?.cause ?? 'starting'),
    machine: up ? (pool.inFlight.has(slot) ? 'reading' : 'idle') : null,
    register: board.register(slot),
    ...fleet.locate(slot),
  };
}

/** The result so far and a configuration file in one. */
export function stateOf(coordinator: Coordinator): Status & { held: boolean; particles: ParticleState[] } {
  const particles = coordinator.ledger.board.slots().map((slot) => particleState(coordinator, slot));
  return { ...coordinator.status(), held: coordinator.held, particles };
}
