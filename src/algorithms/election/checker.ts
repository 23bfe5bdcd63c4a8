/** Judges a configuration from coordinates. It shares no code with the particle, so each can catch the other out. */
import { DIRECTION_NAMES, directionsOf, formatCell, opposite, step, type Cell } from '../../graph/grid/cell.js';
import { NONE, type Shape } from '../../graph/grid/grid.js';

export type Rule = 'R1' | 'R2' | 'R3' | 'R4';

export interface Violation {
  rule: Rule;
  /** The particle where the rule is broken, then the others on that edge or triangle. */
  cells: Cell[];
  message: string;
}

export interface Judgement {
  valid: boolean;
  /** The number of violations. A broken edge or triangle counts once. */
  broken: number;
  /** The first of them, up to the limit asked for. */
  violations: Violation[];
  /** The indices of the particles that mark no edge `out`. */
  sinks: number[];
}

/** For each set of directions, its number of members, and of runs of consecutive members. */
const SIZES = Array.from({ length: 64 }, (_, mask) => directionsOf(mask).length);
const FANS = Array.from({ length: 64 }, (_, mask) => {
  const directions = directionsOf(mask);
  return directions.filter((direction) => !directions.includes((direction + 1) % 6)).length;
});

/** Whether a particle with these outgoing edges meets R2 and R3. Ports serve as well as directions. */
export function isFan(edges: number): boolean {
  return SIZES[edges] <= 3 && FANS[edges] <= 1;
}

/** `out[i]` has bit `d` set if particle `i` marks direction `d` as `out`. */
export function judge(shape: Shape, out: ArrayLike<number>, limit: number = Infinity): Judgement {
  const violations: Violation[] = [];
  const sinks: number[] = [];
  let broken = 0;

  const marks = (index: number, direction: number): boolean => ((out[index] >> direction) & 1) === 1;
  const points = (index: number, direction: number): boolean =>
    marks(index, direction) && !marks(shape.neighbour(index, direction), opposite(direction));
  const report = (rule: Rule, index: number, towards: number[], says: (...names: string[]) => string): void => {
    if (broken++ >= limit) return;
    const cells = [shape.cell(index), ...towards.map((direction) => step(shape.cell(index), direction))];
    violations.push({ rule, cells, message: says(...cells.map(formatCell)) });
  };
  const named = (mask: number): string =>
    directionsOf(mask)
      .map((direction) => DIRECTION_NAMES[direction])
      .join(', ');

  const checkParticle = (index: number): void => {
    let occupied = 0;
    for (let direction = 0; direction < 6; direction++) {
      if (shape.neighbour(index, direction) !== NONE) occupied |= 1 << direction;
    }
    const edges = out[index] & occupied;
    const loose = out[index] & ~occupied;
    if (edges === 0) sinks.push(index);
    if (loose !== 0) report('R2', index, [], (p) => `${p} marks an empty cell as outgoing (${named(loose)})`);
    if (SIZES[edges] > 3) report('R2', index, [], (p) => `${p} has more than three outgoing edges (${named(edges)})`);
    if (FANS[edges] > 1) report('R3', index, [], (p) => `${p} has outgoing edges with a gap (${named(edges)})`);
  };

  const checkEdge = (index: number, direction: number): void => {
    const other = shape.neighbour(index, direction);
    if (other === NONE || marks(index, direction) !== marks(other, opposite(direction))) return;
    const fault = marks(index, direction) ? 'is outgoing at both ends' : 'is undirected';
    report('R1', index, [direction], (p, q) => `the edge between ${p} and ${q} ${fault}`);
  };

  const checkTriangle = (p: number, direction: number): void => {
    const q = shape.neighbour(p, direction);
    const r = shape.neighbour(p, direction + 1);
    if (q === NONE || r === NONE) return;
    const anticlockwise = points(p, direction) && points(q, direction + 2) && points(r, direction + 4);
    const clockwise = points(p, direction + 1) && points(r, (direction + 5) % 6) && points(q, direction + 3);
    if (!anticlockwise && !clockwise) return;
    report('R4', p, [direction, direction + 1], (...cells) => `the triangle ${cells.join(' ')} is a directed cycle`);
  };

  // Three directions reach every edge once, and two reach every triangle once.
  for (let index = 0; index < shape.size; index++) {
    for (let direction = 0; direction < 3; direction++) checkEdge(index, direction);
    checkParticle(index);
    for (let direction = 0; direction < 2; direction++) checkTriangle(index, direction);
  }
  return { valid: broken === 0, broken, violations, sinks };
}
