/** Algorithm 1 in words. It asks the rules themselves, so a reason cannot disagree with the move. */
import { isOccupied, portCount, type Labels } from '../../particle/labels.js';
import { membersOf, portAfter } from '../../particle/masks.js';
import { SELF, type Reads } from '../../particle/rules.js';
import { farEdge, NO_EDGE } from '../../program/far-edge.js';
import { breaksR2, breaksR3, breaksR4, freeEdges, LINKS } from './rules.js';

const RULES = [
  { breaks: breaksR2, name: 'R2', says: 'R2 allows at most three outgoing edges.' },
  { breaks: breaksR3, name: 'R3', says: 'R3 allows no gap between outgoing edges.' },
  { breaks: breaksR4, name: 'R4', says: 'R4 allows no triangle to be a directed cycle.' },
];

function listed(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words[0];
}

/** Whether it would take an edge of a triangle that corrupt views hide from it. */
function missesTriangle(out: number, labels: Labels, reads: Reads): boolean {
  const hidden = (leave: number, back: number): boolean =>
    isOccupied(labels, back) && !((out >> back) & 1) && farEdge(labels, reads, leave, back) === NO_EDGE;
  return membersOf(out).some((port) =>
    [1, portCount(labels) - 1].some((turn) => hidden(port, portAfter(port, turn, portCount(labels)))),
  );
}

/** `wordsFor` names a set of ports as users know them. */
export function reason(labels: Labels, reads: Reads, wordsFor: (ports: number) => string[]): string {
  const free = freeEdges(labels, reads);
  if (free === 0) return 'No edge is left free by its neighbours, so it takes none.';
  const edges = listed(wordsFor(free));
  const broken = RULES.filter(({ breaks }) => breaks(free, labels, reads));
  if (broken.length > 0) {
    const verdict = `It would take ${edges}, which breaks ${listed(broken.map(({ name }) => name))}, so it takes none.`;
    return [verdict, ...broken.map(({ says }) => says)].join(' ');
  }
  const verb = reads.words[reads.start[SELF] + LINKS] === free ? 'keeps' : 'takes';
  const proviso = missesTriangle(free, labels, reads) ? ' that it can see: corrupt views hide a triangle from it' : '';
  return `It ${verb} ${edges}, which no neighbour has taken. That breaks no rule${proviso}.`;
}
