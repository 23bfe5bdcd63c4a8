/** A swarm in the paper's own model: atomic activations, through the particle's rules. */
import { Swarm } from '../../src/swarm/swarm.js';
import { directionTo, parseCell } from '../../src/graph/grid/cell.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { decode, election, REGISTER_WORDS, registerAfter, trueRegister } from './election.js';

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** A shape from text such as `0,0 1,0`. */
export function shapeOf(cells) {
  return Grid.of(cells.split(' ').map(parseCell));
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
export function swarmOf(shape, random, out = new Uint8Array(shape.size)) {
  const swarm = new Swarm(
    election,
    shape,
    upTo(shape.size).map(() => random.below(12)),
  );
  for (const slot of swarm.slots()) swarm.store(slot, trueRegister(swarm, slot, out[slot]));
  return swarm;
}

export function randomWords(random) {
  return Int32Array.from(upTo(REGISTER_WORDS), (word) => random.bits(word === 0 ? 6 : 18));
}

export function scramble(swarm, random) {
  for (const slot of swarm.slots()) swarm.store(slot, randomWords(random));
  return swarm;
}

export function repliesTo(swarm, slot) {
  return swarm.behindPorts(slot).map((other) => (other < 0 ? null : swarm.register(other)));
}

export function activate(swarm, slot, rules = registerAfter) {
  swarm.store(slot, decode(rules(swarm.labels[slot], repliesTo(swarm, slot))));
}

/** Activates random activable particles, and tells whether it came to a final configuration. */
export function settle(swarm, random, maxMoves = 100 * swarm.size) {
  for (let moves = 0; moves <= maxMoves; moves++) {
    const activable = swarm.slots().filter((slot) => swarm.isActivable(slot));
    if (activable.length === 0) return true;
    activate(swarm, activable[random.below(activable.length)]);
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
