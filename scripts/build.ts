import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync, type BuildOptions } from 'esbuild';
import { BUNDLE } from '../packages/cli/src/launcher.js';
import { noticesFor } from './notices.js';

const COMMON = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
  logLevel: 'warning',
} satisfies BuildOptions;

// V8 tells a stale code cache only by the length of the source, so the old one must go first.
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const { metafile } = buildSync({
  ...COMMON,
  entryPoints: ['packages/cli/src/program.ts'],
  outfile: `dist/${BUNDLE}`,
  metafile: true,
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(Object.keys(metafile.inputs)));

buildSync({
  ...COMMON,
  entryPoints: ['packages/cli/src/bin.ts'],
  outfile: 'dist/odsl.cjs',
  banner: { js: '#!/usr/bin/env node' },
});
chmodSync('dist/odsl.cjs', 0o755);

// The cache must come from a plain Node, since V8 refuses one that was made under other flags.
const [warmUp] = buildSync({ ...COMMON, entryPoints: ['scripts/code-cache.ts'], write: false }).outputFiles;
execFileSync(process.execPath, ['-'], { input: warmUp?.text ?? '', stdio: ['pipe', 'ignore', 'inherit'] });
