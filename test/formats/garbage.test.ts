import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { parseDrawing } from '../../src/formats/shapes/drawing.js';
import { outlineOf } from '../../src/formats/shapes/json-outline.js';
import { configurationFromObject, parseJson } from '../../src/formats/shapes/json.js';
import { parseList } from '../../src/formats/shapes/list.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { parseVisibleSim } from '../../src/formats/shapes/visiblesim.js';
import { fixture, FIXTURES } from './support.js';

const SEEDED = { seed: 1, numRuns: 400 };

const WORDS = ['q', 'r', 'sep=', '1e999', 'null', '""', '"__proto__"', '<block ', '<!--', '<![CDATA[', '/>', '\ud800'];
const token = fc.constantFrom(...'019-−.,;:| \t\n"\'\\#ox{}[]<>=', ...WORDS);
const garbage = fc.oneof(fc.string({ unit: token, maxLength: 30 }), fc.string({ unit: 'binary' }));

const mutationsOf = (text) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.option(token, { nil: '' })), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut), text));

/** Fails unless `read` throws an InputError or gives a configuration that could be saved and read again. */
function attempt(read) {
  let saved;
  try {
    saved = toConfigurationFile(read());
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
  expect(toConfigurationFile(configurationFromObject(saved))).toEqual(saved);
  return 'read';
}

describe('bad input gives a configuration or an InputError', () => {
  it.each([parseJson, parseList, parseDrawing, parseVisibleSim].map((parser) => [parser.name, parser]))(
    'when %s is given garbage',
    (_, parser) =>
      fc.assert(
        fc.property(garbage, (text) => void attempt(() => parser(text, () => {}))),
        SEEDED,
      ),
  );

  it.each(FIXTURES)('when %s is damaged', (name) => {
    const seen = new Set();
    const damaged = mutationsOf(fixture(name));
    fc.assert(
      fc.property(damaged, (text) => void seen.add(attempt(() => parseConfiguration(text, name)))),
      SEEDED,
    );
    expect(seen).toEqual(new Set(['read', 'refused']));
  });

  it('when a parsed configuration holds any value anywhere', () => {
    const any = fc.anything({ maxDepth: 2, withBigInt: true, withNullPrototype: true, withSparseArray: true });
    const key = fc.constantFrom('at', 'out', 'variables', 'rotation', 'mirrored');
    const property = fc.property(any, key, (value, name) => {
      const particle = { at: [0, 0], [name]: value };
      for (const top of [value, { format: value }, { particles: value }, { particles: [particle, value] }]) {
        attempt(() => configurationFromObject(top));
      }
    });
    fc.assert(property, SEEDED);
  });
});

it('the outline of JSON accepts just what JSON.parse accepts, repeated keys apart', () => {
  const accepts = (parse) => {
    try {
      parse();
      return true;
    } catch (error) {
      fc.pre(!error.message.endsWith('is repeated'));
      return false;
    }
  };
  const texts = fc.json({ maxDepth: 2 }).chain((text) => fc.oneof(fc.constant(text), mutationsOf(text)));
  const property = fc.property(texts, (text) => accepts(() => outlineOf(text)) === accepts(() => JSON.parse(text)));
  fc.assert(property, SEEDED);
});
