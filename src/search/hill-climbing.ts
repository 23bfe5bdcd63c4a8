/** Looks for a long execution by hill climbing: first over starts and priorities, and then over the schedule itself. */
import { CycleDetector } from '../base/cycle-detector.js';
import { replay } from './cycle-search.js';
import type { Run, Walker } from './walker.js';

/** An execution is given up after this many moves. */
const MAX_MOVES = 1_000_000;
/** The share of the steps that goes to the schedule. */
const POLISHING = 0.2;

/** The daemon follows `schedule`, passing over those who cannot move, and then always picks the highest priority. */
interface Strategy {
  start: Int32Array;
  schedule: number[];
  priorities: number[];
}

/**
 * After each try, gives the longest execution so far that ends and repeats no configuration, and whether one that
 * repeats has been met.
 */
export function* climb(walker: Walker): Generator<{ longest: Run | null; circled: boolean }> {
  const { resources } = walker;
  const polishFrom = POLISHING * resources.stepsLeft;
  let current: Strategy | null = null;
  let longest: Run | null = null;
  let circled = false;
  while (resources.stepsLeft > 0) {
    const change: typeof withOtherStart = resources.stepsLeft > polishFrom ? withOtherStart : withOtherSchedule;
    const strategy: Strategy = current ? change(walker, current) : firstStrategy(walker);
    const { moves, hashes } = play(walker, strategy);
    const ended = walker.activable.size === 0;
    if (!ended || !longest || moves.length >= longest.moves.length) {
      const mayRepeat = new Set(hashes).size < hashes.length;
      if (mayRepeat && (circled || repeats({ walker, start: strategy.start, moves }, hashes))) circled = true;
      else if (ended) {
        current = { ...strategy, schedule: moves };
        longest = { walker, start: strategy.start, moves };
      }
    }
    yield { longest, circled };
  }
}

/** Whether it comes to one configuration twice. Two may share a hash, so it is replayed, at no cost in steps. */
function repeats(run: Run, hashes: number[]): boolean {
  const { swarm, resources } = run.walker;
  const { stepsLeft } = resources;
  const after = (count: number): string => {
    replay({ ...run, moves: run.moves.slice(0, count) }, () => null);
    resources.stepsLeft = stepsLeft;
    return swarm.registers.join();
  };
  const seen = new Map<number, number[]>();
  return hashes.some((hash, count) => {
    const earlier = seen.get(hash) ?? [];
    seen.set(hash, [...earlier, count]);
    return earlier.some((other) => after(other) === after(count));
  });
}

/** It stops early if the priorities lead round a cycle. */
function play(walker: Walker, { start, schedule, priorities }: Strategy): { moves: number[]; hashes: number[] } {
  const { resources } = walker;
  walker.reset(start);
  const moves: number[] = [];
  const hashes = [walker.hash];
  const move = (particle: number): void => {
    walker.move(particle);
    moves.push(particle);
    hashes.push(walker.hash);
  };
  for (const particle of schedule) if (walker.activable.has(particle)) move(particle);
  const detector = new CycleDetector<number>();
  while (walker.activable.size > 0 && resources.stepsLeft > 0 && moves.length < MAX_MOVES) {
    if (detector.visit(walker.hash, moves.length) !== undefined) break;
    move(walker.activable.list().reduce((best, other) => (priorities[other] > priorities[best] ? other : best)));
  }
  return { moves, hashes };
}

function firstStrategy(walker: Walker): Strategy {
  walker.reset();
  return { start: walker.swarm.registers.slice(), schedule: [], priorities: slope(walker) };
}

/** Priorities from -1 to 1 that rise or fall with the distance from one particle, so that a change ripples one way. */
function slope({ swarm, resources: { random } }: Walker): number[] {
  const places = swarm.shape.names().map((name) => swarm.shape.place(name));
  const [x0, y0] = places[random.below(swarm.size)];
  const distances = places.map(([x, y]) => Math.sqrt((x - x0) ** 2 + (y - y0) ** 2) + random.float() / 2);
  const scale = (random.chance(0.5) ? 1 : -1) / Math.max(...distances);
  return distances.map((distance) => scale * distance);
}

function withOtherStart(walker: Walker, { start, priorities }: Strategy): Strategy {
  const { random } = walker.resources;
  const others = random.chance(0.5) ? slope(walker) : [...priorities];
  const redrawn = [];
  for (const particle of walker.patch()) {
    if (random.chance(0.7)) redrawn.push(particle);
    else others[particle] = 2 * random.float() - 1;
  }
  return { start: walker.redrawn(start, redrawn), schedule: [], priorities: others };
}

function withOtherSchedule(walker: Walker, strategy: Strategy): Strategy {
  const { random } = walker.resources;
  let { start, priorities } = strategy;
  const schedule = [...strategy.schedule];
  const somewhere = (): number => random.below(schedule.length + 1);
  for (const particle of walker.patch()) {
    const edit = random.below(4);
    if (edit === 0) {
      // With luck its first move leads to the old start.
      start = walker.redrawn(start, [particle]);
      schedule.unshift(particle);
    } else if (edit === 1) schedule.splice(somewhere(), 0, particle);
    else if (edit === 2) schedule.splice(somewhere(), 0, ...schedule.splice(somewhere(), 1));
    else {
      schedule.splice(somewhere(), Infinity, particle);
      if (random.chance(0.5)) priorities = slope(walker);
    }
  }
  return { start, schedule, priorities };
}
