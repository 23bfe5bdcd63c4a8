import type { Configuration } from '../configuration.js';
import { parseCell } from '../cell.js';
import { isComment, linesOf } from './lines.js';
import { Particles } from './particles.js';

export function parseList(text: string): Configuration {
  const particles = new Particles((line) => `line ${line}`);
  for (const { number, text: row } of linesOf(text)) {
    if (!isComment(row)) particles.at(number, () => particles.add(number, { at: parseCell(row.trim()) }));
  }
  return particles.configuration();
}
