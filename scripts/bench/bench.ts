/** `npm run bench -- [REPEATS]`: each target beside its baseline, as medians over seeds. docs/performance.md has the method. */
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cpuSeconds, memoryMb } from '../proc.js';
import { served } from '../served.js';
import { measure, median } from './measure.js';

const REPEATS = Number(process.argv[2] ?? 3);
const IDLE_SECONDS = 20;

const baseline = (kind: string) => measure('scripts/bench/baseline.js', kind);
const gouda = (...args: string[]) => measure('dist/gouda.js', ...args, '--json');

/** One of everything, each beside its baseline, so that a slow spell of the machine hits both. */
async function timings(seed: number) {
  const run = (shape: string, ...args: string[]) =>
    gouda('run', '--shape', shape, '--seed', `${seed}`, '--log-level', 'warn', ...args);
  const start = performance.now();
  const [imported] = await Promise.all(Array.from({ length: 19 }, () => baseline('imports')));
  const imports = (performance.now() - start) / 1000;
  const small = await run('hexagon:2');
  const sockets = Number((await baseline('sockets')).stdout);
  const medium = await run('hexagon:57', '--hosts', '2');
  const large = await run('hexagon:182', '--hosts', '2');
  const actorRate = Number((await baseline('actor')).stdout);
  const virtual = await run('hexagon:182', '--runtime', 'virtual');
  const atomic = await run('hexagon:182', '--runtime', 'atomic');
  const million = await run('hexagon:577', '--runtime', 'atomic');
  return {
    imports,
    importsMb: Number(imported.stdout),
    small: small.seconds,
    sockets,
    medium: medium.seconds,
    large: large.seconds,
    largeKb: (1000 * large.mb) / JSON.parse(large.stdout).size,
    actorRate,
    virtual: virtual.seconds,
    virtualRate: JSON.parse(virtual.stdout).activations / virtual.seconds,
    atomic: atomic.seconds,
    million: million.seconds,
    millionMb: million.mb,
  };
}

/** A swarm of 19 processes once it has settled. */
async function settled() {
  const swarm = await served(['run']);
  const before = await swarm.reach('elected');
  const hosts: number[] = before.particles.map(({ pid }: { pid: number }) => pid);
  const pids = [swarm.pid, ...hosts];
  await sleep(2000);
  const used = pids.map(cpuSeconds);
  await sleep(IDLE_SECONDS * 1000);
  const percent = Math.max(...pids.map((pid, i) => (100 * (cpuSeconds(pid) - used[i])) / IDLE_SECONDS));
  const hostMb = Math.max(...hosts.map((pid) => memoryMb(pid, 'VmHWM')));
  // Hosts report traffic only with activations. So ask for one more confirmation, and take its known cost away.
  await swarm.command('resume');
  const after = await swarm.reach('elected');
  const edges = before.particles.flatMap(({ out }: { out: number[] }) => out).length;
  await swarm.stop();
  return { percent, hostMb, messages: after.messages - before.messages - 4 * edges };
}

async function joinedHostMb(): Promise<number> {
  const swarm = await served(['coordinator', '--shape', 'line:2']);
  const hosts = [0, 1].map(() =>
    spawn(process.execPath, ['dist/gouda.js', 'particle', '--join', swarm.url], { stdio: 'ignore' }),
  );
  try {
    await swarm.reach('elected');
    return Math.max(...hosts.map(({ pid }) => memoryMb(pid!, 'VmHWM')));
  } finally {
    for (const host of hosts) host.kill();
    await swarm.stop();
  }
}

/** The peak memory of replaying a fifth of a million, and a million, activations. A small heap leaves little garbage. */
async function replayMb(): Promise<number[]> {
  const folder = mkdtempSync(join(tmpdir(), 'gouda-'));
  try {
    const trace = join(folder, 'run.jsonl');
    const faults = Array.from({ length: 260 }, () => ['--fault', 'stable: corrupt all']).flat();
    await gouda(
      'run',
      '--runtime',
      'atomic',
      '--shape',
      'hexagon:18',
      '--seed',
      '1',
      '--log-level',
      'warn',
      '--trace',
      trace,
      ...faults,
    );
    const replay = (steps: string) =>
      measure('--max-old-space-size=32', 'dist/gouda.js', 'replay', trace, '--to', steps);
    return [(await replay('200000')).mb, (await replay('1000000')).mb];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rounds: Awaited<ReturnType<typeof timings>>[] = [];
for (let seed = 1; seed <= REPEATS; seed++) {
  console.error(`round ${seed} of ${REPEATS}`);
  rounds.push(await timings(seed));
}
const of = (key: keyof (typeof rounds)[0]): number => median(rounds.map((round) => round[key]));
const idle = await settled();
const [shortReplay, longReplay] = await replayMb();

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en-US');
function row(
  work: string,
  unit: string,
  value: number,
  base: number | null,
  bound: 'at most' | 'at least',
  target: number,
): void {
  const judged = base === null ? value : value / base;
  const met = bound === 'at most' ? judged <= target : judged >= target;
  const against =
    base === null
      ? ['', '', `${bound} ${target} ${unit}`]
      : [`${figure(base)} ${unit}`, figure(judged), `${bound} ${target}`];
  console.log(`| ${[work, `${figure(value)} ${unit}`, ...against, met ? 'yes' : 'NO'].join(' | ')} |`);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, medians of ${REPEATS}\n`);
console.log('| Work | Measured | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|');
row('`hexagon:2`, 19 processes', 's', of('small'), of('imports'), 'at most', 1.5);
row('one-particle process of `gouda run`', 'MB', idle.hostMb, of('importsMb'), 'at most', 1.3);
row('one-particle `gouda particle`', 'MB', await joinedHostMb(), of('importsMb'), 'at most', 1.3);
row('`hexagon:57` on 2 hosts', 's', of('medium'), of('sockets'), 'at most', 1);
row('`hexagon:182` on 2 hosts', 's', of('large'), of('medium'), 'at most', 15);
row('the same, memory a particle', 'kB', of('largeKb'), null, 'at most', 8);
row('`virtual`, activations', '/s', of('virtualRate'), of('actorRate'), 'at least', 0.5);
row('`atomic`, `hexagon:182`', 's', of('atomic'), of('virtual'), 'at most', 0.05);
row('`atomic`, `hexagon:577`', 's', of('million'), of('atomic'), 'at most', 15);
row('the same, memory', 'MB', of('millionMb'), null, 'at most', 400);
row('settled, traffic', 'messages', idle.messages, null, 'at most', 0);
row('settled, busiest process', '% of a core', idle.percent, null, 'at most', 1);
row('replay of 1,000,000 activations', 'MB', longReplay, shortReplay, 'at most', 1.1);
