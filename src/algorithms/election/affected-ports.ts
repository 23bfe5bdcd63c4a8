import { ALL_PORTS, turned } from '../../particle/masks.js';
import { LABELS, VIEW } from '../../program/views.js';
import { LINKS } from './rules.js';

/**
 * The ports whose neighbours may write something else once the register at `table[start]` becomes `after`.
 * A neighbour reads all of the labels, but links only for its own edge and the two beside it, which are the far edges of
 * its triangles. It needs the paths of those two only if a triangle could be a cycle, with one edge in and one out
 * here. A particle has no use for this; it saves a daemon from looking at the others again.
 */
export function portsReached(table: Int32Array, start: number, after: Int32Array, inStep = false): number {
  if (table[start + LABELS] !== after[LABELS]) return ALL_PORTS;
  const out = after[LINKS];
  const links = table[start + LINKS] ^ out;
  let paths = 0;
  for (let port = 0; port < 6; port++) paths |= Number(table[start + VIEW + port] !== after[VIEW + port]) << port;
  // Within a joint step the order in which particles are reached decides the order of the next, which seeds fix.
  if (inStep) return links | paths | up(links | paths) | down(links | paths);
  const turning = (out ^ up(out)) | (out ^ down(out));
  return links | up(links) | down(links) | ((up(paths) | down(paths)) & turning);
}

/** A set of the 6 ports of a view, turned by one. */
function up(ports: number): number {
  return turned(ports, 1, 6);
}

function down(ports: number): number {
  return turned(ports, 5, 6);
}
