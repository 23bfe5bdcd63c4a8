import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { gouda, scratch, serve, start } from '../support/gouda.js';
import { isAlive } from '../support/processes.js';

async function httpStatus(url, headers) {
  const [response] = await once(get(url, { headers }), 'response');
  response.resume();
  return response.statusCode;
}

function socketStatus(url, headers = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), { headers }).on('error', () => {});
  return new Promise((resolve) => {
    socket.on('open', () => resolve(101)).on('unexpected-response', (_, { statusCode }) => resolve(statusCode));
  }).finally(() => socket.terminate());
}

/** A coordinator with two hosts that joined it, settled. */
async function joinedSwarm(args = [], options = {}) {
  const swarm = await serve(['coordinator', '--shape', 'hexagon:1', ...args], options);
  const hosts = [4, 4].map((capacity) =>
    start(['particle', '--join', swarm.url, '--capacity', String(capacity)], options),
  );
  return { ...swarm, hosts, settled: await swarm.reach('elected') };
}

describe('the API', () => {
  it('refuses a bad command with a 400, and changes nothing', async () => {
    const swarm = await serve(['run', '--runtime', 'virtual']);
    const before = await swarm.reach('elected');
    const complaints = {
      'kil 0,0': 'did you mean "kill"',
      'kill 3,0': 'nearest particle is 2,0',
      'partition 0,0 9,9': '9,9',
      'remove all': 'no particle',
    };
    for (const [command, complaint] of Object.entries(complaints)) {
      expect(await swarm.command(command)).toEqual({ code: 400, body: { error: expect.stringContaining(complaint) } });
    }
    for (const body of ['kill 0,0', 'null', '{"command": 5}', 'x'.repeat(2 ** 21)]) {
      expect((await fetch(`${swarm.url}/api/command`, { method: 'POST', body })).status).toBe(400);
    }
    expect((await swarm.command('status')).body.status.outcome).toBe('elected');
    expect(await swarm.state()).toEqual(before);
  });

  it('gives the latest 100 recoveries in a reply, and all of them on request and in the result', async () => {
    const swarm = await serve(['run', '--runtime', 'virtual', '--shape', 'line:2', '--json']);
    const all = async () => (await (await fetch(`${swarm.url}/api/recoveries`)).json()).recoveries;
    expect(await swarm.reach('elected')).toMatchObject({ recoveries: [], recoveriesOmitted: 0 });
    for (let i = 0; i < 103; i++) await swarm.command('corrupt 0,0');
    await swarm.reach('elected');
    await swarm.command('kill 0,0');
    const state = await swarm.reach('blocked');
    const recoveries = await all();
    expect(recoveries.map(({ settled }) => settled)).toEqual([...Array(103).fill(true), false]);
    const latest = { recoveries: recoveries.slice(4), recoveriesOmitted: 4 };
    expect([state, (await swarm.command('status')).body.status]).toMatchObject([latest, latest]);
    expect((await gouda(['ctl', 'status', '--url', swarm.url])).stdout).toContain(
      '94 earlier ones are left out here; GET /api/recoveries lists them',
    );

    const path = join(scratch(), 'state.json');
    writeFileSync(path, JSON.stringify(state));
    expect((await gouda(['run', '--runtime', 'atomic', '--shape', path])).code).toBe(0);

    swarm.child.kill('SIGINT');
    const result = JSON.parse((await swarm.done).stdout);
    expect([result.recoveries.length, 'recoveriesOmitted' in result]).toEqual([104, false]);
  });

  it('takes commands from gouda ctl, and gives metrics that match the state', async () => {
    const swarm = await serve(['run', '--runtime', 'virtual']);
    await swarm.reach('elected');
    expect(await gouda(['ctl', 'kill', '-1,0', '--url', swarm.url])).toMatchObject({ code: 0, stdout: 'kill -1,0\n' });
    const state = await swarm.reach('blocked');
    expect((await gouda(['ctl', '--url', swarm.url, 'status'])).stdout).toContain('blocked: -1,0 (killed) is down');
    expect((await gouda(['ctl', 'kill 9,9', '--url', swarm.url])).code).toBe(2);
    const metrics = (await (await fetch(`${swarm.url}/metrics`)).text()).split('\n');
    for (const line of [
      `gouda_moves_total ${state.moves}`,
      'gouda_particles_down 1',
      'gouda_outcome{outcome="blocked"} 1',
    ]) {
      expect(metrics).toContain(line);
    }
  });

  it('answers only with the token, only on loopback, never to another site, and never shows the token', async () => {
    const [cwd, token] = [scratch(), 'a-secret-for-this-test'];
    const swarm = await joinedSwarm(['--trace', 'run.jsonl', '--report', 'run.html'], {
      cwd,
      env: { GOUDA_TOKEN: token },
    });
    const authorization = `Bearer ${token}`;
    const { endpoint } = swarm.settled.particles[0];
    const doors = [
      [httpStatus, `${swarm.url}/api/state`, 200],
      ...[`${swarm.url}/join`, `${swarm.url}/api/events`, endpoint].map((url) => [socketStatus, url, 101]),
    ];
    for (const [status, url, welcome] of doors) {
      expect(await status(url, { authorization })).toBe(welcome);
      expect(await status(url, {})).toBe(401);
      expect(await status(url, { authorization: 'Bearer another-secret' })).toBe(401);
      expect(await status(url, { authorization, origin: 'http://elsewhere.example' })).toBe(403);
      expect(await status(url, { authorization, host: 'elsewhere.example' })).toBe(403);
    }
    expect(await httpStatus(`${swarm.url}/healthz`, {})).toBe(200);
    for (const { port } of [new URL(swarm.url), new URL(endpoint)]) {
      // Another loopback address reaches only a socket that listens on every address.
      await expect(
        once(
          connect({ port, host: '127.0.0.2', timeout: 1000 }).on('timeout', function () {
            this.destroy(new Error('no answer'));
          }),
          'connect',
        ),
      ).rejects.toThrow();
    }
    expect(await gouda(['particle', '--join', swarm.url])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('GOUDA_TOKEN'),
    });

    swarm.child.kill('SIGTERM');
    await swarm.done;
    const files = ['run.jsonl', 'run.html'].map((name) => readFileSync(join(cwd, name), 'utf8'));
    expect(JSON.stringify([files, swarm.settled, swarm.output, swarm.hosts.map(({ output }) => output)])).not.toContain(
      token,
    );
  });
});

