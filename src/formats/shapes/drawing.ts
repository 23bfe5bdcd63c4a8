/** A picture of the shape in text. Cells lie two columns apart, and each row is shifted by one from the next. */
import { InputError, quote } from '../../base/errors.js';
import type { Configuration } from '../../graph/configuration.js';
import { isComment, isProse, linesOf, type Line } from './lines.js';
import { Particles } from './particles.js';

const PARTICLE = /[ox*]/gi;
const FOREIGN = /[^ox*. \u00a0]/i;

/** Whether the first line after any title and comments is made of marks. */
export function isDrawing(text: string): boolean {
  for (const { text: row } of rowsOf(text)) return /^\s*[ox*.#]/i.test(row) && !/[,;]/.test(row);
  return false;
}

export function parseDrawing(text: string): Configuration {
  const particles = new Particles((line) => `line ${line}`);
  const origin = originOf(text);
  let previous: number | undefined;
  for (const { number, text: row } of rowsOf(text)) {
    particles.at(number, () => {
      checkMarks(row);
      if (previous !== undefined && previous !== number - 1) {
        throw new InputError('a blank line or a comment parts this row from the last; draw an empty row as a dot');
      }
    });
    previous = number;
  }
  for (const { number, text: row } of rowsOf(text)) {
    particles.at(number, () => {
      const r = origin.line - number;
      for (const { index } of row.matchAll(PARTICLE)) {
        const q = (index - origin.column - r) / 2;
        if (!Number.isInteger(q)) {
          throw new InputError(
            `the particle in column ${index + 1} lies between two cells, counting from the first on line ${origin.line}; ` +
              'put a space between the cells of a row, and shift every other row by one column',
          );
        }
        particles.add(number, { at: [q, r] });
      }
    });
  }
  return particles.configuration();
}

/** The cell 0,0 is the leftmost particle of the lowest row. */
function originOf(text: string): { line: number; column: number } {
  let origin = { line: 0, column: 0 };
  for (const { number, text: row } of rowsOf(text)) {
    const column = row.search(PARTICLE);
    if (column >= 0) origin = { line: number, column };
  }
  return origin;
}

function* rowsOf(text: string): Generator<Line> {
  let inTitle = true;
  for (const { number, text: line } of linesOf(text)) {
    const row = line.trimEnd();
    // A row drawn with # must be refused, not dropped as a comment.
    if (isComment(row) && (/[^ox*.#\s]/i.test(row) || !/\S\s+\S/.test(row))) continue;
    if (inTitle && isProse(row) && /[^\P{L}ox]/iu.test(row)) continue;
    inTitle = false;
    yield { number, text: row };
  }
}

function checkMarks(row: string): void {
  const column = row.search(FOREIGN);
  if (column < 0) return;
  throw new InputError(
    `${quote(row[column])} in column ${column + 1} is not a mark; draw a particle as o, and an empty cell as a dot or a space`,
  );
}
