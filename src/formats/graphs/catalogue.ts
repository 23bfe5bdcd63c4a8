import { InputError } from '../../base/errors.js';
import type { Adjacency } from '../../graph/named/adjacency.js';
import type { Note } from '../notes.js';
import { GraphBuilder } from './builder.js';
import { isDot, readDot } from './dot.js';
import { readEdgeList } from './edge-list.js';
import { isEdgeTable, readEdgeTable } from './edge-table.js';
import { refuseForeign } from './unsupported.js';
import { isGraph6, readGraph6 } from './graph6.js';

/** A format is known by the start of a file. */
const OPENING_LENGTH = 2 ** 16;

interface Format {
  name: string;
  endings: string[];
  maxMegabytes: number;
  /** Whether the start of a file can be in no other format. */
  recognises?(opening: string): boolean;
  read(text: string, builder: GraphBuilder): void;
}

const FORMATS: Format[] = [
  { name: 'DOT', endings: ['dot', 'gv'], maxMegabytes: 16, recognises: isDot, read: readDot },
  { name: 'graph6', endings: ['g6', 'graph6'], maxMegabytes: 32, recognises: isGraph6, read: readGraph6 },
  { name: 'an edge list', endings: ['edges', 'edgelist'], maxMegabytes: 32, read: readEdgeList },
  { name: 'a table of edges', endings: [], maxMegabytes: 32, recognises: isEdgeTable, read: readEdgeTable },
];

/** The graphs in a tidied text, or null if it is not a graph file. A refused file gets no note. */
export function parseGraphs(text: string, path: string, note: Note): Adjacency[] | null {
  const ending = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  const opening = text.slice(0, OPENING_LENGTH);
  refuseForeign(opening, ending);
  const format =
    FORMATS.find(({ endings }) => endings.includes(ending)) ?? FORMATS.find((one) => one.recognises?.(opening));
  if (!format) return null;
  if (text.length > format.maxMegabytes * 2 ** 20) {
    throw new InputError(`it is over the size limit of ${format.maxMegabytes} MB for ${format.name}`);
  }
  const builder = new GraphBuilder();
  format.read(text, builder);
  return builder.finish(note);
}
