import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkConfiguration } from '../../src/index.js';
import { registersIn } from '../support/election.js';
import { gouda, runJson, scratch, serve, until } from '../support/gouda.js';
import { isAlive, particleAt, stateOfProcess } from '../support/processes.js';

describe('scripted faults on 19 processes', () => {
  it('end with a leader, new processes in place of the killed ones, and a trace that replays', async () => {
    const cwd = scratch();
    const faults = ['0: hold', 'move 10: kill random:3', '+300ms: restart down', 'stable: corrupt all'];
    const flags = ['--delay', 'exp:2ms', '--json', '--trace', 'run.jsonl', '--save', 'end.json'];
    const swarm = await serve(['run', ...flags, ...faults.flatMap((fault) => ['--fault', fault])], { cwd });
    const before = (await swarm.reach(({ held }) => held)).particles.map(({ pid }) => pid);
    expect(new Set(before).size).toBe(19);
    await swarm.command('resume');
    const state = await swarm.reach(({ outcome, recoveries }) => outcome === 'elected' && recoveries.length === 3);
    const after = state.particles.map(({ pid }) => pid);
    const gone = before.filter((pid, i) => pid !== after[i]);
    expect(gone.map(isAlive)).toEqual([false, false, false]);
    expect(new Set(after.filter(isAlive)).size).toBe(19);
    expect(checkConfiguration(state).leader).toEqual(state.leader);

    swarm.child.kill('SIGINT');
    const replayed =
      (await swarm.done, await gouda(['replay', 'run.jsonl', '--json', '--save', 'again.json'], { cwd }));
    expect(JSON.parse(replayed.stdout)).toEqual(JSON.parse(swarm.output.stdout));
    expect(readFileSync(join(cwd, 'again.json'), 'utf8')).toBe(readFileSync(join(cwd, 'end.json'), 'utf8'));
  });
});

describe('a particle with a process to itself', () => {
  it('that is killed as the leader ends the run as blocked, by name', async () => {
    const { result, code, stderr } = await runJson(['--shape', 'triangle:2', '--fault', 'stable: kill leader']);
    const [, leader] = /"outcome":"elected","leader":\[(.*?)\]/.exec(stderr);
    expect([code, result.outcome]).toEqual([1, 'blocked']);
    expect(result.explanation).toContain(`${leader} (killed) is down`);
  });

  it('is really stopped by freeze, and goes on with its register after thaw', async () => {
    const swarm = await serve(['run', '--shape', 'line:2']);
    const before = await swarm.reach('elected');
    const { pid } = particleAt(before, '1,0');
    await swarm.command('freeze 1,0');
    await until(() => stateOfProcess(pid) === 'T');
    expect(particleAt(await swarm.reach('blocked'), '1,0')).toMatchObject({ status: 'down', cause: 'frozen' });
    await swarm.command('thaw down');
    expect((await swarm.reach('elected')).particles).toEqual(before.particles);
  });

  it('that is killed from outside is restarted, unless that is turned off', async () => {
    for (const [restartAfter, outcome] of [
      ['10ms', 'elected'],
      ['never', 'blocked'],
    ]) {
      const swarm = await serve(['run', '--shape', 'line:2', '--restart-after', restartAfter]);
      const { pid } = particleAt(await swarm.reach('elected'), '0,0');
      process.kill(pid, 'SIGKILL');
      const state = await swarm.reach((now) => now.recoveries.length > 0 && now.outcome !== 'running');
      expect(state).toMatchObject({ outcome, recoveries: [{ fault: 'died 0,0' }] });
      expect(particleAt(state, '0,0').pid).not.toBe(pid);
    }
  });

  it('that is stopped from outside is noticed, and taken back as it was', async () => {
    const swarm = await serve(['run', '--shape', 'line:2']);
    const before = await swarm.reach('elected');
    const { pid } = particleAt(before, '0,0');
    process.kill(pid, 'SIGSTOP');
    const blocked = await swarm.reach('blocked').finally(() => process.kill(pid, 'SIGCONT'));
    expect(blocked.explanation).toContain('0,0 (silent) is down');
    expect((await swarm.reach('elected')).particles).toEqual(before.particles);
  });

  it('is given a process when added, and loses it when removed', async () => {
    const swarm = await serve(['run', '--shape', 'line:2']);
    const { pid } = particleAt(await swarm.reach('elected'), '0,0');
    await swarm.command('add 2,0');
    await swarm.command('remove 0,0');
    expect(await swarm.reach('elected')).toMatchObject({ size: 2, hosts: 2 });
    await until(() => !isAlive(pid));
  });
});

describe('particles that share a process', () => {
  it('outlive the killing of one of them, and all come back when the process dies', async () => {
    const swarm = await serve(['run', '--hosts', '2', '--restart-after', '0']);
    const before = await swarm.reach('elected');
    const { pid } = particleAt(before, '0,-2');
    await swarm.command('kill 0,-2');
    expect((await swarm.reach('blocked')).particles.filter(({ status }) => status === 'down')).toHaveLength(1);
    expect(isAlive(pid)).toBe(true);
    await swarm.command('restart down');
    await swarm.reach('elected');
    process.kill(pid, 'SIGKILL');
    const after = await swarm.reach(({ outcome, recoveries }) => outcome === 'elected' && recoveries.length === 3);
    expect(after).toMatchObject({ hosts: 2, size: 19 });
    expect(after.particles.map((particle) => particle.pid)).not.toContain(pid);
  });

  it('are blocked by a partition until it heals, and keep their registers', async () => {
    const swarm = await serve(['run', '--hosts', '2']);
    const before = await swarm.reach('elected');
    await swarm.command('partition 0,0 1,0');
    expect((await swarm.reach('blocked')).explanation).toContain('10 links are cut');
    await swarm.command('heal');
    expect(registersIn(await swarm.reach('elected'))).toEqual(registersIn(before));
  });
});
