import { describe, expect, it } from 'vitest';
import { judge } from '../../src/algorithms/election/checker.js';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { topologyOf } from '../../src/graph/topology.js';
import { activate, ANY_LINKS, assignments, swarmOf, DIRECTED, scramble, settle, shapeOf, upTo } from './swarm.js';
import { trueRegister, directionsOut } from './election.js';

/** The number of sinks in each valid configuration. */
function sinksOfValid(shape) {
  const counts = [];
  for (const out of assignments(shape, DIRECTED)) {
    const { valid, sinks } = judge(shape, out, 0);
    if (valid) counts.push(sinks.length);
  }
  return counts;
}

const judgeBoard = (swarm) => judge(swarm.shape, swarm.configuration().out);

describe('Theorem 1: a valid configuration of a simply connected shape has one sink', () => {
  it.each(['line:1', 'line:2', 'line:8', 'triangle:3', 'hexagon:1', 'parallelogram:4x2', 'random:8'])(
    'in every orientation of %s',
    (spec) => {
      expect(new Set(sinksOfValid(generateGrid(spec, 1)))).toEqual(new Set([1]));
    },
  );
});

describe('in any valid configuration, sinks = components - holes', () => {
  it('ring:1 has two valid configurations, both with no sink', () => {
    expect(sinksOfValid(generateGrid('ring:1', 0))).toEqual([0, 0]);
  });

  it('a connected shape with two holes has no valid configuration', () => {
    const shape = shapeOf('1,0 0,1 -1,1 -1,0 0,-1 1,-1 2,0 2,1 1,2 0,2');
    expect(topologyOf(shape)).toMatchObject({ components: 1, holes: 2 });
    expect(sinksOfValid(shape)).toEqual([]);
  });

  it('in every orientation of shapes with gaps', () => {
    const random = new Random(1, 'gaps');
    const ring = generateGrid('ring:1', 0).cells();
    const around = [...generateGrid('ring:2', 0).cells(), ...generateGrid('ring:3', 0).cells()];
    const met = new Set();
    for (let trial = 0; trial < 60; trial++) {
      const shape = Grid.of([...random.sample(ring, 5 + random.below(2)), ...random.sample(around, 3)]);
      const { components, holes } = topologyOf(shape);
      const counts = sinksOfValid(shape);
      expect(counts.filter((sinks) => sinks !== components - holes)).toEqual([]);
      if (counts.length > 0) met.add(`${components} - ${holes}`);
    }
    expect([...met]).toEqual(expect.arrayContaining(['1 - 0', '2 - 0', '3 - 0', '2 - 1', '3 - 1']));
  });
});

describe('Theorem 2: from arbitrary registers, a random sequential daemon elects one leader', () => {
  it('on 200 random shapes of 1 to 25 particles, with random rotations and mirrorings', () => {
    for (const seed of upTo(200)) {
      const random = new Random(seed, 'theorem 2');
      const swarm = scramble(swarmOf(generateGrid(`random:${1 + (seed % 25)}`, seed), random), random);
      expect(settle(swarm, random), `seed ${seed}`).toBe(true);
      expect(judgeBoard(swarm), `seed ${seed}`).toMatchObject({ valid: true, sinks: [expect.any(Number)] });
    }
  });
});

describe('closure and silence', () => {
  it.each(['line:3', 'triangle:2', 'parallelogram:2x2'])('on %s, final and valid are the same', (spec) => {
    const random = new Random(1, spec);
    const shape = generateGrid(spec, 0);
    const met = new Set();
    for (const out of assignments(shape, ANY_LINKS)) {
      const swarm = swarmOf(shape, random, out);
      const final = swarm.slots().every((slot) => !swarm.isActivable(slot));
      expect(final).toBe(judge(shape, out).valid);
      met.add(final);
    }
    expect(met.size).toBe(2);
  });

  it('no activation changes a bit of a valid configuration, however the ports are labelled', () => {
    for (const seed of upTo(10)) {
      const random = new Random(seed, 'closure');
      const shape = generateGrid('random:25', seed);
      const settled = scramble(swarmOf(shape, random), random);
      settle(settled, random);
      expect(judgeBoard(settled).valid).toBe(true);
      const swarm = swarmOf(shape, random, settled.configuration().out);
      const before = swarm.registers.slice();
      for (const slot of swarm.slots()) activate(swarm, slot);
      expect(swarm.registers).toEqual(before);
    }
  });

  it('an activation leaves no edge of the particle outgoing at both ends', () => {
    const random = new Random(1, 'both ends');
    const swarm = scramble(swarmOf(generateGrid('hexagon:3', 0), random), random);
    const clashes = () => judgeBoard(swarm).violations.filter(({ message }) => message.includes('both ends'));
    expect(clashes()).not.toEqual([]);
    for (const slot of swarm.slots()) {
      activate(swarm, slot);
      expect(clashes().flatMap(({ cells }) => cells)).not.toContainEqual(swarm.shape.cell(slot));
    }
  });
});

describe('views stabilise', () => {
  it('from arbitrary bits within two rounds, and then stay true', () => {
    for (const seed of upTo(20)) {
      const random = new Random(seed, 'views');
      const swarm = scramble(swarmOf(generateGrid('random:30', seed), random), random);
      const isTrue = (slot) => swarm.holds(slot, trueRegister(swarm, slot, directionsOut(swarm, slot)));
      const trueAfterRound = () => {
        for (const slot of random.sample(swarm.slots(), swarm.size)) activate(swarm, slot);
        return swarm.slots().every(isTrue);
      };
      expect(upTo(4).map(trueAfterRound)).toEqual([false, true, true, true]);
    }
  });
});
