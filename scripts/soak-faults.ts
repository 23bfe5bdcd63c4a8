/** The soak's real faults. Each strikes, mends what it broke, and waits for a verdict that has been checked. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '../src/base/random.js';
import { until } from '../test/support/client.js';
import { isRunning } from './proc.js';
import { registersOf, type SoakedSwarm, type State } from './soak-swarm.js';

interface Victim {
  id: number;
  at: string;
  pid: number;
}

interface Fault {
  weight: number;
  /** Whether it loses no register, so that a swarm that had settled must come back just as it was. */
  harmless?: boolean;
  /** Whether it needs hosts that outlive their coordinator. */
  mortal?: boolean;
  strike(swarm: SoakedSwarm, victim: Victim, random: Random): Promise<State>;
}

/** Waits until the coordinator shows the victim down. It must then claim no success. */
async function down(swarm: SoakedSwarm, { id }: Victim, cause: string): Promise<void> {
  const { outcome } = await swarm.reach(({ particles }) => particles[id].cause === cause);
  assert.match(outcome, /running|blocked/);
}

async function replaced(swarm: SoakedSwarm, { pid }: Victim): Promise<State> {
  await until(() => !isRunning(pid));
  swarm.startHost();
  return swarm.verdict(pid);
}

/** If the soak ends meanwhile, it wakes the process, which could not otherwise see that its parent is gone. */
async function stall(pid: number, meanwhile: () => Promise<unknown>, then = 'SIGCONT'): Promise<void> {
  // An exit listener that throws would keep the later ones from ending the swarms.
  const wake = (): void => void (isRunning(pid) && process.kill(pid, then));
  process.kill(pid, 'SIGSTOP');
  process.prependListener('exit', wake);
  await meanwhile();
  process.off('exit', wake);
  process.kill(pid, then);
}

/** A verdict that stood all through a stall says nothing of what followed it, so this asks for a new one. */
async function confirmed(swarm: SoakedSwarm): Promise<State> {
  await swarm.command('resume');
  return swarm.verdict();
}

const stalled = (weight: number, whom: 'host' | 'coordinator', leastMs: number, mostMs: number): Fault => ({
  weight,
  harmless: true,
  async strike(swarm, { pid }, random) {
    await stall(whom === 'host' ? pid : swarm.coordinator.pid!, () => sleep(leastMs + random.below(mostMs - leastMs)));
    return confirmed(swarm);
  },
});

export const FAULTS: Record<string, Fault> = {
  'kill by command': {
    weight: 18,
    async strike(swarm, victim) {
      await swarm.command(`kill ${victim.at}`);
      await down(swarm, victim, 'killed');
      await swarm.command('restart down');
      return replaced(swarm, victim);
    },
  },
  'restart by command': {
    weight: 6,
    strike: (swarm, victim) => swarm.command(`restart ${victim.at}`).then(() => replaced(swarm, victim)),
  },
  'SIGKILL of a host': {
    weight: 24,
    strike: (swarm, victim) => (process.kill(victim.pid, 'SIGKILL'), replaced(swarm, victim)),
  },
  freeze: {
    weight: 20,
    harmless: true,
    async strike(swarm, victim, random) {
      await swarm.command(`freeze ${victim.at}`);
      await down(swarm, victim, 'frozen');
      await sleep(random.below(200));
      await swarm.command('thaw down');
      return swarm.verdict();
    },
  },
  'stall of a host, under 1 s': stalled(16, 'host', 20, 1000),
  'stall of a host, 2.5 to 4.5 s': stalled(2, 'host', 2500, 4500),
  // By then its neighbours have closed their links to it too, and `gouda run` has stopped waiting for it.
  'stall of a host, 15 to 16 s': stalled(1, 'host', 15_000, 16_000),
  'stall of a host, until it counts as silent': {
    weight: 5,
    harmless: true,
    async strike(swarm, victim, random) {
      await stall(victim.pid, () => down(swarm, victim, 'silent').then(() => sleep(random.below(1000))));
      return swarm.verdict();
    },
  },
  'SIGKILL of a silent host': {
    weight: 2,
    async strike(swarm, victim) {
      await stall(victim.pid, () => down(swarm, victim, 'silent'), 'SIGKILL');
      return replaced(swarm, victim);
    },
  },
  'stall of the coordinator, under 6 s': stalled(1, 'coordinator', 20, 6000),
  'SIGKILL of the coordinator': {
    weight: 28,
    harmless: true,
    mortal: true,
    async strike(swarm) {
      await swarm.killCoordinator();
      await swarm.startCoordinator();
      return swarm.verdict();
    },
  },
  'SIGKILL of the coordinator and a host': {
    weight: 8,
    mortal: true,
    async strike(swarm, victim) {
      process.kill(victim.pid, 'SIGKILL');
      await swarm.killCoordinator();
      await swarm.startCoordinator();
      return replaced(swarm, victim);
    },
  },
};

/** Draws a fault and carries it out, in half of the cases just after corrupting every register. */
export async function strike(swarm: SoakedSwarm, mortal: boolean, random: Random) {
  const names = Object.keys(FAULTS).filter((name) => mortal || !FAULTS[name].mortal);
  const [name] = random.sample(
    names.flatMap((one) => Array<string>(FAULTS[one].weight).fill(one)),
    1,
  );
  const { harmless, strike } = FAULTS[name];
  const { state: before, elder } = swarm;
  const victims = before.particles.map(({ at, pid }, id) => ({ id, at: String(at), pid: pid! }));
  const [victim] = random.sample(
    victims.filter(({ pid }) => harmless || pid !== elder),
    1,
  );
  const corrupted = random.chance(0.5);
  const { logged } = swarm.verdicts;
  if (corrupted) await swarm.command('corrupt all').then(() => sleep(random.below(30)));
  const unsettled = corrupted && swarm.verdicts.logged === logged;

  swarm.log.push(`The soak strikes: ${name}, at ${victim.at} (${victim.pid})${corrupted ? ', after corrupt all' : ''}`);
  const after = await strike(swarm, victim, random);
  if (harmless && !corrupted && after.outcome !== 'stabilised')
    assert.deepEqual(registersOf(after), registersOf(before), 'registers were lost');
  assert.equal(swarm.elder, elder, 'a host was replaced that no one killed');
  const root = after.particles.find(({ at }) => String(at) === swarm.workload.root);
  return { name, unsettled, killedRoot: victim.at === root?.at && victim.pid !== root.pid };
}