describe('garbage on the sockets of a running swarm', () => {
  it('kills no process and changes no register, and the swarm still elects', async () => {
    const swarm = await joinedSwarm();
    const { particles } = swarm.settled;
    const urls = [
      ...new Set(particles.map(({ endpoint }) => endpoint)),
      ...['join', 'api/events'].map((path) => `${swarm.url.replace('http', 'ws')}/${path}`),
    ];
    // Orders and reports are well formed here, but come from someone who has no right to give them.
    const plausible = fc.record({
      type: fc.constantFrom('read', 'reply', 'write', 'die', 'drop', 'done', 'written', 'claim', 'hello'),
      ...Object.fromEntries(
        ['id', 'from', 'to', 'tag', 'ticket', 'port', 'version', 'sentMs', 'outMs', 'backMs'].map((key) => [
          key,
          fc.nat(5),
        ]),
      ),
      register: fc.constant('_'.repeat(22)),
    });
    const framed = fc.record({
      v: fc.constantFrom(1, 1, 2, null),
      messages: fc.array(fc.oneof(plausible, fc.jsonValue())),
    });
    const frames = fc.oneof(
      fc.uint8Array(),
      fc.string(),
      fc.json(),
      framed.map(JSON.stringify),
      plausible.map((one) => JSON.stringify({ v: 1, messages: [one] })),
    );

    for (const url of urls) {
      for (const frame of [...fc.sample(frames, { seed: 1, numRuns: 50 }), Buffer.alloc(2 ** 24 + 1)]) {
        const socket = new WebSocket(url).on('error', () => {});
        await once(socket, 'open');
        socket.send(frame);
        socket.close();
        await new Promise((resolve) => socket.on('close', resolve));
      }
      const { port, pathname } = new URL(url);
      const upgrade = `GET ${pathname} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${'A'.repeat(22)}==\r\n\r\n`;
      const openings = fc.constantFrom(
        '',
        upgrade,
        'GET //[ HTTP/1.1\r\nHost: localhost\r\n\r\n',
        'POST /api/command HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n',
      );
      for (const [opening, bytes] of fc.sample(fc.tuple(openings, fc.uint8Array({ minLength: 8 })), {
        seed: 2,
        numRuns: 30,
      })) {
        const socket = connect(Number(port), '127.0.0.1').on('error', () => {});
        await new Promise((resolve) =>
          socket
            .end(Buffer.concat([Buffer.from(opening), bytes]))
            .resume()
            .on('close', resolve),
        );
      }
    }

    expect([swarm, ...swarm.hosts].every(({ child }) => isAlive(child.pid))).toBe(true);
    // A command voids the verdict, so every register is then read afresh.
    await swarm.command('heal');
    expect(await swarm.reach('elected')).toMatchObject({ particles, moves: swarm.settled.moves });
    await swarm.command('corrupt all');
    expect((await swarm.reach('elected')).moves).toBeGreaterThan(swarm.settled.moves);
  });
});
