import { coinsOf, type Random } from '../base/random.js';
import type { Particles, ParticlesListener } from '../coordinator/particles.js';
import { NONE } from '../graph/shape.js';
import type { Register } from '../particle/register.js';
import type { Coins } from '../particle/rules.js';
import type { WriteCause } from '../swarm/events.js';
import type { Execution, Sources } from '../swarm/execution.js';

/** The paper's own model: the particle's rules on one table of registers, with no actors and no messages. */
export class AtomicParticles implements Particles, Coins {
  readonly starting = false;
  readonly writing = false;
  readonly mending = false;
  readonly trouble = null;
  readonly hostCount = 0;
  readonly window = Infinity;
  readonly activationMs = 0;
  carriedOut = { count: 0, mark: '' };
  /** The particles' own registers. The swarm's are the coordinator's mirror of them. */
  private readonly registers: Int32Array;
  private readonly words: Int32Array;
  /** The writes of a joint step, until it commits. */
  private readonly pending = new Map<number, { ticket: number; words: Int32Array; sources: Sources | null }>();
  /** By slot, the ticket that started it, and its coins once it has tossed one. */
  private readonly startTickets: Float64Array;
  private readonly coins = new Map<number, Random>();
  /** The particle that is being activated, and the outcome that a script has fixed for it. */
  private active = NONE;
  private fixed: number | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly listener: ParticlesListener,
    private readonly detail: boolean,
    private readonly seed: number,
  ) {
    this.startTickets = new Float64Array(execution.swarm.shape.capacity);
    this.registers = execution.swarm.registers.slice();
    this.words = new Int32Array(execution.swarm.words);
  }

  start(): void {
    for (let slot = 0; slot < this.execution.swarm.size; slot++) this.write(slot, null, 'start');
  }

  activate(slot: number, ticket: number, joint: boolean, draw?: number): void {
    const { swarm } = this.execution;
    this.active = slot;
    this.fixed = draw;
    const sources = this.detail ? this.sourcesOf(slot) : null;
    swarm.program.next(swarm.labels[slot], swarm.readsOf(slot, this.registers), this.words, this);
    if (!joint) return this.finish(slot, ticket, this.words, sources);
    this.pending.set(slot, { ticket, words: this.words.slice(), sources });
    this.listener.answered(slot);
  }

  draw(count: number): number {
    const { active, coins, fixed } = this;
    if (fixed !== undefined) return fixed % count;
    if (!coins.has(active)) coins.set(active, coinsOf(this.seed, active, this.startTickets[active]));
    return coins.get(active)!.below(count);
  }

  commit(slot: number): void {
    const { ticket, words, sources } = this.pending.get(slot)!;
    this.pending.delete(slot);
    this.finish(slot, ticket, words, sources);
  }

  inspect(done: (registers: Int32Array) => void): void {
    done(this.registers);
  }

  thaw(slots: readonly number[]): void {
    for (const slot of slots) this.write(slot, null, 'return');
  }

  restart(slots: readonly number[], register: (slot: number) => Register): void {
    for (const slot of slots) this.write(slot, register(slot), 'start');
  }

  add(slot: number, register: Register): void {
    this.write(slot, register, 'start');
  }

  write(slot: number, register: Register | null, cause: WriteCause): void {
    const { registers, words, execution } = this;
    if (register !== null) execution.swarm.program.codec.decode(register, registers, slot * words.length);
    for (let i = 0; i < words.length; i++) words[i] = registers[slot * words.length + i];
    execution.lifecycle.placeAtOnce(slot);
    const ticket = execution.newTicket();
    if (cause === 'start') this.startTickets[slot] = ticket;
    if (cause === 'start' && this.coins.size > 0) this.coins.delete(slot);
    execution.write(slot, ticket, words, cause);
  }

  latestRegister(slot: number): Register {
    return this.execution.swarm.program.codec.encode(this.registers, slot * this.words.length);
  }

  locate(): { pid: null; endpoint: null } {
    return { pid: null, endpoint: null };
  }

  // A step is never caught half done, and a particle that is down is never activated or read.
  cancel(): void {}
  kill(): void {}
  freeze(): void {}
  remove(): void {}
  setConditions(): void {}
  stop(): void {}

  private finish(slot: number, ticket: number, words: Int32Array, sources: Sources | null): void {
    for (let i = 0; i < words.length; i++) this.registers[slot * words.length + i] = words[i];
    this.execution.finish(slot, ticket, words, sources);
  }

  private sourcesOf(slot: number): Sources {
    const { swarm, versions } = this.execution;
    const others = swarm.behindPorts(slot);
    const instant = { askedMs: 0, servedMs: 0, answeredMs: 0 };
    return {
      versions: others.map((other) => (other === NONE ? NONE : versions[other])),
      reads: others.map((other) => (other === NONE ? null : { register: this.latestRegister(other), ...instant })),
    };
  }
}
