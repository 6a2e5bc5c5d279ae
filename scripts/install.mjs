// Installs the dependencies if they are missing or out of date, so that `npm start` and `npm test` work in a fresh
// clone. It runs before anything is installed, so it is plain JavaScript.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const lockedPackages = (path) => JSON.parse(readFileSync(path, 'utf8')).packages;

function isInstalled() {
  if (!existsSync('package-lock.json')) return existsSync('node_modules/tsx');
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const installed = lockedPackages('node_modules/.package-lock.json');
  return Object.entries(lockedPackages('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || optional || (path in installed && installed[path].version === version),
  );
}

if (!isInstalled()) {
  // A global install from git passes on settings that would send this one elsewhere, or leave out the build tools.
  const inherited = /^npm_config_(global|location|prefix|install_links|omit|production|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    env,
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
