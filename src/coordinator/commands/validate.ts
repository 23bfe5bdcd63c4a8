import { InputError } from '../../base/errors.js';
import { plural } from '../../base/quantities.js';
import { formatName, type Name, type Naming } from '../../graph/name.js';
import type { Layout } from '../../program/register-layout.js';
import type { Target } from './targets.js';

/** A command, as far as it can be checked without being carried out. */
export interface Operands {
  verb: string;
  names: Name[];
  target?: Target;
  /** Refuses what does not fit the algorithm. */
  check?(layout: Layout): void;
}

/** The swarm as far as a command needs to know it. */
export interface Occupancy {
  /** Whether there may be such a particle. */
  has(name: Name): boolean;
  /** Whether there surely is. */
  surelyHas(name: Name): boolean;
  names(): Name[];
  size: number;
  naming: Naming;
}

export function requireParticle(name: Name, swarm: Pick<Occupancy, 'has' | 'names' | 'naming'>): void {
  if (swarm.has(name)) return;
  const nearest = swarm.naming.nearest(name, swarm.names());
  throw new InputError(`${formatName(name)} is not in the swarm; the nearest particle is ${formatName(nearest)}`);
}

/** Refuses a command that does not fit the swarm. */
export function validate(command: Operands, swarm: Occupancy, layout: Layout): void {
  if (command.verb === 'add') {
    command.check?.(layout);
    if (swarm.surelyHas(command.names[0])) throw new InputError(`${formatName(command.names[0])} is already occupied`);
    return;
  }
  for (const name of command.names) requireParticle(name, swarm);
  command.check?.(layout);
  if (!command.target) return;
  const count = targetCount(command, swarm.size);
  if (count > swarm.size) throw new InputError(`the swarm has only ${plural(swarm.size, 'particle')}`);
  if (command.verb === 'remove' && count === swarm.size) throw new InputError('that would leave no particle');
}

/** How many particles a command surely names. */
export function targetCount({ target }: Operands, size: number): number {
  if (!target) return 0;
  return target.kind === 'random' ? target.count : { one: 1, leader: 1, down: 0, all: size }[target.kind];
}
