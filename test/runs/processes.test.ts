import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { gouda, runJson, scratch, serve, start, until } from '../support/gouda.js';
import { isAlive, particleAt, stateOfProcess } from '../support/processes.js';

describe('real processes', () => {
  it('elect among 360 particles, and check accepts what was saved', async () => {
    const saved = join(scratch(), 'end.json');
    const { result, code, stderr } = await runJson(['--shape', 'random:360', '--hosts', '3', '--save', saved]);
    expect([code, result]).toMatchObject([0, { outcome: 'elected', size: 360, runtime: 'processes', hosts: 3 }]);
    expect(JSON.parse(stderr.split('\n')[0])).toMatchObject({ msg: 'starting', seed: result.seed });
    const checked = await gouda(['check', saved]);
    expect(checked.stdout).toContain(`valid: ${result.leader} is the leader`);
    expect(checked.code).toBe(0);
  });

  it('elect among one and among two, in two runs at once', async () => {
    const runs = await Promise.all(['line:1', 'line:2'].map((shape) => runJson(['--shape', shape])));
    expect(runs.map(({ result }) => `${result.outcome} ${result.hosts}`)).toEqual(['elected 1', 'elected 2']);
  });

  it.each([
    [['--delay', 'exp:5ms', '--loss', '0.2', '--duplicate', '0.1'], 3],
    [['--delay', '20ms'], 20],
  ])('elect with %j', async (network, leastDelayMs) => {
    const { result } = await runJson([...network, '--hosts', '4']);
    expect(result.outcome).toBe('elected');
    expect(result.meanDelayMs).toBeGreaterThanOrEqual(leastDelayMs);
    expect(result.staleReads).toBeGreaterThan(0);
  });

  it('read before anyone writes under the synchronous daemon, and never read stale under locally-central', async () => {
    const synchronous = await runJson(['--shape', 'line:2', '--init', 'blank', '--daemon', 'synchronous']);
    expect([synchronous.code, synchronous.result.outcome]).toEqual([1, 'livelock']);
    const { result } = await runJson(['--hosts', '3', '--daemon', 'locally-central', '--delay', 'exp:1ms']);
    expect(result).toMatchObject({ outcome: 'elected', staleReads: 0 });
  });
});

describe('no particle process is left', () => {
  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 130],
    ['SIGKILL', null],
  ])('after %s, not even a frozen one', async (signal, code) => {
    const swarm = await serve(['run', '--shape', 'line:2'], { detached: true });
    const { particles } = await swarm.reach('elected');
    await swarm.command('freeze 0,0');
    await until(() => stateOfProcess(particleAt({ particles }, '0,0').pid) === 'T');
    // Ctrl-C goes to the whole process group.
    process.kill(signal === 'SIGINT' ? -swarm.child.pid : swarm.child.pid, signal);
    expect((await swarm.done).code).toBe(code);
    await until(() => !particles.some(({ pid }) => isAlive(pid)));
  });

  it('and an interrupted run still gives its result', async () => {
    const running = start(['run', '--json', '--shape', 'line:2', '--fault', '0: corrupt all', '--fault', '1h: heal']);
    await until(() => running.output.stderr.includes('corrupt all'));
    running.child.kill('SIGINT');
    const { code, stdout } = await running.done;
    expect([code, JSON.parse(stdout)]).toMatchObject([130, { outcome: 'interrupted', leader: null }]);
  });
});
