import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { gouda, ROOT, runJson, scratch } from '../support/gouda.js';

describe('the examples', () => {
  const examples = readdirSync(join(ROOT, 'examples')).filter(
    (name) => name.endsWith('.yaml') && name !== 'unfair.yaml',
  );

  it.each(examples)('%s ends as it says', async (name) => {
    const [, outcomes] = /^# Outcome: (.*)$/m.exec(readFileSync(join(ROOT, 'examples', name), 'utf8'));
    expect(outcomes.split(' or ')).toContain((await runJson([`examples/${name}`])).result.outcome);
  });

  it('coin-election.ts tosses its coins on real processes, and its trace replays', async () => {
    const [algorithm, trace] = [['--algorithm', 'examples/algorithms/coin-election.ts'], join(scratch(), 'run.jsonl')];
    const options = '--shape hexagon:1 --hosts 2 --seed 1 --init links --daemon central'.split(' ');
    const { result } = await runJson([...algorithm, ...options, '--trace', trace]);
    const { leader, size, moves, activations } = result;
    expect(result).toMatchObject({ outcome: 'elected', runtime: 'processes' });
    // The confirmation activates everyone once. Any further activation that is no move drew tails.
    expect(activations).toBeGreaterThan(moves + size);
    const replayed = await gouda(['replay', trace, '--json', ...algorithm]);
    expect(replayed.code, replayed.stderr).toBe(0);
    expect(JSON.parse(replayed.stdout)).toMatchObject({ outcome: 'elected', leader, moves, activations });
  });

  it('unfair.yaml is a livelock on real processes, and its start elects under the default daemon', async () => {
    expect((await runJson(['examples/unfair.yaml'])).result).toMatchObject({
      outcome: 'livelock',
      runtime: 'processes',
      hosts: 7,
    });
    expect((await runJson(['examples/unfair.yaml', '--daemon', 'async', '--hosts', '2'])).result.outcome).toBe(
      'elected',
    );
  });
});
