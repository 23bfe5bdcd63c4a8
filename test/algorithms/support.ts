import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratch } from '../support/gouda.js';

/** A maximal independent set. Its step is on line 5. */
export const mis = (step = 'return { member: !neighbours.some((other) => other?.register.member) };', more = '') => `
export default {
  name: 'mis', variables: { member: [false, true] },
  step(me: { member: boolean }, neighbours: any[]) {
    ${step}
  },
  check: (particles) => particles.some((p) => p.register.member === p.neighbours.some((o) => o?.register.member)) ? 'not a set' : undefined,
  ${more}
};`;

/** Writes files into a new folder outside the checkout, and gives the folder. */
export function folderWith(files) {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const fileWith = (text, name = 'mine.ts') => join(folderWith({ [name]: text }), name);

export { example } from '../support/examples.js';
