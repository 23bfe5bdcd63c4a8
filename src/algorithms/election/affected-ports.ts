import { ALL_PORTS, turned } from '../../particle/masks.js';
import { changedPaths, LABELS, portsBeside } from '../../program/views.js';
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
  const paths = changedPaths(table, start, after);
  // Within a joint step the order in which particles are reached decides the order of the next, which seeds fix.
  if (inStep) return links | paths | portsBeside(links | paths);
  const turning = (out ^ turned(out, 1, 6)) | (out ^ turned(out, 5, 6));
  return links | portsBeside(links) | (portsBeside(paths) & turning);
}
