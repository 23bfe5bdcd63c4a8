import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

const rules = 'src/algorithms/election/rules.ts';
const farEdge = 'src/program/far-edge.ts';

/** Each is one replacement in the real source. */
export const MUTANTS = {
  'no R2': { file: rules, from: 'breaksR2(out) || ', to: '' },
  'no R3': { file: rules, from: 'breaksR3(out, labels) || ', to: '' },
  'no R4': { file: rules, from: ' || breaksR4(out, labels, reads)', to: '' },
  'R2 allows two': { file: rules, from: 'sizeOf(out) > 3', to: 'sizeOf(out) > 2' },
  'no first condition': { file: farEdge, from: 'if (!first) continue;', to: '' },
  'no second condition': { file: farEdge, from: 'if (!second) continue;', to: '' },
  'no third condition': { file: farEdge, from: 'if (!third) continue;', to: '' },
  'short hashes': {
    file: 'src/search/walker.ts',
    from: '(high >>> 22) * 2 ** 32 + (low >>> 0)',
    to: 'low & 255',
  },
};

/**
 * The exports of a file, bundled with all that it imports, and with a mutation if one is named.
 * Hot loops also run several times faster in a bundle than through the test runner's module loader.
 */
export async function bundle(entry, mutant?: keyof typeof MUTANTS) {
  let replaced = 0;
  const mutate = {
    name: 'mutate',
    setup(builder) {
      const { file, from, to } = MUTANTS[mutant];
      builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (path !== join(root, file)) return undefined;
        const parts = readFileSync(path, 'utf8').split(from);
        replaced += parts.length - 1;
        return { contents: parts.join(to), loader: 'ts' };
      });
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(root, entry)],
    bundle: true,
    format: 'cjs',
    platform: 'node',
    write: false,
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    plugins: mutant ? [mutate] : [],
  });
  if (mutant) expect(replaced, `places where "${mutant}" applies`).toBe(1);
  const module = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
}
