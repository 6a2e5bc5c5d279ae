import { buildSync } from 'esbuild';
import { scratch, type Comparison, type Job } from './measure.js';

const SQLITE = '@photostructure/sqlite';
const DRIVER = import.meta.resolve(SQLITE);
const PROGRAM = scratch('checking.mjs');

/** Bundled as the product is, since the loader of TypeScript slows what it runs. */
function prepare(): void {
  const banner = {
    js: `import { createRequire } from 'node:module'; const require = createRequire(${JSON.stringify(import.meta.url)});`,
  };
  buildSync({
    entryPoints: ['bench/checking.ts'],
    outfile: PROGRAM,
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    banner,
    // SQLite finds its native part from the folder that it is installed in.
    alias: { [SQLITE]: DRIVER },
    external: [DRIVER],
  });
}

const job = (kind: 'parse' | 'check' | 'edit', lines: number): Job => ({
  command: { program: process.execPath, args: [PROGRAM, kind, String(lines)] },
  prints: String(kind === 'parse' ? 0 : lines / 20),
  timesItself: true,
});

export const EDITOR: readonly Comparison[] = [
  {
    name: 'Checking 1,000 lines, beside parsing them',
    subject: job('check', 1000),
    peer: job('parse', 1000),
    target: 1,
  },
  {
    name: 'From an edit to its diagnostics in 1,000 lines, beside parsing them',
    subject: job('edit', 1000),
    peer: job('parse', 1000),
    target: 3,
  },
  {
    name: 'From an edit to its diagnostics in 10,000 lines, beside 1,000 lines',
    subject: job('edit', 10_000),
    peer: job('edit', 1000),
    target: 12,
  },
].map((each) => ({ ...each, prepare, rounds: 3 }));
