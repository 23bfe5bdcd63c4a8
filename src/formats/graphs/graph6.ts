/** nauty's graph6: on each line, the number of nodes and then the upper triangle of the matrix, six bits a character. */
import { quote } from '../../base/errors.js';
import { formatCount, plural } from '../../base/quantities.js';
import { linesOf } from '../shapes/lines.js';
import { complaintAt, type GraphBuilder } from './builder.js';

const HEADER = '>>graph6<<';
const ZERO = '?'.charCodeAt(0);

/** With no header, as from a pipe, the first line must be a whole graph, and not a row of a drawing. */
export function isGraph6(opening: string): boolean {
  const first = opening.trimStart().split('\n', 1)[0].trimEnd();
  if (first.startsWith(HEADER)) return true;
  return /^[?-~]+$/.test(first) && new Set(first).size > 1 && first.length === sizeOf(first).length;
}

export function readGraph6(text: string, builder: GraphBuilder): void {
  for (const { number, text: line } of linesOf(text)) {
    const code = line.replace(HEADER, '').trim();
    if (code !== '' && !code.startsWith('#')) readGraph(code, number, builder);
  }
}

function readGraph(code: string, line: number, builder: GraphBuilder): void {
  const stray = /[^?-~]/.exec(code);
  if (stray) throw complaintAt(line, `${quote(stray[0])} is not a character of graph6, which has only ? to ~`);
  const { size, start, length } = sizeOf(code);
  if (code.length < start) throw complaintAt(line, 'the number of nodes is cut short');
  if (code.length !== length) {
    throw complaintAt(
      line,
      `a graph of ${plural(size, 'node')} takes ${plural(length, 'character')} in graph6, ` +
        `and this has ${formatCount(code.length)}`,
    );
  }
  for (let node = 0, bit = 0; node < size; node++) {
    builder.node(String(node), line);
    for (let other = 0; other < node; other++, bit++) {
      const six = code.charCodeAt(start + Math.floor(bit / 6)) - ZERO;
      if (six & (32 >> (bit % 6))) builder.edge(other, node, line);
    }
  }
  builder.endGraph(line);
}

/** The number of nodes, where the matrix starts, and how long the whole code must be. */
function sizeOf(code: string): { size: number; start: number; length: number } {
  const [from, start] = code.startsWith('~~') ? [2, 8] : code.startsWith('~') ? [1, 4] : [0, 1];
  const size = [...code.slice(from, start)].reduce((sum, digit) => sum * 64 + digit.charCodeAt(0) - ZERO, 0);
  return { size, start, length: start + Math.ceil((size * (size - 1)) / 12) };
}
