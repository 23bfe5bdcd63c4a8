/** What each kind of fairness asks of a cycle, and a cycle that gives it. */
import { pathBetween, shortestCycle, shortestPath, type Arcs } from './shortest-paths.js';
import type { State } from './states.js';
import type { Arc } from './steps.js';

/** The kinds that speak of particles. Gouda fairness speaks of steps. */
export const PARTICLE_FAIRNESS = ['none', 'weak', 'strong'] as const;
export type ParticleFairness = (typeof PARTICLE_FAIRNESS)[number];

export const FAIRNESS = ['gouda', ...PARTICLE_FAIRNESS] as const;
export type Fairness = (typeof FAIRNESS)[number];

export const CYCLE_NAMES = { none: 'cycle', weak: 'weakly fair cycle', strong: 'strongly fair cycle' };

/** States that can all reach each other, with only the steps that stay among them. */
export interface Component extends Arcs {
  activableIn(state: State): number[];
  /** The particles that a step's `activated` stands for. */
  particlesOf(activated: number): number[];
}

/**
 * The particles that a cycle starves: those that are never activated, though they are always activable (weak) or
 * sometimes are (strong). It is given the activable particles of each of its configurations.
 */
export function starvedBy(
  fairness: ParticleFairness,
  activable: readonly number[][],
  activated: Iterable<number>,
): number[] {
  if (fairness === 'none') return [];
  const times = new Map<number, number>();
  for (const particles of activable) for (const one of particles) times.set(one, (times.get(one) ?? 0) + 1);
  for (const particle of activated) times.delete(particle);
  return [...times.keys()].filter((particle) => fairness === 'strong' || times.get(particle) === activable.length);
}

/** The shortest cycle through a state of a fair component, and then a loop for each particle that is still starved. */
export function fairTour(component: Component, first: State, fairness: ParticleFairness): Arc[] {
  for (const path = shortestCycle(component, first); ;) {
    const activable = path.map(({ to }) => component.activableIn(to));
    const activated = path.flatMap((arc) => component.particlesOf(arc.activated));
    const particle = starvedBy(fairness, activable, activated).at(0);
    if (particle === undefined) return path;
    const mends = (to: State, activated: number): boolean =>
      component.particlesOf(activated).includes(particle) ||
      (fairness === 'weak' && !component.activableIn(to).includes(particle));
    const out = shortestPath(component, first, mends)!;
    for (const arc of [...out, ...pathBetween(component, out.at(-1)!.to, first)]) path.push(arc);
  }
}
