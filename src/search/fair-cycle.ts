/** Finds a fair cycle in the part of the graph of moves that has been seen. */
import { fairTour, starvedBy, type Component, type ParticleFairness } from '../verify/fairness.js';
import type { State } from '../verify/states.js';

/** A configuration that has been seen: all its activable particles, and where the moves of the first few lead. */
export interface Seen {
  activable: number[];
  next: State[];
}

/** A cycle is built from each of this many states of a component, and the shortest is kept. */
const ANCHORS = 8;

/** A fair cycle among these states, as its first state and its moves, or null if they hold none. */
export function fairCycle(
  seen: readonly Seen[],
  fairness: ParticleFairness,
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
      const cycles = component.slice(0, ANCHORS).map((first) => ({
        first,
        moves: fairTour(componentOf(seen, inside), first, fairness).map(({ activated }) => activated),
      }));
      return cycles.reduce((best, cycle) => (cycle.moves.length < best.moves.length ? cycle : best));
    }
    // A fair cycle here must keep away from the states in which those particles are activable.
    const rest = component.filter((state) => !seen[state].activable.some((particle) => starved.includes(particle)));
    const cycle = fairCycle(seen, fairness, rest);
    if (cycle) return cycle;
  }
  return null;
}

/** Here a step's `activated` is the particle itself, since there are too many for a mask. */
function componentOf(seen: readonly Seen[], inside: ReadonlySet<State>): Component {
  return {
    size: seen.length,
    steps(state, into) {
      const { next, activable } = seen[state];
      into.count = 0;
      next.forEach((other, i) => inside.has(other) && into.add(other, activable[i]));
      return into.count;
    },
    activableIn: (state) => seen[state].activable,
    particlesOf: (particle) => [particle],
  };
}

/** The strongly connected components of more than one state, by Kosaraju's method. A seed's result depends on their order. */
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
