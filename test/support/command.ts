import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ODSL = resolve('dist/odsl.cjs');

/** A folder with some files in it, which goes when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'odsl-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. */
export function odsl(args: string[], { cwd = folderWith(), input = '' as string | Uint8Array, env = {} } = {}) {
  const options = { cwd, input, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [ODSL, ...args], options);
  return { status, stdout, stderr };
}

export const succeeded = (stdout: string) => ({ status: 0, stdout, stderr: '' });

/** Starts the built command, for a test that must act while it runs. `ended` gives what `odsl` does. */
export function start(args: string[], { cwd = folderWith(), input = '', env = {} } = {}) {
  const child = spawn(process.execPath, [ODSL, ...args], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const text = { stdout: '', stderr: '' };
  child.stdout.on('data', (piece) => (text.stdout += piece));
  child.stderr.on('data', (piece) => (text.stderr += piece));
  child.stdin.on('error', () => undefined).end(input);
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...text })) };
}

/** Runs lines of a shell in which `odsl` is the built command, up to the first that fails. */
export function shell(lines: string, { cwd = folderWith(), env = {} } = {}) {
  const options = { cwd, env: { ...process.env, ...env, NODE: process.execPath, ODSL }, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', `odsl() { "$NODE" "$ODSL" "$@"; }\n${lines}`], options);
  return { status, stdout, stderr };
}
