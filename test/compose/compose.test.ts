/** These share one Compose project and run in order, since starting its containers takes most of the time. */
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { downIn, elected, endpointsIn, registersIn } from '../support/election.js';
import { client, freePort, gouda, scratch, until } from '../support/gouda.js';
import { expectIndependentSet, writeIndependentSet } from '../support/independent-set.js';
import { docker, healthy, housedIn, inspect, lines, uniqueName } from './docker.js';

const project = uniqueName();
const port = await freePort();
const api = client(`http://127.0.0.1:${port}`);

const compose = (args, env = {}) =>
  docker(['compose', '-p', project, '-f', 'docker-compose.yml', ...args], { GOUDA_PORT: port, ...env });
const up = (env = {}, ...flags) => compose(['up', '-d', ...flags], env).then(() => healthy(api));
const containers = async (service) => inspect(lines(await compose(['ps', '-q', service])));
const containerOf = async (name, state) =>
  (await containers('particle')).find((container) =>
    housedIn(container, state).some(({ at }) => String(at) === String(name)),
  );
const rootsIn = ({ particles }) => particles.filter(({ variables }) => variables.root).map(({ at }) => at);
const reachDown = (cell) => api.reach((state) => String(downIn(state).map(({ at }) => at)) === String(cell));

/** The swarm once it has elected, with the container that houses its leader. */
async function leading(size = 19) {
  const state = await elected(api, size);
  return { ...state, container: await containerOf(state.leader, state) };
}

/** Stops the swarm, and replays a copy of its trace. */
async function replayed(...flags) {
  const [{ Id }] = await containers('coordinator');
  const [trace, saved] = ['run.jsonl', 'end.json'].map((name) => join(scratch(), name));
  await compose(['stop']);
  await docker(['cp', `${Id}:/out/run.jsonl`, trace]);
  const { code, stdout, stderr } = await gouda(['replay', trace, '--json', '--save', saved, ...flags]);
  expect(code, stderr).toBe(0);
  return { trace, saved, result: JSON.parse(stdout) };
}

/** Stops the swarm, and checks that its trace replays to this state. Gives the path of a copy of the trace. */
async function stopAndReplay(state, ...flags) {
  const { trace, saved, result } = await replayed(...flags);
  const { outcome, leader, activations, moves, linkMoves, rounds, staleReads } = state;
  expect(result).toMatchObject({
    outcome,
    leader,
    activations,
    moves,
    linkMoves,
    rounds,
    staleReads,
  });
  expect(state.particles).toMatchObject(JSON.parse(readFileSync(saved, 'utf8')).particles);
  return trace;
}

afterAll(() => compose(['down', '--volumes', '--rmi', 'local', '--timeout', '1']));

