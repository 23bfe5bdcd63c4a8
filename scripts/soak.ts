/**
 * `npm run soak -- [KILLS]`: kills processes of a 19-process swarm, by command and from outside, settled and in
 * mid-election. It checks every verdict, and that the processes hold no more at the end than after the first quarter.
 */
import assert from 'node:assert/strict';
import { Random } from '../src/base/random.js';
import { checkConfiguration } from '../src/index.js';
import { childrenOf, memoryMb, openFiles } from './proc.js';
import { served } from './served.js';

const KILLS = Number(process.argv[2] ?? 200);
const random = new Random(1, 'soak');
const swarm = await served(
  ['run', '--delay', 'exp:2ms', '--restart-after', '50ms'],
  ['--expose-gc', '--import', './scripts/soak-probe.js'],
);

async function usage(): Promise<Record<string, number>> {
  process.kill(swarm.pid, 'SIGUSR2');
  const heapBytes = Number(await swarm.logged(/"liveHeap":(\d+)/));
  const metrics = await (await fetch(`${swarm.url}/metrics`)).text();
  const metric = (name: string): number =>
    Number(
      metrics
        .split('\n')
        .find((line) => line.startsWith(`${name} `))!
        .split(' ')[1],
    );
  const hosts = childrenOf(swarm.pid);
  return {
    processes: hosts.length,
    'open files, coordinator': openFiles(swarm.pid),
    'open files, all hosts': hosts.reduce((sum, pid) => sum + openFiles(pid), 0),
    'timers, coordinator': metric('nodejs_active_resources{type="Timeout"}') + metric('gouda_timers'),
    'live heap MB, coordinator': Math.round(heapBytes / 1e5) / 10,
    'MB, largest host': Math.round(Math.max(...hosts.map((pid) => memoryMb(pid, 'VmRSS')))),
  };
}

let state = await swarm.reach('elected');
const readings: Record<string, Record<string, number>> = {};
for (let kill = 1; kill <= KILLS; kill++) {
  const { at, pid } = state.particles[random.below(19)];
  if (random.chance(0.5)) await swarm.command('corrupt all');
  if (random.chance(0.5)) process.kill(pid, 'SIGKILL');
  else {
    await swarm.command(`kill ${at}`);
    await swarm.reach(({ outcome }: typeof state) => (assert.match(outcome, /running|blocked/), outcome === 'blocked'));
    await swarm.command('restart down');
  }
  const replaced = (now: typeof state): boolean =>
    now.particles.every((particle: { pid: number }) => particle.pid !== pid);
  state = await swarm.reach((now: typeof state) => now.outcome !== 'running' && replaced(now));
  assert.equal(state.outcome, 'elected');
  assert.deepEqual(checkConfiguration(state).leader, state.leader);
  assert.throws(() => process.kill(pid, 0));
  if (kill % Math.ceil(KILLS / 4) === 0 || kill === KILLS) readings[`after ${kill} kills`] = await usage();
}
await swarm.stop();

console.log(`${KILLS} kills, ${KILLS} verdicts confirmed by the checker, ${state.moves} moves`);
console.table(readings);
const [first, last] = [Object.values(readings)[0], Object.values(readings).at(-1)!];
for (const name of Object.keys(first)) {
  // The script's own connections come and go, and compiled code takes some memory.
  const allowed = name.includes('MB') ? 1.15 * first[name] : first[name] + (name === 'processes' ? 0 : 2);
  assert.ok(last[name] <= allowed, `${name} grew from ${first[name]} to ${last[name]}`);
}
