import { labelInWord, nextAt, previousAt, type Labels } from '../particle/labels.js';
import { portAfter } from '../particle/masks.js';
import type { Reads } from '../particle/rules.js';
import { LABELS, VIEW } from './views.js';

export const NO_EDGE = -1;

/** The two labels of an edge that `farEdge` gives. */
export const firstEnd = (edge: number): number => edge >> 5;
export const secondEnd = (edge: number): number => edge & 31;

/**
 * The far edge of the triangle behind two consecutive ports, which are occupied. Lemma 2 holds only on the grid, so
 * elsewhere a particle senses it.
 */
export function farEdge(labels: Labels, reads: Reads, one: number, other: number): number {
  if (typeof labels === 'number') return farEdgeInViews(labels, reads, one, other);
  return other === portAfter(one, 1, labels.length)
    ? (nextAt(labels, one) << 5) | previousAt(labels, other)
    : (previousAt(labels, one) << 5) | nextAt(labels, other);
}

/**
 * Lemma 2. Particle p has neighbours q and r behind its consecutive ports p1 and p0. This finds the labels of the edge
 * qr, as `q's port << 5 | r's port`, by trying Claim 1 on each of the four pairs that are possible. Names are the
 * paper's. The view_2 of q and of r are the parts of p's view_3 that begin with p1 and with p0.
 *
 * True views give exactly one answer. Corrupt views may give none or several, and then there is `NO_EDGE`.
 */
function farEdgeInViews(labels: number, { words, start }: Reads, p1: number, p0: number): number {
  const q = start[p1];
  const r = start[p0];
  const q1 = labelInWord(labels, p1);
  const r1 = labelInWord(labels, p0);
  const p2 = (2 * p1 - p0 + 6) % 6;
  let edge = NO_EDGE;

  for (let qTurn = 1; qTurn <= 5; qTurn += 4) {
    const q2 = (q1 + qTurn) % 6;
    const beyondQ = labelInWord(words[q + LABELS], q2);
    const returnsBy = labelInWord(words[q + VIEW + q2], r1);
    for (let rTurn = 1; rTurn <= 5; rTurn += 4) {
      const r0 = (r1 + rTurn) % 6;
      // (p1,q1),(q2,r0),(r1,p0) is in view_3
      const first = returnsBy === p0 && beyondQ === r0;
      if (!first) continue;
      // (p0,r1),(r0,q2),(q1,p1) is in view_3
      const second = labelInWord(words[r + LABELS], r0) === q2 && labelInWord(words[r + VIEW + r0], q1) === p1;
      if (!second) continue;
      // (p1,q1),(q0,r2) is not in view_3, or (p2,r5) is not
      const q0 = (q1 + 6 - qTurn) % 6;
      const r2 = (r1 + 6 - rTurn) % 6;
      const r5 = (r0 + rTurn) % 6;
      const third = labelInWord(words[q + LABELS], q0) !== r2 || labelInWord(labels, p2) !== r5;
      if (!third) continue;

      if (edge !== NO_EDGE) return NO_EDGE;
      edge = (q2 << 5) | r0;
    }
  }
  return edge;
}
