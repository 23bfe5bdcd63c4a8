import type { Random } from '../base/random.js';
import { particleEntry, storedOrientations, type Configuration, type ParticleEntry } from '../graph/configuration.js';
import { Graph } from '../graph/graph.js';
import type { Orientation } from '../graph/orientation.js';
import { NONE, Shape } from '../graph/shape.js';
import type { Register } from '../particle/register.js';
import { SELF, type Reads } from '../particle/rules.js';
import type { Judgement, Program, Snapshot } from '../program/program.js';
import { writeTrueView } from '../program/views.js';

/** A graph, and a register for each particle. */
export class Swarm extends Graph implements Snapshot {
  /** The words in each register. */
  readonly words: number;
  readonly registers: Int32Array;
  private readonly reads: Reads;

  /** `program` must be the one for the shape's setting. `constants` are each particle's bits of `root` and `id`. */
  constructor(
    readonly program: Program,
    shape: Shape,
    orientations: readonly Orientation[],
    constants: readonly number[] = [],
  ) {
    super(shape, orientations, program.layout.setting, program.layout.triangles);
    this.words = program.codec.words;
    this.registers = new Int32Array(this.words * shape.capacity);
    this.reads = { words: this.registers, start: new Int32Array(SELF + 1) };
    constants.forEach((bits, slot) => (this.registers[slot * this.words] = bits));
  }

  /** The root's slot, or `NONE`. */
  get root(): number {
    return this.program.layout.root ? (this.slots().find((slot) => this.isRoot(slot)) ?? NONE) : NONE;
  }

  isRoot(slot: number): boolean {
    return this.program.layout.root?.get(this.registers, slot * this.words) === 1;
  }

  /** They lie in its register, and every write keeps them. */
  constantsOf(slot: number): number {
    return this.registers[slot * this.words] & this.program.layout.constantMask;
  }

  register(slot: number): Register {
    return this.program.codec.encode(this.registers, slot * this.words);
  }

  /** Whether the slot's register is the one in `words`. */
  holds(slot: number, words: Int32Array): boolean {
    for (let i = 0; i < this.words; i++) if (this.registers[slot * this.words + i] !== words[i]) return false;
    return true;
  }

  store(slot: number, words: Int32Array): void {
    for (let i = 0; i < this.words; i++) this.registers[slot * this.words + i] = words[i];
  }

  /** A register with blank variables and, if the algorithm keeps one, a true view. */
  blankRegister(slot: number, words: Int32Array = new Int32Array(this.words)): Int32Array {
    const constants = this.constantsOf(slot);
    words.fill(0);
    words[0] = constants;
    if (!this.program.layout.hasView) return words;
    writeTrueView(this, slot, words);
    return words;
  }

  /** A register with every bit drawn, but for its constants. */
  arbitraryRegister(slot: number, random: Random): Register {
    const { codec, layout } = this.program;
    return codec.encode(layout.arbitrary(random, this.labels[slot], this.constantsOf(slot)));
  }

  /** What the particle would read now, from a table laid out like `registers`. The next call reuses the result. */
  readsOf(slot: number, table: Int32Array = this.registers): Reads {
    const { reads, ports, words, maxPorts } = this;
    reads.words = table;
    for (let port = 0; port < maxPorts; port++) reads.start[port] = ports[maxPorts * slot + port] * words;
    reads.start[SELF] = slot * words;
    return reads;
  }

  /** The paper's "activable": an activation now could change its register. */
  isActivable(slot: number): boolean {
    return this.program.isActivable(this.labels[slot], this.readsOf(slot));
  }

  /** What the algorithm's checker says, with up to `limit` violations listed. */
  judge(limit = 0): Judgement {
    return this.program.judge(this, limit);
  }

  /** What an activation of the particle may write now. The next call reuses the result. */
  outcomesOf(slot: number): readonly Int32Array[] {
    return this.program.outcomes(this.labels[slot], this.readsOf(slot));
  }

  /** Whether an activation of the particle would now toss a coin. It must have been asked if it is activable. */
  tosses(slot: number): boolean {
    return this.program.hasTossed && this.outcomesOf(slot).length > 1;
  }

  /** A copy with just these particles. */
  only(slots: readonly number[]): Swarm {
    const { shape, orientations } = this.part(slots);
    const part = new Swarm(this.program, shape, orientations);
    slots.forEach((slot, index) => part.store(index, this.registers.subarray(slot * this.words)));
    return part;
  }

  /** It may be the swarm itself, so it holds only until that changes. */
  occupied(): Swarm {
    return this.size === this.shape.size ? this : this.only(this.slots());
  }

  /** One particle, as a configuration holds it. */
  entryOf(slot: number): ParticleEntry {
    return particleEntry(this.only([slot, ...this.neighbours(slot)]).configuration(), 0);
  }

  /** Every particle, in the order of `slots()`. */
  configuration(): Configuration {
    const { name, fingerprint } = this.program;
    const swarm = this.occupied();
    const { parameters } = this.program.layout.setting;
    return {
      algorithm: { name, fingerprint },
      ...(parameters && { parameters }),
      shape: swarm.shape,
      ...storedOrientations(swarm.orientations, this.program.layout.setting),
      ...this.program.stored(swarm),
    };
  }
}
