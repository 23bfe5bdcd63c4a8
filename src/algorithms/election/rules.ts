/** Algorithm 1 of the paper. Sets of ports are masks. */
import { isOccupied, labelAt, occupiedPorts, portCount, type Labels } from '../../particle/labels.js';
import { lowestPort, portAfter, sizeOf, turned } from '../../particle/masks.js';
import type { Reads } from '../../particle/rules.js';
import { farEdge, firstEnd, NO_EDGE, secondEnd } from '../../program/far-edge.js';
import { writeView } from '../../program/views.js';

/** The word of a register that holds the link bits. */
export const LINKS = 0;

/** The one write of an activation. It depends only on the particle's labels and on what it read. */
export function nextRegister(labels: Labels, reads: Reads, register: Int32Array): void {
  register[LINKS] = nextLinks(labels, reads);
  if (typeof labels === 'number') writeView(labels, reads, register);
}

/** Takes every edge that the neighbour has not taken (R1), or none at all if that breaks a rule. */
export function nextLinks(labels: Labels, reads: Reads): number {
  const out = freeEdges(labels, reads);
  return breaksR2(out) || breaksR3(out, labels) || breaksR4(out, labels, reads) ? 0 : out;
}

/** The ports of the edges that the neighbour has not taken. */
export function freeEdges(labels: Labels, reads: Reads): number {
  let out = 0;
  for (let port = 0; port < portCount(labels); port++) {
    if (isOccupied(labels, port)) out |= (1 - linkOf(reads, port, labelAt(labels, port))) << port;
  }
  return out;
}

/** R2: at most three edges are outgoing. */
export function breaksR2(out: number): boolean {
  return sizeOf(out) > 3;
}

/** R3: the outgoing edges are consecutive, so at most one of them begins a fan. */
export function breaksR3(out: number, labels: Labels): boolean {
  return sizeOf(out & ~turned(out, 1, portCount(labels))) > 1;
}

/** R4: no triangle is a directed cycle, which would leave by one port and return by the next, one way or the other. */
export function breaksR4(out: number, labels: Labels, reads: Reads): boolean {
  const count = portCount(labels);
  const incoming = occupiedPorts(labels) & ~out;
  for (let way = 0; way < 2; way++) {
    const turn = way === 0 ? 1 : count - 1;
    for (let rest = out & turned(incoming, count - turn, count); rest !== 0; rest &= rest - 1) {
      const leave = lowestPort(rest);
      const back = portAfter(leave, turn, count);
      const edge = farEdge(labels, reads, leave, back);
      if (edge === NO_EDGE) continue;
      if (linkOf(reads, leave, firstEnd(edge)) === 1 && linkOf(reads, back, secondEnd(edge)) === 0) return true;
    }
  }
  return false;
}

/** How the neighbour behind `port` marks its own port `theirs`: 1 for `out`, 0 for `in`. */
function linkOf(reads: Reads, port: number, theirs: number): number {
  return (reads.words[reads.start[port] + LINKS] >> theirs) & 1;
}