describe('docker compose up', () => {
  beforeAll(() => up());

  test('elects a leader among 19 particles, each in a container of its own', async () => {
    const state = await elected(api, 19);
    const housed = (await containers('particle')).map((container) => housedIn(container, state).length);
    expect(housed).toEqual(Array(19).fill(1));
  });

  test('runs on Node 24, and Docker finds the coordinator healthy', async () => {
    expect(await compose(['exec', '-T', 'coordinator', 'node', '--version'])).toMatch(/^v24\./);
    await until(async () => (await containers('coordinator'))[0].State.Health.Status === 'healthy');
  });

  test('publishes one port, on loopback, and gives no container root, a privilege or a socket', async () => {
    const [coordinator] = await containers('coordinator');
    const particles = await containers('particle');
    expect(coordinator.HostConfig.PortBindings).toEqual({ '8080/tcp': [{ HostIp: '127.0.0.1', HostPort: `${port}` }] });
    const mounts = ({ Mounts }) => Mounts.map(({ Destination, RW }) => [Destination, RW]).sort();
    expect(mounts(coordinator)).toEqual([
      ['/files', false],
      ['/out', true],
    ]);
    for (const particle of particles) {
      expect(Object.keys(particle.HostConfig.PortBindings ?? {})).toEqual([]);
      expect(mounts(particle)).toEqual([['/files', false]]);
    }
    for (const { Id } of [coordinator, particles[0]]) {
      const status = await docker(['exec', Id, 'cat', '/proc/1/status']);
      expect(status).toMatch(/^Uid:(\s+1000){4}$/m);
      expect(status).toMatch(/^CapBnd:\s+0+$/m);
    }
  });

  test('elects again after docker kill and docker start of the leader', async () => {
    const { leader, container } = await leading();
    await docker(['kill', container.Id]);
    await reachDown(leader);
    await api.reach('blocked');
    await docker(['start', container.Id]);
    await elected(api, 19);
  });

  test('notices docker pause, and after unpause has the same leader and registers', async () => {
    const before = await leading();
    await docker(['pause', before.container.Id]);
    try {
      expect(downIn(await reachDown(before.leader))[0].cause).toBe('silent');
    } finally {
      await docker(['unpause', before.container.Id]);
    }
    const after = await elected(api, 19);
    expect([after.leader, registersIn(after)]).toEqual([before.leader, registersIn(before)]);
  });

  test('kill through the API ends the container, which comes back empty until restart', async () => {
    const { leader, container } = await leading();
    const joins = async () => (await compose(['logs', 'coordinator'])).split('a host joined').length;
    const joinsBefore = await joins();
    expect((await api.command('kill leader')).code).toBe(200);
    await reachDown(leader);
    await until(async () => (await joins()) > joinsBefore);
    expect((await inspect([container.Id]))[0].RestartCount).toBe(container.RestartCount + 1);
    expect(downIn(await api.reach('blocked'))).toMatchObject([{ at: leader }]);
    await compose(['exec', '-T', 'coordinator', 'gouda', 'ctl', 'restart', 'down']);
    const after = await elected(api, 19);
    expect(endpointsIn(after).size).toBe(19);
  });

  test('docker compose stop ends every host with 0, so that none comes back when the engine restarts', async () => {
    const ids = (await containers('particle')).map(({ Id }) => Id);
    await compose(['stop']);
    expect((await inspect(ids)).map(({ State }) => [State.Status, State.ExitCode])).toEqual(
      Array(19).fill(['exited', 0]),
    );
  });
});

