import { InputError, within } from '../../base/errors.js';
import { readText, tidyText } from '../../base/text-file.js';
import type { Configuration } from '../../graph/configuration.js';
import { tell, type Note } from '../notes.js';
import { isDrawing, parseDrawing } from './drawing.js';
import { parseJson } from './json.js';
import { isCellList, parseList } from './list.js';
import { parseVisibleSim } from './visiblesim.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Reads a shape or configuration file of any format. Complaints begin with the path, then the line if there is one. */
export function readConfiguration(path: string): Configuration {
  return parseConfiguration(readText(path, MAX_FILE_BYTES), path);
}

/** The same for text that is already in hand. Complaints and notes begin with `name`. A refused file gets no note. */
export function parseConfiguration(text: string, name: string, note: Note = tell): Configuration {
  const notes: string[] = [];
  const configuration = within(name, () => parse(tidyText(text), (one) => notes.push(one)));
  for (const one of notes) note(`${name}: ${one}`);
  return configuration;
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
