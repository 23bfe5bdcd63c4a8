import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { portOfSide, sideOfPort } from '../../src/graph/orientation.js';
import { farEdge, NO_EDGE } from '../../src/program/far-edge.js';
import { bundle } from './bundle.js';
import { swarmOf, shapeOf, upTo } from './swarm.js';
import { LABELS, NO_LABELS, REGISTER_WORDS } from './election.js';

describe('Lemma 2: a particle finds the far edge of a triangle from its view_3', () => {
  it('under every port labelling of the triangle and of the cells that can matter', async () => {
    const { tryEveryLabelling } = await bundle('test/paper/labellings.ts');
    expect(tryEveryLabelling()).toEqual({ right: 12 ** 3 * (1 + 12 * 7) ** 2, wrong: null });
  });

  it.each(['no first condition', 'no second condition', 'no third condition'] as const)(
    'but not if Claim 1 has %s',
    async (mutant) => {
      const { tryEveryLabelling } = await bundle('test/paper/labellings.ts', mutant);
      expect(tryEveryLabelling().wrong).toMatchObject({ answer: NO_EDGE });
    },
  );

  it('for every triangle of a swarm with gaps, whatever lies further off', () => {
    const random = new Random(1, 'surroundings');
    const cells = generateGrid('hexagon:25', 0).cells();
    const shape = Grid.of(cells.filter(() => random.chance(0.85)));
    const swarm = swarmOf(shape, random);
    const [found, truth] = [[], []];
    for (const p of swarm.slots()) {
      for (const [toQ, turn] of upTo(6).flatMap((port) => [
        [port, 1],
        [port, 5],
      ])) {
        const toR = (toQ + turn) % 6;
        const [q, r] = [swarm.behind(p, toQ), swarm.behind(p, toR)];
        if (q < 0 || r < 0) continue;
        const portTo = (from, to) =>
          upTo(6).find((port) => shape.neighbour(from, sideOfPort(swarm.orientations[from], port)) === to);
        found.push(farEdge(swarm.labels[p], swarm.readsOf(p), toQ, toR));
        truth.push((portTo(q, r) << 5) | portTo(r, q));
      }
    }
    expect(found.length).toBeGreaterThan(10_000);
    expect(found).toEqual(truth);
  });

  it('and finds none while a corrupt view supports no answer', () => {
    const swarm = swarmOf(shapeOf('0,0 1,0 0,1'), new Random(1, 'corrupt'));
    const [toQ, toR] = [0, 1].map((direction) => portOfSide(swarm.orientations[0], direction));
    expect(farEdge(swarm.labels[0], swarm.readsOf(0), toQ, toR)).not.toBe(NO_EDGE);
    swarm.registers[REGISTER_WORDS + LABELS] = NO_LABELS;
    expect(farEdge(swarm.labels[0], swarm.readsOf(0), toQ, toR)).toBe(NO_EDGE);
  });

  it('and finds none while corrupt views support two', () => {
    // p's ports 1 and 0 lead to q and r, which both call the edge 1. Each claims a far edge on both of its sides.
    const labels = 0o777711;
    const register = (back) => [0, 0o777270, 0o777707 | (back << 3), 0, 0o777707 | (back << 3), 0, 0, 0];
    const reads = { words: Int32Array.from([...register(0), ...register(1)]), start: Int32Array.of(REGISTER_WORDS, 0) };
    expect(farEdge(labels, reads, 1, 0)).toBe(NO_EDGE);
    reads.words[LABELS] = 0o777277;
    expect(farEdge(labels, reads, 1, 0)).toBe((2 << 5) | 2);
    reads.words[LABELS] = 0o777770;
    expect(farEdge(labels, reads, 1, 0)).toBe(0o00);
  });
});
