import { InputError } from '../base/errors.js';
import { NONE } from '../graph/shape.js';
import { labelAt } from '../particle/labels.js';
import type { Constraint } from '../program/theory.js';
import type { MoveTable } from './move-table.js';
import type { State, States } from './states.js';

const MAX_PLACES = 2 ** 22;

interface Edge {
  from: number;
  to: number;
  /** By value of `from`, its kind. Values of one kind allow `to` the same values. */
  kinds: number[];
  /** By kind, and then by value of `to`. */
  allows: boolean[][];
}

/**
 * The configurations that meet a constraint, counted without being listed. They are the paths through a decision
 * diagram with a level for each particle. A node has a place for each of that particle's values, and then one more.
 */
export class ConstrainedStates implements States {
  readonly size: number;
  /** By place, the node below it, or `NONE` if no path goes that way. */
  private readonly below: Int32Array;
  /** By place, the number of paths through the node's earlier places. A state is the sum of these along its path. */
  private readonly before: Int32Array;
  private readonly root: number;
  /** The state last read: its values, and its node at each level. */
  private current = NONE;
  private readonly values: Int32Array;
  private readonly path: Int32Array;

  constructor(moves: MoveTable, constraint: Constraint) {
    const { registers } = moves;
    const edges = edgesOf(moves, constraint);
    const levels = registers.map((all, particle) => ({
      allowed: all.map((register) => constraint.particle(register, moves.swarm.labels[particle])),
      closing: edges.filter(({ to }) => to === particle),
      open: edges.filter(({ from, to }) => from < particle && particle <= to),
      nodes: new Map<number, number>(),
    }));
    const values = (this.values = new Int32Array(levels.length));
    this.path = new Int32Array(levels.length);
    // Node 0 ends every path. The last place of a node holds the number of paths from it.
    const below = [NONE];
    const before = [1];
    const pathsFrom = (node: number, level: number): number => before[node + (registers.at(level)?.length ?? 0)];

    const build = (level: number): number => {
      if (level === levels.length) return 0;
      const { allowed, closing, open, nodes } = levels[level];
      const key = open.reduce((sum, { from, kinds, allows }) => sum * allows.length + kinds[values[from]], 0);
      const known = nodes.get(key);
      if (known !== undefined) return known;
      if (below.length > MAX_PLACES || !Number.isSafeInteger(key)) {
        throw new InputError('the shape has too many configurations to count; gouda search takes larger shapes');
      }
      const children = allowed.map((fits, value) => {
        values[level] = value;
        return fits && closing.every(({ from, kinds, allows }) => allows[kinds[values[from]]][value])
          ? build(level + 1)
          : NONE;
      });
      const node = below.length;
      let paths = 0;
      for (const child of [...children, NONE]) {
        below.push(child);
        before.push(paths);
        if (child !== NONE) paths += pathsFrom(child, level + 1);
      }
      nodes.set(key, node);
      return node;
    };
    this.root = build(0);
    this.size = pathsFrom(this.root, 0);
    this.below = Int32Array.from(below);
    this.before = Int32Array.from(before);
  }

  read(state: State): Int32Array {
    const { below, before, values, path } = this;
    for (let level = 0, node = this.root, rest = state; level < values.length; level++) {
      let place = node;
      while (before[place + 1] <= rest) place++;
      path[level] = node;
      values[level] = place - node;
      rest -= before[place];
      node = below[place];
    }
    this.current = state;
    return values;
  }

  find(values: Int32Array): State {
    let state = 0;
    for (let level = 0, node = this.root; level < values.length; level++) {
      state += this.before[node + values[level]];
      node = this.below[node + values[level]];
      if (node === NONE) return NONE;
    }
    return state;
  }

  /** The two paths part at the particle, and soon meet again. */
  changed(state: State, particle: number, _: number, to: number): State {
    const { below, before, values, path } = this;
    if (state !== this.current) this.read(state);
    for (let level = particle, place = path[level] + to, sum = state; ;) {
      const node = below[place];
      if (node === NONE) throw new Error('a move left the configurations that moves are claimed to keep to');
      sum += before[place] - before[path[level] + values[level]];
      if (++level === values.length || node === path[level]) return sum;
      place = node + values[level];
    }
  }
}

function edgesOf({ swarm, registers }: MoveTable, constraint: Constraint): Edge[] {
  return swarm.slots().flatMap((from) =>
    swarm.behindPorts(from).flatMap((to, port) => {
      if (to < from) return [];
      const back = labelAt(swarm.labels[from], port);
      const allows: boolean[][] = [];
      const kinds = registers[from].map((one) => {
        const row = registers[to].map((other) => constraint.edge(one, port, other, back));
        const kind = allows.findIndex((known) => known.every((fits, value) => fits === row[value]));
        return kind >= 0 ? kind : allows.push(row) - 1;
      });
      return [{ from, to, kinds, allows }];
    }),
  );
}
