import { IndexSet } from '../base/index-set.js';
import type { Random } from '../base/random.js';
import { inOrder } from '../graph/orientation.js';
import { NONE, Shape } from '../graph/shape.js';
import { labelAt, occupiedPorts, portCount } from '../particle/labels.js';
import { lowestPort } from '../particle/masks.js';
import { meetsGoal, type Program } from '../program/program.js';
import type { Constraint } from '../program/theory.js';
import { Swarm } from '../swarm/swarm.js';
import type { Labelling } from '../verify/labellings.js';
import type { Starts } from '../verify/state-space.js';

/** What an attempt draws on. A step is one write of a register: a move, a move taken back, or part of a start. */
export interface Resources {
  readonly random: Random;
  readonly starts: Starts;
  /** With what a particle reads, it fixes how the particle's coin falls. */
  readonly salt: number;
  /** Counts down, and may pass 0. */
  stepsLeft: number;
}

const MAX_DRAWS = 100;
const FIRST_OUTCOME = { draw: () => 0 };
const NO_ONE = new IndexSet(0);

/**
 * A swarm with true views, on which moves are made one at a time and can be taken back. It keeps what each particle
 * would write, to know a move's hash before making it, so it knows who is activable with no need of an `Activity`.
 * The adversary chooses how coins fall, and always so that the particle moves.
 */
export class Walker {
  readonly swarm: Swarm;
  private readonly canMove: IndexSet;
  /** For an algorithm that never stops, once it has been asked. */
  private legitimate: boolean | undefined;
  /** By particle, what an activation would write now. */
  private readonly pending: Int32Array[];
  /** By particle, its register: a part of the swarm's table. */
  private readonly registers: Int32Array[];
  /** By particle, its register's hash. They add up to the configuration's, with no rounding. */
  private readonly hashes: Float64Array;
  private readonly constraint: Constraint | undefined;
  /** Two configurations seldom share one. A witness is replayed before it is believed. */
  hash = 0;

  constructor(
    program: Program,
    shape: Shape,
    { orientations, constants }: Labelling,
    readonly resources: Resources,
  ) {
    const swarm = (this.swarm = new Swarm(program, shape, orientations, constants));
    this.canMove = new IndexSet(swarm.size);
    this.pending = orientations.map(() => new Int32Array(swarm.words));
    this.registers = orientations.map((_, i) => swarm.registers.subarray(i * swarm.words, (i + 1) * swarm.words));
    this.hashes = new Float64Array(swarm.size);
    this.constraint = resources.starts === 'tidy' ? program.theory.tidy : undefined;
  }

  /** No one, once the swarm is legitimate: an execution has then converged. */
  get activable(): IndexSet {
    const { swarm } = this;
    return !swarm.program.silent && (this.legitimate ??= meetsGoal(swarm.judge())) ? NO_ONE : this.canMove;
  }

  /** Takes up a configuration, laid out like the swarm's registers, or else a new start. */
  reset(registers: Int32Array = this.drawStart()): void {
    const { swarm, hashes } = this;
    swarm.registers.set(registers);
    this.hash = 0;
    this.legitimate = undefined;
    for (let particle = 0; particle < swarm.size; particle++) {
      this.hash += hashes[particle] = this.hashOf(particle, this.registers[particle]);
      this.look(particle);
    }
    this.resources.stepsLeft -= swarm.size;
  }

  /** The start with these particles' variables drawn again. */
  redrawn(start: Int32Array, particles: readonly number[]): Int32Array {
    this.swarm.registers.set(start);
    for (const particle of particles) this.swarm.blankRegister(particle, this.registers[particle]);
    if (this.resources.starts !== 'blank') for (const particle of particles) this.draw(particle);
    return this.swarm.registers.slice();
  }

  /** A start that is like a configuration of a larger swarm, whose particles lie as these do. */
  copiedFrom(larger: Swarm, registers: Int32Array): Int32Array {
    const { swarm } = this;
    const { layout } = swarm.program;
    for (const particle of swarm.slots()) {
      const register = swarm.blankRegister(particle, this.registers[particle]);
      const start = larger.slotAt(swarm.name(particle)) * swarm.words;
      const constants = swarm.constantsOf(particle);
      for (const word of layout.variableWords) register[word] = registers[start + word];
      register[0] = (register[0] & ~layout.constantMask) | constants;
      layout.blankEmptyPorts(register, swarm.labels[particle]);
    }
    const misfits = swarm.slots().filter((particle) => !this.fits(particle));
    return this.redrawn(swarm.registers, misfits);
  }

