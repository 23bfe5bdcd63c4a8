import { describe, expect, it } from 'vitest';
import { gouda, runJson, scratch, serve } from '../support/gouda.js';

describe('on real processes', () => {
  it('a delay far below the overhead is flagged as unfaithful, with the remedy', async () => {
    const cwd = scratch();
    const { stdout } = await gouda(['run', '--hosts', '2', '--delay', '5us', '--trace', 'run.jsonl'], { cwd });
    expect(stdout).toMatch(/^unfaithful: .*measure this machine.*--dilate auto/m);
    const replayed = await gouda(['replay', 'run.jsonl', '--json'], { cwd });
    expect(JSON.parse(replayed.stdout)).toMatchObject({ outcome: 'elected', faithful: false, dilation: 1 });
  });

  it.each([
    ['a fixed wait', '--wait 5us'],
    ['a wait that a command sets', '--daemon central --fault 0:pace\t5us'],
  ])('so is %s', async (_, flags) => {
    expect((await runJson(['--shape', 'line:2', '--seed', '1', ...flags.split(' ')])).result.faithful).toBe(false);
  });

  it("--dilate K slows the wall's time and not the swarm's, and start-up counts for nothing", async () => {
    const began = performance.now();
    const flags = ['--shape', 'line:2', '--dilate', '4000', '--delay', '10us', '--timeout', '20ms'];
    const { result } = await runJson([...flags, '--fault', '100us: heal']);
    expect(result).toMatchObject({ outcome: 'elected', dilation: 4000, askedDelayMs: 0.01 });
    expect(result.meanDelayMs).toBeGreaterThanOrEqual(0.01);
    expect(result.recoveries[0].atMs).toBeGreaterThanOrEqual(0.1);
    expect(performance.now() - began).toBeGreaterThan(4000 * result.elapsedMs);
  });

  it('--dilate auto slows the clock for the shortest duration to come, and not if there is none', async () => {
    const flags = ['--shape', 'line:2', '--dilate', 'auto', '--daemon', 'central'];
    expect((await runJson([...flags, '--fault', '0: delay 5us'])).result.dilation).toBeGreaterThan(10);
    expect((await runJson([...flags, '--wait', '5us'])).result.dilation).toBeGreaterThan(10);
    expect((await runJson(flags)).result).toMatchObject({ dilation: 1, faithful: null });
  });

  it('warming up changes no register and counts no message', async () => {
    const flags = ['--shape', 'triangle:2', '--seed', '4', '--daemon', 'round-robin'];
    const [real, model] = [await runJson(flags), await runJson([...flags, '--runtime', 'virtual'])];
    const { leader, moves, activations, abandoned, messages } = model.result;
    expect(real.result).toMatchObject({ leader, moves, activations, abandoned, messages });
  });
});

it('the state and status give the delays and losses in force, single links included', async () => {
  const swarm = await serve(['run', '--runtime', 'virtual', '--delay', '1ms', '--loss', '0.1']);
  await swarm.command('delay 300ms 0,0 1,0');
  const links = [{ from: [0, 0], to: [1, 0], delay: '300ms', loss: 0.1 }];
  expect((await swarm.state()).network).toMatchObject({ delay: '1ms', loss: 0.1, links });
  const { stdout } = await gouda(['ctl', 'status', '--url', swarm.url]);
  expect(stdout).toContain('delay 1ms, loss 0.1');
  expect(stdout).toContain('0,0 to 1,0: delay 300ms, loss 0.1');
});
