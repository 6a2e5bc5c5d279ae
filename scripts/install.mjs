// Installs the dependencies if they are missing or out of date, so that `npm start` and `npm test` work in a fresh
// clone. It runs before anything is installed, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const ATTEMPTS = 3;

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

function install() {
  // A global install from git passes on settings that would send this one elsewhere, or leave out the build tools.
  const inherited = /^npm_config_(global|location|prefix|install_links|omit|production|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // The level is stated because the `--silent` of the calling script would hide why an install failed.
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=warn';
  return spawnSync(command, { shell: true, env, stdio: ['ignore', process.stderr, 'inherit'] }).status === 0;
}

// npm does not try again when a download breaks off half way, and it keeps those that it finished.
for (let attempt = 1; !isInstalled() && !install(); attempt++) {
  if (attempt === ATTEMPTS) {
    process.stderr.write(
      'The dependencies could not be installed. Mend what npm reports above, and run the command again.\n',
    );
    process.exit(1);
  }
  process.stderr.write('The install failed. Trying again.\n');
  await setTimeout(attempt * 5000);
}
