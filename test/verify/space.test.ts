import { describe, expect, it } from 'vitest';
import { compile } from '../../src/program/compile.js';
import { Random } from '../../src/base/random.js';
import { fairComponents } from '../../src/verify/end-components.js';
import { measure } from '../../src/verify/lengths.js';
import { explore } from '../../src/verify/reachability.js';
import { Labellings } from '../../src/verify/labellings.js';
import { endOfWalk, shortestCycle } from '../../src/verify/shortest-paths.js';
import { StateSpace } from '../../src/verify/state-space.js';
import { Steps } from '../../src/verify/steps.js';
import { UNSET } from '../../src/graph/configuration.js';
import { isMirrored } from '../../src/graph/grid/orientation.js';
import { election } from '../paper/election.js';
import { shapeOf, upTo } from '../paper/swarm.js';

/** It reads itself, port variables, labels and triangles, and its values are no power of 2. */
const busy = compile(
  () => ({
    algorithm: {
      name: 'busy',
      variables: { a: [0, 1, 2] },
      portVariables: { b: [0, 1] },
      triangles: true,
      step(me, neighbours) {
        const heard = neighbours.map((other) =>
          other ? other.register.a + other.register.b[other.next ?? other.back] : 0,
        );
        return {
          a: (heard[0] + heard[1] + heard[3] + me.b[2] + me.b[5] + 1) % 3,
          b: heard.map((sum) => (sum * me.a) % 2),
        };
      },
      check: () => undefined,
    },
  }),
  null,
);

describe('the state space', () => {
  const shape = shapeOf('0,0 1,0 0,1 1,1');
  const { orientations } = new Labellings({ shape }, election.layout).first;

  it.each([
    ['election', 'all', 'central', election, 4 ** 5],
    ['election', 'tidy', 'central', election, expect.any(Number)],
    ['election', 'blank', 'distributed', election, expect.any(Number)],
    ['another algorithm', 'all', 'distributed', busy, 3 ** 4 * 4 ** 5],
    ['another algorithm', 'blank', 'central', busy, expect.any(Number)],
  ] as const)('of %s from %s starts has the steps of the %s daemon', (_, starts, daemon, program, size) => {
    const space = new StateSpace(program, shape, { orientations, constants: [] }, starts, daemon);
    expect(space.size).toEqual(size);
    const states = new Random(1, 'states').sample(upTo(space.size), 200);
    const registersIn = (state) => space.swarm(state).registers.join();
    expect(new Set(states.map(registersIn)).size).toBe(states.length);
    for (const state of states) {
      const swarm = space.swarm(state);
      const activable = swarm.slots().filter((slot) => swarm.isActivable(slot));
      const sets = upTo(2 ** activable.length).map((mask) => activable.filter((_, i) => (mask >> i) & 1));
      const steps = sets.filter(({ length }) => (daemon === 'central' ? length === 1 : length > 0));
      const expected = steps.map((movers) => {
        const after = swarm.registers.slice();
        for (const slot of movers)
          program.next(swarm.labels[slot], swarm.readsOf(slot), after.subarray(slot * swarm.words));
        return after.join();
      });
      const found = new Steps();
      const count = space.steps(state, found);
      expect([...found.to.subarray(0, count)].map(registersIn)).toEqual(expected);
      expect(steps.map((_, step) => found.movesIn(step))).toEqual(steps.map(({ length }) => length));
    }
  });
});

describe('labellings', () => {
  const shape = shapeOf('0,0 1,0');

  it('begin with mixed chirality, and go through all 144 of a pair', () => {
    const all = [...new Labellings({ shape }, election.layout).sample()].map(({ orientations }) => orientations);
    expect(all[0].map(isMirrored)).toEqual([false, true]);
    expect([all.length, new Set(all.map(String)).size]).toEqual([144, 144]);
  });

  it('keep what a file gives', () => {
    const all = [
      ...new Labellings(
        { shape, rotation: Int8Array.of(5, 4), mirrored: Int8Array.of(1, UNSET) },
        { triangles: true },
      ).sample(),
    ].map(({ orientations }) => orientations);
    expect(all.map(String).sort()).toEqual(['11,10', '11,4']);
  });
});

