/** Names in commands and scripts, where one that is more than a plain word stands in double quotes, as in JSON. */
import { InputError } from '../base/errors.js';
import { formatName, type Name, type Naming } from './name.js';

const QUOTED = String.raw`(?<=^|[\s=,])"(?:[^"\\]|\\.)*"(?=$|[\s,#]|@\d)`;

/** The words that mean something of their own where a name may stand. */
export function isKeyword(word: string): boolean {
  return /^(leader|down|all|none|random(:.*)?)$/.test(word);
}

export function wordOf(name: Name): string {
  if (typeof name !== 'string') return formatName(name);
  return /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u.test(name) && !isKeyword(name.toLowerCase())
    ? name
    : JSON.stringify(name);
}

/** The reverse of `wordOf`. */
export function textOfWord(word: string): string {
  if (!/^".*"$/s.test(word)) return word;
  try {
    return JSON.parse(word) as string;
  } catch {
    throw new InputError(
      `${word} is not one name in quotes; part names by spaces, and inside quotes write \\" for a quote and \\\\ for a backslash`,
    );
  }
}

export function nameIn(word: string, naming: Naming): Name {
  return naming.parse(textOfWord(word));
}

/** A cell or a list is one word, even if there are spaces round its commas. */
export function wordsOf(text: string): string[] {
  const tidied = text.replace(new RegExp(`${QUOTED}|\\s+,?\\s*|,\\s*`, 'g'), (part) =>
    part.startsWith('"') ? part : part.includes(',') ? ',' : ' ',
  );
  return tidied.match(new RegExp(`(?:${QUOTED}|\\S)+`, 'g')) ?? [];
}

/** The items of a word that is a list. */
export function itemsOfWord(word: string): string[] {
  return [...word.matchAll(new RegExp(`(?<=^|,)(?:${QUOTED}|[^,]*)`, 'g'))].map(([item]) => item);
}

/** A line of a script without what follows a `#`. */
export function withoutComment(line: string): string {
  return line.replace(new RegExp(`${QUOTED}|#.*`, 'g'), (part) => (part.startsWith('#') ? '' : part));
}
