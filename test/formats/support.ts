import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../src/base/errors.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';

const folder = fileURLToPath(new URL('../fixtures/', import.meta.url));

export const FIXTURES = readdirSync(folder).filter((name) => /^(kite|hook|pair)\b/.test(name));
export const KITE = '0,0 1,0 0,1 -1,2';

export const fixture = (name) => readFileSync(folder + name, 'utf8');
export const entries = (text) => toConfigurationFile(parseConfiguration(text, 'f')).particles;
export const cells = (text) => parseConfiguration(text, 'f').shape.cells().join(' ');

/** The message of the InputError that `work` throws. */
export function complaint(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the input was accepted');
}

export function notes(text) {
  const told = [];
  parseConfiguration(text, 'f', (note) => told.push(note));
  return told;
}

export const refusal = (text) => complaint(() => parseConfiguration(text, 'f'));
