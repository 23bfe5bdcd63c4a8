/**
 * Where a fair daemon can keep an execution for ever. An end component is a set of states that can all reach each
 * other by choices of the daemon that no coin leads out of. With no coin it is a strongly connected component.
 */
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { membersOf } from '../particle/masks.js';
import { fairTour, type Component, type ParticleFairness } from './fairness.js';
import { Found } from './reachability.js';
import type { State } from './states.js';
import { doubled, PathSteps, Steps, type Arc, type Transitions } from './steps.js';

const MAX_CYCLIC = 2 ** 26;
/** Cycles are built from one state after another, and the shortest kept, until this many steps have been looked at. */
const EFFORT = 2 ** 22;
const DONE = -1;

export interface FairComponents {
  /** The states of all of them. */
  found: Found;
  /** A fair cycle, if there is a component. */
  cycle(this: void): Arc[];
}

/** `mayCycle` is true of every state that can be in one. */
export function fairComponents(
  graph: Transitions,
  mayCycle: (state: State) => boolean,
  fairness: ParticleFairness,
): FairComponents {
  const part = new Part(graph);
  const found = new Found();
  const fair: Int32Array[] = [];
  for (const open = [statesWhere(graph, mayCycle)]; open.length > 0;) {
    const states = part.take(open.pop()!);
    const smaller = part.split(states);
    if (smaller.length !== 1 || smaller[0].length < states.length) {
      for (const component of smaller) open.push(component);
      continue;
    }
    const starved = part.starved(states, fairness);
    if (starved === 0) {
      fair.push(states);
      for (const state of states) found.add(state);
    } else if (fairness === 'strong') {
      // A fair cycle here must keep away from the states in which those particles are activable.
      open.push(states.filter((state) => !(part.activableMask(state) & starved)));
    }
  }
  return { found, cycle: () => shortCycle(part, fair, fairness) };
}

function shortCycle(part: Part, fair: Int32Array[], fairness: ParticleFairness): Arc[] {
  let best: Arc[] | undefined;
  part.looked = 0;
  for (const states of fair.sort((a, b) => a.length - b.length)) {
    for (const first of part.take(states).sort()) {
      const cycle = fairTour(part, first, fairness);
      if (!best || cycle.length < best.length) best = cycle;
      // A search for a path sets up two lists of all states.
      if ((part.looked += part.size / 64) > EFFORT) return best;
    }
  }
  return best!;
}

function statesWhere({ size }: Transitions, holds: (state: State) => boolean): Int32Array {
  let [states, count] = [new Int32Array(1024), 0];
  for (let state = 0; state < size; state++) {
    if (!holds(state)) continue;
    if (count === MAX_CYCLIC) {
      throw new InputError(
        `more configurations can reach a cycle than the limit of ${formatCount(MAX_CYCLIC)} for --fairness; ` +
          'try a smaller shape, or gouda search',
      );
    }
    if (count === states.length) states = doubled(states);
    states[count++] = state;
  }
  return states.subarray(0, count);
}

/** The states that were last taken, and the choices of the daemon that are sure to stay among them. */
class Part implements Component {
  readonly size: number;
  looked = 0;
  /** By state, the number of the last `take` that had it. */
  private readonly takes: Int32Array;
  private taken = 0;
  /** By state, during a split: 0 if it is new, its place on the stack from 1, or `DONE`. */
  private readonly places: Int32Array;
  private readonly all = new Steps();

  constructor(private readonly graph: Transitions) {
    this.size = graph.size;
    this.takes = new Int32Array(graph.size);
    this.places = new Int32Array(graph.size);
  }

  take(states: Int32Array): Int32Array {
    this.taken++;
    for (const state of states) this.takes[state] = this.taken;
    return states;
  }

  steps(state: State, into: Steps): number {
    const { all, takes, taken } = this;
    const count = this.graph.steps(state, all);
    this.looked += count;
    into.count = 0;
    for (let first = 0, end = 0; first < count; first = end) {
      let stays = true;
      for (; end < count && all.activated[end] === all.activated[first]; end++)
        if (takes[all.to[end]] !== taken) stays = false;
      for (let step = first; stays && step < end; step++) into.add(all.to[step], all.activated[step]);
    }
    return into.count;
  }

  /** Under every daemon, each activable particle is in some choice. */
  activableMask(state: State): number {
    this.graph.steps(state, this.all);
    return activatedIn(this.all);
  }

  activableIn(state: State): number[] {
    return membersOf(this.activableMask(state));
  }

  particlesOf(activated: number): number[] {
    return membersOf(activated);
  }

  /** `starvedBy` for a tour of all the states and steps, as a mask. */
  starved(states: Int32Array, fairness: ParticleFairness): number {
    if (fairness === 'none') return 0;
    const steps = new Steps();
    let [always, sometimes, activated] = [-1, 0, 0];
    for (const state of states) {
      this.steps(state, steps);
      always &= activatedIn(this.all);
      sometimes |= activatedIn(this.all);
      activated |= activatedIn(steps);
    }
    return (fairness === 'weak' ? always : sometimes) & ~activated;
  }

  /** The strongly connected components of more than one state, by Gabow's path-based method. A coin can leave any lone state. */
  split(states: Int32Array): Int32Array[] {
    const { places } = this;
    const kept = new PathSteps(this);
    const components: Int32Array[] = [];
    // The states that have no component yet; the places among them where one may begin; and the path with its steps.
    const [stack, bounds, path, followed] = [0, 1, 2, 3].map(() => new Int32Array(states.length));
    let [height, bound, depth] = [0, -1, -1];
    const enter = (state: State): void => {
      stack[height] = path[++depth] = state;
      places[state] = bounds[++bound] = ++height;
      followed[depth] = 0;
    };
    for (const state of states) places[state] = 0;
    for (const root of states) {
      if (places[root] === 0) enter(root);
      while (depth >= 0) {
        const state = path[depth];
        const { to, count } = kept.of(state, depth);
        if (followed[depth] < count) {
          const next = to[followed[depth]++];
          if (places[next] === 0) enter(next);
          else if (places[next] !== DONE) while (bounds[bound] > places[next]) bound--;
          continue;
        }
        depth--;
        if (bounds[bound] !== places[state]) continue;
        const first = bounds[bound--] - 1;
        if (height - first > 1) components.push(stack.slice(first, height));
        while (height > first) places[stack[--height]] = DONE;
      }
    }
    return components;
  }
}

function activatedIn({ activated, count }: Steps): number {
  let mask = 0;
  for (let step = 0; step < count; step++) mask |= activated[step];
  return mask;
}
