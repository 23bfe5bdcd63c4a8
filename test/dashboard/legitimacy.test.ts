import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { progressLine, summary } from '../../src/cli/summary.js';
import { simulate } from '../support/simulate.js';
import { bench, framesOf } from './support.js';

/** One particle counts round. It is legitimate below 8, so from blank it relapses at move 8 and is back at move 10. */
const COUNTER = {
  name: 'counter',
  silent: false,
  variables: { x: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] },
  step: (me) => ({ x: (me.x + 1) % 10 }),
  check: ([one]) => (one.register.x < 8 ? undefined : 'too high'),
};
const COUNTING = { algorithm: COUNTER, shape: 'line:1', init: 'blank', daemon: 'central', wait: '1ms', observe: 3 };

describe('the frames of a swarm that never stops', () => {
  it('say when it is legitimate, and keep its verdict until a relapse', async () => {
    const { frames } = framesOf(await simulate({ ...COUNTING, fault: ['move 11: kill 0,0'] }));
    const at = (moves) => frames.findLast((frame) => frame.moves === moves);
    const moves = [0, 2, 3, 7, 8, 9, 10, 11];
    expect(moves.filter((one) => !at(one).legitimate)).toEqual([8, 9, 11]);
    expect(moves.filter((one) => at(one).verdict?.outcome === 'stabilised')).toEqual([3, 7]);
  });

  it('lose the verdict at a fault, and have each watched move however long the run has been', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const algorithm = { ...COUNTER, check() {} };
    const { coordinator, backend, send, pass } = await bench({ ...COUNTING, algorithm, wait: '0.2ms' });
    const frames = [];
    backend.feed.join({ bufferedAmount: 0, send: (json) => frames.push(...JSON.parse(json).frames) });
    const tick = () => {
      frames.length = 0;
      vi.advanceTimersToNextTimer();
    };
    pass(500);
    send('pace auto');
    tick();
    const { moves } = coordinator.status();
    expect(moves).toBeGreaterThan(2000);
    pass(1600);
    tick();
    expect(frames.map((frame) => [frame.moves - moves, frame.verdict?.outcome])).toEqual(
      [1, 2, 3, 4].map((more) => [more, 'stabilised']),
    );
    send('hold', 'loss 0');
    tick();
    expect([frames.at(-1).legitimate, frames.at(-1).verdict]).toEqual([true, undefined]);
  });
});

describe('the terminal, of a swarm that never stops', () => {
  const algorithm = { ...COUNTER, assumes: ['root'] };

  it('says when it became legitimate, at the end and after each fault', async () => {
    const { result } = await simulate({ ...COUNTING, algorithm, fault: ['stable: set 0,0 x=8'] });
    const text = summary({ ...result, parameters: { K: 6 } });
    expect(text).toContain('algorithm counter (K=6), root 0,0, runtime');
    expect(text).toContain('stable   legitimate after 5 moves, 5 rounds, 5ms; 0 relapses');
    expect(text).toContain('set 0,0 x=8: stabilised after 2 moves, 2 rounds, 2ms');
    expect(text).not.toContain('last move');
    expect(progressLine(result)).toMatch(/^seed 1, move 8, round 8, legitimate since move 5, 0 relapses\. /);
  });

  it('says that it is not', async () => {
    const { result } = await simulate({ ...COUNTING, observe: 20, maxMoves: 9, fault: ['0: heal'] });
    expect(summary(result)).toMatch(/stable {3}not legitimate; 1 relapse\n.*heal: not stabilised after 9 moves/s);
  });
});
