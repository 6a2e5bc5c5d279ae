import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { run } from '../support/packaging.js';

/** A repository of the working tree's files, with nothing installed or built. */
function freshClone() {
  const clone = folderWith();
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((each) => existsSync(each))) cpSync(file, join(clone, file));
  run(clone, 'git', 'init', '-q');
  run(clone, 'git', 'add', '.');
  run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'test');
  return clone;
}

function expectWorkingCommand(prefix: string) {
  const script = `function count(n)
      return n == 0 ? 0 : 1 + count(n - 1)
    end
    save {id: "A", rounds: 3}
    print count(\${object:"A"}.rounds) + " " + Date("2024-07-01T12:00[Europe/Paris]")`;
  expect(run(folderWith({ 'a.odsl': script }), join(prefix, 'bin', 'odsl'), 'run', 'a.odsl')).toBe(
    '3 2024-07-01T10:00:00\n',
  );
}

test('npm start alone runs the example in a fresh clone, and the packed tarball installs', () => {
  const [clone, prefix] = [freshClone(), folderWith()];
  expect(run(clone, 'npm', 'start')).toContain('Average for April: 64.76');

  run(clone, 'npm', 'pack', '--pack-destination', prefix);
  rmSync(clone, { recursive: true });
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, join(prefix, readdirSync(prefix)[0]));
  expectWorkingCommand(prefix);
  const installed = readdirSync(join(prefix, 'lib', 'node_modules', 'odsl'));
  expect(installed.filter((name) => name !== 'node_modules')).toEqual([
    'README.md',
    'dist',
    'docs',
    'examples',
    'package.json',
  ]);
});

test('it installs from a git URL', () => {
  const [clone, prefix] = [freshClone(), folderWith()];
  run(prefix, 'npm', 'install', '--global', '--install-links', '--prefix', prefix, `git+${pathToFileURL(clone)}`);
  rmSync(clone, { recursive: true });
  expectWorkingCommand(prefix);
});
