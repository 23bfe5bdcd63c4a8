/** The label of an algorithm that has no `draw`. */
import { printable } from '../base/markup.js';
import type { Value } from '../particle/algorithm.js';
import type { Variable } from '../program/register-layout.js';
import { MAX_LABEL } from './style.js';

const MAX_WORD = 3;

/** One variable's share of a label. */
interface Part {
  variable: Variable;
  /** What the legend calls it. */
  title: string;
  words: string[];
  indexAt: (table: Int32Array, start: number) => number;
}

export function show(value: Value): string {
  return printable(String(value), 24);
}

/** The values if they are short, or else their initials if those differ, or else nothing. */
export function shortWordsOf({ values }: Variable): string[] {
  const words = values.map(show);
  if (words.every((word) => word.length <= MAX_WORD)) return words;
  const initials = words.map((word) => [...word][0] ?? '');
  return new Set(initials).size === words.length ? initials : [];
}

function partOf(variable: Variable): Part {
  const { name, values, fields, perPort, isPortSet } = variable;
  const numbers = (count: number): string[] => Array.from({ length: count }, (_, number) => String(number));
  if (perPort) {
    return {
      variable,
      title: `ports with ${isPortSet ? name : `${name} not ${show(values[0])}`}`,
      words: numbers(fields.length + 1),
      indexAt: (table, start) => fields.filter((_, port) => variable.get(table, start, port) > 0).length,
    };
  }
  const words = values.every(Number.isInteger) ? values.map(show) : shortWordsOf(variable);
  const indexAt: Part['indexAt'] = (table, start) => variable.get(table, start);
  return new Set(words).size === values.length
    ? { variable, title: name, words, indexAt }
    : { variable, title: `index of ${name}`, words: numbers(values.length), indexAt };
}

/** For as many of the variables as fit in a label, with a comma between each two. */
export function labelPartsOf(variables: Variable[]): Part[] {
  let room = MAX_LABEL + 1;
  return variables.map(partOf).filter(({ words }) => {
    const width = 1 + words.reduce((most, { length }) => Math.max(most, length), 0);
    if (width > room) return false;
    room -= width;
    return true;
  });
}
