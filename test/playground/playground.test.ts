import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SILENT } from '../../src/base/log.js';
import { playground } from '../../src/cli/playground.js';
import { Backend } from '../../src/dashboard/serving/backend.js';
import { addressOf, caseAt } from '../../src/playground/address.js';
import { Pacer } from '../../src/playground/pacer.js';
import { readyCases } from '../../src/playground/ready-cases.js';
import { resolveCase } from '../../src/playground/resolve.js';
import { Run } from '../../src/runtime/run.js';
import { gouda, scratch, until } from '../support/gouda.js';

const plainly = async (options) => (await Run.open(resolveCase(options, null), { log: SILENT })).finish();
const ready = (title) => readyCases().find((one) => one.title === title).options;

/** Runs a case as the page does, up to its last verdict. */
async function paced(options, speed) {
  const run = await Run.open(resolveCase(options, null), { log: SILENT, drive: new Pacer(speed).drive });
  new Backend(run.coordinator);
  const finished = run.finish();
  await Promise.race([finished, until(() => run.coordinator.hasConcluded || run.coordinator.over)]);
  run.interrupt();
  return finished;
}

describe('a case', () => {
  it.each([
    [{ seed: '1' }],
    [{ seed: '2', shape: 'random:15', delay: 'pareto:2ms:1.5', loss: '0.1', duplicate: '0.1', hosts: '3' }],
    [{ seed: '3', delay: 'exp:5ms', fault: ['move 9: freeze 0,0', '+40ms: thaw down', 'stable: add 3,0'] }],
    [{ seed: '4', daemon: 'distributed', fault: ['stable: kill leader'] }],
  ])('has the result of a plain virtual run at any speed: %j', async (options) => {
    const expected = await plainly(options);
    expect(expected.moves).toBeGreaterThan(20);
    expect(await Promise.all([paced(options, 100), paced(options, 1000)])).toEqual([expected, expected]);
  });
});

describe('the ready cases', () => {
  it.each([
    ['Kill the leader', {}, { outcome: 'elected', recoveries: [{ leaderChanged: true }, { leaderChanged: true }] }],
    ['A hole', {}, { outcome: 'leaderless', holes: 1 }],
    ['Lock-step', { maxMoves: '1000' }, { outcome: 'timeout' }],
    ['Lock-step', { wait: 'auto' }, { outcome: 'elected' }],
    ['The fair cycle', {}, { outcome: 'livelock', size: 9 }],
    ['The fair cycle', { daemon: 'async' }, { outcome: 'elected' }],
    ['Erosion after a restart', { fault: [] }, { outcome: 'elected' }],
    ['Erosion after a restart', {}, { outcome: 'several-leaders' }],
    ['A disc of degree 7', {}, { outcome: 'elected', size: 29 }],
  ])('do as their notes say: %s with %j', async (title, change, expected) => {
    expect(await plainly({ ...ready(title), ...change })).toMatchObject(expected);
  });

  it('come back whole from their addresses', () => {
    for (const { options } of readyCases()) expect(caseAt(addressOf(options))).toEqual(options);
    expect(addressOf(ready('Kill the leader'))).toBe(
      'format=1&shape=hexagon:2&seed=4&fault=1s:+kill+leader&fault=%2B500ms:+restart+down',
    );
  });
});

