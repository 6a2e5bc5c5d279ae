import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, odsl, start, succeeded } from '../support/command.js';

/** A user whose Node is not the one of the build, as far as its flags go. */
function otherNode() {
  const home = folderWith();
  const folder = join(home, 'odsl', 'code-cache');
  const options = { input: 'print 6 * 7', env: { XDG_CACHE_HOME: home, NODE_OPTIONS: '--max-old-space-size=999' } };
  return {
    home,
    folder,
    options,
    run: () => expect(odsl(['run', '-'], options)).toEqual(succeeded('42\n')),
    files: () => readdirSync(folder).map((name) => join(folder, name)),
  };
}

test('the Node of the build needs no other cache', () => {
  const { home } = otherNode();
  expect(odsl(['--version'], { env: { XDG_CACHE_HOME: home, NODE_OPTIONS: '' } }).status).toBe(0);
  expect(readdirSync(home)).toEqual([]);
});

test('several first starts at once leave one cache, which later starts use as it is', async () => {
  const { options, run, files } = otherNode();
  const starts = Array.from({ length: 6 }, () => start(['run', '-'], options).ended);
  expect(await Promise.all(starts)).toEqual(starts.map(() => succeeded('42\n')));
  expect(files()).toHaveLength(1);
  const { ino, mtimeMs } = statSync(files()[0]);
  run();
  expect(statSync(files()[0])).toMatchObject({ ino, mtimeMs });
});

test.each([
  ['cut short', (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1)],
  ['empty', () => ''],
  ['overwritten', (bytes: Buffer) => Buffer.from(bytes).fill(7, 5000, 500_000)],
])('a cache that is %s is made again', (_, damage) => {
  const { run, files } = otherNode();
  run();
  const damaged = Buffer.from(damage(readFileSync(files()[0])));
  writeFileSync(files()[0], damaged);
  run();
  expect(readFileSync(files()[0]).equals(damaged)).toBe(false);
});

test('making a cache removes those of a month ago', () => {
  const { folder, options, run, files } = otherNode();
  run();
  const [old] = files();
  utimesSync(old, 1e9, 1e9);
  writeFileSync(join(folder, 'recent.cache'), '');
  options.env.NODE_OPTIONS = '--max-old-space-size=998';
  run();
  expect(files()).toHaveLength(2);
  expect(files()).not.toContain(old);
});

test('a home that cannot hold a cache does no harm', () => {
  const file = join(folderWith({ file: '' }), 'file');
  const { options } = otherNode();
  for (const home of [file, '', 'relative']) {
    const cwd = folderWith();
    const env = { ...options.env, XDG_CACHE_HOME: home, HOME: home };
    expect(odsl(['run', '-'], { ...options, cwd, env })).toEqual(succeeded('42\n'));
    expect(readdirSync(cwd)).toEqual([]);
  }
});

const isRoot = process.getuid?.() === 0;
const NOBODY = 65_534;

test('nor does a read-only home', () => {
  const { home, options } = otherNode();
  // Root may write anywhere, so another user runs a copy that they can reach.
  const copy = folderWith();
  cpSync('dist', copy, { recursive: true });
  cpSync(process.execPath, join(copy, 'node'));
  chmodSync(copy, 0o755);
  if (isRoot) chownSync(home, NOBODY, NOBODY);
  chmodSync(home, 0o555);
  const settings = { ...options, cwd: copy, encoding: 'utf8', ...(isRoot && { uid: NOBODY }) } as const;
  expect(spawnSync(join(copy, 'node'), ['odsl.cjs', 'run', '-'], settings)).toMatchObject(succeeded('42\n'));
  expect(readdirSync(home)).toEqual([]);
});

test.runIf(isRoot)("root leaves nothing in another user's home", () => {
  const { home, folder, run } = otherNode();
  chownSync(home, NOBODY, NOBODY);
  run();
  expect(existsSync(folder)).toBe(false);
});
