import js from '@eslint/js'
import stylistic from '@stylistic/eslint-plugin'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'
import { noImportCycle } from './scripts/noImportCycle.js'

/** A folder of src/ imports only those before it. */
const LAYERS = ['values', 'columns', 'async', 'table', 'jobs', 'frames', 'grid', 'react', 'features', 'io', 'formats', 'worker', 'sql', 'engines', 'workbench', 'cli']
const REACT_LAYERS = ['react', 'features', 'workbench']
const PACKAGE_LAYERS = ['io', 'formats', 'worker', 'sql', 'engines']

function layerRules(layer, index) {
  const hasReact = REACT_LAYERS.includes(layer)
  const forbidden = [...LAYERS.slice(index + 1), ...hasReact ? [] : REACT_LAYERS]
  const packages = PACKAGE_LAYERS.includes(layer)
    ? { regex: '^(react|react-dom|node:.*)(/|$)', message: 'Sources run in workers and in Node, without React.' }
    : { regex: hasReact ? '^(?!\\.|react$)' : '^(?!\\.)', message: 'The grid depends on React alone, and its logic on nothing.' }
  const folders = { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'A folder imports only the folders before it. See docs/architecture.md.' }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [packages, folders] }] } }
}

export default defineConfig(
  globalIgnores(['**/dist', '.cache']),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  reactHooks.configs.flat.recommended,
  stylistic.configs.customize({ braceStyle: '1tbs', quoteProps: 'as-needed' }),
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node }, parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@stylistic/arrow-parens': ['error', 'as-needed'],
      '@stylistic/generator-star-spacing': 'off',
      '@stylistic/jsx-one-expression-per-line': 'off',
      '@stylistic/max-len': ['error', { code: 160, ignoreStrings: true, ignoreTemplateLiterals: true }],
      '@stylistic/max-statements-per-line': 'off',
      '@stylistic/no-mixed-operators': 'off',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['src/**', 'demo/**'], plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } }, rules: { 'local/no-import-cycle': 'error' } },
  LAYERS.slice(0, -2).map(layerRules),
  // The last two layers may import any package.
  { files: ['src/workbench/**'], rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: '^(\\.\\./)+cli/', message: 'The command runs in Node alone.' }] }] } },
  {
    files: ['src/cli/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: `^react|^(\\.\\./)+(${REACT_LAYERS.join('|')})/`, message: 'The command runs without React.' }] }] },
  },
  { files: ['src/grid/**'], rules: { 'no-restricted-globals': ['error', 'window', 'document', 'requestAnimationFrame'] } },
  {
    // Tests need no types, and the benchmark's rivals are not installed with the rest.
    files: ['test/**', 'bench/**', '**/*.js'],
    extends: [tseslint.configs.disableTypeChecked],
  },
  { files: ['test/**', '**/*.js'], rules: { '@typescript-eslint/explicit-function-return-type': 'off' } },
)
