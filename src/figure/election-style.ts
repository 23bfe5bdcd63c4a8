/** How the election is shown: each broken rule has a mark of its own. */
import { hasGap, judge } from '../algorithms/election/checker.js';
import { election } from '../algorithms/election/index.js';
import { reason } from '../algorithms/election/reasons.js';
import { LINKS } from '../algorithms/election/rules.js';
import { plural } from '../base/quantities.js';
import { isSameName } from '../graph/name.js';
import { NONE } from '../graph/shape.js';
import { sidesIn } from '../graph/subshape.js';
import { membersOf, sizeOf } from '../particle/masks.js';
import { ABOVE, BELOW, BROKEN, CLASH, DASHED, DOT, LOOSE, TINTED, type Mark, type Marks } from './marks.js';
import type { Style } from './style.js';

/** 1 if the edge on that side points away, -1 if it points here, and otherwise 0. */
function wayOf(marks: Marks, index: number, side: number): number {
  return Number(marks.hasArrow(index, side)) - Number(marks.hasArrowBack(index, side));
}

/** One mark for each violation that the checker would count, and a dot for a sink. */
function marksAt(marks: Marks, p: number): Mark[] {
  const { shape } = marks;
  const found: Mark[] = [];
  const directed: number[] = [];
  let edges = 0;
  for (let side = 0; side < shape.sides(p); side++) {
    if (marks.neighbour(p, side) === NONE) continue;
    const out = marks.hasArrow(p, side);
    if (out) edges |= 1 << side;
    if (!shape.isFirstEnd(p, side)) continue;
    const way = wayOf(marks, p, side);
    if (way === 0) found.push({ kind: out ? CLASH : DASHED, sides: 1 << side });
    for (const earlier of directed) {
      if (wayOf(marks, p, earlier) !== -way) continue;
      const q = shape.neighbour(p, side);
      const across = shape.sideTo(q, shape.neighbour(p, earlier));
      if (across !== NONE && wayOf(marks, q, across) === way)
        found.push({ kind: TINTED, sides: (1 << earlier) | (1 << side) });
    }
    if (way !== 0) directed.push(side);
  }
  if (edges !== marks.out[p]) found.push({ kind: LOOSE });
  if (edges === 0) found.push({ kind: DOT });
  if (sizeOf(edges) > 3) found.push({ kind: ABOVE });
  if (hasGap(shape, p, edges)) found.push({ kind: BELOW });
  return found;
}

/** The checker's own words. Every rule that a particle has a part in lies among it and its neighbours. */
function complaints(marks: Marks, index: number): string[] {
  const { shape } = marks;
  const around = membersOf(shape.occupiedSides(index)).map((side) => marks.neighbour(index, side));
  const near = [index, ...around].filter((other) => other !== NONE);
  const part = shape.only(near);
  const out = near.map((other, i) => sidesIn(part, i, shape, marks.out[other]));
  return judge(part, out)
    .violations.filter(({ cells }) => cells.some((at) => isSameName(at, shape.name(index))))
    .map(({ rule, message }) => `${rule}: ${message}`);
}

export const electionStyle: Style = {
  radius: 0.17,
  series: [
    { key: 'undirected', title: 'Undirected edges', ink: 'undirected', marks: DASHED },
    { key: 'violations', title: 'Rule violations', ink: 'broken', marks: DASHED | BROKEN },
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
    { shows: 'far-calm', text: 'rules met' },
    { shows: 'far-dashed', text: 'undirected edge' },
    { shows: 'far-red', text: 'other rule broken' },
    { shows: 'far-dot', text: 'sink' },
  ],
  tags: { above: 'R2', below: 'R3', tinted: 'R4' },
  words: { dot: 'a sink', again: 'Watch a new election', moves: 'Link moves' },
  marksAt,
  describe: ({ violations = 0, sinks = 0 }) =>
    `${violations > 0 ? `${plural(violations, 'rule violation')},` : 'valid, with'} ${plural(sinks, 'sink')}`,
  caveat: (topology) => election.caveat(topology),
  edgeWord(marks, index, side) {
    const theirs = marks.hasArrowBack(index, side);
    return marks.hasArrow(index, side) ? (theirs ? 'out/out' : 'outgoing') : theirs ? 'incoming' : 'undirected';
  },
  complaints,
  reason,
};

/** The ports by which arrows leave the particle with the register at `table[start]`. */
export function arrowsOf(table: Int32Array, start: number): number {
  return table[start + LINKS];
}
