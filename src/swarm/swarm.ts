import { particleEntry, storedOrientations, type Configuration, type ParticleEntry } from '../graph/configuration.js';
import { Graph } from '../graph/graph.js';
import type { Orientation } from '../graph/orientation.js';
import { Shape } from '../graph/shape.js';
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

  /** `program` must be the one for the shape's setting. */
  constructor(
    readonly program: Program,
    shape: Shape,
    orientations: readonly Orientation[],
  ) {
    super(shape, orientations, program.layout.setting, program.layout.triangles);
    this.words = program.codec.words;
    this.registers = new Int32Array(this.words * shape.capacity);
    this.reads = { words: this.registers, start: new Int32Array(SELF + 1) };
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
    words.fill(0);
    if (!this.program.layout.hasView) return words;
    writeTrueView(this, slot, words);
    return words;
  }

  /** What the particle would read now, from a table laid out like `registers`. The next call reuses the result. */
  readsOf(slot: number, table: Int32Array = this.registers): Reads {
    const { reads, ports, words, maxPorts } = this;
    reads.words = table;
    for (let port = 0; port < maxPorts; port++) reads.start[port] = ports[maxPorts * slot + port] * words;
    reads.start[SELF] = slot * words;
    return reads;
  }

  /** The paper's "activable": an activation now would change its register. */
  isActivable(slot: number): boolean {
    return this.program.isActivable(this.labels[slot], this.readsOf(slot));
  }

  /** What the algorithm's checker says, with up to `limit` violations listed. */
  judge(limit = 0): Judgement {
    return this.program.judge(this, limit);
  }

  /** The words that an activation of the particle would write now. */
  writeOf(slot: number): Int32Array {
    const written = new Int32Array(this.words);
    this.program.next(this.labels[slot], this.readsOf(slot), written);
    return written;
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
    return {
      algorithm: { name, fingerprint },
      shape: swarm.shape,
      ...storedOrientations(swarm.orientations, this.program.layout.setting),
      ...this.program.stored(swarm),
    };
  }
}
