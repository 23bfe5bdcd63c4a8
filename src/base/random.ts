import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { digestBytes } from './digest.js';

/** One named stream of a seed. Streams are independent, so drawing more from one leaves the others as they were. */
export class Random {
  private seeded: RandomGenerator | null = null;

  constructor(
    private readonly seed: number,
    private readonly stream: string,
  ) {}

  /** It is seeded at the first draw, since most streams of a short run have none. */
  private get generator(): RandomGenerator {
    return this.seeded ?? this.start();
  }

  /** Uniform on [0, 1). */
  float(): number {
    return uniformFloat64(this.generator);
  }

  /** Uniform on 0 to `bound` - 1. */
  below(bound: number): number {
    return Math.floor(this.float() * bound);
  }

  /** From 1 to 31 random bits. */
  bits(count: number): number {
    return this.generator.next() >>> (32 - count);
  }

  chance(probability: number): boolean {
    return probability > 0 && this.float() < probability;
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.float());
  }

  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(this.exponential(2)) * Math.cos(2 * Math.PI * this.float());
  }

  /** Up to `count` of the items, in random order. */
  sample<T>(items: readonly T[], count: number): T[] {
    const pool = [...items];
    const taken = Math.min(count, pool.length);
    for (let i = 0; i < taken; i++) {
      const j = i + this.below(pool.length - i);
      [pool[i], pool[j]] = [pool[j], pool[i]];
    }
    return pool.slice(0, taken);
  }

  private start(): RandomGenerator {
    const digest = new DataView(digestBytes(`${this.seed} ${this.stream}`).buffer);
    return (this.seeded = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.getInt32(offset, true))));
  }
}

/** The coins of one particle, from when the write with this ticket started it. They are the same on every runtime. */
export function coinsOf(seed: number, slot: number, startTicket: number): Random {
  return new Random(seed, `coins ${slot} ${startTicket}`);
}
