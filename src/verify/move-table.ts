/** The values that each particle's variables take, numbered, and the move that it makes among its neighbours' values. */
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { isOccupied } from '../particle/labels.js';
import type { Layout } from '../program/register-layout.js';
import type { Constraint } from '../program/theory.js';
import type { Swarm } from '../swarm/swarm.js';

/** The most values of one particle. */
const MAX_VALUES = 2 ** 16 - 1;
/** A particle with more cases than this has no table, and its move is worked out each time. */
const MAX_CASES = 2 ** 24;
const NO_TABLE = -1;

/** The values that a coin may give a particle, all different. */
export interface Toss {
  values: number[];
  chances: number[];
}

/** How many values the variables of a particle with this many neighbours can take. */
export function countValues({ variables }: Layout, degree: number): number {
  return variables.reduce((product, { values, perPort }) => product * values.length ** (perPort ? degree : 1), 1);
}

/**
 * Views are true throughout. A move is worked out by the algorithm's own code, once for each case that is met. So this
 * knows who is activable from a table of numbers, where a run's `Activity` must ask the rules after every move.
 */
export class MoveTable {
  /** By particle and value, the register. Value 0 is the blank one. */
  readonly registers: Int32Array[][];
  private readonly numbers: Map<number | string, number>[];
  /** In place of a next value, `~i` stands for the toss at index `i`. */
  readonly tosses: Toss[] = [];
  private readonly tossNumbers = new Map<string, number>();
  /** By particle, those that its move depends on. */
  private readonly reads: number[][];
  /** From `firstReader[particle]` on, those who read it, and the weight of its value in the number of each one's case. */
  private readonly firstReader: Int32Array;
  private readonly readers: Int32Array;
  private readonly weights: Int32Array;
  /** By case, the next value times 2 plus 1, so that 0 means "not yet known". */
  private readonly table: Int32Array;
  /** By particle, as of the last call of `after`: its value, its case, and its next value. */
  private readonly values: Int32Array;
  private readonly cases: Int32Array;
  private readonly next: Int32Array;
  /** The particles whose next value is out of date, as a mask. */
  private stale: number;

  /** It numbers all values, or those that a constraint allows, or only the blank one and then others as they are met. */
  constructor(
    readonly swarm: Swarm,
    listed: 'all' | Constraint | 'as met',
  ) {
    const { layout, readsItself } = swarm.program;
    const particles = swarm.slots();
    this.registers = particles.map(() => []);
    this.numbers = particles.map(() => new Map<number | string, number>());
    const bounds = particles.map((particle) => {
      for (const register of everyRegister(swarm, particle)) {
        if (typeof listed === 'string' || listed.particle(register, swarm.labels[particle]))
          this.numberOf(particle, register);
        if (listed === 'as met') return countValues(layout, swarm.neighbours(particle).length);
      }
      return this.registers[particle].length;
    });

    this.reads = particles.map((particle) => [...swarm.neighbours(particle), ...(readsItself ? [particle] : [])]);
    const readers = particles.map((): { reader: number; weight: number }[] => []);
    let used = 0;
    this.cases = Int32Array.from(this.reads, (others, reader) => {
      const cases = others.reduce((product, other) => product * bounds[other], 1);
      let weight = cases > MAX_CASES ? 0 : 1;
      for (const other of others) {
        readers[other].push({ reader, weight });
        weight &&= weight * bounds[other];
      }
      return cases > MAX_CASES ? NO_TABLE : (used += cases) - cases;
    });
    this.firstReader = Int32Array.from({ length: swarm.size + 1 }, (_, i) => readers.slice(0, i).flat().length);
    this.readers = Int32Array.from(readers.flat(), ({ reader }) => reader);
    this.weights = Int32Array.from(readers.flat(), ({ weight }) => weight);
    this.table = new Int32Array(used);
    this.values = new Int32Array(swarm.size);
    this.next = new Int32Array(swarm.size);
    this.stale = 2 ** swarm.size - 1;
  }

  /**
   * Each particle's value after an activation, which is the same unless it is activable, or its toss. The next call reuses the
   * result, and looks again only near the particles that differ.
   */
  after(values: Int32Array): Int32Array {
    const { firstReader, readers, weights, cases, table, next } = this;
    let { stale } = this;
    for (let particle = 0; particle < values.length; particle++) {
      const change = values[particle] - this.values[particle];
      if (change === 0) continue;
      this.values[particle] = values[particle];
      for (let i = firstReader[particle], end = firstReader[particle + 1]; i < end; i++) {
        cases[readers[i]] += Math.imul(change, weights[i]);
        stale |= 1 << readers[i];
      }
    }
    for (; stale !== 0; stale &= stale - 1) {
      const particle = 31 - Math.clz32(stale & -stale);
      const at = cases[particle];
      next[particle] = at === NO_TABLE ? this.activate(particle) : (table[at] ||= 2 * this.activate(particle) + 1) >> 1;
    }
    this.stale = 0;
    return next;
  }

  /** Puts these values into the swarm. */
  load(values: Int32Array): Swarm {
    for (let particle = 0; particle < values.length; particle++) this.put(particle, values);
    return this.swarm;
  }

  private put(particle: number, values: Int32Array): void {
    this.swarm.store(particle, this.registers[particle][values[particle]]);
  }

  private activate(particle: number): number {
    for (const other of this.reads[particle]) this.put(other, this.values);
    const outcomes = this.swarm.outcomesOf(particle).map((register) => this.numberOf(particle, register));
    if (outcomes.length === 1) return outcomes[0];
    const key = outcomes.join();
    if (!this.tossNumbers.has(key)) this.tossNumbers.set(key, this.tosses.push(tossOf(outcomes)) - 1);
    return ~this.tossNumbers.get(key)!;
  }

  private numberOf(particle: number, register: Int32Array): number {
    const { variableWords } = this.swarm.program.layout;
    const key = variableWords.length === 1 ? register[0] : variableWords.map((word) => register[word]).join();
    const numbers = this.numbers[particle];
    const known = numbers.get(key);
    if (known !== undefined) return known;
    if (numbers.size === MAX_VALUES) {
      throw new InputError(`one particle's variables take more values than the limit of ${formatCount(MAX_VALUES)}`);
    }
    numbers.set(key, numbers.size);
    return this.registers[particle].push(register.slice()) - 1;
  }
}

function tossOf(outcomes: readonly number[]): Toss {
  const times = new Map<number, number>();
  for (const value of outcomes) times.set(value, (times.get(value) ?? 0) + 1);
  return { values: [...times.keys()], chances: [...times.values()].map((count) => count / outcomes.length) };
}

/** Counts through a particle's variables from blank, as an odometer does. It reuses the register that it gives. */
function* everyRegister(swarm: Swarm, particle: number): Generator<Int32Array> {
  const wheels = swarm.program.layout.variables.flatMap((variable) =>
    variable.fields.flatMap((_, port) =>
      !variable.perPort || isOccupied(swarm.labels[particle], port) ? [{ variable, port }] : [],
    ),
  );
  const register = swarm.blankRegister(particle);
  do yield register;
  while (
    wheels.some(({ variable, port }) => {
      const index = (variable.get(register, 0, port) + 1) % variable.values.length;
      variable.set(register, index, port);
      return index > 0;
    })
  );
}
