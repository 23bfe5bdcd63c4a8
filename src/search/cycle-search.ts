/** Looks for a cycle by bounded depth-first searches, and then for one on fewer particles. */
import { topologyOf } from '../graph/topology.js';
import { packConstants } from '../swarm/constants.js';
import type { State } from '../verify/states.js';
import type { ParticleFairness } from '../verify/fairness.js';
import { fairCycle, type Seen } from './fair-cycle.js';
import { Walker, type Run } from './walker.js';

/** One search sees this many configurations for each particle, times a power of 2 that is seldom large. */
const BREADTH = 32;
const MAX_DOUBLINGS = 12;
const MAX_SEEN = 200_000;
/** How many searches are made on a smaller shape before it is given up. */
const TRIES_TO_SHRINK = 30;

/** Tries new starts until it finds a cycle or has no steps left. `pause` is called between tries. */
export function findCycle(walker: Walker, fairness: ParticleFairness, pause: () => void): Run | null {
  while (walker.resources.stepsLeft > 0) {
    walker.reset();
    const cycle = searchFromHere(walker, fairness);
    if (cycle) return cycle;
    pause();
  }
  return null;
}

/** Gives ever smaller cycles. It takes away one particle at a time, keeping the numbers of components and holes. */
export function* shrink(first: Run, fairness: ParticleFairness): Generator<Run> {
  for (let cycle: Run | null = first; (cycle = smaller(cycle, fairness));) yield cycle;
}

/** A cycle on one particle fewer, or failing that a shorter one. */
function smaller(cycle: Run, fairness: ParticleFairness): Run | null {
  const { swarm, resources } = cycle.walker;
  const { random } = resources;
  const { components, holes } = topologyOf(swarm.shape);
  const configurations = replay(cycle, () => swarm.registers.slice());
  const search = (walker: Walker, tries: number): Run | null => {
    const like = walker.copiedFrom(swarm, configurations[random.below(configurations.length)]);
    // Only what follows from a blank start is known to follow from it on the smaller shape.
    if (resources.starts === 'blank') walker.reset();
    else walker.reset(tries === 0 ? like : walker.redrawn(like, walker.patch()));
    return searchFromHere(walker, fairness);
  };

  const walkers = new Map<number, Walker | null>();
  const without = (gone: number): Walker | null => {
    if (swarm.isRoot(gone)) return null;
    const kept = swarm.slots().filter((particle) => particle !== gone);
    const { shape, orientations } = swarm.part(kept);
    const topology = topologyOf(shape);
    if (topology.components !== components || topology.holes !== holes) return null;
    // The ids close up, so that they are still those from 0 to n - 1.
    const { layout } = swarm.program;
    const idOf = (particle: number): number => layout.id?.get(swarm.registers, particle * swarm.words) ?? 0;
    const ids = kept.map((particle) => idOf(particle) - Number(idOf(particle) > idOf(gone)));
    const constants = packConstants(layout, kept.length, kept.indexOf(swarm.root), ids);
    return new Walker(swarm.program, shape, { orientations, constants }, resources);
  };
  for (let tries = 0; tries < TRIES_TO_SHRINK; tries++) {
    for (const gone of random.sample(swarm.slots(), Infinity)) {
      if (resources.stepsLeft <= 0) return null;
      if (!walkers.has(gone)) walkers.set(gone, without(gone));
      const walker = walkers.get(gone);
      const found = walker && search(walker, tries);
      if (found) return found;
    }
  }
  for (let tries = 0; tries < TRIES_TO_SHRINK && resources.stepsLeft > 0; tries++) {
    const found = search(cycle.walker, tries);
    if (found && found.moves.length < cycle.moves.length) return found;
  }
  return null;
}

/** Makes a run's moves again, and gives what `look` makes of the configuration before each. */
export function replay<T>({ walker, start, moves }: Run, look: (mover: number) => T): T[] {
  walker.reset(start);
  return moves.map((mover) => {
    const sight = look(mover);
    walker.move(mover);
    return sight;
  });
}

/** Tries the particles in one random order throughout, and takes moves back when they lead to nothing new. */
function searchFromHere(walker: Walker, fairness: ParticleFairness): Run | null {
  const { swarm, resources } = walker;
  const { random } = resources;
  let limit = BREADTH * swarm.size;
  for (let i = 0; i < MAX_DOUBLINGS && random.chance(0.25); i++) limit = Math.min(2 * limit, MAX_SEEN);

  const order = random.sample(swarm.slots(), Infinity);
  const root = swarm.registers.slice();
  const seen: (Seen & { parent: State; mover: number; onPath: boolean })[] = [];
  // By depth, the register that the move there replaced. They are reused, as making them is slow.
  const replaced: Int32Array[] = [];
  const states = new Map<number, State>();
  const arrive = (parent: State, mover: number): State => {
    states.set(walker.hash, seen.length);
    const activable = order.filter((particle) => walker.activable.has(particle));
    return seen.push({ activable, next: [], parent, mover, onPath: true }) - 1;
  };
  let closed = false;
  for (let state = arrive(0, 0), depth = 0; seen.length < limit && resources.stepsLeft > 0;) {
    const here = seen[state];
    const mover = here.activable.at(here.next.length);
    if (mover === undefined) {
      if (state === 0) break;
      walker.write(here.mover, replaced[--depth]);
      state = here.parent;
      here.onPath = false;
      continue;
    }
    const known = states.get(walker.hashAfterMove(mover));
    here.next.push(known ?? seen.length);
    if (known !== undefined) closed ||= seen[known].onPath;
    else {
      (replaced[depth++] ??= new Int32Array(swarm.words)).set(walker.register(mover));
      walker.move(mover);
      state = arrive(state, mover);
    }
  }

  const cycle = closed ? fairCycle(seen, fairness) : null;
  if (!cycle) return null;
  const lead = [];
  for (let state = cycle.first; state !== 0; state = seen[state].parent) lead.push(seen[state].mover);
  replay({ walker, start: root, moves: lead.reverse() }, () => null);
  const run = { walker, start: swarm.registers.slice(), moves: cycle.moves };
  const allMove = replay(run, (mover) => walker.activable.has(mover)).every(Boolean);
  return allMove && run.start.every((word, i) => word === swarm.registers[i]) ? run : null;
}