describe('the settings', () => {
  test('a trace recorded with delay, kills and restarts replays to the same leader, counts and registers', async () => {
    const faults = "--fault 'move 10: kill random:3' --fault '+300ms: restart down'";
    await up({ GOUDA_OPTIONS: `--seed 4 --delay exp:5ms ${faults} --trace /out/run.jsonl` });
    await api.reach(({ outcome, recoveries }) => outcome === 'elected' && recoveries.length >= 2);
    const state = await elected(api, 19);
    expect(state.recoveries.map(({ fault }) => fault.split(' ')[0])).toEqual(['kill', 'restart']);
    expect(state.meanDelayMs).toBeGreaterThan(1);

    const trace = await stopAndReplay(state);
    // A configuration holds only the links. Whole registers are in the trace, whose every write the replay has checked.
    const writes = lines(readFileSync(trace, 'utf8'))
      .map((line) => JSON.parse(line))
      .filter(({ type }) => type === 'write' || type === 'activation');
    const last = new Map(writes.map(({ at, register, wrote }) => [String(at), wrote ?? register]));
    expect(last).toEqual(new Map(state.particles.map(({ at, register }) => [String(at), register])));
  });

  test('a dilated run with a delay elects again after docker kill and docker start, and its trace replays', async () => {
    const GOUDA_OPTIONS = '--seed 4 --delay 2ms --dilate auto --trace /out/run.jsonl';
    await up({ GOUDA_OPTIONS, GOUDA_SHAPE: 'hexagon:1', GOUDA_PARTICLES: '7' });
    const { leader, container } = await leading(7);
    await docker(['kill', container.Id]);
    await reachDown(leader);
    await docker(['start', container.Id]);
    const state = await elected(api, 7);
    expect(state.dilation).toBeGreaterThan(1);
    expect(state.recoveries).not.toEqual([]);
    await stopAndReplay(state);
  });

  test('a disc of degree 7 elects, and again after docker kill and docker start, and its trace replays', async () => {
    await up({ GOUDA_SHAPE: 'disc:7:1', GOUDA_PARTICLES: '8', GOUDA_OPTIONS: '--trace /out/run.jsonl' });
    const { leader, container } = await leading(8);
    expect(leader).toMatch(/^[0-7]$/);
    await docker(['kill', container.Id]);
    await reachDown(leader);
    await docker(['start', container.Id]);
    await stopAndReplay(await elected(api, 8));
  });

  test("an algorithm in the user's folder runs with no rebuild, and a host with another is refused", async () => {
    const GOUDA_FILES = scratch();
    const algorithm = writeIndependentSet(GOUDA_FILES);
    const shape = { GOUDA_SHAPE: 'hexagon:1', GOUDA_PARTICLES: '7', GOUDA_OPTIONS: '--trace /out/run.jsonl' };
    await up({ ...shape, GOUDA_FILES, GOUDA_ALGORITHM: 'set.ts' }, '--no-build');
    expectIndependentSet(await api.reach('solved'), 7);

    const [{ Id }] = await containers('particle');
    writeIndependentSet(GOUDA_FILES, 'edited');
    await docker(['restart', Id]);
    const refusals = async () =>
      (await compose(['logs', 'particle'])).match(/coordinator runs "independent-set".*this host "edited"/g);
    await until(async () => (await refusals()).length >= 2);
    expect((await inspect([Id]))[0].RestartCount).toBe(0);
    expect(downIn(await api.state())).toHaveLength(1);

    writeIndependentSet(GOUDA_FILES);
    const state = await api.reach('solved');
    expectIndependentSet(state, 7);
    await stopAndReplay(state, '--algorithm', algorithm);
  });

  test("Dijkstra's ring stabilises again after docker kill and docker start of its root, and its trace replays", async () => {
    const ring = { GOUDA_ALGORITHM: 'algorithms/dijkstra.ts', GOUDA_SHAPE: 'cycle:5', GOUDA_PARTICLES: '5' };
    await up({ ...ring, GOUDA_OPTIONS: '--seed 1 --param K=9 --root 2 --observe 50 --trace /out/run.jsonl' });
    const { Id } = await containerOf('2', await api.reach('stabilised'));
    await docker(['kill', Id]);
    await reachDown('2');
    await docker(['start', Id]);
    const state = await api.reach('stabilised');
    expect((await containerOf('2', state)).Id).toBe(Id);
    expect(rootsIn(state)).toEqual(['2']);
    // In 50 rounds the root counts through every value, and the replay checks that its host did so modulo 9.
    const { result } = await replayed('--algorithm', 'examples/algorithms/dijkstra.ts');
    expect(result).toMatchObject({ outcome: 'stabilised', root: '2', parameters: { K: 9 } });
    expect(result.recoveries.at(-1)).toMatchObject({ settled: true, stableMoves: expect.any(Number) });
  });

  test('a built-in algorithm replaces the one of a swarm that is up', async () => {
    const shape = { GOUDA_SHAPE: 'line:3', GOUDA_PARTICLES: '3' };
    await up(shape);
    await elected(api, 3);
    await up({ ...shape, GOUDA_ALGORITHM: 'colouring' });
    expect((await api.reach('solved')).algorithm).toBe('colouring');
  });

  test('a shape that needs more containers says how many, and elects once it has them', async () => {
    await up({ GOUDA_SHAPE: 'triangle:3', GOUDA_PARTICLES: '4' });
    await until(async () => (await compose(['logs', 'coordinator'])).includes('docker compose up --scale particle=6'));
    expect((await api.state()).outcome).toBe('starting');
    await up({ GOUDA_SHAPE: 'triangle:3' }, '--scale', 'particle=6');
    expect(endpointsIn(await elected(api, 6)).size).toBe(6);
  });

  test("a scenario and its shape file are read from the user's folder, and a token guards the API", async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'bend.csv'), '0,0\n1,0\n1,1\n');
    writeFileSync(join(folder, 'bend.yaml'), 'shape: bend.csv\nseed: 77\n');
    for (const name of ['.', 'bend.csv', 'bend.yaml']) chmodSync(join(folder, name), 0o755);
    const token = uniqueName();
    const settings = { GOUDA_FILES: folder, GOUDA_OPTIONS: 'bend.yaml', GOUDA_PARTICLES: '3', GOUDA_TOKEN: token };
    await up(settings);
    expect((await elected(client(api.url, { authorization: `Bearer ${token}` }), 3)).seed).toBe(77);
    expect((await api.command('kill all')).code).toBe(401);
    expect(await compose(['logs'])).not.toContain(token);
  });
});
