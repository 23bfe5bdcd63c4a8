import { describe, expect, it } from 'vitest';
import { captured, explorer, fileOf, replayed } from './support.js';
import { verify } from '../../src/cli/verify.js';

const code = await explorer();

describe('verify on graphs', () => {
  it('checks each graph of a file, in rows by size', async () => {
    // The triangle, an edge and the path of 3. Seven colours colour them in 7·6·5, 7·6 and 7·6·6 ways.
    const shape = fileOf('some.g6', 'Bw\nA_\nBW\n');
    const { code: exit, stdout } = await captured(verify, { shape, algorithm: 'colouring', json: true, workers: '1' });
    expect(exit).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      complete: true,
      sizes: [
        { size: 2, shapes: 1, configurations: 49, valid: 42 },
        { size: 3, shapes: 2, configurations: 686, valid: 210 + 252 },
      ],
    });
  });

  it("finds that a cycle has no single leader, with a witness that keeps users' names", async () => {
    const { shape } = code.parseConfiguration('graph { "a b" -- leader -- "#,\\"" -- "it\'s" -- "a b" }', 'x.dot');
    const { failures } = await code.verify({ shape });
    expect(failures.map(({ property }) => property)).toContain('one-sink');
    for (const { witness } of failures) await replayed(witness);
  });

  it('gives a cycle of the distributed daemon that replays', async () => {
    const { shape } = code.parseConfiguration('graph { "a b" -- "it\'s #1" }', 'x.dot');
    const { cycle } = await code.verify({ shape }, { daemon: 'distributed' });
    expect(cycle.steps[0].map(({ at }) => at)).toEqual(['a b', "it's #1"]);
    await replayed(cycle);
  });
});

it('search finds on a path the longest execution that verify computes', async () => {
  const shape = code.generateShape('path:5', 0);
  const { sizes } = await code.verify({ shape }, { exact: true });
  const { best } = await code.search(shape, 20_000, { goal: 'moves' });
  expect(best.steps).toHaveLength(sizes[0].longest);
  await replayed(best);
});
