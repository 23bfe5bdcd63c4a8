import { IndexSet } from '../base/index-set.js';
import { linkKey } from '../base/link-key.js';
import { NONE } from '../graph/shape.js';
import { occupiedPorts } from '../particle/labels.js';
import { ALL_PORTS, lowestPort } from '../particle/masks.js';
import type { Lifecycle } from './lifecycle.js';
import type { Swarm } from './swarm.js';

const ACTIVABLE = 1;
const IN_FLIGHT = 2;
const DIRTY = 4;
/** The open round cannot end until this particle has been activated, or has stopped being activable. */
const OWED = 8;

/** Who may be activated, kept up to date move by move, and the rounds that follow from it. */
export class Activity {
  /** Those the daemon may choose from: activable (or, if blind, just available) and not in flight. */
  readonly ready: IndexSet;
  readonly inFlight: IndexSet;
  /** How many available particles are activable, in flight or not. */
  activable = 0;
  rounds = 0;
  /** The edges over which no read can finish. */
  cuts: readonly [number, number][] = [];
  private owed = 0;
  private cutKeys = new Set<number>();
  private readonly flags: Uint8Array;
  private readonly dirty: Int32Array;
  private dirtyCount = 0;

  constructor(
    private readonly swarm: Swarm,
    private readonly lifecycle: Pick<Lifecycle, 'up' | 'isUp'>,
    private readonly blind: boolean,
  ) {
    const { capacity } = swarm.shape;
    this.ready = new IndexSet(capacity);
    this.inFlight = new IndexSet(capacity);
    this.flags = new Uint8Array(capacity);
    this.dirty = new Int32Array(capacity);
  }

  get down(): number {
    return this.swarm.size - this.lifecycle.up;
  }

  /** Whether some particle is down or some link is cut. */
  get obstructed(): boolean {
    return this.down > 0 || this.cuts.length > 0;
  }

  get roundIsOpen(): boolean {
    return this.owed > 0;
  }

  /** With the one that is open. */
  get roundsBegun(): number {
    return this.rounds + Number(this.roundIsOpen);
  }

  /** Whether an activation could finish: the particle is up, and it can reach every neighbour. */
  isAvailable(slot: number): boolean {
    if (!this.obstructed) return this.swarm.has(slot);
    if (!this.lifecycle.isUp(slot)) return false;
    for (let rest = occupiedPorts(this.swarm.labels[slot]); rest !== 0; rest &= rest - 1) {
      const other = this.swarm.behind(slot, lowestPort(rest));
      if (!this.lifecycle.isUp(other) || this.cutKeys.has(linkKey(slot, other))) return false;
    }
    return true;
  }

  /** As of the last `refresh`. */
  isActivable(slot: number): boolean {
    return (this.flags[slot] & ACTIVABLE) !== 0;
  }

  cut(edges: readonly [number, number][]): void {
    for (const slot of [...this.cuts, ...edges].flat()) this.mark(slot);
    this.cuts = edges;
    this.cutKeys = new Set(edges.flatMap(([a, b]) => [linkKey(a, b), linkKey(b, a)]));
  }

  /** Notes that this particle has changed, so it and the neighbours behind these ports need another look. */
  touch(slot: number, ports: number = ALL_PORTS): void {
    this.mark(slot);
    for (let rest = ports & ((1 << this.swarm.maxPorts) - 1); rest !== 0; rest &= rest - 1) {
      const other = this.swarm.behind(slot, lowestPort(rest));
      if (other !== NONE) this.mark(other);
    }
  }

  begin(slot: number): void {
    this.flags[slot] |= IN_FLIGHT;
    this.inFlight.add(slot);
    this.ready.delete(slot);
  }

  end(slot: number, completed: boolean): void {
    this.flags[slot] &= ~IN_FLIGHT;
    this.inFlight.delete(slot);
    this.mark(slot);
    if (completed) this.release(slot);
  }

  /** Opens a round, if none is open and anyone is activable. */
  openRound(): void {
    if (this.owed > 0 || this.activable === 0) return;
    const owe = (slot: number): unknown => this.flags[slot] & ACTIVABLE && (this.flags[slot] |= OWED);
    for (const slots of [this.ready, this.inFlight]) slots.forEach(owe);
    this.owed = this.activable;
  }

  /** Looks again at every particle that was touched, apart from one that is known not to be activable. */
  refresh(content: number = NONE): void {
    const { flags, dirty, swarm, ready, obstructed } = this;
    for (let i = 0; i < this.dirtyCount; i++) {
      const slot = dirty[i];
      const available = obstructed ? this.isAvailable(slot) : swarm.has(slot);
      const activable = available && slot !== content && swarm.isActivable(slot);
      if (activable !== this.isActivable(slot)) {
        flags[slot] ^= ACTIVABLE;
        this.activable += activable ? 1 : -1;
      }
      flags[slot] &= ~DIRTY;
      if (!activable) this.release(slot);
      if ((this.blind ? available : activable) && !(flags[slot] & IN_FLIGHT)) ready.add(slot);
      else ready.delete(slot);
    }
    this.dirtyCount = 0;
  }

  private mark(slot: number): void {
    if (this.flags[slot] & DIRTY) return;
    this.flags[slot] |= DIRTY;
    this.dirty[this.dirtyCount++] = slot;
  }

  private release(slot: number): void {
    if (!(this.flags[slot] & OWED)) return;
    this.flags[slot] &= ~OWED;
    if (--this.owed === 0) this.rounds++;
  }
}
