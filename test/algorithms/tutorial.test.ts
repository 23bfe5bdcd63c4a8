import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runScenario } from '../../src/index.js';
import { ROOT } from '../support/gouda.js';
import { fileWith } from './support.js';

const page = readFileSync(join(ROOT, 'docs/algorithms.md'), 'utf8');
const [first, mend] = Array.from(page.matchAll(/```ts\n(.*?)```/gs), ([, code]) => code);

it("the tutorial's algorithm has under 20 lines, breaks as it says, and is mended", async () => {
  const run = async (code, options = {}) =>
    (await runScenario({ algorithm: fileWith(code), runtime: 'atomic', seed: 1, ...options })).result;
  expect(first.trimEnd().split('\n').length).toBeLessThan(20);
  for (const [options, outcome] of [
    [{ init: 'blank' }, 'solved'],
    [{}, 'stuck'],
  ]) {
    expect(page).toContain(`${outcome}: ${(await run(first, options)).explanation}`);
  }
  const mended = first.replace('if (!taken) return { member: true };', mend);
  expect((await run(mended)).outcome).toBe('solved');
  expect((await run(mended, { init: 'blank', daemon: 'synchronous' })).outcome).toBe('livelock');
});

it('the ring of the second tutorial gets its hint, stabilises, and takes a parameter', async () => {
  const second = readFileSync(join(ROOT, 'docs/token-ring.md'), 'utf8');
  const [ring, endless, parameters] = Array.from(second.matchAll(/```ts\n(.*?)```/gs), ([, code]) => code);
  const run = async (code, options = {}) =>
    (
      await runScenario({
        algorithm: fileWith(code),
        shape: 'cycle:5',
        daemon: 'round-robin',
        runtime: 'atomic',
        seed: 1,
        ...options,
      })
    ).result;
  const grown = ring.replace("name: 'ring',", (name) => name + endless);
  for (const code of [ring, grown]) {
    const { outcome, explanation } = await run(code);
    expect(second).toContain(`${outcome}: ${explanation}`);
  }
  const whole = grown.replace(/export default.*/, parameters);
  expect(await run(whole, { shape: 'cycle:8' })).toMatchObject({ outcome: 'stabilised', parameters: { K: 8 } });
});
