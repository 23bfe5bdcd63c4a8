import { isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments, type Document } from 'yaml';
import { InputError, messageOf, quote, within } from '../base/errors.js';
import { GROUPED } from '../base/quantities.js';
import { readText } from '../base/text-file.js';
import { ALL_KEYS, dashed, keyOf, type Given, type Key } from '../scenario/options.js';

/** The YAML parser is slow, and a larger shape belongs in a file of its own. */
export const MAX_SCENARIO_BYTES = 2 ** 19;
const MAX_NESTING = 20;
const MAX_ALIASES = 100;
const COUNTS: Key[] = ['seed', 'hosts', 'maxMoves', 'observe', 'serve'];

export function readScenario(path: string): Given {
  return parseScenario(readText(path, MAX_SCENARIO_BYTES), path);
}

export function parseScenario(typed: string, file: string): Given {
  // Text pasted from a page or a word processor has no-break spaces and curly quotes, which YAML takes for letters.
  const text = typed.replaceAll('\u00a0', ' ').replace(/(?<=[-:] +)[‘“](.*)[’”]/g, '"$1"');
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): string => `${file}:${lineCounter.linePos(offset).line}`;
  const placeOf = (node: unknown): string => (isNode(node) && node.range ? lineAt(node.range[0]) : file);

  refuseDeepNesting(text, file);
  const documents = parseAllDocuments(text, { lineCounter, prettyErrors: false, logLevel: 'silent', uniqueKeys: true });
  const [problem] = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (problem) {
    const hint = problem.code === 'BLOCK_AS_IMPLICIT_KEY' ? '; put quotes round a value that holds a colon' : '';
    throw new InputError(`${lineAt(problem.pos[0])}: not valid YAML: ${problem.message}${hint}`);
  }
  // A `---` with nothing after it starts an empty document, which loses nothing.
  const [document, second] = documents.filter(({ contents }) => !isScalar(contents) || contents.source !== '');
  if (second) {
    throw new InputError(
      `${lineAt(second.range[0])}: a second YAML document starts here, but a scenario is one; remove the ---`,
    );
  }
  if (!isMap(document?.contents)) {
    throw new InputError(`${file}: a scenario is a YAML map of options, such as "shape: hexagon:2"`);
  }

  const given: Given = {};
  for (const { key: keyNode, value: node } of document.contents.items) {
    within(placeOf(keyNode), () => {
      const word = isScalar(keyNode) ? String(keyNode.value) : '';
      if (word === 'particles') throw new InputError('this is a configuration and not a scenario; pass it to --shape');
      const value = valueOf(node, document);
      if (word.toLowerCase() === 'format') return checkFormat(value);
      const key = word.toLowerCase() === 'fingerprint' ? 'fingerprint' : keyOf(word, ALL_KEYS);
      if (key === 'algorithm' || key === 'fingerprint') {
        // Kept apart from the option, which may name code.
        const { place = `${placeOf(keyNode)}: ${key}`, value: stated = {} } = given.signature ?? {};
        if (key in (stated as object)) throw new InputError(`${key} is given twice`);
        // YAML takes a fingerprint such as 12e345 for a number.
        const text = isScalar(node) && typeof value === 'number' ? node.source : value;
        given.signature = { value: { ...(stated as object), [key]: text }, place, file };
        return;
      }
      if (given[key]) throw new InputError(`${dashed(key)} is given twice`);
      const itemPlaces = isSeq(node) ? node.items.map(placeOf) : undefined;
      // YAML reads 10.000 as 10. As it was written, an option that counts can refuse it.
      const isGrouped = isScalar(node) && GROUPED.test(node.source ?? '') && COUNTS.includes(key);
      given[key] = {
        value: isGrouped ? node.source : value,
        place: `${placeOf(keyNode)}: ${dashed(key)}`,
        itemPlaces,
        file,
      };
    });
  }
  return given;
}

function valueOf(node: unknown, document: Document): unknown {
  try {
    const value: unknown = isNode(node) ? node.toJS(document, { maxAliasCount: MAX_ALIASES }) : null;
    // This also refuses an alias that holds itself.
    return JSON.parse(JSON.stringify(value ?? null));
  } catch (error) {
    throw new InputError(`its aliases cannot be expanded (${messageOf(error).split('\n')[0]})`);
  }
}

function checkFormat(format: unknown): void {
  if (format === 1 || format === '1') return;
  throw new InputError(`this Gouda reads scenarios of format 1, not ${quote(JSON.stringify(format))}`);
}

/** The parser recurses, so depth is bounded before it runs. */
function refuseDeepNesting(text: string, file: string): void {
  let depth = 0;
  text.split('\n').forEach((line, index) => {
    let deepest = /^\s*((?:[-?:] +)*)/.exec(line)![1].length / 2;
    for (const [bracket] of line.replace(/(^|\s)#.*/, '').matchAll(/[[\]{}]/g)) {
      depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
      deepest = Math.max(deepest, depth);
    }
    if (deepest > MAX_NESTING)
      throw new InputError(`${file}:${index + 1}: nested past the limit of ${MAX_NESTING} levels`);
  });
}
