import type { Labels } from './labels.js';
import { MAX_PORTS } from './masks.js';
import type { Codec, Register } from './register.js';

/** In `Reads.start`, the place of the particle's own register. */
export const SELF = MAX_PORTS;

/** The registers that an activation works from: the one behind `port` starts at `words[start[port]]`. */
export interface Reads {
  words: Int32Array;
  start: Int32Array;
}

/** Where a particle's chance comes from. */
export interface Coins {
  /** Picks one of `count` outcomes, of which there are at least two. */
  draw(count: number): number;
}

/** All that a particle needs of an algorithm. */
export interface Rules {
  readonly codec: Codec;
  /** The one write of an activation. It depends only on what is passed in. */
  next(labels: Labels, reads: Reads, written: Int32Array, coins: Coins): void;
}

/** What each port answered. An empty port has `null`. */
export type Replies = readonly (Register | null)[];

// Working space. Each call fills in all that it goes on to read, so nothing passes from one call to the next.
const MAX_WORDS = 32;
const reads: Reads = {
  words: new Int32Array((SELF + 1) * MAX_WORDS),
  start: Int32Array.from({ length: SELF + 1 }, (_, port) => port * MAX_WORDS),
};
const written = new Int32Array(MAX_WORDS);

/** Registers in the form in which they travel, as the rules take them. The next call reuses the result. */
export function readsFrom(codec: Codec, own: Register, replies: Replies): Reads {
  for (let port = 0; port < replies.length; port++) {
    const register = replies[port];
    if (register !== null) codec.decode(register, reads.words, reads.start[port]);
  }
  codec.decode(own, reads.words, reads.start[SELF]);
  return reads;
}

/** The register that an activation leaves. */
export function registerAfter(rules: Rules, labels: Labels, own: Register, replies: Replies, coins: Coins): Register {
  const { codec } = rules;
  rules.next(labels, readsFrom(codec, own, replies), written, coins);
  for (let i = 0; i < codec.words; i++)
    if (written[i] !== reads.words[SELF * MAX_WORDS + i]) return codec.encode(written);
  return own;
}
