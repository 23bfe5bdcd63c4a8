import { InputError, within } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import { readText, tidyText } from '../base/text-file.js';
import type { Configuration } from '../graph/configuration.js';
import { NamedGraph } from '../graph/named/named-graph.js';
import { parseGraphs } from './graphs/catalogue.js';
import { tell, type Note } from './notes.js';
import { isDrawing, parseDrawing } from './shapes/drawing.js';
import { parseJson } from './shapes/json.js';
import { isCellList, parseList } from './shapes/list.js';
import { parseVisibleSim } from './shapes/visiblesim.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Reads a shape or configuration file of any format. Complaints begin with the path, then the line if there is one. */
export function readConfiguration(path: string): Configuration {
  return parseConfiguration(readText(path, MAX_FILE_BYTES), path);
}

/** The same, where a file may hold several graphs. */
export function readConfigurations(path: string): Configuration[] {
  return parseAll(readText(path, MAX_FILE_BYTES), path, tell, Infinity);
}

/** The same for text that is already in hand. */
export function parseConfiguration(text: string, name: string, note: Note = tell): Configuration {
  return parseAll(text, name, note, 1)[0];
}

/** Complaints and notes begin with `name`. A refused file gets no note. */
function parseAll(text: string, name: string, note: Note, most: number): Configuration[] {
  const notes: string[] = [];
  const keep: Note = (one) => notes.push(one);
  const configurations = within(name, () => {
    const tidied = tidyText(text);
    const graphs = parseGraphs(tidied, name, keep);
    if (!graphs) return [parse(tidied, keep)];
    if (graphs.length <= most) return graphs.map((graph) => ({ shape: new NamedGraph(graph) }));
    throw new InputError(
      `it holds ${plural(graphs.length, 'graph')}, and only gouda verify takes several; put one in a file of its own`,
    );
  });
  for (const one of notes) note(`${name}: ${one}`);
  return configurations;
}

/** JSON and XML are also known by what they hold, so that a stray line above them does not make them a list. */
function parse(text: string, note: Note): Configuration {
  const start = text.trimStart().slice(0, 4096);
  if (/^<[?!a-z]/i.test(start) || /^[ \t]*<world\s/m.test(start)) return parseVisibleSim(text, note);
  if (/^(\{|\[\s*[[{\]])/.test(start) || /^[^#\n]*"particles"\s*:/m.test(start)) return parseJson(text, note);
  if (/^(algorithm|shape|fault|seed|runtime|daemon|format):( |$)/m.test(start) && !isCellList(text)) {
    throw new InputError('this is a scenario and not a shape; give it to gouda run with no option before it');
  }
  return !isCellList(text) && isDrawing(text) ? parseDrawing(text) : parseList(text, note);
}
