import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const model = ['base', 'particle', 'lattice', 'algorithms', 'swarm'];
const engine = [...model, 'transport', 'coordinator', 'scenario'];
const tools = [...engine, 'formats', 'runtime'];

/** For each folder of src, the other folders that it may import. */
const layers = {
  base: [],
  lattice: ['base'],
  transport: ['base'],
  algorithms: ['base', 'particle', 'lattice'],
  swarm: ['base', 'particle', 'lattice', 'algorithms'],
  host: ['base', 'particle', 'transport'],
  coordinator: [...model, 'transport'],
  scenario: [...model, 'transport', 'coordinator'],
  formats: [...model, 'scenario'],
  figure: model,
  explore: [...model, 'formats'],
  runtime: [...engine, 'host'],
  trace: [...model, 'transport', 'scenario', 'runtime'],
  sweep: [...model, 'transport', 'scenario', 'formats', 'runtime'],
  api: [...model, 'transport', 'coordinator'],
  dashboard: [...tools, 'figure', 'api'],
  playground: [...tools, 'dashboard'],
  cli: [...tools, 'figure', 'explore', 'trace', 'sweep', 'api', 'dashboard', 'playground'],
};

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

const oneAlgorithm = {
  regex: 'algorithms/(election|erosion|colouring)',
  message: 'Work on any algorithm, through src/algorithms/program.ts.',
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
  Object.entries(layers).map(([folder, allowed]) =>
    restrict(folder, forbidden(folder, allowed), oneAlgorithm, ...(folder === 'host' ? [] : [particleMachine])),
  ),
  restrict('particle', { regex: '^(?!xstate$|\\./[\\w-]+\\.js$)', message: 'A particle imports only xstate.' }),
  {
    files: ['src/particle/**'],
    rules: { 'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: 'Import statically.' }] },
  },
);
