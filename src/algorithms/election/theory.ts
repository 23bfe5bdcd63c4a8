/** Theorems 1 and 2 of the paper, and the configurations on which it is enough to check them. */
import { portCount, type Labels } from '../../particle/labels.js';
import { membersOf, portAfter } from '../../particle/masks.js';
import type { Theory } from '../../program/theory.js';
import { LINKS } from './rules.js';

function outgoingEnds(one: Int32Array, port: number, other: Int32Array, back: number): number {
  return ((one[LINKS] >> port) & 1) + ((other[LINKS] >> back) & 1);
}

/** R2 and R3, written apart from the rules, so that a fault in those cannot narrow what is checked. */
function isFan(register: Int32Array, labels: Labels): boolean {
  const ports = membersOf(register[LINKS]);
  return (
    ports.length <= 3 && ports.filter((port) => !ports.includes(portAfter(port, 1, portCount(labels)))).length <= 1
  );
}

export const theory: Theory = {
  noun: 'link configuration',
  leader: 'sink',
  target: 'valid',
  ignoresLabels: true,
  claims: {
    stuck: { property: 'final-is-valid', statement: 'every final configuration is valid' },
    validNotFinal: { property: 'valid-is-final', statement: 'every valid configuration is final' },
    notOneLeader: { property: 'one-sink', statement: 'every valid configuration has one sink' },
    trapped: { property: 'reaches-valid', statement: 'every configuration can reach a valid one' },
  },
  // R1: every edge is directed.
  candidates: { particle: () => true, edge: (...ends) => outgoingEnds(...ends) === 1 },
  // Every particle meets R2 and R3, and no edge is outgoing at both ends.
  tidy: { particle: isFan, edge: (...ends) => outgoingEnds(...ends) < 2 },
};
