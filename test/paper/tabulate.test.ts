import { expect, it, vi } from 'vitest';
import { createActor, createMachine, raise } from 'xstate';
import { Random } from '../../src/base/random.js';
import { machine, startParticle, table } from '../../src/particle/machine.js';
import { tabulate } from '../../src/particle/tabulate.js';
import { election, encode } from './election.js';
import { randomWords } from './swarm.js';

it("a particle's table does what xstate makes of its machine, for every event in every state", () => {
  const random = new Random(1, 'table');
  const register = () => encode(randomWords(random));
  const met = new Set();
  for (let life = 0; life < 40; life++) {
    const input = { register: register(), labels: random.bits(18), rules: election };
    const [ours, theirs] = [vi.fn(), vi.fn()];
    const tabulated = startParticle(table, { ...input, ports: { ask: ours } });
    const interpreted = createActor(machine, { input: { ...input, ports: { ask: theirs } } }).start();
    const seen = (actor, ask) => {
      const { value, status, context } = actor.getSnapshot();
      return [value, status, context.register, context.labels, ask.mock.calls.length];
    };
    while (interpreted.getSnapshot().status === 'active') {
      const [type] = random.sample(machine.events, 1);
      const event = {
        type,
        register: register(),
        labels: random.bits(18),
        replies: Array.from('012345', register),
      };
      met.add(`${interpreted.getSnapshot().value} ${type}`);
      for (const actor of [tabulated, interpreted]) actor.send(event);
      expect(seen(tabulated, ours)).toEqual(seen(interpreted, theirs));
    }
  }
  expect(met.size).toBe(2 * machine.events.length);
});

it.each([
  ['a guard', { on: { go: { guard: () => true, target: 'b' } } }],
  ['an exit action', { exit: () => {} }],
  ['a nested state', { initial: 'c', states: { c: {} } }],
  ['a timer', { after: { 5: 'b' } }],
  ['a raised event', { on: { go: { actions: raise({ type: 'on' }) } } }],
])('a machine with %s is refused', (_, a: object) => {
  expect(() => tabulate(createMachine({ initial: 'a', states: { a, b: {} } }))).toThrow('more than a table can');
});
