// Bundles the packages into dist/. With --debug the bundles are not minified, and have source maps.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { build, type BuildOptions } from 'esbuild';
import { BUNDLE } from '../packages/cli/src/entry-points/launcher.js';
import { BUNDLE_ENTRIES } from './bundles.js';
import { noticesFor } from './notices.js';
import { onDemand } from './on-demand.js';

const ENTRY_POINTS = 'packages/cli/src/entry-points';

/** Our modules that wrap a large library. */
const LIBRARY_WRAPPERS = ['student', 'normal', 'statistics/algebra', 'turf', 'holiday-data', 'driver'];
/** The same, in `formats/src/libraries`. */
const FILE_LIBRARIES = ['parsers', 'zip', 'html', 'sheetjs', 'parquet'];
const NODE_MODULES = ['child_process', 'crypto', 'os', 'readline/promises', 'tty', 'v8', 'worker_threads', 'zlib'];

const anyOf = (paths: readonly string[]): RegExp => new RegExp(`^(${paths.join('|').replaceAll('.', '\\.')})$`);
const local = (name: string): string => `./${name}.js`;

const LARGE_LIBRARIES = [
  'luxon',
  're2js',
  ...LIBRARY_WRAPPERS.map(local),
  ...FILE_LIBRARIES.map((name) => `../libraries/${name}.js`),
];

/** Most runs need none of these, and loading them would slow every start. */
const SELDOM_USED = anyOf([
  ...LARGE_LIBRARIES,
  'ulid',
  'vscode-languageserver-protocol',
  'vscode-languageserver-types',
  ...BUNDLE_ENTRIES.map(local),
  ...NODE_MODULES.map((name) => `node:${name}`),
]);

const { debug = false } = parseArgs({ options: { debug: { type: 'boolean' } } }).values;

const COMMON = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minify: !debug,
  sourcemap: debug,
  // A native library cannot be bundled. SQLite is the package's one dependency, and pg does without its own.
  external: ['@photostructure/sqlite', 'pg-native'],
  legalComments: 'none',
  logLevel: 'warning',
} satisfies BuildOptions;

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const bundle = `dist/${BUNDLE}`;
const inputs = new Set<string>();
const { metafile } = await build({
  ...COMMON,
  entryPoints: [`${ENTRY_POINTS}/program.ts`],
  outfile: bundle,
  // The launcher calls this function. Wrapping the bundle there would copy all its text. The first line is kept for the
  // hash, so that the source map's lines stay right.
  banner: { js: '//\n(function (module, require, __dirname) {' },
  footer: { js: '})' },
  metafile: true,
  plugins: [
    onDemand(SELDOM_USED, COMMON, inputs, {
      ...Object.fromEntries(BUNDLE_ENTRIES.map((name) => [local(name), SELDOM_USED])),
      [local('lsp-entry')]: anyOf(LARGE_LIBRARIES),
    }),
  ],
});
// The launcher reads the bundle as one-byte text, which is quicker. esbuild leaves regular expressions unescaped.
const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const code = readFileSync(bundle, 'utf8').replace(/[\u0080-\uffff]/g, escape);
// V8 tells a stale code cache only by the length of the source, so the launcher goes by this hash.
writeFileSync(bundle, code.replace('//', `// ${createHash('sha256').update(code).digest('hex')}`));

const extension = await build({
  ...COMMON,
  entryPoints: ['packages/extension/src/index.ts'],
  outfile: 'dist/extension.cjs',
  external: ['vscode'],
  metafile: true,
});
const page = await build({
  ...COMMON,
  platform: 'browser',
  format: 'iife',
  target: 'es2022',
  outdir: 'dist',
  metafile: true,
  entryPoints: ['chart', 'explorer'].flatMap((out) =>
    ['main.ts', 'style.css'].map((name) => ({ in: `packages/${out}/browser/${name}`, out })),
  ),
});
// xslt-processor is under the LGPL, so it stays a file of its own, which can be replaced.
const asynchronous = await build({
  ...COMMON,
  entryPoints: [`${ENTRY_POINTS}/bridge-worker.ts`],
  outfile: 'dist/bridge-worker.cjs',
  metafile: true,
  plugins: [onDemand(anyOf(['xslt-processor', 'pg', ...LARGE_LIBRARIES]), COMMON, inputs, {})],
});
const bundled = [metafile, asynchronous.metafile, extension.metafile, page.metafile].flatMap((each) =>
  Object.keys(each.inputs),
);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([...inputs, ...bundled]));

const banner = { js: '#!/usr/bin/env node' };
await build({ ...COMMON, entryPoints: [`${ENTRY_POINTS}/bin.ts`], outfile: 'dist/odsl.cjs', banner });
for (const name of ['worker', 'rest-process'])
  await build({ ...COMMON, entryPoints: [`${ENTRY_POINTS}/${name}.ts`], outfile: `dist/${name}.cjs` });
chmodSync('dist/odsl.cjs', 0o755);

// The cache must come from a plain Node, since V8 refuses one that was made under other flags.
const { outputFiles } = await build({
  ...COMMON,
  entryPoints: ['scripts/code-cache.ts'],
  sourcemap: false,
  write: false,
});
execFileSync(process.execPath, ['-'], {
  env: { ...process.env, NODE_OPTIONS: '' },
  input: outputFiles[0]?.text ?? '',
  stdio: ['pipe', 'ignore', 'inherit'],
});
if (debug) console.log('Built dist/ with source maps.');
