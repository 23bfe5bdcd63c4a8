import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateShape } from '../../src/graph/generate.js';
import { NONE } from '../../src/graph/shape.js';
import { labelAt, portCount } from '../../src/particle/labels.js';
import { compile } from '../../src/program/compile.js';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { fileWith, mis } from './support.js';

const TRIES = 20_000;
const xs = (neighbours) => neighbours.map((other) => other?.register.x ?? -1);
/** It tells apart an empty port, the order of ports, and how many there are. */
const mix = (...numbers) => numbers.reduce((hash, number) => (31 * hash + number + 2) % 1009, 7) % 3;

const STEPS = {
  'never reads back': (me, neighbours) => ({ x: mix(me.x, Number(me.root), ...xs(neighbours)) }),
  'sometimes reads back': (me, neighbours) =>
    me.x === 0 ? { x: mix(...neighbours.map((other) => other?.back ?? -1)) } : { x: mix(...xs(neighbours)) },
  'copies its neighbours': (me, neighbours) =>
    me.x === 0 ? { x: mix(...structuredClone(neighbours).map((other) => other?.back ?? -1)) } : undefined,
  'sometimes tosses': (me, neighbours) => (me.x === 0 ? [{ x: 1 }, { x: 2 }] : { x: mix(...xs(neighbours)) }),
};

it.each(Object.keys(STEPS).flatMap((name) => ['line:9', 'mesh:3x3'].map((spec) => [name, spec])))(
  'a step that %s gives the same from the table as when it is called, on %s',
  (name, spec) => {
    let calls = 0;
    const step = (me, neighbours) => (calls++, STEPS[name]({ root: false, ...me }, neighbours));
    const assumes = spec === 'line:9' ? [] : ['root'];
    const algorithm = { name: 'mine', assumes, variables: { x: [0, 1, 2] }, step, check: () => undefined };
    const program = compile(() => ({ algorithm }), null);
    const swarm = initialSwarm(program, { shape: generateShape(spec, 1) }, 'random', 1);
    const { layout } = swarm.program;
    const read = (words, start = 0) => layout.read(words, start, []);
    const random = new Random(1, name);
    let wrong = 0;
    for (let i = 0; i < TRIES; i++) {
      const slot = random.below(swarm.size);
      swarm.store(slot, layout.arbitrary(random, swarm.labels[slot], swarm.constantsOf(slot)));
      const neighbours = Array.from({ length: portCount(swarm.labels[slot]) }, (_, port) => {
        const other = swarm.behind(slot, port);
        return other === NONE
          ? null
          : { register: read(swarm.registers, other), back: labelAt(swarm.labels[slot], port) };
      });
      const me = read(swarm.registers, slot);
      const expected = [STEPS[name]({ root: false, ...me }, neighbours)].flat().map((set) => ({ ...me, ...set }));
      wrong += Number(JSON.stringify(swarm.outcomesOf(slot).map((words) => read(words))) !== JSON.stringify(expected));
    }
    expect(wrong).toBe(0);
    expect(calls).toBeLessThan(0.6 * TRIES);
  },
);

it('refuses a step that later gives another result than the table holds', () => {
  const path = fileWith(`let calls = 0; ${mis('return { member: ++calls > 10_200 };')}`);
  const swarm = initialSwarm(loadAlgorithm(path), { shape: generateShape('line:2', 1) }, 'blank', 1);
  expect(() => {
    for (let i = 0; i < TRIES; i++) swarm.isActivable(0);
  }).toThrow('it is not pure: the same input gave {"member":false} and then {"member":true}');
});
