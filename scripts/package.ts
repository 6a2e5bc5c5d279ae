// Builds one .vsix for all platforms, or a smaller one for the platform that `--target` names.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { unzipSync, zipSync } from 'fflate';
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

const PAGE = readFileSync('packages/extension/README.md', 'utf8');
const PICTURE = /^!\[(.*)\]\((.*)\)$/m;

/**
 * The editor's page for an extension shows only a picture that is on the web or within the page. vsce allows only the
 * first kind, and this project has no site, so the page is put into the finished archive with its picture within it.
 */
function addPicture(archive: string): void {
  const page = PAGE.replace(PICTURE, (_, text: string, path: string) => {
    return `![${text}](data:image/png;base64,${readFileSync(join('packages/extension', path), 'base64')})`;
  });
  writeFileSync(archive, zipSync({ ...unzipSync(readFileSync(archive)), 'extension/readme.md': Buffer.from(page) }));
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
  writeFileSync(join(stage, 'README.md'), PAGE.replace(PICTURE, ''));
  const tutorial = join(stage, 'docs/tutorial.md');
  // The editor cannot follow links to the repository's other files.
  writeFileSync(tutorial, readFileSync(tutorial, 'utf8').replace(/\[([^\]]+)\]\([^)]+\)/g, '$1'));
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
  addPicture(packagePath);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
