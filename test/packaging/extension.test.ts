import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../support/packaging.js';

/** The native libraries in a .vsix. A ZIP file has its members' names uncompressed. */
function librariesOf(file: string, ...flags: string[]) {
  run('.', 'npx', 'tsx', 'scripts/package.ts', ...flags);
  const names = readFileSync(file, 'latin1').matchAll(/prebuilds\/([\w-]+)\/[^/]*?\.(\w+)\.node/g);
  rmSync(file);
  return [...new Set(Array.from(names, ([, platform, libc]) => `${platform} ${libc}`))].sort();
}

test('one .vsix has SQLite for every platform, and --target only for its own', () => {
  const systems = ['darwin-arm64', 'darwin-x64', 'linux-arm64', 'linux-x64', 'win32-arm64', 'win32-x64'];
  const all = [...systems.map((each) => `${each} glibc`), 'linux-arm64 musl', 'linux-x64 musl'];
  expect(librariesOf('odsl-universal.vsix')).toEqual(all.sort());
  expect(librariesOf('odsl-alpine-arm64.vsix', '--target', 'alpine-arm64')).toEqual(['linux-arm64 musl']);
});
