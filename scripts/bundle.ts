/** Builds dist. Our code is bundled with the devDependencies that it uses. The dependencies are loaded from the install. */
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { hostProgram } from '../src/runtime/code-cache.js';

const DEPENDENCIES = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);

/** Leaves the dependencies to `require`. An `import` would have Node parse each for its exports first, which takes memory. */
const installed: Plugin = {
  name: 'installed',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${DEPENDENCIES.join('|')})$`) }, ({ path, namespace }) =>
      namespace === 'installed' ? { external: true } : { path, namespace: 'installed' },
    );
    bundler.onLoad({ filter: /./, namespace: 'installed' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

const node: BuildOptions = {
  platform: 'node',
  format: 'esm',
  target: 'node20',
  outdir: 'dist',
  // This inlines constants across files, which the rules' inner loops need.
  minifySyntax: true,
  plugins: [installed],
  // Its main file hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

const builds: BuildOptions[] = [
  {
    ...node,
    entryPoints: { gouda: 'src/cli/gouda.ts', index: 'src/index.ts' },
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  },
  {
    ...node,
    entryPoints: {
      translate: 'src/program/loading/translate.ts',
      'particle-host': 'src/runtime/start-host.ts',
      'chunks/host-program': 'src/runtime/particle-host.ts',
    },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: { js: "'use strict';" },
  },
  {
    entryPoints: [
      ...['live.ts', 'report.ts', 'style.css', 'page.html'].map((name) => `src/dashboard/browser/${name}`),
      ...['playground.ts', 'worker.ts', 'playground.css', 'case.html', 'editor.html'].map(
        (name) => `src/playground/browser/${name}`,
      ),
    ],
    entryNames: '[name]',
    outdir: 'dist/browser',
    target: 'es2023',
    minify: true,
    loader: { '.html': 'copy' },
    // The playground runs only the virtual runtime, so it never loads these.
    external: ['*/process-engine.js', '*/atomic-engine.js'],
  },
  {
    // What the playground offers. A container has neither of these folders.
    entryPoints: [
      'examples/fair-cycle.yaml',
      'examples/lock-step.yaml',
      'examples/algorithms/*.ts',
      'src/algorithms/erosion.ts',
    ],
    entryNames: '[name]',
    outdir: 'dist/cases',
    loader: { '.yaml': 'copy', '.ts': 'copy' },
  },
  {
    ...node,
    entryPoints: {
      'sweep-worker': 'src/sweep/worker.ts',
      'verify-worker': 'src/verify/worker.ts',
      'search-worker': 'src/search/worker.ts',
    },
  },
];

const NOTICES = 'dist/THIRD-PARTY-LICENCES.txt';

/** The licences of the libraries that these files belong to. */
function notices(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notice = (folder: string): string => {
    const {
      name,
      version,
      licenses,
      license = licenses?.[0].type,
    } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    if (!license) throw new Error(`${name} names no licence`);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}\n`;
  };
  return [...folders]
    .sort()
    .map(notice)
    .join(`\n${'-'.repeat(80)}\n\n`);
}

function writeBytecode(): string {
  const { source, cache } = hostProgram('dist');
  // Every function is compiled now. V8 takes bytecode only under the flags that it was saved with, so they go back.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  writeFileSync(cache, script.createCachedData());
  return cache;
}

rmSync('dist/chunks', { recursive: true, force: true });
const results = await Promise.all(
  builds.map((options) => build({ ...options, bundle: true, metafile: true, logLevel: 'warning' })),
);
writeFileSync(NOTICES, notices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
// A report or a playground travels without that list, so each script of a page carries its own.
for (const [path, { inputs }] of results.flatMap(({ metafile }) => Object.entries(metafile.outputs))) {
  if (!/^dist\/browser\/.*\.js$/.test(path)) continue;
  writeFileSync(path, `/* This includes:\n\n${notices(Object.keys(inputs))}*/\n${readFileSync(path, 'utf8')}`);
}
chmodSync('dist/gouda.js', 0o755);
const bytecode = writeBytecode();

// scripts/setup.js names a file for this list, and builds again when anything in it changes.
const touched = results.flatMap(({ metafile: { inputs, outputs } }) => Object.keys({ ...inputs, ...outputs }));
if (process.argv[2]) writeFileSync(process.argv[2], JSON.stringify([...new Set(touched), NOTICES, bytecode]));
