import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const model = ['base', 'particle', 'graph', 'program', 'swarm'];
const engine = [...model, 'transport', 'coordinator', 'scenario'];
const tools = [...engine, 'formats', 'runtime'];

/** For each folder of src, the other folders that it may import. */
const layers = {
  base: [],
  graph: ['base', 'particle'],
  transport: ['base', 'particle'],
  program: ['base', 'particle', 'graph'],
  algorithms: ['base', 'particle', 'graph', 'program'],
  swarm: ['base', 'particle', 'graph', 'program'],
  host: ['base', 'particle', 'transport'],
  coordinator: [...model, 'transport'],
  scenario: [...model, 'transport', 'coordinator'],
  formats: [...model, 'scenario'],
  figure: model,
  threads: ['base', 'program'],
  verify: [...model, 'formats', 'threads'],
  search: [...model, 'threads', 'verify'],
  runtime: [...engine, 'host'],
  trace: [...model, 'transport', 'scenario', 'runtime'],
  sweep: [...model, 'transport', 'scenario', 'formats', 'runtime', 'threads'],
  api: [...model, 'transport', 'coordinator'],
  dashboard: [...tools, 'figure', 'api'],
  playground: [...tools, 'threads', 'verify', 'dashboard'],
  cli: [...tools, 'figure', 'threads', 'verify', 'search', 'trace', 'sweep', 'api', 'dashboard', 'playground'],
};

/** Any other file works on a `Program`, and cannot import an algorithm. */
const namingAlgorithms = ['src/program/catalogue.ts', 'src/figure/election-style.ts'];

const restrict = (folder, ...patterns) => ({
  files: [`src/${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const forbidden = (folder, allowed) => {
  const others = [...Object.keys(layers), 'particle'].filter((other) => other !== folder && !allowed.includes(other));
  return {
    regex: `^(\\.\\./)+(${others.join('|')})/`,
    message: `src/${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
  };
};

const particleMachine = {
  regex: 'particle/machine',
  message: "Only a host runs a particle's machine.",
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  // This stored algorithm mixes `require` and `import` on purpose, and an edit would change its fingerprint.
  { files: ['test/fixtures/*/algorithm/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(layers).flatMap(([folder, allowed]) => {
    const machine = folder === 'host' ? [] : [particleMachine];
    const files = namingAlgorithms.filter((file) => file.startsWith(`src/${folder}/`));
    return [
      restrict(folder, forbidden(folder, allowed), ...machine),
      ...files.map((file) => ({
        ...restrict(folder, forbidden(folder, [...allowed, 'algorithms']), ...machine),
        files: [file],
      })),
    ];
  }),
  restrict('particle', { regex: '^(?!xstate$|\\./[\\w-]+\\.js$)', message: 'A particle imports only xstate.' }),
  {
    files: ['src/particle/**'],
    rules: { 'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: 'Import statically.' }] },
  },
);
