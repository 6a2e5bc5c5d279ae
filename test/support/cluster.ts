import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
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

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts PgBouncer in transaction mode. It hands out its few sessions in turn, so no client keeps its own. */
async function startPooler(folder: string, clusterPort: number) {
  const port = await freePort();
  const settings = {
    listen_addr: '127.0.0.1',
    listen_port: port,
    unix_socket_dir: '',
    auth_type: 'scram-sha-256',
    auth_file: join(folder, 'users'),
    pool_mode: 'transaction',
    server_round_robin: 1,
    default_pool_size: 12,
    log_connections: 0,
    log_disconnections: 0,
    ...(process.getuid?.() === 0 && { user: 'postgres' }),
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name} = ${value}\n`);
  writeFileSync(settings.auth_file, `"desk" "${PASSWORD}"\n`);
  const database = `postgres = host=127.0.0.1 port=${clusterPort}`;
  writeFileSync(join(folder, 'pgbouncer.ini'), `[databases]\n${database}\n[pgbouncer]\n${lines.join('')}`);
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn('pgbouncer', [join(folder, 'pgbouncer.ini')], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  await new Promise((resolve, reject) => {
    createInterface(child.stderr).on('line', (line) => line.includes('process up') && resolve(line));
    child.on('error', reject).on('exit', () => reject(new Error('PgBouncer did not start')));
  });
  return { port, stop: () => child.kill('SIGKILL') };
}

/**
 * Starts a cluster on loopback, behind PgBouncer for the project of that name. Its locale sorts as people do, which the
 * store must not depend on.
 */
export async function setup(project: TestProject) {
  const port = await freePort();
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
  const pooler = project.name === 'pgbouncer' ? await startPooler(folder, port) : undefined;
  const [url, directUrl] = [pooler?.port ?? port, port].map(
    (each) => `postgres://desk:${PASSWORD}@127.0.0.1:${each}/postgres`,
  );
  project.provide('cluster', { url, directUrl, folder });
  return () => {
    pooler?.stop();
    control(folder, 'stop', '-m', 'immediate');
    rmSync(folder, { recursive: true, force: true });
  };
}
