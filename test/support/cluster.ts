import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

export const PASSWORD = 'hunter2secret';

const DEBIAN = '/usr/lib/postgresql';

/** PostgreSQL refuses to run as root. */
function run(program: string, args: string[]) {
  const version = existsSync(DEBIAN)
    ? readdirSync(DEBIAN)
        .sort((a, b) => Number(a) - Number(b))
        .at(-1)
    : undefined;
  const command = [
    ...(process.getuid?.() === 0 ? ['runuser', '-u', 'postgres', '--'] : []),
    version ? join(DEBIAN, version, 'bin', program) : program,
    ...args,
  ];
  execFileSync(command[0], command.slice(1), { cwd: tmpdir(), stdio: ['ignore', 'ignore', 'pipe'] });
}

export const control = (folder: string, ...args: string[]) =>
  run('pg_ctl', ['-D', join(folder, 'data'), '-l', join(folder, 'log'), '-w', ...args]);

/** Starts a cluster on loopback. Its locale sorts as people do, which the store must not depend on. */
export async function setup(project: TestProject) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const folder = mkdtempSync(join(tmpdir(), 'odsl-cluster-'));
  chmodSync(folder, 0o777);
  writeFileSync(join(folder, 'password'), PASSWORD);
  run('initdb', [
    '-D',
    join(folder, 'data'),
    '-U',
    'desk',
    '-A',
    'scram-sha-256',
    '--pwfile',
    join(folder, 'password'),
    '-E',
    'UTF8',
    '--locale=C',
    '--locale-provider=icu',
    '--icu-locale=en',
    '--no-sync',
  ]);
  writeFileSync(
    join(folder, 'data', 'postgresql.conf'),
    `port = ${port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n`,
    { flag: 'a' },
  );
  control(folder, 'start');
  project.provide('cluster', { url: `postgres://desk:${PASSWORD}@127.0.0.1:${port}/postgres`, folder });
  return () => {
    control(folder, 'stop', '-m', 'immediate');
    rmSync(folder, { recursive: true, force: true });
  };
}
