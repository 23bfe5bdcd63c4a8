/** Turns words into the objects that a user's functions are given. */
import type { Name } from '../graph/name.js';
import { inOrder } from '../graph/orientation.js';
import { NONE } from '../graph/shape.js';
import type { Neighbour, Particle, Variables } from '../particle/algorithm.js';
import { isOccupied, labelAt, portCount, portCountAt, type Labels } from '../particle/labels.js';
import { MAX_PORTS, portAfter } from '../particle/masks.js';
import type { Reads } from '../particle/rules.js';
import { checkClassesOf, type CheckClasses } from './check-classes.js';
import { farEdge, firstEnd, NO_EDGE, secondEnd } from './far-edge.js';
import type { Layout } from './register-layout.js';
import { prototypesOf } from './mistakes/unknown-keys.js';
import type { Snapshot } from './program.js';

const MAX_KEPT = 50_000;
const OWN = 0;

/** In `step`, a register's role is `OWN`, or its port plus 1. In `check` it is the particle's slot, and this many are kept. */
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
  /** By number of ports, then by value, and then by role. A small value is found in an object sooner than in a Map. */
  private kept: Record<number | string, Kept[] | undefined>[] = [];
  private made = 0;
  private readonly prototypes: ReturnType<typeof prototypesOf>;
  private readonly classes: CheckClasses;
  private readonly edges = new Int32Array(MAX_PORTS);

  constructor(private readonly layout: Layout) {
    this.prototypes = prototypesOf(layout);
    this.classes = checkClassesOf(this.prototypes);
  }

  register(table: Int32Array, start: number, ports: number): Variables {
    return this.keep(table, start, ports, OWN).register;
  }

  neighbours(labels: Labels, reads: Reads): (Neighbour<Variables> | null)[] {
    const { edges } = this;
    const { triangles, setting } = this.layout;
    const count = portCount(labels);
    for (let port = 0; triangles && port < count; port++) {
      const after = portAfter(port, 1, count);
      edges[port] =
        isOccupied(labels, port) && isOccupied(labels, after) ? farEdge(labels, reads, port, after) : NO_EDGE;
    }
    const all = new Array<Neighbour<Variables> | null>(count);
    for (let port = 0; port < count; port++) {
      all[port] = null;
      if (!isOccupied(labels, port)) continue;
      const back = labelAt(labels, port);
      const { register, neighbours } = this.keep(reads.words, reads.start[port], portCountAt(labels, port), port + 1);
      if (!triangles) {
        all[port] = neighbours[back] ??= frozen(this.prototypes.neighbour, { register, back });
        continue;
      }
      const before = edges[portAfter(port, count - 1, count)];
      const next = edges[port] === NO_EDGE ? null : firstEnd(edges[port]);
      const previous = before === NO_EDGE ? null : secondEnd(before);
      const none = setting.ports;
      const key = (back * (none + 1) + (next ?? none)) * (none + 1) + (previous ?? none);
      all[port] = neighbours[key] ??= frozen(this.prototypes.neighbour, { register, back, next, previous });
    }
    return all;
  }

  /** What `check` is given. A particle's `at` and `register` are the same objects where it is a neighbour. */
  particles(swarm: Snapshot): Particle<Variables, Name>[] {
    const { shape, labels } = swarm;
    const { Particle, Neighbour, NeighbourInTriangles } = this.classes;
    const { words } = this.layout.codec;
    const bySlot = new Array<InstanceType<typeof Particle>>(shape.size);
    for (let slot = 0; slot < bySlot.length; slot++) {
      if (!swarm.has(slot)) continue;
      const count = portCount(labels[slot]);
      const { register } =
        slot < ROLES
          ? this.keep(swarm.registers, slot * words, count, slot)
          : this.make(swarm.registers, slot * words, count);
      bySlot[slot] = new Particle(shape.name(slot), register, new Array<null>(count));
    }
    for (let slot = 0; slot < bySlot.length; slot++) {
      if (!swarm.has(slot)) continue;
      const { neighbours } = bySlot[slot];
      const sensed = this.layout.triangles ? this.neighbours(labels[slot], swarm.readsOf(slot)) : null;
      for (let port = 0; port < neighbours.length; port++) {
        const other = swarm.behind(slot, port);
        if (other === NONE) neighbours[port] = null;
        else if (sensed)
          neighbours[port] = new NeighbourInTriangles(bySlot[other].at, bySlot[other].register, sensed[port]!);
        else neighbours[port] = new Neighbour(bySlot[other].at, bySlot[other].register, labelAt(labels[slot], port));
      }
    }
    return swarm.size === bySlot.length ? bySlot : bySlot.filter(Boolean);
  }

  private keep(table: Int32Array, start: number, ports: number, role: number): Kept {
    const { variableWords } = this.layout;
    const key = variableWords.length === 1 ? table[start] : keyOf(table, start, variableWords);
    return this.kept[ports]?.[key]?.[role] ?? this.add(ports, key, role, this.make(table, start, ports));
  }

  private add(ports: number, key: number | string, role: number, kept: Kept): Kept {
    if (++this.made % MAX_KEPT === 0) this.kept = [];
    const byRole = ((this.kept[ports] ??= {})[key] ??= new Array<Kept>(ports + 1));
    return (byRole[role] = kept);
  }

  private make(table: Int32Array, start: number, ports: number): Kept {
    const register = this.layout.read(table, start, inOrder(ports));
    for (const name in register) Object.freeze(register[name]);
    return { register: frozen(this.prototypes.register, register), neighbours: [] };
  }
}

/** After `setPrototypeOf` each object would have a hidden class of its own, and `Object.assign` would go through a proxy. */
function frozen<T extends object>(prototype: object, fields: T): T {
  return Object.freeze({ __proto__: prototype, ...fields });
}

function keyOf(table: Int32Array, start: number, words: readonly number[]): string {
  return words.map((word) => table[start + word]).join();
}
