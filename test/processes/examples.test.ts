import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, runJson } from '../support/gouda.js';

describe('the examples', () => {
  const examples = readdirSync(join(ROOT, 'examples')).filter(
    (name) => name.endsWith('.yaml') && name !== 'unfair.yaml',
  );

  it.each(examples)('%s ends as it says', async (name) => {
    const [, outcomes] = /^# Outcome: (.*)$/m.exec(readFileSync(join(ROOT, 'examples', name), 'utf8'));
    expect(outcomes.split(' or ')).toContain((await runJson([`examples/${name}`])).result.outcome);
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
