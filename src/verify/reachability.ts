/** Searches the graph of steps. It takes one byte a state. */
import type { State } from './states.js';
import { doubled, PathSteps, Steps, type Transitions } from './steps.js';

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
  /** A state on a cycle, if there is any. A step in which no one moves makes no cycle. */
  periodic: State | null;
  /** Whether a start leads to this state, and it to a cycle. */
  reachesCycle(this: void, state: State): boolean;
}

/** Called once for each state, after its successors unless they close a cycle. It tells whether the state is a target. */
export type Visit = (state: State, steps: Steps) => boolean;

const SEEN = 1;
const ON_PATH = 2;
const REACHES = 4;
const CYCLES = 8;

/** Visits what the starts can reach. The targets are those listed, and those that `visit` names. */
export function explore(graph: Transitions, targets: Iterable<State>, visit: Visit): Exploration {
  const marks = new Uint8Array(graph.size);
  for (const target of targets) marks[target] = REACHES;
  const periodic = search(graph, marks, visit);
  // Depth-first search settles a state after its successors, except along an arc that closes a cycle.
  if (periodic !== null) while (spread(graph, marks));
  const trapped = new Found();
  for (let state = 0; state < marks.length; state++) if (isTrapped(marks[state])) trapped.add(state);
  return { trapped, periodic, reachesCycle: (state) => (marks[state] & CYCLES) !== 0 };
}

function isTrapped(mark: number): boolean {
  return (mark & (SEEN | REACHES)) === SEEN;
}

function search(graph: Transitions, marks: Uint8Array, visit: Visit): State | null {
  const kept = new PathSteps(graph);
  let periodic: State | null = null;
  // Pairs of a state and the step that is being followed from it.
  let path = new Int32Array(1024);

  for (let root = 0; root < graph.starts; root++) {
    if (marks[root] & SEEN) continue;
    marks[root] |= SEEN | ON_PATH;
    for (let state = root, step = 0, depth = 0; ;) {
      const steps = kept.of(state, depth);
      const { to, count } = steps;
      let met = 0;
      for (; step < count; step++) {
        if (to[step] === state) continue;
        const mark = marks[to[step]];
        if (!(mark & SEEN)) break;
        if (mark & ON_PATH) periodic ??= to[step];
        met |= mark;
      }
      marks[state] |= (met & (REACHES | CYCLES)) | (met & ON_PATH ? CYCLES : 0);

      if (step < count) {
        if (2 * depth === path.length) path = doubled(path);
        path[2 * depth] = state;
        path[2 * depth++ + 1] = step;
        state = to[step];
        step = 0;
        marks[state] |= SEEN | ON_PATH;
      } else {
        marks[state] = (marks[state] & ~ON_PATH) | (visit(state, steps) ? REACHES : 0);
        if (depth-- === 0) break;
        state = path[2 * depth];
        step = path[2 * depth + 1];
      }
    }
  }
  return periodic;
}

/** Marks each state with a successor that reaches a target, and tells whether any mark was new. */
function spread(graph: Transitions, marks: Uint8Array): boolean {
  const steps = new Steps();
  let changed = false;
  const look = (state: State): void => {
    for (let step = graph.steps(state, steps); step-- > 0;) marks[state] |= marks[steps.to[step]] & REACHES;
    changed ||= !isTrapped(marks[state]);
  };
  // Both ways, so that a long chain takes one sweep whichever way it is numbered.
  for (let state = 0; state < marks.length; state++) if (isTrapped(marks[state])) look(state);
  for (let state = marks.length - 1; changed && state >= 0; state--) if (isTrapped(marks[state])) look(state);
  return changed;
}
