/** A swarm in the paper's own model: atomic activations, through the particle's rules. */
import { Board } from '../../src/coordinator/board.js';
import { directionTo, parseCell } from '../../src/lattice/cell.js';
import { Shape } from '../../src/lattice/shape.js';
import { registerAfter } from '../../src/particle/activation.js';
import { decode, REGISTER_WORDS } from '../../src/particle/register.js';

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** A shape from text such as `0,0 1,0`. */
export function shapeOf(cells) {
  return Shape.of(cells.split(' ').map(parseCell));
}

/** Each particle's outgoing directions, from text such as `0,0>1,0 1,0>0,1`. */
export function outOf(shape, arrows) {
  const out = new Uint8Array(shape.size);
  for (const arrow of arrows.split(' ').filter(Boolean)) {
    const [from, to] = arrow.split('>').map(parseCell);
    out[shape.indexOf(...from)] |= 1 << directionTo(from, to);
  }
  return out;
}

/** Random rotations and mirrorings, true views and the given links. */
export function boardOf(shape, random, out = new Uint8Array(shape.size)) {
  const board = new Board(
    shape,
    upTo(shape.size).map(() => random.below(12)),
  );
  for (const slot of board.slots()) board.store(slot, board.trueRegister(slot, out[slot]));
  return board;
}

export function randomWords(random) {
  return Int32Array.from(upTo(REGISTER_WORDS), (word) => random.bits(word === 0 ? 6 : 18));
}

export function scramble(board, random) {
  for (const slot of board.slots()) board.store(slot, randomWords(random));
  return board;
}

export function repliesTo(board, slot) {
  return [...board.ports.subarray(6 * slot, 6 * slot + 6)].map((other) => (other < 0 ? null : board.register(other)));
}

export function activate(board, slot, rules = registerAfter) {
  board.store(slot, decode(rules(board.labels[slot], repliesTo(board, slot))));
}

/** Activates random activable particles, and tells whether it came to a final configuration. */
export function settle(board, random, maxMoves = 100 * board.size) {
  for (let moves = 0; moves <= maxMoves; moves++) {
    const activable = board.slots().filter((slot) => board.isActivable(slot));
    if (activable.length === 0) return true;
    activate(board, activable[random.below(activable.length)]);
  }
  return false;
}

/** Every way to give each edge one of the `ends`, each a pair of link bits. The array is reused. */
export function* assignments(shape, ends) {
  const edges = upTo(shape.size)
    .flatMap((index) => upTo(3).map((direction) => [index, direction, shape.neighbour(index, direction)]))
    .filter(([, , other]) => other >= 0);
  const out = new Uint8Array(shape.size);
  for (let code = 0; code < ends.length ** edges.length; code++) {
    out.fill(0);
    let rest = code;
    for (const [index, direction, other] of edges) {
      const [here, there] = ends[rest % ends.length];
      rest = Math.floor(rest / ends.length);
      out[index] |= here << direction;
      out[other] |= there << (direction + 3);
    }
    yield out;
  }
}

export const DIRECTED = [
  [1, 0],
  [0, 1],
];
export const ANY_LINKS = [...DIRECTED, [0, 0], [1, 1]];
