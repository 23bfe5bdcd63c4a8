import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { SILENT } from '../../src/base/log.js';
import { parseCommand } from '../../src/coordinator/commands/commands.js';
import { addDashboard } from '../../src/dashboard/serving/routes.js';
import { SLACK_BYTES, Subscribers } from '../../src/dashboard/serving/subscribers.js';
import { loadScenario } from '../../src/formats/load.js';
import { CELLS } from '../../src/graph/grid/naming.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { Server } from '../../src/transport/server.js';
import { until } from '../support/gouda.js';
import { pictureAt, rowsOf } from './support.js';

async function live(options, token = undefined) {
  const server = await Server.listen({ listen: '127.0.0.1', token }, 0);
  const scenario = loadScenario(givenByObject({ runtime: 'virtual', seed: 1, ...options }));
  const run = await Run.open(scenario, { log: SILENT, server });
  const { coordinator } = run;
  addDashboard(server, coordinator);
  const finished = run.finish();
  onTestFinished(async () => {
    run.interrupt();
    await Promise.all([finished, server.close()]);
  });
  const watch = (query = '') => {
    const socket = new WebSocket(`ws://${server.address}/api/events${query}`);
    const messages = [];
    socket.on('message', (data) => messages.push(JSON.parse(data)));
    const rows = () => {
      const frames = messages.flatMap((message) => message.frames);
      return rowsOf(pictureAt(frames, frames.length - 1, messages[0].capacity));
    };
    return { socket, messages, rows, reach: (outcome) => until(() => messages.at(-1).status.outcome === outcome) };
  };
  const { swarm } = coordinator.execution;
  return {
    coordinator,
    watch,
    url: `http://${server.address}`,
    command: (text) => coordinator.command(parseCommand(text, CELLS)),
    registers: () => swarm.slots().map((slot) => swarm.register(slot)),
  };
}

describe('/api/events', () => {
  it('gives a late visitor the election from its start, and then what changes', async () => {
    const { coordinator, watch, command, registers } = await live({ shape: 'hexagon:1' });
    await until(() => coordinator.status().outcome === 'elected');
    const client = watch();
    await client.reach('elected');
    const [sync] = client.messages;
    expect(sync).toMatchObject({ format: 1, type: 'sync', controls: { held: false, pace: 'auto', loss: 0 } });
    expect([sync.frames[0].step, sync.frames.at(-1).verdict.leader]).toEqual([0, sync.status.leader]);

    command('corrupt all');
    command('kill 1,0');
    await client.reach('blocked');
    expect(client.messages.at(-1).type).toBe('update');
    expect(client.rows().map((row) => row[6])).toEqual(registers());
    expect(client.rows().filter((row) => row[3] === 'killed')).toMatchObject([{ 1: 1, 2: 0 }]);
  });

  it('listens to a large swarm only while someone watches, and shows it as it is then', async () => {
    const fault = ['move 30: kill 5,0', '+0: hold'];
    const { coordinator, watch, registers } = await live({ shape: 'line:2001', hosts: 1, fault });
    const { observers, counts } = coordinator.execution;
    await until(() => coordinator.daemon.held);
    expect(observers.size).toBe(0);
    const client = watch();
    await client.reach('running');
    expect(client.messages[0].frames).toMatchObject([{ moves: counts.moves }]);
    expect(client.rows().map((row) => row[6])).toEqual(registers());
    expect([client.rows()[5][3], observers.size]).toEqual(['killed', 1]);
    client.socket.close();
    await until(() => observers.size === 0);
  });

  it('names single links that are slow or lossy and, on hold, who can move', async () => {
    const fault = ['0: hold', '0: delay 300ms 0,0 1,0', '0: loss 0.2 1,0 2,0', '0: set 0,0 out=E'];
    const { watch, command } = await live({ shape: 'line:4', init: 'blank', fault });
    const { messages } = watch();
    await until(() => messages.at(-1).status.recoveries.length === 3);
    command('cut 2,0 3,0');
    await until(() => messages.at(-1).status.explanation.includes('1 particle can move'));
    expect(messages.at(-1).controls).toMatchObject({
      links: [
        { from: [0, 0], to: [1, 0], delay: '300ms', loss: 0 },
        { from: [1, 0], to: [2, 0], loss: 0.2 },
      ],
      activable: [[1, 0]],
    });
  });

  it('needs the token, which the page does not, and takes no messages', async () => {
    const { url, watch } = await live({ shape: 'line:2' }, 'a-shared-secret');
    const page = await fetch(url);
    expect(await page.text()).toContain('<title>Gouda</title>');
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect((await fetch(`${url}/api/particle?at=0,0`)).status).toBe(401);
    expect(String(await once(watch().socket, 'error'))).toContain('401');

    const ask = (at) => fetch(`${url}/api/particle?at=${at}&token=a-shared-secret`).then((answer) => answer.json());
    expect(await Promise.all(['1,0', '9,9', 'x'].map(ask))).toMatchObject([
      { at: [1, 0] },
      null,
      { error: expect.stringContaining('not a cell') },
    ]);
    const client = watch('?token=a-shared-secret');
    await client.reach('elected');
    client.socket.send('kill all');
    expect((await once(client.socket, 'close'))[0]).toBe(1008);
  });
});

describe('a client that stalls', () => {
  const client = (reading) => ({
    bufferedAmount: 0,
    got: '',
    ended: false,
    send(data) {
      this.got += data[0];
      if (!reading) this.bufferedAmount += data.length;
    },
    terminate() {
      this.ended = true;
    },
  });
  const SIZE = 2 ** 16;
  const [update, sync] = ['u', 's'].map((letter) => () => letter.repeat(SIZE));
  const tick = (subscribers, ms) => subscribers.review(ms) && subscribers.tell(ms, update, sync);

  it('gets a bounded backlog while others get everything, and a sync once it reads again', () => {
    const [subscribers, stalled, healthy] = [new Subscribers(), client(false), client(true)];
    for (const client of [stalled, healthy]) subscribers.add(client, 0);
    for (let ms = 0; ms < 50_000; ms += 50) tick(subscribers, ms);
    expect(healthy.got).toBe(`s${'u'.repeat(999)}`);
    expect(stalled.bufferedAmount).toBeLessThanOrEqual(SLACK_BYTES + 2 * SIZE);

    stalled.bufferedAmount = 0;
    for (const ms of [50_000, 50_050]) tick(subscribers, ms);
    expect(stalled.got).toMatch(/^su+su$/);
  });

  it('does not count as listening, and is dropped after a minute', () => {
    const [subscribers, stalled] = [new Subscribers(), client(false)];
    subscribers.add(stalled, 0);
    for (let ms = 0; ms < 100; ms++) tick(subscribers, ms);
    expect([subscribers.review(59_000), stalled.ended]).toEqual([false, false]);
    subscribers.review(61_000);
    expect(stalled.ended).toBe(true);
  });
});
