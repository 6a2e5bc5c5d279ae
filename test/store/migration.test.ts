import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { listStore } from '@odsl/runtime/data';
import { verifyStore } from '@odsl/store';
import { expect, test } from 'vitest';
import { odsl, start, succeeded } from '../support/command.js';
import { execute } from '../support/execute.js';
import { cluster, EVERY_ANSWER, EVERY_READ, everyKind, newLocation, openStore, runSql } from '../support/stores.js';

const FIRST_WRITE = 'use sensors\ncreate_schedule another';

const formatOf = async (location: string) => (await runSql(location, 'SELECT version FROM store_format'))[0].version;

function expectEveryAnswer(store: ReturnType<typeof openStore>) {
  expect(EVERY_READ.map((script) => `${execute(script, { store }).output}\n`).join('')).toBe(EVERY_ANSWER);
  expect(verifyStore(store).damage).toEqual([]);
}

test('a store of format 2 opens whole', async () => {
  expectEveryAnswer(openStore(await everyKind(2)));
});

test('a store of format 1 is read as it is, and the same after its first write', async () => {
  const location = await everyKind(1);
  const [reader, writer] = [openStore(location), openStore(location)];
  expectEveryAnswer(reader);
  const listed = listStore(reader);
  expect(execute('save {id: "HUB", SPOT: 1}', { store: writer }).error?.code).toBe(4003);
  expect(await formatOf(location)).toBe(1);

  expect(execute(FIRST_WRITE, { store: writer }).error).toBeUndefined();
  expect(await formatOf(location)).toBe(2);
  for (const store of [reader, writer]) expectEveryAnswer(store);
  expect(listStore(reader).filter(({ id }) => id !== 'another')).toEqual(listed);
});

test.runIf(!cluster)('reading a store of format 1 leaves its file as it was', async () => {
  const location = await everyKind(1);
  for (const args of [
    ['ls'],
    ['verify'],
    ['history', 'HUB'],
    ['purge', '--before', '2999-01-01'],
    ['copy', location, newLocation()],
  ])
    expect(odsl(args, { env: { ODSL_STORE: location } }).status).toBe(0);
  expect(readFileSync(join(location, 'store.db')).equals(readFileSync('test/fixtures/every-kind-1.db'))).toBe(true);
});

test('a copy of a store of format 1 has format 2', async () => {
  const copy = newLocation();
  expect(odsl(['copy', await everyKind(1), copy]).stderr).toBe('');
  expect(await formatOf(copy)).toBe(2);
  expectEveryAnswer(openStore(copy));
});

test('after a migration, saves build on what was there, and restores reach back to its versions', async () => {
  const location = await everyKind(1);
  const command = (...args: string[]) => odsl(args, { env: { ODSL_STORE: location } });
  const store = openStore(location);
  const saves = `save {id: "NEW", X: TimeSeries("2024-01-03", "DAILY", 10)}
    save {id: "OLD", X: TimeSeries("2024-01-01", "DAILY", 20)}
    save {id: "MORE", BASIC: TimeSeries("2024-01-04", "DAILY", 1)}
    print sum(\${data:"NEW:X"}) + " " + sum(\${data:"OLD:X"}) + " " + sum(\${data:"MORE:BASIC"})`;
  expect(execute(saves, { store, now: Date.now() }).output).toBe('13 20 10');
  // The last hour of February was corrected from 2 to 12 in July, and 100 was added in August.
  expect(command('restore', 'HUB', '--as-of', '2024-07-20')).toEqual(succeeded('Restored HUB:LONG\n'));
  expect(command('restore', 'level', '--env', 'sensors', '--as-of', '2024-07-20')).toEqual(
    succeeded('Restored level\n'),
  );
  const reads =
    'print sum(${data:"HUB:LONG"}) + " " + sum(${data:"HUB:LONG":PROD})\nuse sensors\nprint ${schedule:"level"}.size';
  expect(execute(reads, { store }).output).toBe('2146 2136\n601');
  expect(verifyStore(store).damage).toEqual([]);
});

test('a restore to before the migration tells what did not exist then from what is no longer known', async () => {
  const location = await everyKind(1);
  const command = (...args: string[]) => odsl(args, { env: { ODSL_STORE: location } });
  // The environment got all but HUB and two calendars in August.
  execute('delete ${object:"MORE"}', { store: openStore(location), now: Date.now() });
  command('purge', '--before', '2999-01-01');
  expect(command('restore', 'MORE', '--as-of', '2024-07-20').stderr).toContain('There was no MORE');
  expect(command('restore', 'MORE', '--as-of', '2024-08-02').stderr).toContain('purged');
  expect(command('restore', 'OLD:X', '--as-of', '2024-07-20').stderr).toContain('There was no OLD:X');
});

test('a restore to before the migration follows the tags of then, and warns of what was deleted', async () => {
  const location = await everyKind(1);
  // As if, in September, PROD had been moved to the latest revision and HUB:ASK had been deleted.
  const records = [
    ['HUB:ASK', '2024-07-09', { action: 'create', version: 1 }],
    ['HUB:ASK', '2024-09-01', { action: 'delete' }],
    ['HUB:LONG', '2024-09-01', { action: 'tag', version: 2, changes: [{ rhs: 'PROD' }] }],
  ].map(
    ([id, time, document]) =>
      `('production', '${id}', 'data', ${Date.parse(time as string)}, '${JSON.stringify(document)}')`,
  );
  await runSql(
    location,
    `INSERT INTO audit (environment, id, service, recorded, document) VALUES ${records.join()}; UPDATE tags SET revision = 3 WHERE tag = 'PROD'`,
  );
  expect(odsl(['restore', 'HUB', '--as-of', '2024-08-20', '--store', location])).toEqual({
    status: 0,
    stdout: 'Restored HUB:LONG\n',
    stderr: expect.stringContaining('warning: HUB:ASK'),
  });
  expect(execute('print sum(${data:"HUB:LONG":PROD})', { store: openStore(location) }).output).toBe('2136');
});

test('four first writes at once migrate it once, while another process reads', async () => {
  const env = { ODSL_STORE: await everyKind(1) };
  const reader = start(['run', '-'], {
    env,
    input: 'for i = 1 to 300\nprint sum(${data:"HUB:LONG":PROD})\npause 0.003 seconds\nnext',
  });
  await once(reader.child.stdout, 'data');
  const writers = [1, 2, 3, 4].map((each) => start(['run', '-'], { env, input: `${FIRST_WRITE}${each}` }).ended);
  expect((await Promise.all(writers)).map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(await reader.ended).toEqual(succeeded('2136\n'.repeat(300)));
  expectEveryAnswer(openStore(env.ODSL_STORE));
});

test('a kill during the migration leaves format 1 whole', async () => {
  const location = await everyKind(1);
  // These make the migration last long enough to be hit.
  const numbers = 'WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000)';
  await runSql(
    location,
    `${numbers} INSERT INTO audit (environment, id, service, recorded, document) SELECT 'gone', 'A', 'object', i, '{}' FROM n`,
  );
  const formats = [];
  for (let delay = 20; formats.at(-1) !== 2; delay *= 2) {
    const input = `print \${object:"ttf"}.fee\n${FIRST_WRITE}`;
    const { child, ended } = start(['run', '-', '--store', location], { input });
    await once(child.stdout, 'data');
    // This waits for nothing: it picks the moment for the kill.
    await Promise.race([setTimeout(delay), ended]);
    child.kill('SIGKILL');
    expect((await ended).stderr).toBe('');
    expectEveryAnswer(openStore(location));
    formats.push(await formatOf(location));
  }
  expect(formats[0]).toBe(1);
});
