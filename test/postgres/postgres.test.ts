import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { storeAt } from '@odsl/store';
import { Client } from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { control, PASSWORD } from '../support/cluster.js';
import { folderWith, odsl, shell, start, succeeded } from '../support/command.js';
import { examplesOf } from '../support/corpus.js';
import { expectAsCommented } from '../support/expectations.js';
import { startLive } from '../support/live.js';
import { seriesOf, startServer, valuesOf } from '../support/server.js';
import { cluster, everyKind, newLocation } from '../support/stores.js';

const { url, directUrl, folder } = cluster!;
const isPooled = url !== directUrl;
const SAVE = 'save {id: "A", X: TimeSeries("2024-01-01", "BUSINESS", [1, 2])}';
const run = (store: string, input: string) => odsl(['run', '-', '--store', store], { input });
const failed = (code: number) => ({ status: 1, stdout: '', stderr: expect.stringContaining(`[${code}]`) });

async function sql(text: string) {
  const client = new Client(directUrl);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

test("the editor notices another process's save", async () => {
  const store = newLocation();
  const { call } = startLive(folderWith(), { ODSL_STORE: store });
  const stamps = [await call('storeStamp', null)];
  for (const script of [SAVE, 'print 1', SAVE.replace('[1, 2]', '[1, 3]')]) {
    run(store, script);
    stamps.push(await call('storeStamp', null));
  }
  expect(stamps.map((each) => stamps.indexOf(each))).toEqual([0, 1, 1, 3]);
  expect((await call('list', null)).map(({ id }) => id)).toEqual(['A', 'A:X']);
});

test('a store is copied there and back with all its history', () => {
  const cwd = folderWith({ 'first.db': readFileSync('test/fixtures/format-1.db') });
  const many =
    'use many\nfor i = 1 to 600\nsave {id: "é" + i}\nnext\ncreate_schedule s\nappend s 1 -9223372036854775808 9223372036854775807';
  const [first, middle, last] = [join(cwd, 'first.db'), newLocation(), join(cwd, 'last')];
  expect(run(first, many)).toEqual(succeeded(''));
  const there = odsl(['copy', first, middle]);
  expect(there).toEqual(succeeded(expect.stringMatching(/^Copied 6\d\d items/)));
  expect(odsl(['copy', middle, last])).toEqual(there);
  const store = storeAt(last);
  expectAsCommented(readFileSync('test/fixtures/format-1-read.odsl', 'utf8'), { store });
  store.close();
  for (const place of [middle, last]) {
    expect(odsl(['ls', '--store', place])).toEqual(odsl(['ls', '--store', first]));
    const history = 'print json(${audit})\nuse many\nprint json(${audit})\nvalid_after s 0';
    expect(run(place, history)).toEqual(run(first, history));
    expect(run(place, 'use many\nsave {id: "new"}\nprint lastElement(${audit}).key')).toEqual(succeeded('new\n'));
    expect(odsl(['copy', first, place])).toEqual(failed(4003));
  }
  expect(odsl(['copy', newLocation(), join(cwd, 'other')])).toEqual(failed(4001));
});

test('the other commands reach it too', () => {
  const env = { ODSL_STORE: newLocation() };
  const input = 'time,value\n2024-01-05,0.1\n2024-01-08,2\n';
  expect(odsl(['import', '-', '--to', 'A:X'], { env, input }).stderr).toBe('');
  expect(odsl(['export', 'A:X'], { env })).toEqual(succeeded(input));
  expect(odsl(['check', '-'], { env, input: 'x = ${data:"A:X"}\nx.add("2024-01-06", 1)' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('[9001]'),
  });
});

test('each key and each index starts so that a table can be sharded', async () => {
  run(`${url}?schema=keys`, SAVE);
  const indexes = await sql("SELECT tablename, indexdef FROM pg_indexes WHERE schemaname = 'keys'");
  const keys = indexes.filter(({ indexdef }) => indexdef.includes('UNIQUE'));
  expect(keys.filter(({ indexdef }) => indexdef.includes('(environment, id, '))).toHaveLength(keys.length);
  const tables = await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'keys' AND tablename <> 'store_format'");
  expect(new Set(keys.map(({ tablename }) => tablename))).toEqual(new Set(tables.map(({ tablename }) => tablename)));
});

test("a read makes nothing, and another program's schema or a newer format is left alone", async () => {
  expect(run(`${url}?schema=absent`, 'print ${data:"A:X"}')).toEqual(failed(4001));
  expect(await sql("SELECT 1 FROM pg_namespace WHERE nspname = 'absent'")).toEqual([]);
  run(`${url}?schema=newer`, SAVE);
  await sql('CREATE SCHEMA theirs; CREATE TABLE theirs.items (name TEXT); UPDATE newer.store_format SET version = 99');
  expect(run(`${url}?schema=theirs`, SAVE)).toEqual(failed(4010));
  expect(run(`${url}?schema=newer`, SAVE)).toEqual(failed(4011));
});

test.each([
  ['refused the login', ['ls', '--store', url.replace(PASSWORD, `${PASSWORD}2`)]],
  ['refused the login', ['ls', '--store', `${url.replace(`:${PASSWORD}`, '')}?password=${PASSWORD}2`]],
  ['names no database', ['ls', '--store', `${url}2`]],
  ['malformed', ['ls', '--store', url.replace(PASSWORD, `1/${PASSWORD}`)]],
  ['malformed', ['ls', '--store', url.replace('//', '/')]],
  ['malformed', ['serve', '--port', '0', '--store', `${url}?schema=a"b`]],
  ['unknown option', ['ls', `--stor=${url}`]],
  ['no file', ['run', url]],
])('no message has the password: %s (%#)', (words, args) => {
  const { stdout, stderr } = odsl(args);
  expect(stderr).toContain(words);
  expect(stdout + stderr).not.toContain(PASSWORD);
});

// PgBouncer holds its clients while the database is down.
test.skipIf(isPooled)('when the database is killed, a writer says so, and each save is whole or absent', async () => {
  const store = newLocation();
  const input = 'for i = 0 to 1000000\nsave [{id: "A", n: i}, {id: "B", n: i}]\nprint i\nnext';
  const { child, ended } = start(['run', '-', '--store', store], { input });
  await once(child.stdout, 'data');
  control(folder, 'stop', '-m', 'immediate');
  const { stdout, stderr } = await ended;
  const whileDown = run(store, SAVE);
  control(folder, 'start');
  expect(stderr).toContain('[4015]');
  expect(whileDown).toEqual(failed(4015));
  expect(stderr + whileDown.stderr).not.toContain(PASSWORD);
  const returned = Number(stdout.trim().split('\n').at(-1));
  expect([`${returned} ${returned}\n`, `${returned + 1} ${returned + 1}\n`]).toContain(
    run(store, 'print ${object:"A"}.n + " " + ${object:"B"}.n').stdout,
  );
});

test.skipIf(isPooled)('a server answers 503 while the database is down, and goes on when it is back', async () => {
  const { ask, get, post } = await startServer();
  await post({ _id: 'A', X: seriesOf('2024-01-01', [1]) });
  await Promise.all([1, 2, 3, 4].map(() => get('data/v1/private/A:X')));
  control(folder, 'stop', '-m', 'immediate');
  const whileDown = [await post({ _id: 'A', X: seriesOf('2024-01-01', [2]) }), await ask('GET', '/health')];
  control(folder, 'start');
  expect(whileDown).toMatchObject([{ status: 503, body: { code: 4015 } }, { status: 503 }]);
  await get('data/v1/private/A:X');
  await sql("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'odsl'");
  expect(valuesOf(await get('data/v1/private/A:X'))).toEqual([1]);
});

test('no setting of a run is left for the next client of its session', async () => {
  expect(run(newLocation(), `${SAVE}\nprint sum(\${data:"A:X"})`)).toEqual(succeeded('3\n'));
  const client = new Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  for (let session = 0; session < 12; session++) {
    const { rows } = await client.query(
      "SELECT name FROM pg_settings WHERE source = 'session' AND name ~ 'enable|jit|path|lock'",
    );
    expect(rows).toEqual([]);
  }
});

test('writers to different objects do not take turns, and writers to one do', async () => {
  const store = newLocation();
  run(store, 'save [{id: "A", n: 0}, {id: "B", n: 0}]');
  // This stops a save of A in its middle, while it holds all the locks that it takes.
  const blocker = new Client(directUrl);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query(
    `BEGIN; SELECT FROM ${new URL(store).searchParams.get('schema')}.items WHERE id = 'A' FOR UPDATE`,
  );
  const save = (input: string) => start(['run', '-', '--store', store], { input });
  const first = save('save {id: "A", n: 1}');
  await expect.poll(() => sql('SELECT FROM pg_locks WHERE NOT granted'), { timeout: 60_000 }).toHaveLength(1);

  expect(await save(`${SAVE.replace('"A"', '"B"')}\nsave {id: "C"}\ndelete \${object:"C"}`).ended).toEqual(
    succeeded(''),
  );
  const second = save('save {id: "A", m: 2}');
  await once(second.child.stderr, 'data');
  await blocker.query('COMMIT');
  expect([(await first.ended).status, (await second.ended).status]).toEqual([0, 0]);
  expect(run(store, 'print ${object:"A"}.n + ${object:"A"}.m')).toEqual(succeeded('3\n'));
});

test('of writers that race for one unique key, one gets it', async () => {
  const store = newLocation();
  run(store, 'T = type\nk as Number()\nconstraint one unique(k)\nend\nsave T');
  const input = (name: string) => `on error ignore\nfor i = 1 to 40\nsave {id: "${name}" + i, _type: "T", k: i}\nnext`;
  await Promise.all(['a', 'b', 'c'].map((name) => start(['run', '-', '--store', store], { input: input(name) }).ended));
  expect(run(store, 'print (find ${object:"T"} where k > 0).size')).toEqual(succeeded('40\n'));
});

test.skipIf(isPooled)('a role is told which right it lacks, and keeps its rights through a migration', async () => {
  const store = await everyKind(1);
  const schema = new URL(store).searchParams.get('schema');
  await sql(`CREATE ROLE analyst LOGIN PASSWORD '${PASSWORD}'`);
  const asAnalyst = (input: string) => run(store.replace('desk', 'analyst'), input);
  const refused = (words: string) => ({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(`\\[4012\\] The role lacks.*${words}`),
  });
  const read = 'print ${object:"ttf"}.fee';
  expect(asAnalyst(read)).toEqual(refused('USAGE'));
  await sql(`GRANT USAGE ON SCHEMA ${schema} TO analyst`);
  expect(asAnalyst(read)).toEqual(refused('permission denied'));
  await sql(`GRANT SELECT ON ALL TABLES IN SCHEMA ${schema} TO analyst`);
  expect([asAnalyst(read), asAnalyst(SAVE)]).toEqual([succeeded('2\n'), refused('')]);
  await sql(`GRANT INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schema} TO analyst`);
  expect(asAnalyst(SAVE)).toEqual(refused('owner'));
  expect(run(store, 'save {id: "first"}')).toEqual(succeeded(''));
  expect(asAnalyst(`${SAVE}\ndelete \${object:"HUB"}\n${read}`)).toEqual(succeeded('2\n'));
});

test.skipIf(isPooled)('a certificate that is not trusted is named as such, and the advice works', async () => {
  const store = newLocation();
  const refused = (words: RegExp) => ({ status: 1, stdout: '', stderr: expect.stringMatching(words) });
  expect(run(`${store}&sslmode=require`, SAVE)).toEqual(refused(/^<stdin>.*\[4012\].*Turn on ssl/s));
  const [key, certificate] = ['server.key', 'server.crt'].map((name) => join(folder, 'data', name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'ignore' },
  );
  const { uid, gid } = statSync(join(folder, 'data'));
  chownSync(key, uid, gid);
  chmodSync(key, 0o600);
  await sql('ALTER SYSTEM SET ssl = on');
  control(folder, 'restart');
  expect(run(`${store}&sslmode=require`, SAVE)).toEqual(refused(/^<stdin>.*\[4012\].*SELF_SIGNED.*sslrootcert=FILE/s));
  expect(run(`${store}&sslrootcert=${certificate}.absent`, SAVE)).toEqual(refused(/\[4012\] A file/));
  for (const advice of [`sslmode=require&sslrootcert=${certificate}`, 'sslmode=no-verify'])
    expect(run(`${store}&${advice}`, SAVE)).toEqual(succeeded(''));
});

test('the example of the manual', () => {
  const [example] = examplesOf(readFileSync('docs/postgresql.md', 'utf8'), 'sh');
  const cwd = folderWith();
  expect(odsl(['run', '-'], { cwd, input: SAVE })).toEqual(succeeded(''));
  expect(shell(example.replace(/postgres:\S+/g, `'${newLocation()}'`), { cwd })).toEqual(
    succeeded(expect.stringMatching(/^Copied.*A:X/s)),
  );
});
