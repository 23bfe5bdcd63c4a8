import type { Shape } from '../graph/shape.js';
import { lowestPort, membersOf } from '../particle/masks.js';
import type { Program } from '../program/program.js';
import type { Activation } from '../swarm/script.js';
import { Swarm } from '../swarm/swarm.js';
import { ConstrainedStates } from './decision-diagram.js';
import type { Labelling } from './labellings.js';
import { MoveTable, type Toss } from './move-table.js';
import { AllStates, ReachedStates, type State, type States } from './states.js';
import { Steps, type Arc, type Transitions } from './steps.js';

export const DAEMONS = ['central', 'locally-central', 'distributed', 'synchronous'] as const;
export type DaemonName = (typeof DAEMONS)[number];

/** Where an execution may start: in any configuration, in any tidy one, or in the blank one. */
export type Starts = 'all' | 'tidy' | 'blank';

/** The configurations of one labelled shape that executions pass through, and the steps between them. */
export class StateSpace implements Transitions {
  readonly states: States;
  readonly moves: MoveTable;
  readonly size: number;
  readonly starts: number;
  /** By particle, those with which the daemon does not activate it, as a mask. */
  private readonly apart: Int32Array;

  constructor(
    program: Program,
    shape: Shape,
    readonly labelling: Labelling,
    starts: Starts,
    readonly daemon: DaemonName = 'central',
  ) {
    const { tidy } = program.theory;
    const swarm = new Swarm(program, shape, labelling.orientations, labelling.constants);
    this.apart = new Int32Array(swarm.size);
    if (daemon === 'locally-central')
      for (const one of swarm.slots()) for (const other of swarm.neighbours(one)) this.apart[one] |= 1 << other;
    if (starts === 'blank') {
      this.moves = new MoveTable(swarm, 'as met');
      this.states = new ReachedStates(swarm.size);
      // Breadth first, so that no state is nearer the start than one with a lower number.
      const steps = new Steps();
      for (let state = 0; state < this.states.size; state++) this.steps(state, steps);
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

  steps(state: State, into: Steps): number {
    const values = this.states.read(state);
    const next = this.moves.after(values);
    into.count = 0;
    into.hasCoins = this.moves.tosses.length > 0;
    if (this.daemon === 'synchronous') this.addAllAtOnce(values, next, into);
    else if (into.hasCoins) this.addTosses(state, values, next, into);
    else if (this.daemon === 'central') this.addMoves(state, values, next, into);
    else this.addJointMoves(state, values, next, into);
    return into.count;
  }

  /** Who is activated in a step from this state, and for each that tosses a coin, what it draws. */
  activationsOf(from: State, { to, activated }: Arc): Activation[] {
    const after = this.states.read(to).slice();
    const swarm = this.swarm(from);
    return membersOf(activated).map((particle) => {
      const [at, outcomes] = [swarm.name(particle), swarm.outcomesOf(particle)];
      const register = this.moves.registers[particle][after[particle]];
      if (outcomes.length === 1) return { at };
      return { at, draw: outcomes.findIndex((one) => !swarm.program.layout.variablesDiffer(one, 0, register)) };
    });
  }

  movesBetween(from: State, to: State): number {
    const before = this.states.read(from).slice();
    return this.states.read(to).filter((value, particle) => value !== before[particle]).length;
  }

  /** The swarm in a state. It holds until the space is next used. */
  swarm(state: State): Swarm {
    return this.moves.load(this.states.read(state));
  }

  /** Most of a check is spent here. A list of steps has room for one of each particle. */
  private addMoves(state: State, values: Int32Array, next: Int32Array, into: Steps): void {
    const { states } = this;
    const { to, activated } = into;
    let count = 0;
    for (let particle = 0; particle < values.length; particle++) {
      if (next[particle] === values[particle]) continue;
      to[count] = states.changed(state, particle, values[particle], next[particle]);
      activated[count++] = 1 << particle;
    }
    into.count = count;
  }

  /** Each activable particle moves alone, and joins each step that is listed before it. */
  private addJointMoves(state: State, values: Int32Array, next: Int32Array, into: Steps): void {
    const { states, apart } = this;
    for (let particle = 0; particle < values.length; particle++) {
      const from = values[particle];
      const to = next[particle];
      if (to === from) continue;
      const earlier = into.count;
      into.add(states.changed(state, particle, from, to), 1 << particle);
      for (let step = 0; step < earlier; step++) {
        if (into.activated[step] & apart[particle]) continue;
        into.add(states.changed(into.to[step], particle, from, to), into.activated[step] | (1 << particle));
      }
    }
  }

  /** The same, with a step for each way in which the coins may fall. */
  private addTosses(state: State, values: Int32Array, next: Int32Array, into: Steps): void {
    values.forEach((from, particle) => {
      if (next[particle] === from) return;
      const toss = this.tossOf(next[particle]);
      const join = (before: State, activated: number, moved: number, chance: number): void =>
        toss.values.forEach((to, i) => {
          const step = into.add(this.states.changed(before, particle, from, to), activated | (1 << particle));
          into.moved[step] = moved | (Number(to !== from) << particle);
          into.chances[step] = chance * toss.chances[i];
        });
      const earlier = this.daemon === 'central' ? 0 : into.count;
      join(state, 0, 0, 1);
      for (let step = 0; step < earlier; step++) {
        if (into.activated[step] & this.apart[particle]) continue;
        join(into.to[step], into.activated[step], into.moved[step], into.chances[step]);
      }
    });
  }

  /** It passes through no state in which only some have moved, since a set that grows would keep those. */
  private addAllAtOnce(values: Int32Array, next: Int32Array, into: Steps): void {
    const { states } = this;
    const after = next.slice();
    let [activated, tossing] = [0, 0];
    for (let particle = 0; particle < values.length; particle++) {
      if (next[particle] !== values[particle]) activated |= 1 << particle;
      if (next[particle] < 0) tossing |= 1 << particle;
    }
    const draw = (left: number, moved: number, chance: number): void => {
      if (left === 0) {
        const step = into.add(states.include?.(after) ?? states.find(after), activated);
        into.moved[step] = moved;
        into.chances[step] = chance;
        return;
      }
      const particle = lowestPort(left);
      const toss = this.tossOf(next[particle]);
      toss.values.forEach((to, i) => {
        after[particle] = to;
        draw(left & (left - 1), moved | (Number(to !== values[particle]) << particle), chance * toss.chances[i]);
      });
    };
    if (activated !== 0) draw(tossing, activated & ~tossing, 1);
  }

  private tossOf(next: number): Toss {
    return next < 0 ? this.moves.tosses[~next] : { values: [next], chances: [1] };
  }
}