describe('a link', () => {
  it('holds each parameter, the root and the rounds to observe', () => {
    const options = { param: ['K=6', 'word=a b&c'], root: '0,1', observe: '5' };
    expect(addressOf(options)).toBe('format=1&param=K=6&param=word=a+b%26c&root=0,1&observe=5');
    expect(caseAt(addressOf(options))).toEqual(options);
    expect(caseAt('format=1&param=K%3D6')).toEqual({ param: ['K=6'] });
  });

  const row = Array.from({ length: 2001 }, (_, q) => ({ at: [q, 0] }));

  it.each([
    ['no format', 'shape=line:3', 'it should start with #format=1'],
    ['a newer format', 'format=2', 'reads links of format 1, not "2"'],
    ['an unknown option', 'format=1&shpe=line:3', 'unknown option "shpe"; did you mean "shape"?'],
    ['a prototype', 'format=1&__proto__=1', 'unknown option "__proto__"'],
    ['a runtime', 'format=1&runtime=processes', 'unknown option "runtime"'],
    ['an option twice', 'format=1&seed=1&seed=2', 'seed is given twice'],
    ['a file of code', 'format=1&algorithm=examples/algorithms/election.ts', 'algorithm: unknown algorithm'],
    ['code', 'format=1&algorithm={"step":"()=>1"}', 'algorithm: unknown algorithm'],
    ['a shape file', 'format=1&shape=package.json', 'shape: unknown shape'],
    ['a script file', 'format=1&daemon=script:steps.txt', 'daemon: a page cannot read a file'],
    ['a large shape', 'format=1&shape=random:900000', 'has 900,000 particles; the limit is 2,000'],
    ['a large configuration', `format=1&shape=${JSON.stringify({ particles: row })}`, 'it has 2,001 particles'],
    ['many faults', `format=1${'&fault=0:heal'.repeat(1001)}`, 'there are 1,001 faults; the limit is 1,000'],
    ['its end cut off', 'format=1&shape={"particles":[', 'shape: it is not valid JSON'],
    ['deep nesting', `format=1&shape={"particles":${'['.repeat(9999)}${']'.repeat(9999)}}`, 'nested past the limit'],
    ['too many characters', `format=1&seed=${'1'.repeat(500_000)}`, 'and the limit is 500,000'],
  ])('is refused if it has %s', (_, address, message) => {
    expect(() => resolveCase(caseAt(address), null)).toThrow(message);
  });
});

describe('gouda playground', () => {
  it.each([
    [{ runtime: 'atomic' }, '--runtime: a playground has only the virtual runtime'],
    [{ dilate: '2' }, '--dilate: a playground has no real clock'],
    [{ serve: true }, '--serve: gouda playground only writes the page'],
    [{ shape: 'hexagon:26' }, '--shape: it has 2,107 particles; the limit is 2,000'],
    [{ delay: '5' }, '--delay: "5" is not a duration'],
  ])('refuses %j, and writes nothing', async (flags, message) => {
    const out = join(scratch(), 'page.html');
    await expect(playground(undefined, { ...flags, out })).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });

  it("writes a page under 1.5 MB that holds the files it was given, and none of their folders' names", async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'steps.txt'), '0,0\n1,0\n');
    writeFileSync(join(cwd, 'cells.csv'), '0,0\n1,0\n');
    writeFileSync(join(cwd, 'on.js'), 'export const on = [false, true];');
    const algorithm =
      "export default { name: 'lamp', variables: { on }, step: () => ({ on: true }), leader: () => true };";
    writeFileSync(join(cwd, 'lamp.js'), `import { on } from './on.js'; ${algorithm}`);
    const flags = ['--algorithm', join(cwd, 'lamp.js'), '--shape', 'cells.csv', '--daemon', 'script:steps.txt'];
    expect(await gouda(['playground', ...flags, '--out', 'page.html'], { cwd })).toMatchObject({ code: 0 });
    const html = readFileSync(join(cwd, 'page.html'), 'utf8');
    expect(Buffer.byteLength(html)).toBeLessThan(1_500_000);
    expect(html).not.toContain(cwd);
    expect(html).not.toContain('light-dark(');
    expect(html).toMatch(/xstate [\d.]+ \(MIT\)/);
    const { opening, source } = JSON.parse(/id="data">(.*?)<\/script>/.exec(html)[1]);
    const run = await Run.open(resolveCase(opening, source), { log: SILENT });
    expect(await run.finish()).toMatchObject({ algorithm: 'lamp', size: 2, outcome: 'several-leaders' });

    writeFileSync(join(cwd, 'on.js'), "import 'node:os'; export const on = [false, true];");
    const refused = await gouda(['playground', ...flags, '--out', 'page.html'], { cwd });
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('it imports "node:os"') });
  });
});
