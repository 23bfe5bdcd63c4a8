/** Judges a configuration from its shape. It shares no code with the rules, so each can catch the other out. */
import { formatName } from '../../graph/name.js';
import { NONE, type Shape } from '../../graph/shape.js';
import { lowestPort, sizeOf } from '../../particle/masks.js';
import type { Violation } from '../../program/program.js';

export type Rule = 'R1' | 'R2' | 'R3' | 'R4';

interface Judgement {
  valid: boolean;
  /** The number of violations. A broken edge or triangle counts once. */
  broken: number;
  /** The first of them, up to the limit asked for. */
  violations: Violation<Rule>[];
  /** The indices of the particles that mark no edge `out`. */
  sinks: number[];
}

/** `out[i]` has bit `s` set if particle `i` marks the edge on side `s` as `out`. */
export function judge(shape: Shape, out: ArrayLike<number>, limit: number = Infinity): Judgement {
  const violations: Violation<Rule>[] = [];
  const sinks: number[] = [];
  let broken = 0;

  const marks = (index: number, side: number): number => (out[index] >> side) & 1;

  const report = (rule: Rule, indices: number[], says: (...names: string[]) => string): void => {
    if (broken++ >= limit) return;
    const cells = indices.map((index) => shape.name(index));
    violations.push({ rule, cells, message: says(...cells.map(formatName)) });
  };
  const named = (index: number, mask: number): string => {
    const { words } = shape.naming.sidesOf(shape.name(index));
    return words.filter((_, side) => (mask >> side) & 1).join(', ');
  };

  const checkParticle = (index: number, occupied: number): void => {
    const edges = out[index] & occupied;
    const loose = out[index] & ~edges;
    if (edges === 0) sinks.push(index);
    if (loose !== 0) report('R2', [index], (p) => `${p} marks an empty cell as outgoing (${named(index, loose)})`);
    if (sizeOf(edges) > 3)
      report('R2', [index], (p) => `${p} has more than three outgoing edges (${named(index, edges)})`);
    if (hasGap(shape, index, edges))
      report('R3', [index], (p) => `${p} has outgoing edges with a gap (${named(index, edges)})`);
  };

  const reportEdge = (index: number, side: number): void => {
    const fault = marks(index, side) ? 'is outgoing at both ends' : 'is undirected';
    report('R1', [index, shape.neighbour(index, side)], (p, q) => `the edge between ${p} and ${q} ${fault}`);
  };

  /** One of these two edges leaves p, and the other enters it. */
  const checkTriangle = (p: number, toQ: number, toR: number): void => {
    const q = shape.neighbour(p, toQ);
    const r = shape.neighbour(p, toR);
    const across = shape.sideTo(q, r);
    if (across === NONE || marks(q, across) !== marks(p, toQ)) return;
    if (marks(r, shape.opposite(q, across)) !== marks(p, toR)) return;
    report('R4', [p, q, r], (...names) => `the triangle ${names.join(' ')} is a directed cycle`);
  };

  for (let index = 0; index < shape.size; index++) {
    let occupied = 0;
    /** The directed edges of which it is the first end. */
    let directed = 0;
    for (let side = 0, sides = shape.sides(index); side < sides; side++) {
      const other = shape.neighbour(index, side);
      if (other === NONE) continue;
      occupied |= 1 << side;
      if (!shape.isFirstEnd(index, side)) continue;
      if (marks(index, side) === marks(other, shape.opposite(index, side))) reportEdge(index, side);
      else directed |= 1 << side;
    }
    checkParticle(index, occupied);
    for (let rest = directed; rest !== 0; rest &= rest - 1) {
      const one = lowestPort(rest);
      for (let others = rest & (marks(index, one) ? ~out[index] : out[index]); others !== 0; others &= others - 1) {
        checkTriangle(index, one, lowestPort(others));
      }
    }
  }
  return { valid: broken === 0, broken, violations, sinks };
}

/** Whether the neighbours on these sides of a particle fall into groups with no edge between them. */
export function hasGap(shape: Shape, index: number, sides: number): boolean {
  let rest = sides & (sides - 1);
  for (let reached = sides & ~rest; reached !== 0 && rest !== 0;) {
    const from = shape.neighbour(index, lowestPort(reached));
    reached &= reached - 1;
    for (let left = rest; left !== 0; left &= left - 1) {
      if (shape.sideTo(from, shape.neighbour(index, lowestPort(left))) !== NONE) reached |= left & -left;
    }
    rest &= ~reached;
  }
  return rest !== 0;
}
