import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const core = ['base', 'particle', 'transport', 'lattice'];

/** For each folder of src, the other folders that it may import. */
const layers = {
  base: [],
  transport: ['base'],
  lattice: ['base'],
  host: ['base', 'particle', 'transport'],
  coordinator: core,
  scenario: [...core, 'coordinator'],
  runtime: [...core, 'host', 'coordinator', 'scenario'],
  study: [...core, 'coordinator', 'scenario', 'runtime'],
  dashboard: [...core, 'coordinator', 'scenario', 'runtime', 'study'],
  cli: [...core, 'host', 'coordinator', 'scenario', 'runtime', 'study', 'dashboard'],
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
  message: "The coordinator may use only the particle's pure rules.",
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(layers).map(([folder, allowed]) =>
    restrict(folder, forbidden(folder, allowed), ...(folder === 'coordinator' ? [particleMachine] : [])),
  ),
  restrict('particle', { regex: '^(?!xstate$|\\./[\\w-]+\\.js$)', message: 'A particle imports only xstate.' }),
  {
    files: ['src/particle/**'],
    rules: { 'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: 'Import statically.' }] },
  },
);
