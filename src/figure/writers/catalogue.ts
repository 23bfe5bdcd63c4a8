import { InputError } from '../../base/errors.js';
import { formatCount, plural } from '../../base/quantities.js';
import { svgOf } from './svg.js';
import { tikzOf } from './tikz.js';

/** By a file's ending. At a few times these limits, pdflatex runs out of memory and an SVG is too large to open. */
export const FORMATS = {
  '.svg': { write: svgOf, maxParticles: 250_000, advice: '' },
  '.tex': { write: tikzOf, maxParticles: 1000, advice: '; write an .svg' },
};

export type Ending = keyof typeof FORMATS;

export function requireRoom(ending: Ending, size: number): void {
  const { maxParticles, advice } = FORMATS[ending];
  if (size <= maxParticles) return;
  const limit = `the limit for ${ending} is ${formatCount(maxParticles)}${advice}`;
  throw new InputError(`it has ${plural(size, 'particle')}, and ${limit}`);
}
