/**
 * A register is 132 bits, and every pattern of them is legal:
 *
 *   word 0       6 link bits, one a port: 1 is `out`
 *   word 1       the particle's labels, which are the paths of length 1 in its view_2
 *   words 2..7   the labels of the neighbour behind each port, which are the paths of length 2
 *
 * Rules work on these words. A particle holds and sends them as 22 characters of 6 bits each.
 */
export type Register = string;

export const REGISTER_WORDS = 8;
export const LINKS = 0;
export const LABELS = 1;
export const VIEW = 2;

/** 3 bits a port: the port number that the neighbour has for that edge, or 6 or 7 if there is no neighbour. */
export type Labels = number;

export const NO_LABELS: Labels = 0o777777;

export function labelAt(labels: Labels, port: number): number {
  return (labels >> (3 * port)) & 7;
}

export function isOccupied(labels: Labels, port: number): boolean {
  return labelAt(labels, port) < 6;
}

export function withLabel(labels: Labels, port: number, label: number): Labels {
  return (labels & ~(7 << (3 * port))) | (label << (3 * port));
}

/** The registers that an activation read: the one behind `port` starts at `words[start[port]]`. */
export interface Reads {
  words: Int32Array;
  start: Int32Array;
}

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const CODES = Uint8Array.from(ALPHABET, (letter) => letter.charCodeAt(0));
const VALUES = new Uint8Array(128);
CODES.forEach((code, value) => (VALUES[code] = value));

export function encode(words: Int32Array, start = 0): Register {
  const codes = [CODES[words[start + LINKS]]];
  for (let i = LABELS; i < REGISTER_WORDS; i++) {
    const word = words[start + i];
    codes.push(CODES[word >> 12], CODES[(word >> 6) & 63], CODES[word & 63]);
  }
  return String.fromCharCode(...codes);
}

export function decode(register: Register, words: Int32Array = new Int32Array(REGISTER_WORDS), start = 0): Int32Array {
  const value = (i: number): number => VALUES[register.charCodeAt(i)];
  words[start + LINKS] = value(0);
  for (let i = LABELS; i < REGISTER_WORDS; i++) {
    words[start + i] = (value(3 * i - 2) << 12) | (value(3 * i - 1) << 6) | value(3 * i);
  }
  return words;
}