  /** Some particles that lie together. */
  patch(): number[] {
    const { random } = this.resources;
    const patch = [random.below(this.swarm.size)];
    while (random.chance(0.5)) {
      const around = this.swarm.neighbours(patch.at(-1)!);
      patch.push(
        around.length > 0 && random.chance(0.75) ? around[random.below(around.length)] : random.below(this.swarm.size),
      );
    }
    return patch;
  }

  register(particle: number): Int32Array {
    return this.registers[particle];
  }

  hashAfterMove(particle: number): number {
    return this.hash - this.hashes[particle] + this.hashOf(particle, this.pending[particle]);
  }

  move(particle: number): void {
    this.write(particle, this.pending[particle]);
  }

  write(particle: number, register: Int32Array): void {
    const { swarm } = this;
    const ports = swarm.program.portsReached(swarm.registers, particle * swarm.words, register);
    this.hash -= this.hashes[particle];
    this.hash += this.hashes[particle] = this.hashOf(particle, register);
    swarm.store(particle, register);
    this.legitimate = undefined;
    if (swarm.program.readsItself) this.look(particle);
    else this.compare(particle);
    for (let rest = ports & occupiedPorts(swarm.labels[particle]); rest !== 0; rest &= rest - 1) {
      this.look(swarm.behind(particle, lowestPort(rest)));
    }
    this.resources.stepsLeft--;
  }

  /** The place of the outcome that the particle would take now, if it has several. */
  drawOf(particle: number): number | undefined {
    const outcomes = this.swarm.outcomesOf(particle);
    if (outcomes.length === 1) return undefined;
    const { swarm, registers, resources } = this;
    const moves = [...outcomes.keys()].filter((i) =>
      swarm.program.layout.variablesDiffer(registers[particle], 0, outcomes[i]),
    );
    const read = [particle, ...swarm.neighbours(particle)];
    const hash = read.reduce((sum, one) => mix(sum ^ this.hashOf(one, registers[one])), resources.salt);
    return moves[(hash >>> 0) % moves.length];
  }

  private look(particle: number): void {
    const { swarm, pending } = this;
    swarm.program.next(swarm.labels[particle], swarm.readsOf(particle), pending[particle], FIRST_OUTCOME);
    const draw = swarm.program.hasTossed && this.drawOf(particle);
    if (draw) pending[particle].set(swarm.outcomesOf(particle)[draw]);
    this.compare(particle);
  }

  private compare(particle: number): void {
    const differs = this.swarm.program.layout.variablesDiffer(this.registers[particle], 0, this.pending[particle]);
    if (differs) this.canMove.add(particle);
    else this.canMove.delete(particle);
  }

  /** 42 bits, so that the sum over 2,048 particles is exact. */
  private hashOf(particle: number, register: Int32Array): number {
    let low = mix(particle + 1);
    let high = mix(~particle);
    for (const word of this.swarm.program.layout.variableWords) {
      low = mix(low ^ register[word]);
      high = mix(high + low);
    }
    return (high >>> 22) * 2 ** 32 + (low >>> 0);
  }

  private drawStart(): Int32Array {
    return this.redrawn(this.swarm.registers, this.resources.random.sample(this.swarm.slots(), Infinity));
  }

  /** Uniform over the values that fit the neighbours as they are. */
  private draw(particle: number): void {
    const { swarm } = this;
    const register = this.registers[particle];
    for (let draws = 0; draws < MAX_DRAWS; draws++) {
      swarm.program.layout.drawVariables(register, this.resources.random, inOrder(portCount(swarm.labels[particle])));
      swarm.program.layout.blankEmptyPorts(register, swarm.labels[particle]);
      if (this.fits(particle)) return;
    }
    swarm.blankRegister(particle, register);
  }

  private fits(particle: number): boolean {
    const { swarm, constraint, registers } = this;
    if (!constraint) return true;
    const own = registers[particle];
    const agrees = (other: number, port: number): boolean =>
      other === NONE || constraint.edge(own, port, registers[other], labelAt(swarm.labels[particle], port));
    return constraint.particle(own, swarm.labels[particle]) && swarm.behindPorts(particle).every(agrees);
  }
}

/** The last step of MurmurHash3. */
function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Moves made one at a time. */
export interface Run {
  walker: Walker;
  start: Int32Array;
  moves: number[];
}
