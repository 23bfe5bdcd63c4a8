import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { registersIn } from '../support/election.js';
import { freePort, gouda, ROOT, scratch, serve, start, until } from '../support/gouda.js';
import { particleAt } from '../support/processes.js';

const particle = (url, capacity = 1, ...flags) =>
  start(['particle', '--join', url, '--capacity', String(capacity), ...flags]);

describe('gouda coordinator', () => {
  it('that is killed and restarted takes the particles back untouched, added and removed ones included', async () => {
    const port = await freePort();
    for (const capacity of [10, 10]) particle(`http://127.0.0.1:${port}`, capacity);
    const first = await serve(['coordinator'], { port });
    await first.reach('elected');
    await first.command('add 3,-1');
    await first.command('remove -2,0');
    const before = await first.reach('elected');
    first.child.kill('SIGKILL');
    await first.done;

    const second = await serve(['coordinator'], { port });
    const after = await second.reach('elected');
    expect(after.seed).not.toBe(before.seed);
    expect(after).toMatchObject({ leader: before.leader, moves: 0, particles: before.particles });
    expect(registersIn(after)).toHaveLength(19);
  });

  it('runs a graph on hosts that know nothing of it, takes its particles back after a restart, and reads quoted names', async () => {
    const [port, cwd] = [await freePort(), scratch()];
    writeFileSync(join(cwd, 'g.dot'), 'graph { hub -- { "New York" leader a b c d e f }; a -- b -- c }');
    const url = `http://127.0.0.1:${port}`;
    for (const capacity of [5, 4]) particle(url, capacity);
    const first = await serve(['coordinator', '--shape', 'g.dot'], { port, cwd });
    await first.reach('elected');
    for (const name of ['New York', '"leader"'])
      expect((await gouda(['ctl', '--url', url, 'remove', name])).code).toBe(0);
    const before = await first.reach(({ outcome, size }) => outcome === 'elected' && size === 7);
    expect(before.particles.map(({ at }) => at)).toEqual(['hub', ...'abcdef']);
    first.child.kill('SIGKILL');
    await first.done;

    const after = await (await serve(['coordinator', '--shape', 'g.dot'], { port, cwd })).reach('elected');
    expect(after).toMatchObject({ leader: before.leader, moves: 0, particles: before.particles });
  });

  it('takes a rooted ring back after a restart with the same seed, and drops it for another root or parameter', async () => {
    const [port, cwd] = [await freePort(), scratch()];
    const algorithm = ['--algorithm', join(ROOT, 'examples/algorithms/dijkstra.ts')];
    for (const capacity of [2, 2]) particle(`http://127.0.0.1:${port}`, capacity, ...algorithm);
    /** Runs a coordinator until the ring is stable. Gives its root, and how its particles came by their registers. */
    const coordinate = async (...flags) => {
      const options = [...algorithm, '--shape', 'cycle:4', '--seed', '1', '--trace', 'run.jsonl', ...flags];
      const swarm = await serve(['coordinator', ...options], { port, cwd });
      const { root, particles } = await swarm.reach('stabilised');
      expect(particles.filter(({ variables }) => variables.root).map(({ at }) => at)).toEqual([root]);
      const trace = () => readFileSync(join(cwd, 'run.jsonl'), 'utf8');
      await until(() => trace().includes('"stabilised"'));
      swarm.child.kill('SIGKILL');
      await swarm.done;
      return { root, causes: trace().match(/(?<="cause":")(start|return)/g) };
    };
    const [started, returned] = ['start', 'return'].map((cause) => Array(4).fill(cause));
    const { root } = await coordinate();
    const other = root === '0' ? '1' : '0';
    expect(await coordinate()).toEqual({ root, causes: returned });
    expect(await coordinate('--root', other)).toEqual({ root: other, causes: started });
    expect(await coordinate('--root', other, '--param', 'K=9')).toEqual({ root: other, causes: started });
  });

  it('does not take an outdated particle back from a host that another has stood in for', async () => {
    const cwd = scratch();
    const swarm = await serve(['coordinator', '--shape', 'line:1', '--trace', 'run.jsonl'], { cwd });
    const first = particle(swarm.url);
    await swarm.reach('elected');
    const spare = particle(swarm.url);
    const runs = (host) =>
      swarm.reach(({ outcome, particles }) => outcome === 'elected' && particles[0].pid === host.child.pid);
    first.child.kill('SIGSTOP');
    await runs(spare);
    spare.child.kill('SIGKILL');
    await swarm.reach('blocked');
    first.child.kill('SIGCONT');
    await runs(first);
    expect(readFileSync(join(cwd, 'run.jsonl'), 'utf8').match(/"cause":"(start|return)"/g)).toEqual(
      Array(3).fill('"cause":"start"'),
    );
  });

  it('says how many hosts it lacks, kills one for real, and leases its cell only when told to restart it', async () => {
    const swarm = await serve(['coordinator', '--shape', 'line:2']);
    const hosts = [particle(swarm.url)];
    const short = await swarm.reach(({ explanation }) => explanation.includes('room for 1 particle'));
    expect(short.explanation).toContain('--scale particle=2');
    expect([short.outcome, (await swarm.command('kill 0,0')).code]).toEqual(['starting', 400]);
    hosts.push(particle(swarm.url));
    const { pid } = particleAt(await swarm.reach('elected'), '1,0');

    await swarm.command('kill 1,0');
    expect((await hosts.find(({ child }) => child.pid === pid).done).signal).toBe('SIGKILL');
    const spare = particle(swarm.url);
    await until(() => swarm.output.stderr.match(/a host joined/g).length === 3);
    expect((await swarm.state()).outcome).toBe('blocked');
    await swarm.command('restart 1,0');
    expect(particleAt(await swarm.reach('elected'), '1,0').pid).toBe(spare.child.pid);
  });
});
