/** A user's file means what it means in Node, or for TypeScript in tsc. */
import { readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { gouda, runJson } from '../support/gouda.js';
import { folderWith } from './support.js';

/** An algorithm whose one variable has this one value, which shows what the file computed. */
const having = (value) => `\nexport default { name: 'one', variables: { x: [${value}] }, step() {}, check() {} };`;
const load = (files, entry = Object.keys(files)[0]) => loadAlgorithm(join(folderWith(files), entry));
const valueOf = ({ layout }) => layout.variables[0].values[0];
const packaged = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify(manifest), ...files }).map(([file, text]) => [
      `${name}/${file}`,
      text,
    ]),
  );
const ESM = { type: 'module', exports: { import: './main.js' } };

describe('a file', () => {
  it.each([
    [
      'merges a namespace with an enum',
      { 'a.ts': `enum E { A = 3 } namespace E { export const b = E.A + 4; } ${having('E.b')}` },
    ],
    [
      'declares what CommonJS would',
      {
        'a.mjs': `const module = 1, exports = 2, require = 3, __dirname = 1; ${having('module + exports + require + __dirname')}`,
      },
    ],
    [
      'imports its own folder, and a type through another file',
      {
        'a.ts': `import { n, T } from '.'; const m: T = n; ${having('m')}`,
        'index.ts': "export { n, T } from './n.js';",
        'n.ts': 'export const n = 7; export type T = number;',
      },
    ],
    [
      'reads beside itself, by __dirname and by import.meta',
      {
        'a.mjs': `import { readFileSync } from 'node:fs'; import three from './in/b.cjs';
          ${having("three + Number(readFileSync(new URL('n.txt', import.meta.url)))")}`,
        'in/b.cjs': "module.exports = Number(require('fs').readFileSync(`${__dirname}/n.txt`));",
        'n.txt': '4',
        'in/n.txt': '3',
      },
    ],
    [
      "imports a package that exports only `import`, from a second file's own node_modules",
      {
        'a.mjs': `import n from 'p'; import { m } from './in/b.mjs'; ${having('n + m')}`,
        'in/b.mjs': "export { m } from 'p';",
        ...packaged('node_modules/p', ESM, { 'main.js': 'export default 3; export const m = 100;' }),
        ...packaged('in/node_modules/p', ESM, { 'main.js': 'export const m = 4;' }),
      },
    ],
    [
      'imports a package that draws a number as it loads, and has no default',
      {
        'a.ts': `import p from 'p'; ${having('p.n')}`,
        ...packaged(
          'node_modules/p',
          {},
          { 'index.js': 'exports.__esModule = true; exports.n = 7 + 0 * Math.random();' },
        ),
      },
    ],
    [
      'asks for what may not be there',
      {
        'a.mjs': `import * as b from './b.mjs'; let n; try { n = require('./none.js'); } catch { n = b.n ?? 7; } ${having('n')}`,
        'b.mjs': 'export {};',
      },
    ],
    [
      'imports JSON, and a file in UTF-16',
      {
        'a.js': `#!/usr/bin/env node\nimport j from './j.json' with { type: 'json' }; import { n } from './b'; ${having('j.n + n')}`,
        'j.json': '{ "n": 3 }',
        'b.js': Buffer.from('\ufeffexport const n = 4;\r\n', 'utf16le'),
      },
    ],
    [
      'is in a circle with the index that exports it',
      {
        'a.mjs': `import { sum } from './index.mjs'; ${having('sum()')}`,
        'index.mjs': "export * from './b.mjs'; export * from './c.mjs';",
        'b.mjs':
          "import * as all from './index.mjs'; import { m } from './index.mjs'; export const sum = () => all.n + m;",
        'c.mjs': 'export const n = 3, m = 4;',
      },
    ],
    [
      'reads the name of a function that hides another',
      {
        'a.mjs': `const seventh = 0; function f() { function seventh() {} return seventh.name; } ${having('seventh + f().length')}`,
      },
    ],
    ['has Latin-1 in a comment', { 'a.js': Buffer.from(having('/* café */ 7 // é\n'), 'latin1') }],
  ])('that %s loads', (_, files) => {
    expect(valueOf(load(files))).toBe(7);
  });

  it.each([
    ['a module', { 'b.js': 'export const n = 1;' }, './b.js'],
    ['a CommonJS file', { 'b.js': 'exports.n = 1;' }, './b.js'],
    ['a package', packaged('node_modules/p', ESM, { 'main.js': 'export const n = 1;' }), 'p'],
    ["one of Node's modules", {}, 'node:path'],
  ])('that imports a name that %s lacks is refused at its line', (_, others, from) => {
    const files = { 'a.ts': `\nimport { m } from '${from}'; ${having('m ?? 0')}`, ...others };
    expect(() => load(files)).toThrow(/a\.ts:2: no matching export in ".*" for import "m"$/);
  });

  it.each([
    [{ 'a.ts': `\nimport n from './none'; ${having('n')}` }, /a\.ts:2: could not resolve "\.\/none"$/],
    [{ 'a.ts': `import './b';${having(1)}`, 'b.ts': '\n\nlet 1;' }, /b\.ts:3: syntax error/],
    [
      { 'a.ts': `import './b';${having(1)}`, 'b.ts': 'type T = 1;\n\n[1,\n  null.x];' },
      /b\.ts:4: loading it threw TypeError/,
    ],
    [{ 'a.js': `const n = m + 1;\nconst m = 1;${having('n')}` }, /a\.js:1: .*Cannot access 'm' before initialization/],
    [{ 'a.js': `\nawait 1;${having(1)}` }, /a\.js:2: an algorithm cannot use a top-level await/],
    [{ 'a.js': `import './b.js';${having(1)}`, 'b.js': '', 'package.json': '{\n1}' }, /package\.json:2: syntax error/],
    [{ 'a.js': having('Math.random()') }, /a\.js:2: loading it: it is not pure/],
    [{ 'a.js': Buffer.from(`// é${having("'é', 'è'")}`, 'latin1') }, /a\.js:2: the file is not UTF-8/],
    [{ 'a.js': Buffer.from(`\nconst é = 1;${having('é')}`, 'latin1') }, /a\.js:2: the file is not UTF-8/],
  ])('with a mistake is refused at its line (%#)', (files, complaint) => {
    expect(() => load(files)).toThrow(complaint);
  });

  it('behind a symbolic link imports from where it really is', () => {
    const folder = folderWith({
      'real/a.mjs': `import { n } from './n.mjs'; ${having('n')}`,
      'real/n.mjs': 'export const n = 7;',
      'work/n.mjs': 'export const n = 0;',
    });
    symlinkSync('../real/a.mjs', join(folder, 'work/a.mjs'));
    expect(valueOf(loadAlgorithm(join(folder, 'work/a.mjs')))).toBe(7);
  });

  it('imports nothing by a comment, and its page names no folder of this machine', async () => {
    const cwd = folderWith({
      'a.js': `// require('./secret.js')\nimport { n } from './in/n.js'; ${having('n')}`,
      'in/n.js': 'export const n = 7;',
      'secret.js': "module.exports = 'THE SECRET';",
    });
    expect((await gouda(['playground', '--algorithm', join(cwd, 'a.js'), '--out', 'page.html'], { cwd })).code).toBe(0);
    const page = readFileSync(join(cwd, 'page.html'), 'utf8');
    expect(['in/n.js', 'THE SECRET', realpathSync(cwd)].map((text) => page.includes(text))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('has its packages in every host', async () => {
    const cwd = folderWith({
      'a.ts': `import n from 'p'; ${having('n')}`,
      ...packaged('node_modules/p', ESM, { 'main.js': 'export default 7;' }),
    });
    expect((await runJson(['--algorithm', 'a.ts', '--shape', 'line:2'], { cwd })).result.outcome).toBe('solved');
  });
});