const graphOf = (arcs, starts = arcs.length) => ({
  size: arcs.length,
  starts,
  steps(state, into) {
    into.count = 0;
    arcs[state].forEach((to, particle) => into.add(to, 1 << particle));
    return into.count;
  },
});

describe('the search of a graph', () => {
  it('agrees with a plain transitive closure on random graphs', () => {
    const random = new Random(1, 'graphs');
    const met = new Set();
    for (let trial = 0; trial < 300; trial++) {
      const states = upTo(10);
      const density = random.float();
      const arcs = states.map((state) =>
        random.sample(states, 3).filter((to) => to !== state && random.chance(density)),
      );
      const graph = graphOf(arcs);
      const targets = random.sample(states, random.below(9));
      const reached = (state) => {
        const found = new Set(arcs[state]);
        for (const next of found) for (const further of arcs[next]) found.add(further);
        return found;
      };
      const trapped = states.filter((state) => !targets.some((one) => one === state || reached(state).has(one)));
      const onCycles = states.filter((state) => reached(state).has(state));

      const visited = [];
      const found = explore(graph, targets.slice(1), (state) => (visited.push(state), state === targets[0]));
      expect(visited.sort()).toEqual(states);
      expect(found.trapped).toMatchObject({ count: trapped.length, first: trapped[0] ?? null });
      expect(onCycles.length > 0 ? onCycles : [null]).toContain(found.periodic);
      expect(states.filter(found.reachesCycle)).toEqual(
        states.filter((state) => onCycles.some((one) => reached(state).has(one))),
      );
      if (found.periodic !== null) {
        const cycle = shortestCycle(graph, found.periodic).map(({ to }) => to);
        expect(cycle.at(-1)).toBe(found.periodic);
        cycle.forEach((state, i) => expect(arcs[cycle.at(i - 1)]).toContain(state));
      }
      const end = endOfWalk(graph, 0);
      expect(end.final ? arcs[end.state].length === 0 : onCycles.includes(end.state)).toBe(true);
      met.add(`${onCycles.length > 0} ${trapped.length > 0}`);
    }
    expect(met.size).toBe(4);
  });

  it('follows a path that is longer than what it keeps', () => {
    // A comb: each state of the spine also has a tooth, which is final.
    const arcs = upTo(4000).map((state) => (state % 2 === 1 ? [] : [state + 2, state + 1].filter((to) => to < 4000)));
    expect(measure(graphOf(arcs, 1), 'moves')).toMatchObject({ longest: 2000, mean: expect.closeTo(2, 9) });
  });

  it('gives the expected length of a random walk, which is k(n - k) on a path', () => {
    const arcs = upTo(11).map((k) => (k % 10 === 0 ? [] : [k - 1, k + 1]));
    const lengths = { longest: null, mean: expect.closeTo(15, 8), worstMean: expect.closeTo(25, 8) };
    expect(measure(graphOf(arcs), 'moves')).toEqual(lengths);
  });

  it('gives no length where an execution may never end', () => {
    expect(measure(graphOf([[1, 3], [2], [1], []]), 'moves')).toEqual({ longest: null, mean: null, worstMean: null });
  });
});

describe('where a fair daemon can stay', () => {
  /** Each state maps its activable particles to where their coins may lead. */
  const counts = (...states) => {
    const graph = {
      size: states.length,
      starts: states.length,
      steps(state, into) {
        into.count = 0;
        for (const [particle, all] of Object.entries(states[state]))
          for (const to of all) into.add(to, 1 << Number(particle));
        return into.count;
      },
    };
    return ['none', 'weak', 'strong'].map((fairness) => fairComponents(graph, () => true, fairness).found.count);
  };

  it('may lie inside a component that is not strongly fair', () => {
    expect(counts({ 0: [1], 1: [3] }, { 0: [2], 2: [0] }, { 2: [1] }, {})).toEqual([3, 3, 2]);
  });

  it('is nowhere if a coin can always lead out, though only a later pass sees it', () => {
    expect(counts({ 0: [1, 2] }, { 0: [0] }, { 0: [0, 3] }, {})).toEqual([0, 0, 0]);
  });

  it('starves a particle whose coin may lead out', () => {
    expect(counts({ 0: [0, 1], 1: [0, 2] }, { 0: [0], 1: [1, 2] }, {})).toEqual([2, 0, 0]);
  });
});
