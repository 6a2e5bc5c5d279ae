// Builds the .vsix for this platform, or for the one that `--target` names.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../package.json' with { type: 'json' };

/** VS Code's platforms, each with libsql's name for it. */
const PLATFORMS: Partial<Record<string, string>> = {
  'linux-x64': 'linux-x64-gnu',
  'linux-arm64': 'linux-arm64-gnu',
  'linux-armhf': 'linux-arm-gnueabihf',
  'alpine-x64': 'linux-x64-musl',
  'alpine-arm64': 'linux-arm64-musl',
  'darwin-x64': 'darwin-x64',
  'darwin-arm64': 'darwin-arm64',
  'win32-x64': 'win32-x64-msvc',
};

function thisPlatform(): string {
  const system = existsSync('/etc/alpine-release') ? 'alpine' : process.platform;
  return `${system}-${process.arch === 'arm' ? 'armhf' : process.arch}`;
}

/** Copies libsql and what it loads. The native part of another platform is fetched from the registry. */
function addSqlite(modules: string, platform: string, scratch: string): void {
  const beside = createRequire(resolve('node_modules/libsql/index.js')).resolve;
  const filter = (path: string): boolean =>
    !/(\.d\.ts|\.map|README\.md|[/\\]types|libsql[/\\]node_modules)$/.test(path);
  for (const name of ['libsql', 'detect-libc', '@neon-rs/load']) {
    const folder = beside
      .paths(name)
      ?.map((each) => join(each, name))
      .find(existsSync) as string;
    cpSync(folder, join(modules, name), { recursive: true, filter });
  }
  const native = `@libsql/${platform}`;
  if (existsSync(join('node_modules', native))) {
    cpSync(join('node_modules', native), join(modules, native), { recursive: true, filter });
    return;
  }
  const archive = execSync(`npm pack --silent ${native}@${manifest.dependencies.libsql}`, {
    cwd: scratch,
    encoding: 'utf8',
  }).trim();
  execSync(`tar xzf ${archive}`, { cwd: scratch });
  cpSync(join(scratch, 'package'), join(modules, native), { recursive: true, filter });
}

const { target = thisPlatform() } = parseArgs({ options: { target: { type: 'string' } } }).values;
const platform = PLATFORMS[target];
if (!platform) {
  console.error(
    `There is no build of SQLite for ${target}. Give --target one of: ${Object.keys(PLATFORMS).join(', ')}.`,
  );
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
  addSqlite(join(stage, 'dist', 'node_modules'), platform, scratch);
  const forBuilding = ['scripts', 'workspaces', 'devDependencies', 'dependencies', 'overrides', 'bin'];
  const shipped = Object.entries(manifest).filter(([key]) => !forBuilding.includes(key));
  writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(shipped), undefined, 2));
  // The editor's page for the extension cannot follow links to the repository's other files.
  const guide = readFileSync('docs/vscode.md', 'utf8')
    .replace(/^!\[.*\n/gm, '')
    .replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
  writeFileSync(join(stage, 'README.md'), guide);
  writeFileSync(join(stage, '.vscodeignore'), '.vscodeignore\n');
  const packagePath = resolve(`odsl-${target}.vsix`);
  await createVSIX({
    cwd: stage,
    packagePath,
    target,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
