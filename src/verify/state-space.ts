import type { Name } from '../graph/name.js';
import type { Orientation } from '../graph/orientation.js';
import { Shape } from '../graph/shape.js';
import type { Program } from '../program/program.js';
import { Swarm } from '../swarm/swarm.js';
import { ConstrainedStates } from './decision-diagram.js';
import { MoveTable } from './move-table.js';
import type { Transitions } from './reachability.js';
import { AllStates, ReachedStates, type State, type States } from './states.js';

export const DAEMONS = ['central', 'distributed'] as const;
export type DaemonName = (typeof DAEMONS)[number];

/** Where an execution may start: in any configuration, in any tidy one, or in the blank one. */
export type Starts = 'all' | 'tidy' | 'blank';

/** The configurations of one labelled shape that executions pass through, and the steps between them. */
export class StateSpace implements Transitions {
  readonly states: States;
  readonly moves: MoveTable;
  readonly size: number;
  readonly starts: number;
  readonly maxSteps: number;

  constructor(
    program: Program,
    shape: Shape,
    orientations: readonly Orientation[],
    starts: Starts,
    readonly daemon: DaemonName = 'central',
  ) {
    const { tidy } = program.theory;
    const swarm = new Swarm(program, shape, orientations);
    this.maxSteps = daemon === 'central' ? swarm.size : 2 ** swarm.size - 1;
    if (starts === 'blank') {
      this.moves = new MoveTable(swarm, 'as met');
      this.states = new ReachedStates(swarm.size);
      // Breadth first, so that no state is nearer the start than one with a lower number.
      const found = new Int32Array(this.maxSteps);
      for (let state = 0; state < this.states.size; state++) this.successors(state, found);
    } else if (starts === 'tidy') {
      this.moves = new MoveTable(swarm, tidy!);
      this.states = new ConstrainedStates(this.moves, tidy!);
    } else {
      this.moves = new MoveTable(swarm, 'all');
      this.states = new AllStates(this.moves.registers.map(({ length }) => length));
    }
    this.size = this.states.size;
    this.starts = starts === 'blank' ? 1 : this.size;
  }

  /** Under the distributed daemon, the bits of `step + 1` say which of the activable particles move. */
  successors(state: State, found: Int32Array): number {
    const { states, moves } = this;
    const together = this.daemon === 'distributed';
    const values = states.read(state);
    const next = moves.after(values);
    let count = 0;
    for (let particle = 0; particle < values.length; particle++) {
      const from = values[particle];
      const to = next[particle];
      if (to === from) continue;
      const joined = together ? count : 0;
      found[count++] = states.changed(state, particle, from, to);
      for (let step = 0; step < joined; step++) found[count++] = states.changed(found[step], particle, from, to);
    }
    return count;
  }

  movesIn(step: number): number {
    if (this.daemon === 'central') return 1;
    let moves = 0;
    for (let rest = step + 1; rest !== 0; rest &= rest - 1) moves++;
    return moves;
  }

  /** The particles that move in the step from one state to another. */
  movers(from: State, to: State): Name[] {
    const before = this.states.read(from).slice();
    const after = this.states.read(to);
    return this.moves.swarm.shape.names().filter((_, particle) => before[particle] !== after[particle]);
  }

  /** The swarm in a state. It holds until the space is next used. */
  swarm(state: State): Swarm {
    return this.moves.load(this.states.read(state));
  }
}
