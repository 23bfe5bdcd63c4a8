/** How the election is shown: each broken rule has a mark of its own. */
import { judge } from '../algorithms/election/checker.js';
import { election } from '../algorithms/election/index.js';
import { reason } from '../algorithms/election/reasons.js';
import { LINKS } from '../algorithms/election/rules.js';
import { plural } from '../base/quantities.js';
import type { Signature } from '../graph/configuration.js';
import { opposite } from '../graph/grid/cell.js';
import { NONE, Shape } from '../graph/grid/grid.js';
import { ABOVE, ANY_DASHED, BELOW, CLASH, DASHED, DOT, LOOSE, SIZES, TINTED, type Marks } from './marks.js';
import type { Style } from './style.js';

function points(marks: Marks, index: number, direction: number): boolean {
  return (
    marks.hasArrow(index, direction) && !marks.hasArrow(marks.shape.neighbour(index, direction), opposite(direction))
  );
}

/** One mark for each violation that the checker would count, and a dot for a sink. */
function marksAt(marks: Marks, p: number): number {
  let bits = 0;
  let edges = 0;
  for (let d = 0; d < 6; d++) {
    const q = marks.neighbour(p, d);
    const out = marks.hasArrow(p, d);
    if (out && q === NONE) bits |= LOOSE;
    if (q === NONE) continue;
    if (out) edges |= 1 << d;
    if (d < 3 && out === marks.hasArrow(q, opposite(d))) bits |= (out ? CLASH : DASHED) << d;
    const r = d < 2 ? marks.neighbour(p, d + 1) : NONE;
    if (r === NONE) continue;
    const anticlockwise = points(marks, p, d) && points(marks, q, d + 2) && points(marks, r, d + 4);
    const clockwise = points(marks, p, d + 1) && points(marks, r, (d + 5) % 6) && points(marks, q, d + 3);
    if (anticlockwise || clockwise) bits |= TINTED << d;
  }
  if (edges === 0) bits |= DOT;
  if (SIZES[edges] > 3) bits |= ABOVE;
  if (SIZES[edges & ~((edges << 1) | (edges >> 5))] > 1) bits |= BELOW;
  return bits;
}

/** The checker's own words. Every rule that a particle has a part in lies among it and its neighbours. */
function complaints(marks: Marks, index: number): string[] {
  const near = [index, ...[0, 1, 2, 3, 4, 5].map((d) => marks.neighbour(index, d))].filter((other) => other !== NONE);
  const cells = near.map((other) => marks.shape.cell(other));
  const out = near.map((other) => marks.out[other]);
  return judge(Shape.of(cells), out)
    .violations.filter((violation) => violation.cells.some((at) => String(at) === String(cells[0])))
    .map(({ rule, message }) => `${rule}: ${message}`);
}

export const electionStyle: Style = {
  radius: 0.17,
  series: [
    { key: 'undirected', title: 'Undirected edges', ink: 'undirected', marks: ANY_DASHED },
    { key: 'violations', title: 'Rule violations', ink: 'broken', marks: ~DOT },
    { key: 'sinks', title: 'Sinks', ink: 'amber', marks: DOT },
  ],
  legend: [
    { shows: 'arrow', text: 'directed' },
    { shows: 'dashes', text: 'undirected (R1)' },
    { shows: 'clash', text: 'out/out (R1)' },
    {
      shows: 'ring',
      text: 'bad fan (R2, R3)',
      more: 'R2: more than three outgoing edges, or one to an empty cell. R3: outgoing edges with a gap.',
    },
    { shows: 'tint', text: 'cycle (R4)' },
    { shows: 'dot', text: 'sink' },
    { shows: 'calm-square', text: 'rules met' },
    { shows: 'dashed-square', text: 'undirected edge' },
    { shows: 'red-square', text: 'other rule broken' },
    { shows: 'dot-square', text: 'sink' },
  ],
  tags: { above: 'R2', below: 'R3', tinted: 'R4' },
  words: { dot: 'a sink', again: 'Watch a new election', moves: 'Link moves' },
  marksAt,
  describe: ({ violations = 0, sinks = 0 }) =>
    `${violations > 0 ? `${plural(violations, 'rule violation')},` : 'valid, with'} ${plural(sinks, 'sink')}`,
  caveat: (topology) => election.caveat(topology),
  edgeWord(marks, index, direction) {
    const theirs = marks.hasArrow(marks.neighbour(index, direction), opposite(direction));
    return marks.hasArrow(index, direction) ? (theirs ? 'out/out' : 'outgoing') : theirs ? 'incoming' : 'undirected';
  },
  complaints,
  reason,
};

/** A user's algorithm may have the same name, but it has a fingerprint. */
export function isElection({ name, fingerprint }: Signature): boolean {
  return name === election.name && fingerprint === null;
}

/** The ports by which arrows leave the particle with the register at `table[start]`. */
export function arrowsOf(table: Int32Array, start: number): number {
  return table[start + LINKS];
}
