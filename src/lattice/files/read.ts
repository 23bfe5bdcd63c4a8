import { within } from '../../base/errors.js';
import { readText, tidyText } from '../../base/text-file.js';
import type { Configuration } from '../configuration.js';
import { parseJson } from './json.js';
import { parseList } from './list.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Reads a shape or configuration file of any format. Complaints begin with the path, then the line if there is one. */
export function readConfiguration(path: string): Configuration {
  return parseConfiguration(readText(path, MAX_FILE_BYTES), path);
}

/** The same for text that is already in hand. Complaints begin with `name`. */
export function parseConfiguration(text: string, name: string): Configuration {
  return within(name, () => parse(tidyText(text)));
}

function parse(text: string): Configuration {
  return /^\s*\{/.test(text) ? parseJson(text) : parseList(text);
}
