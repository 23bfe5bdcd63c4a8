/** Algorithm 1 of the paper. Sets of ports are masks of 6 bits. */
import { isOccupied, labelAt, lowestPort, type Labels } from '../../particle/labels.js';
import type { Reads } from '../../particle/rules.js';
import { farEdge, NO_EDGE } from '../../program/far-edge.js';
import { writeView } from '../../program/views.js';

/** The word of a register that holds the link bits. */
export const LINKS = 0;

/** The one write of an activation. It depends only on the particle's labels and on what it read. */
export function nextRegister(labels: Labels, reads: Reads, register: Int32Array): void {
  register[LINKS] = nextLinks(labels, reads);
  writeView(labels, reads, register);
}

/** Takes every edge that the neighbour has not taken (R1), or none at all if that breaks a rule. */
export function nextLinks(labels: Labels, reads: Reads): number {
  const out = freeEdges(labels, reads);
  return breaksR2(out) || breaksR3(out) || breaksR4(out, labels, reads) ? 0 : out;
}

/** The ports of the edges that the neighbour has not taken. */
export function freeEdges(labels: Labels, reads: Reads): number {
  let out = 0;
  for (let port = 0; port < 6; port++) {
    if (isOccupied(labels, port)) out |= (1 - linkOf(reads, port, labelAt(labels, port))) << port;
  }
  return out;
}

/** R2: at most three edges are outgoing. */
export function breaksR2(out: number): boolean {
  return count(out) > 3;
}

/** R3: the outgoing edges are consecutive, so at most one of them begins a fan. */
export function breaksR3(out: number): boolean {
  return count(out & ~((out << 1) | (out >> 5))) > 1;
}

/** R4: no triangle is a directed cycle, which would leave by one port and return by the next. */
export function breaksR4(out: number, labels: Labels, reads: Reads): boolean {
  for (let turn = 1; turn <= 5; turn += 4) {
    // The outgoing ports at which the fan ends, on this side.
    for (let rest = out & ~((out >> turn) | (out << (6 - turn))); rest !== 0; rest &= rest - 1) {
      const leave = lowestPort(rest);
      const back = (leave + turn) % 6;
      const edge = isOccupied(labels, back) ? farEdge(labels, reads, leave, back) : NO_EDGE;
      if (edge !== NO_EDGE && linkOf(reads, leave, edge >> 3) === 1 && linkOf(reads, back, edge & 7) === 0) return true;
    }
  }
  return false;
}

/** How the neighbour behind `port` marks its own port `theirs`: 1 for `out`, 0 for `in`. */
function linkOf(reads: Reads, port: number, theirs: number): number {
  return (reads.words[reads.start[port] + LINKS] >> theirs) & 1;
}

function count(ports: number): number {
  const pairs = ports - ((ports >> 1) & 0b010101);
  return (pairs & 3) + ((pairs >> 2) & 3) + (pairs >> 4);
}
