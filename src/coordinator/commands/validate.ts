import { InputError } from '../../base/errors.js';
import { plural } from '../../base/quantities.js';
import { formatCell, type Cell } from '../../graph/grid/cell.js';
import type { Layout } from '../../program/layout.js';
import type { Target } from './targets.js';

/** A command, as far as it can be checked without being carried out. */
export interface Operands {
  verb: string;
  cells: Cell[];
  target?: Target;
  /** Refuses what does not fit the algorithm. */
  check?(layout: Layout): void;
}

/** The swarm as far as a command needs to know it. */
export interface Occupancy {
  /** Whether the cell may hold a particle. */
  has(cell: Cell): boolean;
  /** Whether it surely does. */
  surelyHas(cell: Cell): boolean;
  cells(): Cell[];
  size: number;
}

export function requireCell(cell: Cell, swarm: Pick<Occupancy, 'has' | 'cells'>): void {
  if (swarm.has(cell)) return;
  const distance = ([q, r]: Cell): number =>
    Math.abs(q - cell[0]) + Math.abs(r - cell[1]) + Math.abs(q + r - cell[0] - cell[1]);
  const nearest = swarm.cells().reduce((best, other) => (distance(other) < distance(best) ? other : best));
  throw new InputError(`${formatCell(cell)} is not in the swarm; the nearest particle is ${formatCell(nearest)}`);
}

/** Refuses a command that does not fit the swarm. */
export function validate(command: Operands, swarm: Occupancy, layout: Layout): void {
  if (command.verb === 'add') {
    if (swarm.surelyHas(command.cells[0])) throw new InputError(`${formatCell(command.cells[0])} is already occupied`);
    return;
  }
  for (const cell of command.cells) requireCell(cell, swarm);
  command.check?.(layout);
  if (!command.target) return;
  const count = targetCount(command, swarm.size);
  if (count > swarm.size) throw new InputError(`the swarm has only ${plural(swarm.size, 'particle')}`);
  if (command.verb === 'remove' && count === swarm.size) throw new InputError('that would leave no particle');
}

/** How many particles a command surely names. */
export function targetCount({ target }: Operands, size: number): number {
  if (!target) return 0;
  return target.kind === 'random' ? target.count : { cell: 1, leader: 1, down: 0, all: size }[target.kind];
}
