import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { describe, expect, it } from 'vitest';

// The project's own configuration. Rules that need types are off, since the files linted here are not on disk.
const eslint = new ESLint({
  cwd: fileURLToPath(new URL('../..', import.meta.url)),
  overrideConfig: ts.configs.disableTypeChecked,
});

async function refuses(folder, code) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath: `src/${folder}/probe.ts` });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId, severity }) => ruleId?.startsWith('no-restricted-') && severity === 2);
}

/** What each folder must never import. */
const TOP = ['trace', 'sweep', 'verify', 'search', 'dashboard', 'cli'];
const ENGINE = ['host', 'coordinator', 'scenario', 'runtime'];
const FORBIDDEN = {
  base: ['particle', 'transport', 'graph', 'program', 'algorithms', 'swarm', ...ENGINE, ...TOP],
  particle: ['base', 'transport', 'graph', 'program', 'algorithms', 'swarm', ...ENGINE, ...TOP],
  transport: ['graph', 'program', 'algorithms', 'swarm', ...ENGINE, ...TOP],
  graph: ['transport', 'program', 'algorithms', 'swarm', ...ENGINE, ...TOP],
  program: ['algorithms', 'transport', 'swarm', ...ENGINE, ...TOP],
  algorithms: ['figure', 'transport', 'swarm', ...ENGINE, ...TOP],
  swarm: ['transport', ...ENGINE, ...TOP],
  host: ['graph', 'program', 'algorithms', 'swarm', 'coordinator', 'scenario', 'runtime', ...TOP],
  coordinator: ['host', 'scenario', 'formats', 'runtime', ...TOP],
  scenario: ['host', 'formats', 'runtime', ...TOP],
  runtime: TOP,
  threads: TOP,
  trace: ['coordinator', 'dashboard', 'cli'],
  verify: ['coordinator', 'dashboard', 'cli'],
  dashboard: ['cli'],
};

describe('the linter keeps a particle from knowing the rest', () => {
  it.each([
    "import { judge } from '../graph/checker.js';",
    "import type { Cell } from '../graph/cell.js';",
    "export * from '../coordinator/swarm.js';",
    "import './../graph/cell.js';",
    "import '../index.js';",
    "await import('../graph/cell.js');",
    "import 'node:os';",
    "import 'ws';",
  ])('refuses %s', async (code) => {
    expect(await refuses('particle', code)).toBe(true);
  });

  it.each(["import 'xstate';", "import './register.js';"])('allows %s', async (code) => {
    expect(await refuses('particle', code)).toBe(false);
  });
});

describe('the linter holds the direction of the layers', () => {
  it.each(Object.entries(FORBIDDEN))('src/%s imports nothing from above it', async (folder, others) => {
    for (const other of others) expect(await refuses(folder, `import '../${other}/x.js';`), other).toBe(true);
  });

  it('in subfolders too', async () => {
    expect(await refuses('coordinator/hosts', "import '../../host/host.js';")).toBe(true);
    expect(await refuses('coordinator/hosts', "import '../../base/errors.js';")).toBe(false);
  });

  it("the coordinator may use the particle's rules but not its machine, which is for the host", async () => {
    expect(await refuses('coordinator', "import '../particle/rules.js';")).toBe(false);
    expect(await refuses('coordinator', "import '../particle/machine.js';")).toBe(true);
    expect(await refuses('host', "import '../particle/machine.js';")).toBe(false);
  });

  it.each([
    'swarm',
    'coordinator',
    'scenario',
    'runtime',
    'trace',
    'sweep',
    'verify',
    'search',
    'figure',
    'dashboard',
    'cli',
  ])('src/%s reaches an algorithm only through the seam', async (folder) => {
    expect(await refuses(folder, "import '../algorithms/election/rules.js';")).toBe(true);
    expect(await refuses(folder, "import '../program/program.js';")).toBe(false);
  });
});
