import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { byParticle, sequenceOf } from '../../src/dashboard/browser/message-sequence.js';
import { MAX_DRAWN } from '../../src/dashboard/recording/frames.js';
import { MAX_FRAMES } from '../../src/dashboard/recording/timeline.js';
import { Report } from '../../src/dashboard/report/report.js';
import { CELLS } from '../../src/graph/grid/naming.js';
import { roomOf } from '../../src/graph/room.js';
import { gouda, runJson, scratch } from '../support/gouda.js';
import { simulate } from '../support/simulate.js';
import { dataOf, HOSTILE, MARKUP } from './support.js';

async function reportOf(options, command = 'gouda run') {
  const { events, result, run } = await simulate(options);
  const { program, shape } = run.coordinator.execution.swarm;
  const report = new Report(program, roomOf(shape), command);
  events.forEach(report.observe);
  const html = report.html(result);
  return { html, ...dataOf(html) };
}

describe('a report', () => {
  it('is the same from a run and from its trace, and holds the result and the command but not the token', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, '<b>.txt'), '0,0\n1,0\n0,1\n');
    const options = ['--runtime', 'virtual', '--seed', '3', '--shape', '<b>.txt', '--delay', 'exp:2ms'];
    const env = { GOUDA_TOKEN: 'a-shared-secret' };
    const { result } = await runJson([...options, '--trace', 'run.jsonl', '--report', 'run.html'], { cwd, env });
    await gouda(['replay', 'run.jsonl', '--report', 'again.html'], { cwd });
    const [html, again] = ['run.html', 'again.html'].map((name) => readFileSync(join(cwd, name), 'utf8'));
    expect(dataOf(html)).toMatchObject({
      result,
      omissions: [],
      command: expect.stringContaining("--shape '<b>.txt'"),
    });
    expect(dataOf(again)).toEqual(dataOf(html));
    expect(html).not.toContain(env.GOUDA_TOKEN);
    expect(html).not.toMatch(/(src|href)="(?!data:)/);
  });

  it('keeps markup as text', async () => {
    const { html, command } = await reportOf({ shape: 'line:2' }, MARKUP);
    expect(command).toBe(MARKUP);
    expect(html).not.toContain('<img');
  });

  it("holds the looks of a user's algorithm, and neither its code nor its words as markup", async () => {
    const draw = ({ my_word }) => ({ colour: 10, label: my_word, arrows: ['secret-of-draw'] });
    const { html, frames, algorithm } = await reportOf({
      algorithm: { ...HOSTILE, draw },
      shape: 'line:1',
      init: 'blank',
    });
    const [, , , , out, orientation, , face] = frames[0].particles[0];
    expect([out, face]).toEqual([1 << (orientation % 6), { colour: 1, label: '<img sr…' }]);
    expect(algorithm).toMatchObject({ name: HOSTILE.name, variables: HOSTILE.variables, draws: true });
    expect(html).not.toMatch(/secret-of-draw|my_word ===|<img|<b>/);
  });

  it('of a long run is bounded, and says what it left out', async () => {
    const options = { runtime: 'atomic', shape: 'line:3', fault: Array(1400).fill('stable: corrupt all') };
    const { frames, points, exchanges, omissions, result } = await reportOf(options);
    expect(Math.max(frames.length, points.length)).toBeLessThanOrEqual(MAX_FRAMES);
    expect(exchanges.at(-1).to[1]).toBeLessThan(result.activations);
    expect(frames.at(-1).verdict.leader).toEqual(result.leader);
    expect(omissions.join(' ')).toMatch(/share a frame.*diagram ends at step.*last 500 faults/);
  });

  it('of a swarm too large to draw keeps its counts, and says so', async () => {
    const { result, run } = await simulate({ shape: 'line:1' });
    const report = new Report(run.scenario.program, { capacity: MAX_DRAWN + 1 }, 'gouda run');
    const blank = { t: 0, type: 'particle', rotation: 0, mirrored: false, register: 'A'.repeat(22) };
    for (let q = 0; q <= MAX_DRAWN; q++) report.observe({ ...blank, at: [q, 0] });
    const { frames, omissions } = dataOf(report.html(result));
    expect(frames).toMatchObject([{ particles: [], undirected: MAX_DRAWN, sinks: MAX_DRAWN + 1 }]);
    expect(omissions).toEqual([expect.stringContaining('The lattice')]);
  });
});

describe('the message diagram', () => {
  it.each([{ delay: 'exp:5ms', wait: '5ms' }, { delay: 'exp:5ms', wait: '20ms', loss: 0.2 }, { runtime: 'atomic' }])(
    'marks a read stale just when it shows a write between the read and the end of its activation, under %j',
    async (options) => {
      const { exchanges, result } = await reportOf({ shape: 'hexagon:1', ...options });
      const groups = byParticle(exchanges);
      let stale = 0;
      for (const [{ at }] of groups.values()) {
        const { activations, writes } = sequenceOf(groups, at, CELLS);
        for (const { from, to, trips } of activations) {
          for (const trip of trips) {
            const order = [from, trip.asked, trip.served, trip.answered, to];
            expect(order).toEqual(order.toSorted((a, b) => a - b));
            const between = ({ side, column }) => side === trip.side && column > trip.served && column < to;
            expect(writes.some(between)).toBe(trip.stale);
            stale += trip.stale;
          }
        }
      }
      expect([stale, stale > 0]).toEqual([result.staleReads, options.runtime !== 'atomic']);
    },
  );
});
