// Builds one .vsix for all platforms, or a smaller one for the platform that `--target` names.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../package.json' with { type: 'json' };

const SQLITE = '@photostructure/sqlite';

/** The platforms that SQLite is built for, by VS Code's names. */
const PLATFORMS = ['linux', 'alpine', 'darwin', 'win32'].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);

function nativeLibraryFor(platform: string): string {
  const libc = platform.startsWith('alpine') ? 'musl' : 'glibc';
  return `prebuilds/${platform.replace('alpine', 'linux')}/${SQLITE.replace('/', '+')}.${libc}.node`;
}

/** Copies what SQLite needs at run time, which leaves out its C sources. */
function addSqlite(modules: string, platforms: readonly string[]): void {
  const files = [
    ...['package.json', 'LICENSE', 'dist/index.cjs', ...platforms.map(nativeLibraryFor)].map(
      (file) => `${SQLITE}/${file}`,
    ),
    ...['package.json', 'LICENSE', 'index.js', 'node-gyp-build.js'].map((file) => `node-gyp-build/${file}`),
  ];
  for (const file of files) cpSync(join('node_modules', file), join(modules, file));
}

const { target } = parseArgs({ options: { target: { type: 'string' } } }).values;
if (target !== undefined && !PLATFORMS.includes(target)) {
  console.error(`There is no build of SQLite for ${target}. Give --target one of: ${PLATFORMS.join(', ')}.`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'odsl-vsix-'));
try {
  const stage = join(scratch, 'extension');
  for (const file of await listFiles({ packageManager: PackageManager.None })) {
    mkdirSync(dirname(join(stage, file)), { recursive: true });
    cpSync(file, join(stage, file));
  }
  // vsce leaves out a node_modules at the top, but Node finds this one as well.
  addSqlite(join(stage, 'dist', 'node_modules'), target === undefined ? PLATFORMS : [target]);
  const forBuilding = ['scripts', 'workspaces', 'devDependencies', 'dependencies', 'overrides', 'bin'];
  const shipped = Object.entries(manifest).filter(([key]) => !forBuilding.includes(key));
  writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(shipped), undefined, 2));
  // The editor's page for the extension cannot follow links to the repository's other files.
  const guide = readFileSync('docs/vscode.md', 'utf8')
    .replace(/^!\[.*\n/gm, '')
    .replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
  writeFileSync(join(stage, 'README.md'), guide);
  writeFileSync(join(stage, '.vscodeignore'), '.vscodeignore\n');
  const packagePath = resolve(`odsl-${target ?? 'universal'}.vsix`);
  await createVSIX({
    cwd: stage,
    packagePath,
    ...(target !== undefined && { target }),
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
