/** Sets of configurations, each numbered from 0 with no gap, so that a search needs only an array of marks. */
import { InputError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { NONE } from '../graph/shape.js';

/** A configuration's number. State 0 is the blank one, if the set has it. */
export type State = number;

export interface States {
  readonly size: number;
  /** Each particle's value. The next call reuses the result. */
  read(state: State): Int32Array;
  /** The state with these values, or `NONE`. */
  find(values: Int32Array): State;
  /** The same for values that a step leads to, which a set that grows adds if they are new. */
  include?(values: Int32Array): State;
  /** The state in which one particle has the value `to` in place of `from`. */
  changed(state: State, particle: number, from: number, to: number): State;
}

/** Every configuration. The particles' values are the digits of a state, the first particle's lowest. */
export class AllStates implements States {
  readonly size: number;
  private readonly values: Int32Array;
  private readonly weights: Int32Array;
  private readonly inverses: Float64Array;

  constructor(bounds: readonly number[]) {
    this.values = new Int32Array(bounds.length);
    this.weights = new Int32Array(bounds.length);
    this.size = bounds.reduce((weight, bound, particle) => (this.weights[particle] = weight) * bound, 1);
    this.inverses = Float64Array.from(this.weights, (weight) => 1 / weight);
  }

  read(state: State): Int32Array {
    const { values, weights, inverses } = this;
    for (let particle = values.length - 1, rest = state; particle >= 0; particle--) {
      // Faster than a division. The half keeps a rounding error from crossing a whole number.
      const value = ((rest + 0.5) * inverses[particle]) | 0;
      values[particle] = value;
      rest -= Math.imul(value, weights[particle]);
    }
    return values;
  }

  find(values: Int32Array): State {
    return values.reduce((state, value, particle) => state + value * this.weights[particle], 0);
  }

  changed(state: State, particle: number, from: number, to: number): State {
    return state + Math.imul(to - from, this.weights[particle]);
  }
}

const MAX_REACHED = 2 ** 23;

/** The blank configuration, and those that steps have led to, in that order. They are kept in a hash table. */
export class ReachedStates implements States {
  size = 1;
  private readonly values: Int32Array;
  private readonly sought: Int32Array;
  private kept: Uint16Array;
  /** Open-addressed, and at most half full. */
  private table = new Int32Array(256).fill(NONE);

  constructor(private readonly particles: number) {
    this.values = new Int32Array(particles);
    this.sought = new Int32Array(particles);
    this.kept = new Uint16Array((particles * this.table.length) / 2);
    this.table[this.bucket(this.values)] = 0;
  }

  read(state: State, values: Int32Array = this.values): Int32Array {
    for (let i = 0; i < values.length; i++) values[i] = this.kept[state * values.length + i];
    return values;
  }

  find(values: Int32Array): State {
    return this.table[this.bucket(values)];
  }

  changed(state: State, particle: number, _: number, to: number): State {
    const sought = this.read(state, this.sought);
    sought[particle] = to;
    return this.include(sought);
  }

  include(sought: Int32Array): State {
    const known = this.find(sought);
    if (known !== NONE) return known;
    if (2 * this.size === this.table.length) this.grow();
    this.kept.set(sought, this.size * this.particles);
    return (this.table[this.bucket(sought)] = this.size++);
  }

  private bucket(values: Int32Array): number {
    const { table, kept, particles } = this;
    let hash = 0;
    for (let i = 0; i < particles; i++) hash = Math.imul((hash ^ (hash >>> 15)) + values[i], 0x9e3779b1);
    for (let bucket = hash ^ (hash >>> 15); ; bucket++) {
      const state = table[(bucket &= table.length - 1)];
      if (state === NONE) return bucket;
      let same = 0;
      while (same < particles && kept[state * particles + same] === values[same]) same++;
      if (same === particles) return bucket;
    }
  }

  private grow(): void {
    if (this.size === MAX_REACHED) {
      throw new InputError(
        `on ${this.particles} particles, the blank start reaches more configurations than the limit of ` +
          `${formatCount(MAX_REACHED)}; gouda search takes larger shapes`,
      );
    }
    const old = this.kept;
    this.kept = new Uint16Array(2 * old.length);
    this.kept.set(old);
    this.table = new Int32Array(2 * this.table.length).fill(NONE);
    const values = new Int32Array(this.particles);
    for (let state = 0; state < this.size; state++) this.table[this.bucket(this.read(state, values))] = state;
  }
}
