import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SILENT } from '../../src/base/log.js';
import { withAlgorithm } from '../../src/playground/case.js';
import { readyCases } from '../../src/playground/ready-cases.js';
import { programInPage, resolveCase } from '../../src/playground/resolve.js';
import { starters } from '../../src/playground/starters.js';
import { translate } from '../../src/playground/translate.js';
import { verifyInPage } from '../../src/playground/verification.js';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { Run } from '../../src/runtime/run.js';
import { gouda, scratch } from '../support/gouda.js';

const textOf = (file) => starters().find((one) => one.file === file).text;
/** With a compass there is only one labelling to try. */
const withoutR4 = (file) =>
  textOf(file).replace(' || breaksR4(out, neighbours)', '').replace('triangles: true,', "$& assumes: ['compass'],");
const NO_R4 = withoutR4('election.ts');

async function resultOf(options, source) {
  const scenario = resolveCase(source ? { ...options, algorithm: source.entry } : options, source);
  return (await Run.open(scenario, { log: SILENT })).finish();
}

describe('a typed text', () => {
  it.each(starters())('runs $file on its case to the result of the saved file', async ({ file, text, options }) => {
    const path = join(scratch(), file);
    writeFileSync(path, text);
    const typed = await resultOf({ ...options, seed: '1' }, translate(file, text));
    expect(typed.outcome).toMatch(/^(elected|solved|stabilised)$/);
    expect(typed).toEqual(await resultOf({ ...options, seed: '1' }, loadAlgorithm(path).source));
  });

  it.each(starters().filter(({ builtIn }) => builtIn))(
    'has in $file the rules of the built-in one',
    async (starter) => {
      const options = { init: 'blank', daemon: 'round-robin', shape: 'random:12', seed: '2' };
      const typed = await resultOf(options, translate(starter.file, starter.text));
      const { outcome, linkMoves, leader } = await resultOf({ ...options, algorithm: starter.builtIn }, null);
      expect(linkMoves).toBeGreaterThan(5);
      expect(typed).toMatchObject({ outcome, linkMoves, leader });
    },
  );

  it.each([
    ['const f = (a: number) => [1].map(() => {\n  const b c = a;\n});', '3: syntax error: Missing initializer'],
    ['const f = (a: number) > 1;', '2: syntax error'],
    ["const s = 'open;\nconst t = 'shut';", '2: syntax error: Unterminated string'],
    ['const a = 1;\nconst a = 2;', "3: syntax error: Identifier 'a' has already been declared"],
    ["import _ from 'lodash';\n_.map([]);", '2: a page cannot import "lodash"'],
    ["import './other.js';", '2: a page cannot import "./other.js"'],
    ["export * from './other.js';", '2: a page cannot import "./other.js"'],
    ["const f = () => import('node:fs');", '2: a page cannot import "node:fs"'],
    ["const f = (name) => require('node:' + name);", '2: a page cannot import a module'],
    ['namespace N { export const a = 1; }', '2: a page cannot compile a namespace'],
    ['@sealed class A {}', '2: a page cannot compile decorators'],
    ['enum E { A }', '2: a page cannot compile an enum'],
    ['class P { constructor(public y = 2) {} }', '2: a page cannot compile a parameter property'],
    ['const a = 1 + 1 as number * 2;', '2: a page cannot take the types out here'],
    ['const a = [1]\ntype T = 1\n[0].pop()', '2: a page cannot take the types out here'],
    ['const most = LIMIT + 1;\nexport const LIMIT = 1;', '2: loading it threw ReferenceError'],
    ['export const A = 1, B = 2;\nB = 3;', '3: loading it threw TypeError'],
    ['const here = import.meta.url;', '2: a page cannot compile import.meta'],
    ['await 1;', '2: an algorithm cannot use a top-level await'],
    ['type A = {\n  a: 1;\n};\nnull.a;', '5: loading it threw TypeError'],
    [`// ${'x'.repeat(2 ** 20)}`, ' it is over the limit of 1,048,576 bytes'],
  ])('is refused at its line: %#', (text, message) => {
    expect(() => programInPage(translate('mine.ts', `// Mine.\n${text}`))).toThrow(`mine.ts:${message}`);
  });

  it.each([
    'export default make; export const parameters = { on: 1 };',
    'export default (make) as typeof make\nexport const { parameters } = { parameters: { on: 1 } }',
    'const parameters = { on: 1 }; export { make as default, parameters, type Neighbour };',
    'export default function own(given) { return make(given) }\nexport const other = own, parameters = { on: 1 };',
    'export default function (given) { return make(given) }\n(0); export const parameters = { on: 1 };',
    'module.exports = make; module.exports.parameters = { on: 1 };',
  ])('may have classes, declarations and imports of types alone, and %j', async (ending) => {
    const text = `import { Algorithm, type Neighbour } from 'gouda-swarm';
      declare namespace N { const a: number; }
      interface Has { value: number }
      abstract class Base { abstract kind?: string; }
      class Goal extends Base implements Has { value: number = 1; other?: number; async later() { await 1; } }
      function same(value: 1): 1;
      function same<T>(this: void, value: T): T { return value; }
      const make = ({ on }: { on: number }): Algorithm => ({
        name: 'lamp', start: 'blank', variables: { lamp: [0, on] as const },
        step: () => ({ lamp: same<number>(new Goal()?.value!) }),
        check: (all) => (all.every(({ register }) => register.lamp === 1) ? undefined : 'one is off'),
      });
      ${ending}`;
    const result = await resultOf({ shape: 'line:3' }, translate('lamp.ts', text));
    expect(result).toMatchObject({ outcome: 'solved', moves: 3 });
  });

  it("runs Dijkstra's ready case, under another name if the user's file has that one", async () => {
    const { options } = readyCases('dijkstra.ts').at(-1);
    const { text } = starters({ file: 'dijkstra.ts', text: '' }).find(({ file }) => file === options.algorithm);
    const result = await resultOf(options, translate('example-dijkstra.ts', text));
    expect(result).toMatchObject({ algorithm: 'dijkstra', outcome: 'stabilised' });
    expect(result.stableMoves).toBeGreaterThan(5);
  });
});

