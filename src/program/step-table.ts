import type { Neighbour, Variables } from '../particle/algorithm.js';
import { isOccupied, portCount, type Labels } from '../particle/labels.js';
import { SELF, type Reads } from '../particle/rules.js';
import type { Layout } from './register-layout.js';

type Sensed = Neighbour<Variables>;

/** An algorithm with more cases than this has no table. */
const MAX_CASES = 2 ** 18;

/** Entries that are no register: `step` has not met the case, or it must be called each time. */
export const UNMET = -1;
export const NOT_KEPT = -2;

/**
 * What a pure `step` with small variables has written, by case: the particle's variables, and those behind each port.
 * `back` would multiply the cases too much, so a case in which `step` reads it is not kept, nor one in which it tosses.
 */
export class StepTable {
  /** Each is held less `UNMET`, so that new memory needs no filling. */
  private readonly entries: Int32Array;
  private readonly copies = new WeakMap<Sensed, Sensed>();
  private readonly backs = new WeakMap<object, number>();
  /** One getter for all copies, so that they have one hidden class. */
  private readonly back: PropertyDescriptor;
  private hasReadBack = false;
  /** The case that was last looked up. */
  private found = 0;

  private constructor(
    private readonly values: number,
    cases: number,
  ) {
    this.entries = new Int32Array(cases);
    const read = (neighbour: object): number => ((this.hasReadBack = true), this.backs.get(neighbour)!);
    this.back = {
      enumerable: true,
      get(this: object): number {
        return read(this);
      },
    };
  }

  static of({ variables, triangles, setting, codec }: Layout): StepTable | null {
    if (triangles || codec.words > 1 || variables.some(({ perPort }) => perPort)) return null;
    const values = 2 ** codec.widths[0];
    const cases = (values + 1) ** (setting.ports + 1);
    return cases <= MAX_CASES ? new StepTable(values, cases) : null;
  }

  /** The register that `step` leaves, `UNMET` or `NOT_KEPT`. */
  find(labels: Labels, { words, start }: Reads): number {
    const { values } = this;
    // A register from a file or a message may have bits to spare, which a write keeps.
    if (words[start[SELF]] >= values) return NOT_KEPT;
    // A digit for each register, with 0 for an empty port. The first is never 0, so the number of ports shows.
    let found = words[start[SELF]] + 1;
    for (let port = 0, count = portCount(labels); port < count; port++)
      found = found * (values + 1) + (isOccupied(labels, port) ? (words[start[port]] & (values - 1)) + 1 : 0);
    return this.entries[(this.found = found)] + UNMET;
  }

  /** For a case that is `UNMET`: copies of the neighbours, which notice when `back` is read. */
  watch(neighbours: readonly (Sensed | null)[]): (Sensed | null)[] {
    this.hasReadBack = false;
    return neighbours.map((neighbour) => neighbour && (this.copies.get(neighbour) ?? this.copy(neighbour)));
  }

  /** Call when `step` has returned this many outcomes for those copies, of which `register` is the first. */
  keep(outcomes: number, register: number): void {
    this.entries[this.found] = (outcomes > 1 || this.hasReadBack ? NOT_KEPT : register) - UNMET;
  }

  private copy(neighbour: Sensed): Sensed {
    const fields = { __proto__: Object.getPrototypeOf(neighbour) as object, register: neighbour.register };
    const copy = Object.freeze(Object.defineProperty(fields, 'back', this.back)) as unknown as Sensed;
    this.copies.set(neighbour, copy);
    this.backs.set(copy, neighbour.back);
    return copy;
  }
}
