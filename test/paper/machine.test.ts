import { describe, expect, it, vi } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { machine, startParticle } from '../../src/particle/machine.js';
import { swarmOf, randomWords, repliesTo, scramble } from './swarm.js';
import { election, encode, NO_LABELS, registerAfter } from './election.js';

/** The centre of a hexagon with arbitrary registers. */
function setUp() {
  const random = new Random(1, 'machine');
  const swarm = scramble(swarmOf(generateGrid('hexagon:1', 0), random), random);
  const slot = swarm.slotAt([0, 0]);
  const [register, labels, replies] = [swarm.register(slot), swarm.labels[slot], repliesTo(swarm, slot)];
  const ports = { ask: vi.fn() };
  const particle = startParticle(machine, { register, labels, rules: election, ports });
  const send = (type, rest = {}, times = 1) => {
    for (let i = 0; i < times; i++) particle.send({ type, ...rest });
  };
  const now = () => {
    const { value, context } = particle.getSnapshot();
    return { state: value, register: context.register, asked: ports.ask.mock.calls.length };
  };
  const written = registerAfter(labels, replies);
  return { particle, ports, send, now, register, labels, replies, written, other: encode(randomWords(random)) };
}

describe("the particle's machine", () => {
  it('is idle and asks nothing until activated', () => {
    const { now, register } = setUp();
    expect(now()).toEqual({ state: 'idle', register, asked: 0 });
  });

  it('reads, and then makes the one write that the rules give', () => {
    const { send, now, register, replies, written } = setUp();
    send('activate');
    send('replies', { replies });
    expect(written).not.toBe(register);
    expect(now()).toEqual({ state: 'idle', register: written, asked: 1 });
  });

  it('can be read while it waits for its own reads', () => {
    const { send, now, register } = setUp();
    send('activate');
    expect(now()).toEqual({ state: 'reading', register, asked: 1 });
    send('silence');
    expect(now()).toEqual({ state: 'reading', register, asked: 2 });
  });

  it('asks again for as long as there is silence, and still writes when it is answered', () => {
    const { send, now, register, replies, written } = setUp();
    send('activate');
    send('silence', {}, 100);
    expect(now()).toEqual({ state: 'reading', register, asked: 101 });
    send('replies', { replies });
    expect(now()).toMatchObject({ state: 'idle', register: written });
  });

  it.each(['replies', 'cancel'])("keeps no neighbour's register, nor anything else new, after %s", (ending) => {
    const { particle, ports, send, labels, register, replies, written } = setUp();
    send('activate');
    send('silence');
    send(ending, { replies });
    const kept = ending === 'replies' ? written : register;
    expect(particle.getSnapshot().context).toEqual({ register: kept, labels, rules: election, ports });
    for (const reply of replies) expect(JSON.stringify(particle.getPersistedSnapshot())).not.toContain(reply);
  });

  it('ignores replies and silence that come between activations', () => {
    const { send, now, register, replies } = setUp();
    send('activate');
    send('cancel');
    send('replies', { replies });
    send('silence');
    expect(now()).toEqual({ state: 'idle', register, asked: 1 });
  });

  it('runs one activation at a time', () => {
    const { send, now } = setUp();
    send('activate', {}, 2);
    expect(now()).toMatchObject({ state: 'reading', asked: 1 });
  });

  it('can be corrupted in either state, and an activation in flight still makes its write', () => {
    const { send, now, register, replies, written, other } = setUp();
    send('corrupt', { register: other });
    expect(now()).toMatchObject({ state: 'idle', register: other });
    send('activate');
    send('corrupt', { register });
    expect(now()).toEqual({ state: 'reading', register, asked: 1 });
    send('replies', { replies });
    expect(now().register).toBe(written);
  });

  it('acts on what it last sensed', () => {
    const { send, now } = setUp();
    const replies = Array(6).fill(null);
    send('sense', { labels: NO_LABELS });
    send('activate');
    send('replies', { replies });
    expect(now().register).toBe(registerAfter(NO_LABELS, replies));
  });
});
