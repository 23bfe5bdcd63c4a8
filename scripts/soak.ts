/**
 * `npm run soak -- [FAULTS] [SEED]`: real faults on four swarms of 7 processes, side by side. It checks every verdict,
 * and goes on until what the processes hold is flat.
 */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatCount } from '../src/base/quantities.js';
import { Random } from '../src/base/random.js';
import { until } from '../test/support/client.js';
import { wholeArguments } from './arguments.js';
import { isRunning, memoryMb, openFiles } from './proc.js';
import { FAULTS, strike } from './soak-faults.js';
import { SoakedSwarm } from './soak-swarm.js';
import { ELECTION, RING } from './soak-workloads.js';

/** Each swarm's share of the faults, and whether its coordinator is among the victims. */
const SWARMS = [
  { name: 'gouda run', workload: ELECTION, joined: false, mortal: false, share: 0.26 },
  { name: 'gouda coordinator', workload: ELECTION, joined: true, mortal: false, share: 0.23 },
  { name: 'gouda coordinator, itself killed', workload: ELECTION, joined: true, mortal: true, share: 0.28 },
  { name: 'gouda run, a ring that never stops', workload: RING, joined: false, mortal: false, share: 0.23 },
];
const WINDOWS = 10;
const MOST_WINDOWS = 2 * WINDOWS;
/** A reading is flat if its peak over this many windows is hardly above its peak over as many before. */
const COMPARED = 3;
/** A coordinator's heap grows until it has the 10,000 recoveries that it keeps. Cheap faults get it there early. */
const FILLING = { windows: 3, faults: 10_000 };

type Reading = Record<string, number>;

/** The growth that is noise: compiled code, the timeline between two thinnings, and the soak's own connections. */
function allowed(column: string, earlier: number): number {
  return column.includes('heap') ? 1.02 * earlier : column.includes('MB') ? 1.1 * earlier : earlier + 2;
}

async function read(swarm: SoakedSwarm, mortal: boolean): Promise<Reading> {
  const hosts = swarm.state.particles.map(({ pid }) => pid!);
  const mb = (bytes: number): number => Math.round(bytes / 1e4) / 100;
  const elder = await swarm.probe(swarm.elder);
  const ofHosts = {
    'host heap MB': mb(elder.heapBytes),
    'host timers': elder.timers,
    'hosts files': hosts.reduce((sum, pid) => sum + openFiles(pid), 0),
    'largest host MB': Math.round(Math.max(...hosts.map((pid) => memoryMb(pid, 'VmRSS')))),
  };
  if (mortal) return ofHosts;
  const pid = swarm.coordinator.pid!;
  const clockTimers = await swarm.clockTimers();
  const { heapBytes, timers } = await swarm.probe(pid);
  return { 'heap MB': mb(heapBytes), timers: timers + clockTimers, files: openFiles(pid), ...ofHosts };
}

function growing(readings: Reading[]): string[] {
  const peak = (some: Reading[], column: string): number => Math.max(...some.map((reading) => reading[column]));
  const [earlier, later] = [readings.slice(-2 * COMPARED, -COMPARED), readings.slice(-COMPARED)];
  return Object.keys(later[0]).filter((column) => peak(later, column) > allowed(column, peak(earlier, column)));
}

async function soak(swarm: SoakedSwarm, { name, mortal, share }: (typeof SWARMS)[number]): Promise<object[]> {
  const random = new Random(seed, name);
  const perWindow = Math.ceil((faults * share) / WINDOWS);
  const done = { real: 0, cheap: 0, rootKills: 0 };
  await swarm.start();
  const readings = [await read(swarm, mortal)];
  const rows = [{ ...done, kept: 0, ...readings[0] }];
  for (let window = 1; window <= WINDOWS || (window <= MOST_WINDOWS && growing(readings).length > 0); window++) {
    for (let i = 0; i < perWindow; i++, done.real++) {
      if (!mortal && window <= FILLING.windows) {
        const due = (FILLING.faults * (done.real + 1)) / (FILLING.windows * perWindow);
        for (; done.cheap < due; done.cheap++) await swarm.command('corrupt random');
        await swarm.verdict();
      }
      const { name, unsettled, killedRoot } = await strike(swarm, mortal, random);
      struck[name][unsettled ? 'before a verdict' : 'after one']++;
      done.rootKills += Number(killedRoot);
    }
    readings.push(await read(swarm, mortal));
    const { recoveries, recoveriesOmitted } = swarm.state;
    rows.push({ ...done, kept: recoveries.length + recoveriesOmitted, ...readings.at(-1) });
    console.error(`${Math.round(process.uptime())} s, ${name}: ${JSON.stringify(rows.at(-1))}`);
  }
  complaints.push(...growing(readings).map((column) => `${name}: "${column}" is still growing`));
  if (swarm.workload.root && done.rootKills === 0) complaints.push(`${name}: its root was never killed`);
  return rows;
}

/** The audit of a long trace holds up this process, so it waits until no swarm is being struck. */
async function finish(swarm: SoakedSwarm): Promise<void> {
  await swarm.killCoordinator();
  const { logged, audited } = swarm.verdicts;
  // A verdict is logged just before it is recorded, and the coordinator may be killed between the two.
  assert.ok(Math.abs(logged - audited) <= swarm.kills, `${logged} verdicts were logged, and ${audited} audited`);
  if (!swarm.joined) await until(() => !swarm.state.particles.some(({ pid }) => isRunning(pid!)));
}

const [faults, seed] = wholeArguments('npm run soak -- [FAULTS] [SEED]', [2600, 1]);
const struck = Object.fromEntries(Object.keys(FAULTS).map((name) => [name, { 'before a verdict': 0, 'after one': 0 }]));
const complaints: string[] = [];
const folder = mkdtempSync(join(tmpdir(), 'gouda-soak-'));
const swarms = SWARMS.map(({ workload, joined }, i) => new SoakedSwarm(workload, joined, join(folder, `${i}.jsonl`)));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const fail = (i: number) => (error: unknown) => {
  console.error(`${swarms[i].log.join('\n')}\n${SWARMS[i].name} failed. The traces are in ${folder}.`, error);
  process.exit(1);
};
const tables = await Promise.all(swarms.map((swarm, i) => soak(swarm, SWARMS[i]).catch(fail(i))));
for (const [i, swarm] of swarms.entries()) await finish(swarm).catch(fail(i));
rmSync(folder, { recursive: true });

for (const [i, { name }] of SWARMS.entries()) {
  console.log(name);
  console.table(tables[i]);
}
console.table(struck);
const sum = (counts: number[]): string => formatCount(counts.reduce((a, b) => a + b));
console.log(
  `${sum(Object.values(struck).flatMap(Object.values))} real faults in ${Math.round(process.uptime())} s. ` +
    `All ${sum(swarms.map(({ verdicts }) => verdicts.audited))} verdicts of success held in the audit of the traces, ` +
    `and ${sum(swarms.map(({ verdicts }) => verdicts.read))} were also checked against registers read from the hosts.`,
);
console.log(complaints.join('\n') || `Every column is flat over its last ${2 * COMPARED} windows.`);
process.exit(complaints.length > 0 ? 1 : 0);
