import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

/** The siblings that each package may import. */
const LAYERS = {
  model: [],
  syntax: [],
  formats: ['model'],
  store: ['model'],
  runtime: ['model', 'syntax', 'store', 'formats'],
  checker: ['model', 'syntax', 'store', 'runtime'],
  'language-server': ['model', 'syntax', 'store', 'formats', 'runtime', 'checker'],
  chart: ['model', 'runtime'],
  debugger: ['model', 'syntax', 'runtime'],
  'rest-api': ['model', 'syntax', 'store', 'formats', 'runtime'],
  cli: [
    'rest-api',
    'model',
    'syntax',
    'store',
    'formats',
    'runtime',
    'checker',
    'language-server',
    'chart',
    'debugger',
  ],
  extension: [],
};

/** These reach the outside world only through a host. */
const PURE = ['model', 'syntax', 'formats', 'runtime', 'checker'];

function importRules(name, isSource) {
  const patterns = [
    {
      regex: `^@odsl/(?!(${LAYERS[name].join('|')})(/\\w+)?$)`,
      message: `Imports point one way: ${name} may import ${LAYERS[name].join(', ') || 'no sibling'}.`,
    },
    {
      regex: `\\.\\./(packages/)?(${Object.keys(LAYERS).join('|')})/src`,
      message: 'Import a sibling by its package name.',
    },
  ];
  if (isSource && PURE.includes(name)) {
    patterns.push({
      regex: `^(node:|(${builtinModules.join('|')})$)`,
      message: 'Reach the outside world through the host.',
    });
  }
  if (name !== 'language-server')
    patterns.push({ regex: '^vscode-languageserver', message: 'Only the language server knows LSP.' });
  if (name !== 'extension')
    patterns.push({ regex: '^vscode(-languageclient|$)', message: 'Only the extension knows VS Code.' });
  if (name !== 'syntax' && name !== 'language-server')
    patterns.push({ regex: '^(langium|chevrotain)', message: 'Use the parser through @odsl/syntax.' });
  return { 'no-restricted-imports': ['error', { patterns }] };
}

export default defineConfig(
  globalIgnores(['dist', 'packages/syntax/src/generated']),
  js.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: { process: 'readonly' } } },
  { files: ['**/*.cjs'], languageOptions: { globals: { process: 'readonly', Buffer: 'readonly' } } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['packages/*/{src,browser}/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNullish: true }],
    },
  },
  Object.keys(LAYERS).flatMap((name) => [
    { files: [`packages/${name}/src/**/*.ts`], rules: importRules(name, true) },
    { files: [`packages/${name}/test/**/*.ts`], rules: importRules(name, false) },
  ]),
  {
    files: PURE.map((name) => `packages/${name}/src/**/*.ts`),
    rules: {
      'no-restricted-globals': ['error', 'process', 'console', 'fetch', 'Date', 'performance', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
