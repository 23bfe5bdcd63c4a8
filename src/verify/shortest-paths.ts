import { CycleDetector } from '../base/cycle-detector.js';
import type { State } from './states.js';
import { Steps, type Arc, type Transitions } from './steps.js';

export type Arcs = Pick<Transitions, 'size' | 'steps'>;

/** A shortest path of at least one step whose last step `ends`; null if there is none. */
export function shortestPath(
  graph: Arcs,
  from: State,
  ends: (to: State, activated: number, before: State) => boolean,
): Arc[] | null {
  // One more than the state from which each was first reached.
  const cameFrom = new Int32Array(graph.size);
  const queue = new Int32Array(graph.size);
  const steps = new Steps();
  queue[0] = from;
  cameFrom[from] = from + 1;
  for (let head = 0, tail = 1; head < tail; head++) {
    const state = queue[head];
    for (let step = 0, count = graph.steps(state, steps); step < count; step++) {
      const to = steps.to[step];
      const activated = steps.activated[step];
      if (ends(to, activated, state)) {
        const path = [{ to, activated }];
        for (let at = state; at !== from; at = cameFrom[at] - 1) {
          graph.steps(cameFrom[at] - 1, steps);
          path.push({ to: at, activated: steps.activated[steps.to.indexOf(at)] });
        }
        return path.reverse();
      }
      if (cameFrom[to] !== 0) continue;
      cameFrom[to] = state + 1;
      queue[tail++] = to;
    }
  }
  return null;
}

/** A shortest path to a state that `from` can reach. */
export function pathBetween(graph: Arcs, from: State, to: State): Arc[] {
  return from === to ? [] : shortestPath(graph, from, (next) => next === to)!;
}

/** A shortest way from a state on a cycle back to it. */
export function shortestCycle(graph: Arcs, start: State): Arc[] {
  return shortestPath(graph, start, (next, _, before) => next === start && before !== start)!;
}

/** Where always taking the first step with a move leads: to a final state, or to one on a cycle. */
export function endOfWalk(graph: Arcs, from: State): { state: State; final: boolean } {
  const steps = new Steps();
  const detector = new CycleDetector<State>();
  for (let state = from, taken = 0; ; state = steps.to.find((to) => to !== state)!) {
    if (detector.visit(state, taken++) !== undefined) return { state, final: false };
    if (graph.steps(state, steps) === 0) return { state, final: true };
  }
}
