import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only from those after it. */
const LAYERS = 'cli commands report execute store schedule tasks adapters search model base'.split(' ');
/** These do no I/O. All but the search, which times its moves, read no clock either, so a night can be simulated. */
const PURE = ['schedule', 'search', 'model'];
/** The scheduler knows records, and nothing of how a task is loaded or searched. */
const ALSO_BARRED = { schedule: ['tasks', 'adapters', 'search'] };

const layerRules = LAYERS.map((layer, index) => {
  const barred = [...LAYERS.slice(0, index), ...(ALSO_BARRED[layer] ?? [])];
  const isPure = PURE.includes(layer);
  const patterns = [
    index > 0 && { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: 'Imports point down the layers.' },
    { regex: '/tasks/[^/]+/', message: 'Only the registry knows a task by name.' },
    isPure && { regex: '^node:', message: 'This layer does no I/O.' },
  ].filter(Boolean);
  const impure = isPure ? ['Date', 'process', 'console', 'setTimeout', 'setInterval'] : [];
  if (isPure && layer !== 'search') impure.push('performance');
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...impure],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'test/fixtures'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['test/**/*.ts', 'examples/**/*.ts', '*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts', 'test/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  // A check that is not awaited cannot fail its test.
  { files: ['test/**/*.ts'], rules: { '@typescript-eslint/no-floating-promises': 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/no-invalid-void-type': ['error', { allowAsThisParameter: true }],
    },
  },
  layerRules,
);
