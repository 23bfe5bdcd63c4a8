/** Turns words into the objects that a user's functions are given. */
import type { Cell } from '../graph/grid/cell.js';
import { NONE } from '../graph/grid/grid.js';
import type { Neighbour, Particle, Variables } from '../particle/algorithm.js';
import { isOccupied, labelAt, type Labels } from '../particle/labels.js';
import { SELF, type Reads } from '../particle/rules.js';
import { farEdge, NO_EDGE } from './far-edge.js';
import type { Layout } from './layout.js';
import type { Snapshot } from './program.js';
import { prototypesOf } from './mistakes/unknown-keys.js';

const MAX_KEPT = 50_000;
const NO_PORT = 6;

/** In `step`, a register's role is its port, or `SELF`. In `check` it is the particle's slot, and this many are kept. */
const ROLES = 32;

/** One value of the variables in one role, and the neighbours that have been made with it. */
interface Kept {
  register: Variables;
  neighbours: Neighbour<Variables>[];
}

/**
 * The objects are frozen, so a write to one throws. That also lets a later call use them again, which saves most of the
 * time. Within a call no two particles share one, since the user may compare them.
 */
export class Inputs {
  /** By value, and then by role. */
  private readonly kept = new Map<number | string, Kept[]>();
  private made = 0;
  private readonly prototypes: ReturnType<typeof prototypesOf>;
  private readonly edges = new Int32Array(6);

  constructor(private readonly layout: Layout) {
    this.prototypes = prototypesOf(layout);
  }

  register(table: Int32Array, start: number): Variables {
    return this.keep(table, start, SELF).register;
  }

  neighbours(labels: Labels, reads: Reads): (Neighbour<Variables> | null)[] {
    const { edges } = this;
    const { hasView } = this.layout;
    for (let port = 0; port < 6; port++) {
      const after = (port + 1) % 6;
      const isTriangle = hasView && isOccupied(labels, port) && isOccupied(labels, after);
      edges[port] = isTriangle ? farEdge(labels, reads, port, after) : NO_EDGE;
    }
    const all: (Neighbour<Variables> | null)[] = [null, null, null, null, null, null];
    for (let port = 0; port < 6; port++) {
      const back = labelAt(labels, port);
      if (back >= 6) continue;
      const next = edges[port] === NO_EDGE ? NO_PORT : edges[port] >> 3;
      const previous = edges[(port + 5) % 6] === NO_EDGE ? NO_PORT : edges[(port + 5) % 6] & 7;
      const { register, neighbours } = this.keep(reads.words, reads.start[port], port);
      all[port] = neighbours[hasView ? 49 * back + 7 * next + previous : back] ??= frozen(
        this.prototypes.neighbour,
        hasView ? { register, back, next: orNull(next), previous: orNull(previous) } : { register, back },
      );
    }
    return all;
  }

  /** What `check` is given. A particle's `at` and `register` are the same objects where it is a neighbour. */
  particles(swarm: Snapshot): Particle<Variables>[] {
    const { shape, ports, labels } = swarm;
    const slots = swarm.slots();
    const registers = new Array<Variables>(shape.size);
    const cells = new Array<Cell>(shape.size);
    for (const slot of slots) {
      cells[slot] = shape.cell(slot);
      const start = slot * this.layout.codec.words;
      registers[slot] = (
        slot < ROLES ? this.keep(swarm.registers, start, slot) : this.make(swarm.registers, start)
      ).register;
    }
    return slots.map((slot) =>
      withPrototype(this.prototypes.particle, {
        at: cells[slot],
        register: registers[slot],
        neighbours: this.neighbours(labels[slot], swarm.readsOf(slot)).map((neighbour, port) => {
          const other = ports[6 * slot + port];
          if (other === NONE) return null;
          return withPrototype(this.prototypes.neighbour, {
            at: cells[other],
            ...neighbour!,
            register: registers[other],
          });
        }),
      }),
    );
  }

  private keep(table: Int32Array, start: number, role: number): Kept {
    const { variableWords } = this.layout;
    const key = variableWords.length === 1 ? table[start] : keyOf(table, start, variableWords);
    return this.kept.get(key)?.[role] ?? this.add(key, role, this.make(table, start));
  }

  private add(key: number | string, role: number, kept: Kept): Kept {
    if (++this.made % MAX_KEPT === 0) this.kept.clear();
    if (!this.kept.has(key)) this.kept.set(key, new Array<Kept>(SELF + 1));
    return (this.kept.get(key)![role] = kept);
  }

  private make(table: Int32Array, start: number): Kept {
    const register = this.layout.read(table, start);
    Object.values(register).forEach(Object.freeze);
    return { register: frozen(this.prototypes.register, register), neighbours: [] };
  }
}

function withPrototype<T extends object>(prototype: object, object: T): T {
  return Object.setPrototypeOf(object, prototype) as T;
}

/** Frozen after `setPrototypeOf`, each object would have a hidden class of its own, and every read of one would be slow. */
function frozen<T extends object>(prototype: object, fields: T): T {
  return Object.freeze(Object.assign(Object.create(prototype) as T, fields));
}

function keyOf(table: Int32Array, start: number, words: readonly number[]): string {
  return words.map((word) => table[start + word]).join();
}

function orNull(port: number): number | null {
  return port === NO_PORT ? null : port;
}
