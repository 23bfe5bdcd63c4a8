import { describe, expect, it } from 'vitest';
import { parseCommand } from '../../src/coordinator/commands/commands.js';
import { CELLS } from '../../src/graph/grid/naming.js';
import { check } from '../../src/swarm/check.js';
import { range, simulate } from '../support/simulate.js';
import { decode, election } from '../paper/election.js';

describe('the verdict', () => {
  it('is not given on a valid configuration that an activation in flight then breaks', async () => {
    // Both particles read an undirected edge. The first takes it, which is valid; the second then takes it too.
    const options = { shape: 'line:2', init: 'blank', delay: '10ms', wait: '100us', fault: ['move 2: pace auto'] };
    const afterMove = [];
    const { result, of } = await simulate(options, (event, { coordinator }) => {
      if (event.type !== 'activation' || !event.moved) return;
      const { swarm, activity } = coordinator.execution;
      afterMove.push({
        valid: check(election, swarm.configuration()).valid,
        inFlight: activity.inFlight.size,
        t: event.t,
      });
    });
    expect(afterMove.slice(0, 2)).toMatchObject([{ valid: true, inFlight: 1 }, { valid: false }]);
    expect(of('verdict')).toHaveLength(1);
    expect(of('verdict')[0].t).toBeGreaterThan(afterMove.at(-1).t);
    expect(result.outcome).toBe('elected');
    expect(result.relapses).toBeGreaterThan(0);
  });

  it('comes only after one more activation of every particle has changed nothing', async () => {
    for (const seed of range(20)) {
      const { of } = await simulate({ seed, delay: 'exp:5ms', loss: 0.4 });
      const lastMove = of('activation').findLast(({ moved }) => moved);
      const later = of('begin').filter(({ t }) => t >= lastMove.t);
      const done = of('activation').filter(({ ticket }) => later.some((begin) => begin.ticket === ticket));
      expect(new Set(done.map(({ at }) => String(at))).size).toBe(19);
    }
  });

  it('starts again if a fault comes while it is being confirmed', async () => {
    const options = { delay: '10ms', daemon: 'central' };
    const plain = await simulate(options);
    const { result, of } = await simulate({ ...options, fault: [`${plain.result.elapsedMs - 5}ms: corrupt 0,0`] });
    expect(result.abandoned).toBe(19);
    expect(of('verdict')).toHaveLength(1);
    expect(result.moves).toBeGreaterThan(plain.result.moves);
  });

  it('is gone as soon as a command has been taken', async () => {
    const seen = [];
    await simulate({ fault: ['+1h: status'] }, (event, { coordinator }) => {
      if (event.type !== 'verdict' || seen.length > 0) return;
      seen.push(coordinator.status().outcome);
      coordinator.command(parseCommand('corrupt 0,0', CELLS));
      seen.push(coordinator.status().outcome);
    });
    expect(seen).toEqual(['elected', 'running']);
  });

  it('rests on the particles and not on the mirror', async () => {
    const { configuration } = await simulate({ shape: 'line:2' });
    const flipped = {
      format: 1,
      particles: configuration.particles.map((p, i) => ({ ...p, out: p.out.length ? [] : [3 * i] })),
    };
    const other = (await simulate({ shape: flipped })).of('particle');
    // The mirror is made to show the other valid configuration, so that no one seems activable.
    const { result } = await simulate({ shape: configuration }, (event, { coordinator: { execution } }) => {
      if (event.type === 'write' && event.at[0] === 1)
        other.forEach(({ register }, slot) => execution.swarm.store(slot, decode(register)));
    });
    expect(result.leader).toEqual(configuration.particles.find(({ out }) => out.length === 0).at);
  });
});