describe('verifying in a page', () => {
  const verdictOf = (text, options) => verifyInPage(translate('mine.ts', text), options, () => {});
  const replay = ({ options }, text) => resultOf(options, translate('mine.ts', text));

  it('gives the report of the command', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'mine.ts'), textOf('dijkstra.ts'));
    const flags = '--algorithm mine.ts --shape cycle:5 --fairness none --param K=3'.split(' ');
    const { code, stdout } = await gouda(['verify', ...flags], { cwd });
    const verdict = await verdictOf(textOf('dijkstra.ts'), { shape: 'cycle:5', fairness: 'none', param: ['K=3'] });
    expect(code).toBe(1);
    expect(verdict).toMatchObject({ holds: false, conclusion: 'Not verified.', report: stdout });
    expect(await replay(verdict.cases[0], textOf('dijkstra.ts'))).toMatchObject({ outcome: 'livelock' });
  });

  it('leads up to a wrong final configuration, and a mended text takes that start', async () => {
    const { cases } = await verdictOf(NO_R4, { shape: 'triangle:2' });
    expect(cases).toMatchObject([{ note: expect.stringContaining('breaks R4') }]);
    expect(await replay(cases[0], NO_R4)).toMatchObject({ outcome: 'stuck', size: 3, moves: 2 });
    const options = withAlgorithm(cases[0].retry, 'mine.ts');
    expect(await replay({ options }, textOf('election.ts'))).toMatchObject({ outcome: 'elected' });
  });

  it('gives a mended text its own parameters, but for those that were asked for', async () => {
    const dijkstra = textOf('dijkstra.ts');
    for (const [text, param, K] of [
      [dijkstra.replace('=> size }', '=> size - 2 }'), undefined, 5],
      [dijkstra, ['K=3'], 3],
    ]) {
      const [{ retry }] = (await verdictOf(text, { shape: 'cycle:5', fairness: 'none', param })).cases;
      expect(await replay({ options: withAlgorithm(retry, 'mine.ts') }, dijkstra)).toMatchObject({ parameters: { K } });
    }
  });

  it('fixes the coins on the way there', async () => {
    const text = withoutR4('coin-election.ts');
    const [found] = (await verdictOf(text, { shape: 'triangle:2' })).cases;
    expect(found.options.daemon.script).toEqual([expect.stringMatching(/@0$/), expect.stringMatching(/@0$/)]);
    expect(await replay(found, text)).toMatchObject({ outcome: 'stuck', moves: 2 });
  });

  it('offers a periodic execution of an algorithm that holds', async () => {
    const verdict = await verdictOf(textOf('colouring.ts'), { shape: 'path:2', daemon: 'distributed' });
    expect(verdict).toMatchObject({ holds: true, cases: [{ title: 'A periodic execution' }] });
    expect(await replay(verdict.cases[0], textOf('colouring.ts'))).toMatchObject({ outcome: 'livelock' });
  });

  it.each([
    [{ upTo: 'x' }, 'size: "x"'],
    [{ upTo: '9' }, 'size: the shapes of up to 9 particles have more than'],
    [{ shape: 'hexagon:3' }, 'shape: the shape has 37 particles; the limit is 28'],
    [{ upTo: '2', param: ['K=3'] }, 'param: '],
  ])('refuses %j', async (options, message) => {
    await expect(verdictOf(NO_R4, options)).rejects.toThrow(message);
  });
});
