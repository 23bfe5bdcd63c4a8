import { describe, expect, it } from 'vitest';
import { Host } from '../../src/host/host.js';
import { VirtualClock } from '../../src/transport/clock.js';
import { parseDelay } from '../../src/transport/delay.js';
import { memoryLink } from '../../src/transport/link.js';
import { Network } from '../../src/transport/network.js';
import { election, NO_LABELS, withLabel } from '../paper/election.js';

const COUNT = 20_000;

function carried(conditions) {
  const clock = new VirtualClock();
  const network = new Network(clock);
  network.seed(1, 0);
  network.configure({ delay: '0', loss: 0, duplicate: 0, fifo: false, links: [], ...conditions });
  const arrivals = [];
  for (let i = 0; i < COUNT; i++)
    network.carry({ type: 'read', from: 1, to: 2 }, () => arrivals.push({ i, ms: clock.now() }));
  while (clock.step());
  return arrivals;
}

describe('the network', () => {
  it.each([
    ['5ms', 5, 5],
    ['uniform:1ms..9ms', 5, 5],
    ['exp:5ms', 5, 5 * Math.LN2],
    ['normal:5ms:1ms', 5, 5],
    ['normal:5ms:5ms', 5.41658, 5],
    ['pareto:5ms:3', 7.5, 5 * Math.cbrt(2)],
  ])('delays by %s with mean %d', (delay, mean, median) => {
    const times = carried({ delay }).map(({ ms }) => ms);
    expect(parseDelay(delay).meanMs).toBeCloseTo(mean, 4);
    expect(times.reduce((a, b) => a + b) / COUNT / mean).toBeCloseTo(1, 1);
    expect(times[COUNT / 2] / median).toBeCloseTo(1, 1);
  });

  it('loses and duplicates the share asked for', () => {
    expect(carried({ loss: 0.2 }).length / COUNT).toBeCloseTo(0.8, 1.5);
    expect(carried({ duplicate: 0.1 }).length / COUNT).toBeCloseTo(1.1, 1.5);
    expect(carried({ links: [{ from: 1, to: 2, delay: '0', loss: 1 }] })).toHaveLength(0);
    expect(carried({ links: [{ from: 2, to: 1, delay: '0', loss: 1 }] })).toHaveLength(COUNT);
  });

  it('reorders unless told to keep order', () => {
    const inOrder = (fifo) => carried({ delay: 'exp:5ms', fifo }).every(({ i }, place) => i === place);
    expect([inOrder(false), inOrder(true)]).toEqual([false, true]);
  });
});

describe('a host', () => {
  /** A host with one particle, whose one neighbour is elsewhere. */
  function housed() {
    const clock = new VirtualClock();
    const [dialled, neighbour] = memoryLink(clock);
    const [up, coordinator] = memoryLink(clock);
    const [reads, reports, traffic] = [[], [], []];
    neighbour.onMessage = (read) => reads.push(read);
    coordinator.onMessage = (report) => ({ done: reports, traffic })[report.type]?.push(report);
    new Host(
      election,
      clock,
      () => dialled,
      () => {},
    ).join(up, { endpoint: 'memory://1', pid: null, capacity: 1, key: null });
    const send = (link, ...messages) => {
      for (const message of messages) link.send(message);
      while (clock.step(clock.now()));
    };
    const reply = (read, version) => ({
      ...read,
      type: 'reply',
      from: 1,
      to: 0,
      backMs: 0,
      register: 'A'.repeat(22),
      version,
    });
    const wiring = {
      labels: withLabel(NO_LABELS, 0, 3),
      neighbours: [1, -1, -1, -1, -1, -1],
      endpoints: ['memory://2', null],
    };

    send(coordinator, { type: 'house', id: 0, ...wiring }, { type: 'write', id: 0, ticket: 1, register: null });
    return { clock, coordinator, neighbour, reads, reports, traffic, send, reply };
  }

  it('lets no late or duplicate reply into a later activation', () => {
    const { coordinator, neighbour, reads, reports, send, reply } = housed();
    send(coordinator, { type: 'activate', id: 0, ticket: 2, joint: false });
    send(neighbour, reply(reads[0], 70));
    send(coordinator, { type: 'activate', id: 0, ticket: 3, joint: false });
    send(neighbour, reply(reads[0], 70));
    expect(reports).toHaveLength(1);
    send(neighbour, reply(reads[1], 71), reply(reads[1], 72));
    expect(reports.map(({ ticket, versions }) => [ticket, versions[0]])).toEqual([
      [2, 70],
      [3, 71],
    ]);
  });

  it.each([
    ['goes on', [], 40],
    ['was called off', [{ type: 'cancel', id: 0 }], 0],
  ])('times a late reply unless a fault is the cause: the activation %s', (_, orders, lateMs) => {
    const { clock, coordinator, neighbour, reads, traffic, send, reply } = housed();
    send(coordinator, { type: 'activate', id: 0, ticket: 2, joint: false }, ...orders);
    while (clock.step(50));
    send(neighbour, { ...reply(reads[0], 70), backMs: 10 });
    send(coordinator, { type: 'inspect', ticket: 3 });
    expect(traffic.filter(({ roundTrips }) => roundTrips > 0)).toMatchObject([{ roundTripMs: 10 + lateMs }]);
  });
});

it('takes no silence for hopeless where messages queue behind one with a heavy tail', () => {
  const isHopeless = (delay, fifo) => {
    const network = new Network(new VirtualClock());
    network.configure({ delay, fifo, loss: 0, duplicate: 0, links: [] });
    return network.isHopeless(0, 1, 100, 1e6);
  };
  expect([
    isHopeless('pareto:1ms:1.2', true),
    isHopeless('pareto:1ms:1.2', false),
    isHopeless('exp:1ms', true),
  ]).toEqual([false, true, true]);
});
