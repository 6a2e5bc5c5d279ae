import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { layers } from './scripts/eslint-layers.js';

/** The siblings that each package may import. */
const DEPENDENCIES = {
  model: [],
  syntax: [],
  formats: ['model'],
  store: ['model'],
  runtime: ['model', 'syntax', 'store', 'formats'],
  checker: ['model', 'syntax', 'store', 'runtime'],
  'language-server': ['model', 'syntax', 'store', 'formats', 'runtime', 'checker'],
  chart: ['model', 'runtime'],
  explorer: ['model', 'formats', 'runtime', 'chart'],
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
    'explorer',
    'debugger',
  ],
  extension: ['model', 'explorer'],
};

/** The folders and files of each package's `src`, lowest first. `*` stands for the files that are not named. */
const LAYERS = {
  model:
    'problems words stand-ins ids memory search numbers measures time calendars curves statistics series ranges schedules geometry *',
  syntax: 'generated problems statements tokens layout *',
  formats: 'libraries * readers import writers index',
  store:
    'problems engine schema rows items calendars series schedules sqlite postgres * history transaction migration store maintenance location index',
  runtime:
    'problems failure settings values printing operators curves traps declarations declared-types persistence ' +
    'exporting importing library lens-compiler wire interpreter entry-points',
  checker: 'types flow names evaluate diagnostics editor *',
  'rest-api': '* server worker',
  explorer: 'protocol descriptions tables *',
  cli: '* output host repl commands live entry-points',
  extension: '* pages running store index',
};

/** These reach the outside world only through a host. */
const PURE = ['model', 'syntax', 'formats', 'runtime', 'checker'];

const LITERAL_SPREADS = ['ObjectExpression', 'ArrayExpression'].map((type) => ({
  selector: `${type} > SpreadElement > ${type}.argument`,
  message: 'Write its items in the outer literal.',
}));

const WORDS = '/^(message|hint)$/';
const READING_MESSAGES = [
  `CallExpression > MemberExpression.callee:matches([object.name=${WORDS}], [object.property.name=${WORDS}])`,
  `CallExpression[callee.property.name=/^(test|exec)$/] > :matches(Identifier[name=${WORDS}], MemberExpression[property.name=${WORDS}]).arguments`,
].map((selector) => ({ selector, message: 'A message is for people. Give the problem a field, and read that.' }));

function importRules(name, isSource) {
  const patterns = [
    {
      regex: `^@odsl/(?!(${DEPENDENCIES[name].join('|')})(/\\w+)?$)`,
      message: `Imports point one way: ${name} may import ${DEPENDENCIES[name].join(', ') || 'no sibling'}.`,
    },
    {
      regex: `\\.\\./(packages/)?(${Object.keys(DEPENDENCIES).join('|')})/src`,
      message: 'Import a sibling by its package name.',
    },
  ];
  if (isSource && PURE.includes(name)) {
    patterns.push({
      // zlib only calculates.
      regex: `^(node:(?!zlib$)|(${builtinModules.join('|')})$)`,
      message: 'Reach the outside world through the host.',
    });
  }
  if (name === 'extension')
    patterns.push({
      regex: '^@odsl/explorer(?!/protocol$)',
      message: 'Data stays in the child process. Import the protocol.',
    });
  if (name !== 'checker')
    patterns.push({ regex: '^@odsl/runtime/semantics$', message: 'Only the checker may reach this far in.' });
  if (name !== 'language-server')
    patterns.push({ regex: '^vscode-languageserver', message: 'Only the language server knows LSP.' });
  if (name !== 'extension')
    patterns.push({ regex: '^vscode(-languageclient|$)', message: 'Only the extension knows VS Code.' });
  if (name !== 'syntax' && name !== 'language-server')
    patterns.push({ regex: '^(langium|chevrotain)', message: 'Use the parser through @odsl/syntax.' });
  return { 'no-restricted-imports': ['error', { patterns }] };
}

export default defineConfig(
  globalIgnores(['coverage', 'dist', 'packages/syntax/src/generated']),
  js.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: { process: 'readonly' } } },
  { files: ['**/*.cjs'], languageOptions: { globals: { process: 'readonly', Buffer: 'readonly' } } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: { 'no-restricted-syntax': ['error', ...LITERAL_SPREADS] },
  },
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
  Object.keys(DEPENDENCIES).flatMap((name) => [
    { files: [`packages/${name}/src/**/*.ts`], rules: importRules(name, true) },
    { files: [`packages/${name}/test/**/*.ts`], rules: importRules(name, false) },
  ]),
  {
    files: ['packages/*/src/**/*.ts'],
    rules: { 'no-restricted-syntax': ['error', ...LITERAL_SPREADS, ...READING_MESSAGES] },
  },
  {
    // These put the errors of V8, a library or a database into our words, and a message is all that those errors have.
    files: [
      'packages/formats/src/readers/{json,xml}.ts',
      'packages/runtime/src/{interpreter/site,operators/regex}.ts',
      'packages/store/src/*/errors.ts',
    ],
    rules: { 'no-restricted-syntax': ['error', ...LITERAL_SPREADS] },
  },
  { plugins: { odsl: { rules: { layers } } } },
  Object.keys(DEPENDENCIES).map((name) => ({
    files: [`packages/${name}/src/**/*.ts`],
    rules: {
      'odsl/layers': ['error', join(import.meta.dirname, 'packages', name, 'src'), (LAYERS[name] ?? '*').split(' ')],
    },
  })),
  {
    files: PURE.map((name) => `packages/${name}/src/**/*.ts`),
    rules: {
      'no-restricted-globals': ['error', 'process', 'console', 'fetch', 'Date', 'performance', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
