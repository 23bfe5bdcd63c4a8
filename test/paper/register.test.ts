import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { membersOf } from '../../src/particle/masks.js';
import { activate, swarmOf, scramble, upTo } from './swarm.js';
import { decode, encode, isOccupied, LABELS, LINKS, registerAfter } from './election.js';

const FORM = /^[\w-]{22}$/;
const runs = { seed: 1, numRuns: 500 };

const labels = fc.nat(2 ** 18 - 1);
const words = fc.tuple(fc.nat(63), ...upTo(7).map(() => labels)).map((values) => Int32Array.from(values));
const register = words.map((values) => encode(values));

describe('a register has constant size', () => {
  it('which is the same at 7 and at 10,000 particles', () => {
    const [small, large] = ['hexagon:1', 'random:10000'].map((spec) => {
      const random = new Random(1, spec);
      const swarm = scramble(swarmOf(generateGrid(spec, 1), random), random);
      const sizes = new Set();
      for (const slot of [...swarm.slots(), ...swarm.slots()]) {
        activate(swarm, slot, (...read) => {
          const written = registerAfter(...read);
          sizes.add(Buffer.byteLength(written));
          return written;
        });
      }
      return { particles: swarm.size, sizes: [...sizes] };
    });
    expect(small).toEqual({ particles: 7, sizes: [22] });
    expect(large).toEqual({ particles: 10_000, sizes: [22] });
  });
});

describe('encoding is a bijection between 132 bits and 22 characters', () => {
  it('any bits come back from their text', () => {
    const comesBack = (values) => {
      expect(encode(values)).toMatch(FORM);
      expect(decode(encode(values))).toEqual(values);
    };
    fc.assert(fc.property(words, comesBack), runs);
  });

  it('every character in every place comes back from its bits, and sets 6 bits of its own', () => {
    const letters = upTo(128)
      .map((code) => String.fromCharCode(code))
      .filter((letter) => /[\w-]/.test(letter));
    const blank = encode(new Int32Array(8));
    const patterns = new Set();
    for (const place of upTo(22)) {
      for (const letter of letters) {
        const text = blank.slice(0, place) + letter + blank.slice(place + 1);
        expect(encode(decode(text))).toBe(text);
        patterns.add(decode(text).join());
      }
    }
    expect(patterns.size).toBe(1 + 22 * 63);
  });
});

describe('arbitrary register bits', () => {
  it('never crash a particle: it writes a legal register, with its own labels and at most three edges out', () => {
    const survives = (own, registers) => {
      const written = registerAfter(
        own,
        registers.map((reply, port) => (isOccupied(own, port) ? reply : null)),
      );
      expect(written).toMatch(FORM);
      expect(decode(written)[LABELS]).toBe(own);
      const out = membersOf(decode(written)[LINKS]);
      expect(out.length).toBeLessThanOrEqual(3);
      expect(out.filter((port) => !isOccupied(own, port))).toEqual([]);
    };
    const examples = [0, 2 ** 18 - 1].flatMap((own) => ['A', '_'].map((c) => [own, Array(6).fill(c.repeat(22))]));
    fc.assert(fc.property(labels, fc.tuple(...upTo(6).map(() => register)), survives), { ...runs, examples });
  });

  it('read in one activation have no effect on the next', () => {
    const six = fc.tuple(...upTo(6).map(() => register));
    const forgets = (own, registers, before, otherwise) => {
      const replies = registers.map((reply, port) => (isOccupied(own, port) ? reply : null));
      const after = (earlier) => {
        registerAfter(0, earlier);
        return registerAfter(own, replies);
      };
      expect(after(before)).toBe(after(otherwise));
    };
    fc.assert(fc.property(labels, six, six, six, forgets), { ...runs, numRuns: 200 });
  });
});
