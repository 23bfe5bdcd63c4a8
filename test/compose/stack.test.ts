import { expect, onTestFinished, test } from 'vitest';
import { downIn, elected, endpointsIn } from '../support/election.js';
import { client, freePort, scratch, until } from '../support/gouda.js';
import { expectIndependentSet, writeIndependentSet } from '../support/independent-set.js';
import { docker, healthy, housedIn, inspect, lines, uniqueName } from './docker.js';

const SIZE = 1027;
const stack = uniqueName();
const label = ['--filter', `label=com.docker.stack.namespace=${stack}`];

/** Makes the engine a swarm of one until the test ends. One that is in a swarm already is left as it is. */
async function makeSwarm() {
  if ((await docker(['info', '--format', '{{.Swarm.LocalNodeState}}'])) !== 'inactive') {
    throw new Error('this engine belongs to a swarm, which the test will not touch; point DOCKER_HOST at another');
  }
  const hasGateway = async () => (await docker(['network', 'ls', '-q', '--filter', 'name=docker_gwbridge'])) !== '';
  const hadGateway = await hasGateway();
  await docker(['swarm', 'init', '--advertise-addr', '127.0.0.1', '--listen-addr', `127.0.0.1:${await freePort()}`]);
  onTestFinished(async () => {
    await docker(['stack', 'rm', stack]);
    await until(async () => (await docker(['ps', '-aq', ...label])) === '');
    await docker(['swarm', 'leave', '--force']);
    await docker(['volume', 'rm', '--force', `${stack}_out`, `${stack}_files`]);
    if (!hadGateway && (await hasGateway())) await until(() => docker(['network', 'rm', 'docker_gwbridge']));
  });
}

test('the stack file is refused without a token', async () => {
  await expect(docker(['stack', 'config', '-c', 'docker-stack.yml'])).rejects.toThrow(/GOUDA_TOKEN.*shared secret/s);
});

/** Builds the image and deploys the stack, until the test ends. */
async function deploy(settings = {}) {
  await docker(['build', '--tag', stack, '.']);
  onTestFinished(() => docker(['image', 'rm', stack]));
  await makeSwarm();
  const [port, token] = [await freePort(), uniqueName()];
  const env = { ...settings, GOUDA_IMAGE: stack, GOUDA_PORT: port, GOUDA_TOKEN: token };
  await docker(['stack', 'deploy', '--resolve-image', 'never', '-c', 'docker-stack.yml', stack], env);
  const api = client(`http://127.0.0.1:${port}`, { authorization: `Bearer ${token}` });
  await healthy(api);
  return api;
}

const replicas = async () => inspect(lines(await docker(['ps', '-q', '--filter', `name=${stack}_particle`])));

test('the stack elects among 1,027 particles on 4 replicas, and again after Swarm replaces a killed one', async () => {
  const api = await deploy();
  const before = await elected(api, SIZE);
  expect(endpointsIn(before).size).toBe(4);
  expect((await client(api.url).command('kill all')).code).toBe(401);

  const old = await replicas();
  const cells = (particles) => particles.map(({ at }) => at);
  const lost = cells(housedIn(old[0], before));
  const [outage] = await Promise.all([api.reach((state) => downIn(state).length > 0), docker(['kill', old[0].Id])]);
  expect(cells(downIn(outage))).toEqual(lost);

  const after = await elected(api, SIZE);
  const fresh = (await replicas()).filter(({ Id }) => !old.some((replica) => replica.Id === Id));
  expect(fresh.map((replica) => cells(housedIn(replica, after)))).toEqual([lost]);
  expect(after.moves).toBeGreaterThan(before.moves);
});

test("the stack runs an algorithm from the user's folder on a graph, and replaces a replica that is stopped", async () => {
  const GOUDA_FILES = scratch();
  writeIndependentSet(GOUDA_FILES);
  const api = await deploy({ GOUDA_FILES, GOUDA_ALGORITHM: 'set.ts', GOUDA_SHAPE: 'disc:6:3', GOUDA_HOSTS: '1' });
  expectIndependentSet(await api.reach('solved'), 37);
  const [old] = await replicas();
  await Promise.all([api.reach((state) => downIn(state).length > 0), docker(['stop', old.Id])]);
  expectIndependentSet(await api.reach('solved'), 37);
});
