/** Finds a fair cycle in the part of the graph of moves that has been seen. */
import { pathBetween, shortestCycle, shortestPath } from '../verify/shortest-paths.js';
import type { State } from '../verify/states.js';

export const FAIRNESS = ['none', 'weak', 'strong'] as const;
export type Fairness = (typeof FAIRNESS)[number];

/** A configuration that has been seen: all its activable particles, and where the moves of the first few lead. */
export interface Seen {
  activable: number[];
  next: State[];
}

/** A cycle is built from each of this many states of a component, and the shortest is kept. */
const ANCHORS = 8;

/**
 * The particles that a cycle starves: those that never move, though they are always activable (weak) or sometimes are
 * (strong). It is given the activable particles of each of its configurations.
 */
function starvedBy(fairness: Fairness, activable: readonly number[][], movers: Iterable<number>): number[] {
  if (fairness === 'none') return [];
  const times = new Map<number, number>();
  for (const particles of activable) for (const one of particles) times.set(one, (times.get(one) ?? 0) + 1);
  for (const mover of movers) times.delete(mover);
  return [...times.keys()].filter((particle) => fairness === 'strong' || times.get(particle) === activable.length);
}

/** A fair cycle among these states, as its first state and its moves, or null if they hold none. */
export function fairCycle(
  seen: readonly Seen[],
  fairness: Fairness,
  among: readonly State[] = [...seen.keys()],
): { first: State; moves: number[] } | null {
  for (const component of componentsOf(seen, among)) {
    const inside = new Set(component);
    const movers = component.flatMap((state) =>
      seen[state].activable.filter((_, i) => inside.has(seen[state].next[i])),
    );
    const activable = component.map((state) => seen[state].activable);
    const starved = starvedBy(fairness, activable, movers);
    if (starved.length === 0) {
      const cycles = component
        .slice(0, ANCHORS)
        .map((first) => ({ first, moves: tour(seen, inside, first, fairness) }));
      return cycles.reduce((best, cycle) => (cycle.moves.length < best.moves.length ? cycle : best));
    }
    // A fair cycle here must keep away from the states in which those particles are activable.
    const rest = component.filter((state) => !seen[state].activable.some((particle) => starved.includes(particle)));
    const cycle = fairCycle(seen, fairness, rest);
    if (cycle) return cycle;
  }
  return null;
}

/** The shortest cycle through a state of a fair component, and then a loop for each particle that is still starved. */
function tour(seen: readonly Seen[], inside: ReadonlySet<State>, first: State, fairness: Fairness): number[] {
  const graph = {
    size: seen.length,
    maxSteps: seen.reduce((most, { next }) => Math.max(most, next.length), 0),
    successors(state: State, found: Int32Array): number {
      const next = seen[state].next.filter((other) => inside.has(other));
      found.set(next);
      return next.length;
    },
  };
  const mover = (state: State, next: State): number => seen[state].activable[seen[state].next.indexOf(next)];
  for (const path = shortestCycle(graph, first); ;) {
    const moves = path.map((next, i) => mover(path.at(i - 1)!, next));
    const activable = path.map((state) => seen[state].activable);
    const particle = starvedBy(fairness, activable, moves).at(0);
    if (particle === undefined) return moves;
    const mends = (state: State, next: State): boolean =>
      mover(state, next) === particle || (fairness === 'weak' && !seen[next].activable.includes(particle));
    const out = shortestPath(graph, first, mends)!;
    path.push(...out, ...pathBetween(graph, out.at(-1)!, first));
  }
}

/** The strongly connected components of more than one state, by Kosaraju's method. */
function componentsOf(seen: readonly Seen[], among: readonly State[]): State[][] {
  const before = new Map(among.map((state): [State, State[]] => [state, []]));
  for (const state of among) for (const next of seen[state].next) before.get(next)?.push(state);
  const finishedFrom = (root: State, left: Set<State>, arcs: (state: State) => State[]): State[] => {
    const finished = [];
    for (const path = left.delete(root) ? [root] : []; path.length > 0;) {
      const next = arcs(path.at(-1)!).find((other) => left.delete(other));
      if (next === undefined) finished.push(path.pop()!);
      else path.push(next);
    }
    return finished;
  };
  const [forward, backward] = [new Set(among), new Set(among)];
  return among
    .flatMap((root) => finishedFrom(root, forward, (state) => seen[state].next))
    .reverse()
    .map((root) => finishedFrom(root, backward, (state) => before.get(state)!))
    .filter((component) => component.length > 1);
}
