/**
 * The paper's view_2, as words of a register:
 *
 *   word 1       the particle's labels, which are the paths of length 1
 *   words 2..7   the labels of the neighbour behind each port, which are the paths of length 2
 */
import type { Graph } from '../graph/graph.js';
import { NONE } from '../graph/shape.js';
import { turned } from '../particle/masks.js';
import { SELF, type Reads } from '../particle/rules.js';

export const LABELS = 1;
export const VIEW = 2;
export const VIEW_WORDS = 7;
export const VIEW_WORD_BITS = 18;
/** The labels in a view of a neighbour that is not there. */
const NO_LABELS = 0o777777;

/** Rebuilds the view from the particle's labels and its neighbours'. */
export function writeView(labels: number, { words, start }: Reads, written: Int32Array): void {
  written[LABELS] = labels;
  for (let port = 0, rest = labels; port < 6; port++, rest >>= 3) {
    written[VIEW + port] = (rest & 7) < 6 ? words[start[port] + LABELS] : NO_LABELS;
  }
}

/** Whether `writeView` would change the particle's view. Both unpack labels by hand, as V8 leaves a helper a call here. */
export function isViewOutdated(labels: number, { words, start }: Reads): boolean {
  const own = start[SELF];
  if (words[own + LABELS] !== labels) return true;
  // With no branch on what is read, the six reads from memory overlap.
  let differences = 0;
  for (let port = 0, rest = labels; port < 6; port++, rest >>= 3) {
    differences |= words[own + VIEW + port] ^ ((rest & 7) < 6 ? words[start[port] + LABELS] : NO_LABELS);
  }
  return differences !== 0;
}

/** The ports whose paths of length 2 differ, between the register at `table[start]` and `after`. */
export function changedPaths(table: Int32Array, start: number, after: Int32Array): number {
  let ports = 0;
  for (let port = 0; port < 6; port++) ports |= Number(table[start + VIEW + port] !== after[VIEW + port]) << port;
  return ports;
}

/** The ports on either side of these. Their neighbours find the far edges of their triangles from the paths behind these. */
export function portsBeside(ports: number): number {
  return turned(ports, 1, 6) | turned(ports, 5, 6);
}

/** The view that the particle has once no register near it is corrupt. */
export function writeTrueView(graph: Graph, slot: number, written: Int32Array): void {
  written[LABELS] = graph.labels[slot] as number;
  for (let port = 0; port < 6; port++) {
    const other = graph.behind(slot, port);
    written[VIEW + port] = other === NONE ? NO_LABELS : (graph.labels[other] as number);
  }
}
