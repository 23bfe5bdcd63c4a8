/**
 * Every port labelling of a triangle pqr and of the cells around it that can matter to Claim 1.
 *
 *       t   r   x
 *     q'  p   q
 *           r'  s
 *
 * The claim asks about paths that go from p to q, leave q by a port next to the one they came in by, and do the same
 * once more; and about their mirror images through r. So a path is at q and then at r or r', and from there at p or,
 * from r', at s. Through r it is at q or q', and then at p or t. No path comes to x or to any other cell.
 *
 * So p, q and r each have 12 orientations. Each of r' and q' is empty or has 12. All that is seen of s is its label for
 * the edge to r', so it is empty or has one of 6 labels, and it is not seen at all when r' is empty. The same goes for
 * t and q'. That makes 12^3 * (1 + 12 * 7)^2 labellings. A triangle that turns the other way is the mirror image of
 * one of them.
 */
import { Grid } from '../../src/graph/grid/grid.js';
import { portOfSide } from '../../src/graph/orientation.js';
import { farEdge, firstEnd, secondEnd } from '../../src/program/far-edge.js';
import { Swarm } from '../../src/swarm/swarm.js';
import { election, labelAt, LABELS, REGISTER_WORDS, trueRegister, VIEW, withLabel } from './election.js';

const [E, NE, NW, , , SE] = [0, 1, 2, 3, 4, 5];
const [P, Q, R] = [0, 1, 2];
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** The 85 ways to fill a cell beside the triangle and the cell beyond it. */
function wings(near, far) {
  const withFar = (orientation) =>
    upTo(6).map((rotation) => [
      [near, orientation],
      [far, rotation],
    ]);
  return [[], ...upTo(12).flatMap((orientation) => [[[near, orientation]], ...withFar(orientation)])];
}

const Q_WINGS = wings([1, -1], [2, -1]);
const R_WINGS = wings([-1, 1], [-1, 2]);

/** Puts each wing on the swarm in turn, and notes p's labels and the true register of `slot`. */
function seen(swarm, sides, slot) {
  return sides.map((wing) => {
    const added = wing.map(([cell, orientation]) => swarm.put(cell, orientation));
    const sight = { labels: swarm.labels[P], register: trueRegister(swarm, slot, 0) };
    for (const other of added) swarm.remove(other);
    return sight;
  });
}

/** Asks for the far edge of pqr in every labelling, until an answer is wrong. */
export function tryEveryLabelling() {
  let right = 0;
  const words = new Int32Array(2 * REGISTER_WORDS);
  const shape = Grid.of([
    [0, 0],
    [1, 0],
    [0, 1],
  ]).copy(4);
  const swarm = new Swarm(election, shape, [0, 0, 0]);

  for (const p of upTo(12)) {
    for (let pair = 0; pair < 144; pair++) {
      const [q, r] = [pair % 12, Math.floor(pair / 12)];
      [p, q, r].forEach((orientation, slot) => swarm.put(shape.cell(slot), orientation));
      const [toQ, toR, toQPrime] = [E, NE, NW].map((direction) => portOfSide(p, direction));
      const [qToR, rToQ] = [portOfSide(q, NW), portOfSide(r, SE)];
      const [qToP, rToP] = [labelAt(swarm.labels[P], toQ), labelAt(swarm.labels[P], toR)];
      const reads = { words, start: new Int32Array(6) };
      reads.start[toR] = REGISTER_WORDS;

      // The two wings do not touch, so each is built once. Only what is seen of p, q and r depends on both.
      const rSights = seen(swarm, R_WINGS, R);
      for (const qSight of seen(swarm, Q_WINGS, Q)) {
        words.set(qSight.register);
        for (const rSight of rSights) {
          for (let i = LABELS; i < REGISTER_WORDS; i++) words[REGISTER_WORDS + i] = rSight.register[i];
          const labels = withLabel(qSight.labels, toQPrime, labelAt(rSight.labels, toQPrime));
          words[VIEW + qToP] = words[REGISTER_WORDS + VIEW + rToP] = labels;
          words[VIEW + qToR] = rSight.register[LABELS];
          words[REGISTER_WORDS + VIEW + rToQ] = qSight.register[LABELS];
          const answer = farEdge(labels, reads, toQ, toR);
          if (firstEnd(answer) !== qToR || secondEnd(answer) !== rToQ)
            return { right, wrong: { answer, labels, words } };
          right++;
        }
      }
    }
  }
  return { right, wrong: null };
}
