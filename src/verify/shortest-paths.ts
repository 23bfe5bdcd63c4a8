import { CycleDetector } from '../base/cycle-detector.js';
import type { Transitions } from './reachability.js';
import type { State } from './states.js';

type Arcs = Pick<Transitions, 'size' | 'maxSteps' | 'successors'>;

/** The states after `from` on a shortest path of at least one step whose last step `ends`; null if there is none. */
export function shortestPath(graph: Arcs, from: State, ends: (state: State, next: State) => boolean): State[] | null {
  // One more than the state from which each was first reached.
  const cameFrom = new Int32Array(graph.size);
  const queue = new Int32Array(graph.size);
  const successors = new Int32Array(graph.maxSteps);
  queue[0] = from;
  cameFrom[from] = from + 1;
  for (let head = 0, tail = 1; head < tail; head++) {
    const state = queue[head];
    for (let step = 0, count = graph.successors(state, successors); step < count; step++) {
      const next = successors[step];
      if (ends(state, next)) {
        const path = [next];
        for (let at = state; at !== from; at = cameFrom[at] - 1) path.push(at);
        return path.reverse();
      }
      if (cameFrom[next] !== 0) continue;
      cameFrom[next] = state + 1;
      queue[tail++] = next;
    }
  }
  return null;
}

/** The states after `from` on a shortest path to a state that it can reach. */
export function pathBetween(graph: Arcs, from: State, to: State): State[] {
  return from === to ? [] : shortestPath(graph, from, (_, next) => next === to)!;
}

/** The states after `start`, which lies on a cycle, on a shortest way back to it. */
export function shortestCycle(graph: Arcs, start: State): State[] {
  return shortestPath(graph, start, (_, next) => next === start)!;
}

/** Where always taking the first step leads: to a final state, or to one on a cycle. */
export function endOfWalk(graph: Arcs, from: State): { state: State; final: boolean } {
  const successors = new Int32Array(graph.maxSteps);
  const detector = new CycleDetector<State>();
  for (let state = from, steps = 0; ; state = successors[0]) {
    if (detector.visit(state, steps++) !== undefined) return { state, final: false };
    if (graph.successors(state, successors) === 0) return { state, final: true };
  }
}
