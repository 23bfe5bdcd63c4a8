/** A register as a particle holds and sends it: a fixed number of characters, of 6 bits each. Rules work on its words. */
export type Register = string;

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const CODES = Uint8Array.from(ALPHABET, (letter) => letter.charCodeAt(0));
const VALUES = new Uint8Array(128);
CODES.forEach((code, value) => (VALUES[code] = value));

/** Turns registers into words and back. Every pattern of bits is legal. */
export class Codec {
  readonly words: number;
  readonly characters: number;
  readonly blank: Register;
  /** For each character, the word that it is from and how far up in it. */
  private readonly sources: Uint8Array;
  private readonly shifts: Uint8Array;
  /** For each word, where its characters end. */
  private readonly ends: Uint8Array;
  private readonly codes: number[];

  /** `widths` are the bits in each word, from 1 to 30. */
  constructor(readonly widths: readonly number[]) {
    const places = widths.flatMap((width, word) =>
      [24, 18, 12, 6, 0].filter((shift) => shift < width).map((shift) => ({ word, shift })),
    );
    this.words = widths.length;
    this.characters = places.length;
    this.sources = Uint8Array.from(places, ({ word }) => word);
    this.shifts = Uint8Array.from(places, ({ shift }) => shift);
    this.ends = Uint8Array.from(widths, (_, word) => this.sources.lastIndexOf(word) + 1);
    this.codes = places.map(() => 0);
    this.blank = this.encode(new Int32Array(this.words));
  }

  encode(table: Int32Array, start = 0): Register {
    const { sources, shifts, codes } = this;
    for (let i = 0; i < codes.length; i++) codes[i] = CODES[(table[start + sources[i]] >> shifts[i]) & 63];
    return String.fromCharCode(...codes);
  }

  decode(register: Register, table: Int32Array = new Int32Array(this.words), start = 0): Int32Array {
    const { ends } = this;
    for (let word = 0, i = 0; word < ends.length; word++) {
      let bits = 0;
      for (const end = ends[word]; i < end; i++) bits = (bits << 6) | VALUES[register.charCodeAt(i) & 127];
      table[start + word] = bits;
    }
    return table;
  }
}
