/** Searches the graph whose arcs are the steps that a daemon may take. It takes one byte a state. */
import type { State } from './states.js';

export interface Transitions {
  /** States run from 0 to `size` - 1. */
  readonly size: number;
  /** Executions start in the states below this. */
  readonly starts: number;
  /** The most steps from one state. */
  readonly maxSteps: number;
  /** Writes the state that each step leads to, and returns how many there are. A final state has none. */
  successors(state: State, found: Int32Array): number;
  /** How many particles move in the step that `successors` lists at this index. */
  movesIn(step: number): number;
}

/** Some states: how many, and the lowest. */
export class Found {
  count = 0;
  first: State | null = null;

  add(state: State): void {
    this.count++;
    this.first = Math.min(this.first ?? state, state);
  }
}

export interface Exploration {
  /** States that cannot reach a target. */
  trapped: Found;
  /** A state on a cycle, if there is any cycle. */
  periodic: State | null;
}

/** Called once for each state, after its successors unless they close a cycle. It tells whether the state is a target. */
export type Visit = (state: State, successors: Int32Array, count: number) => boolean;

const SEEN = 1;
const ON_PATH = 2;
const REACHES = 4;

/** The successors of this many states at the end of the path are kept. A path can be too long to keep them all. */
const KEPT = 64;

/** Visits what the starts can reach. The targets are those listed, and those that `visit` names. */
export function explore(graph: Transitions, targets: Iterable<State>, visit: Visit): Exploration {
  const marks = new Uint8Array(graph.size);
  for (const target of targets) marks[target] = REACHES;
  const periodic = search(graph, marks, visit);
  // Depth-first search settles a state after its successors, except along an arc that closes a cycle.
  if (periodic !== null) while (spread(graph, marks));
  const trapped = new Found();
  for (let state = 0; state < marks.length; state++) if (marks[state] === SEEN) trapped.add(state);
  return { trapped, periodic };
}

function search(graph: Transitions, marks: Uint8Array, visit: Visit): State | null {
  const rows = Array.from({ length: KEPT }, () => new Int32Array(graph.maxSteps));
  const owners = new Int32Array(KEPT).fill(-1);
  const counts = new Int32Array(KEPT);
  let periodic: State | null = null;
  // Pairs of a state and the step that is being followed from it.
  let path = new Int32Array(1024);

  for (let root = 0; root < graph.starts; root++) {
    if (marks[root] & SEEN) continue;
    marks[root] |= SEEN | ON_PATH;
    for (let state = root, step = 0, depth = 0; ;) {
      const row = depth & (KEPT - 1);
      const successors = rows[row];
      if (owners[row] !== state) counts[row] = graph.successors((owners[row] = state), successors);
      const count = counts[row];
      let met = 0;
      for (; step < count; step++) {
        const mark = marks[successors[step]];
        if (!(mark & SEEN)) break;
        if (mark & ON_PATH) periodic ??= successors[step];
        met |= mark;
      }
      marks[state] |= met & REACHES;

      if (step < count) {
        if (2 * depth === path.length) path = doubled(path);
        path[2 * depth] = state;
        path[2 * depth++ + 1] = step;
        state = successors[step];
        step = 0;
        marks[state] |= SEEN | ON_PATH;
      } else {
        marks[state] = (marks[state] & ~ON_PATH) | (visit(state, successors, count) ? REACHES : 0);
        if (depth-- === 0) break;
        state = path[2 * depth];
        step = path[2 * depth + 1];
      }
    }
  }
  return periodic;
}

function doubled(list: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * list.length);
  longer.set(list);
  return longer;
}

/** Marks each state with a successor that reaches a target, and tells whether any mark was new. */
function spread(graph: Transitions, marks: Uint8Array): boolean {
  const successors = new Int32Array(graph.maxSteps);
  let changed = false;
  const look = (state: State): void => {
    for (let step = graph.successors(state, successors); step-- > 0;) marks[state] |= marks[successors[step]] & REACHES;
    changed ||= marks[state] !== SEEN;
  };
  // Both ways, so that a long chain takes one sweep whichever way it is numbered.
  for (let state = 0; state < marks.length; state++) if (marks[state] === SEEN) look(state);
  for (let state = marks.length - 1; changed && state >= 0; state--) if (marks[state] === SEEN) look(state);
  return changed;
}
