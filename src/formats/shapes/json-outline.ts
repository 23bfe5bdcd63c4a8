/**
 * Checks JSON text and finds where its parts lie, building nothing. `JSON.parse` alone would name no line, let a
 * repeated key hide the first, and hold every particle of a large file in memory at once.
 */
import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import { MAX_PARTICLES } from '../../graph/shape.js';
import { lineAt } from './lines.js';
import { tooManyParticles } from './particles.js';

const MAX_DEPTH = 64;
/** In one particle, and in all that lies outside the particles. */
const MAX_VALUES = 2_000_000;

export interface JsonOutline {
  /** The whole document, with its list of particles left empty. */
  top: unknown;
  /** The offset of each key of the top level. */
  keys: Map<string, number>;
  /** The offset of each particle. They are the items of the top level's `particles`, or of a top level that is a list. */
  starts: number[];
  particle(index: number): unknown;
}

export function outlineOf(text: string): JsonOutline {
  const keys = new Map<string, number>();
  const [starts, ends]: number[][] = [[], []];
  /** For each open object its keys, and for each open list whether it holds the particles. */
  const open: (Map<string, number> | boolean)[] = [];
  const values = { outside: 0, inside: 0 };
  let lastKey = '';

  const refuse = (offset: number, complaint: string): never => {
    throw new InputError(`line ${lineAt(text, Math.min(offset, text.length - 1))}: ${complaint}`);
  };
  const begin = (offset: number, opened?: (typeof open)[number]): void => {
    if (open.at(-1) === true) {
      if (starts.push(offset) > MAX_PARTICLES) throw tooManyParticles();
      values.inside = 0;
    }
    if (open.length > MAX_DEPTH) refuse(offset, `the JSON is nested deeper than the limit of ${MAX_DEPTH}`);
    if (++values[starts.length > ends.length ? 'inside' : 'outside'] > MAX_VALUES) {
      refuse(offset, `one entry holds more values than the limit of ${formatCount(MAX_VALUES)}`);
    }
    if (opened !== undefined) open.push(opened);
  };
  const end = (offset: number, length: number, closes = true): void => {
    if (closes) open.pop();
    if (open.at(-1) === true) ends.push(offset + length);
  };

  visit(
    text,
    {
      onObjectBegin: (offset) => begin(offset, open.length === 0 ? keys : new Map()),
      onArrayBegin: (offset) => begin(offset, open.length === 0 || (open.at(-1) === keys && lastKey === 'particles')),
      onObjectEnd: (offset, length) => end(offset, length),
      onArrayEnd: (offset, length) => end(offset, length),
      onLiteralValue(_, offset, length) {
        begin(offset);
        end(offset, length, false);
      },
      onObjectProperty(key, offset) {
        const seen = open.at(-1) as Map<string, number>;
        if (seen.has(key)) refuse(offset, `the key ${quote(key)} is repeated`);
        seen.set((lastKey = key), offset);
      },
      onError(code, offset) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        const [rest] = text.slice(offset, offset + 20).split('\n');
        refuse(
          offset,
          `this is not valid JSON: ${cause.toLowerCase()} at ${rest ? quote(rest) : 'the end of the file'}`,
        );
      },
    },
    { disallowComments: true },
  );
  const top: unknown = JSON.parse(starts.length === 0 ? text : text.slice(0, starts[0]) + text.slice(ends.at(-1)));
  return { top, keys, starts, particle: (index): unknown => JSON.parse(text.slice(starts[index], ends[index])) };
}
