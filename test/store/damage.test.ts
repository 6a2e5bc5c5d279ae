import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OdslError } from '@odsl/model';
import { listStore } from '@odsl/runtime/data';
import { verifyStore } from '@odsl/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checksumOf, crc32OfGzip } from '../../packages/store/src/rows/checksum.js';
import { folderWith, odsl, succeeded } from '../support/command.js';
import { execute } from '../support/execute.js';
import { cluster, EVERY_ANSWER, EVERY_READ, everyKind, newLocation, openStore, runSql } from '../support/stores.js';

const RUNS = fc.readConfigureGlobal().numRuns!;
const TABLES = ['items', 'revisions', 'tags', 'blocks', 'events', 'taus', 'appends', 'audit'];

/** What an action gives, or the code of its error. Anything else that it throws fails the test. */
function outcomeOf<Result>(action: () => Result) {
  try {
    return action();
  } catch (error) {
    if (error instanceof OdslError) return error.code;
    throw error;
  }
}

/** What each read gives, and whether `odsl verify` finds anything. */
function examine(location: string) {
  const store = openStore(location);
  const reads: unknown[] = EVERY_READ.map((script) => {
    const { output, error } = execute(script, { store });
    return error?.code ?? output;
  });
  reads.push(outcomeOf(() => JSON.stringify(listStore(store))));
  const isSound = outcomeOf(() => verifyStore(store).damage.length) === 0;
  store.close();
  return { reads, isSound };
}

async function soundStore() {
  const location = await everyKind(2);
  const { reads, isSound } = examine(location);
  expect([`${reads.slice(0, -1).join('\n')}\n`, isSound]).toEqual([EVERY_ANSWER, true]);
  /** Returns whether any read noticed the damage. */
  const expectRightOrDamaged = (found: ReturnType<typeof examine>, what: string) => {
    expect(
      found.reads.map((each, at) => (each === 4014 ? reads[at] : each)),
      what,
    ).toEqual(reads);
    return found.reads.includes(4014);
  };
  return { location, expectRightOrDamaged };
}

test.runIf(!cluster)('after a flipped bit anywhere in the file, each read is right or is error 4014', async () => {
  const { location, expectRightOrDamaged } = await soundStore();
  const sound = readFileSync(join(location, 'store.db'));
  const pageSize = sound.readUInt16BE(16);
  // Most of a page may be empty, so bits are picked where there is something, and as often in the pages' headers.
  const used = [...sound.keys()].filter((at) => sound[at] !== 0);
  const offset = fc.oneof(
    fc.noBias(fc.nat(used.length - 1)).map((at) => used[at]),
    fc
      .noBias(fc.tuple(fc.nat(sound.length / pageSize - 1), fc.nat(1), fc.nat(60)))
      .map(([page, end, by]) => page * pageSize + (end ? pageSize - 1 - by : by)),
  );
  let noticed = 0;
  for (const [at, bit] of fc.sample(fc.tuple(offset, fc.noBias(fc.nat(7))), RUNS / 2)) {
    const damaged = Buffer.from(sound);
    damaged[at] ^= 1 << bit;
    const found = examine(folderWith({ 'store.db': damaged }));
    // A format's number that grows cannot be told from a store of a newer version.
    if (found.reads.every((each) => each === 4011)) continue;
    if (!expectRightOrDamaged(found, `bit ${bit} of byte ${at}`)) continue;
    expect(found.isSound, `bit ${bit} of byte ${at}`).toBe(false);
    noticed++;
  }
  expect(noticed).toBeGreaterThan(RUNS / 10);
});

test.each(TABLES.flatMap((name) => [name, `${name}_checksums`]))(
  'after a row of %s is lost or changed, each read is right or is error 4014',
  async (table) => {
    const { location, expectRightOrDamaged } = await soundStore();
    const rows = await runSql(location, `SELECT checksum FROM ${table} ORDER BY checksum`);
    const [columns] = await runSql(location, `SELECT * FROM ${table.replace('taus', 'appends')} LIMIT 1`);
    const numeric = table.startsWith('taus')
      ? ['first_valid', 'reach', 'in_force_level', 'written', 'checksum']
      : Object.keys(columns).filter((name) => /^-?\d+$/.test(String(columns[name])) && name !== 'document');
    const choice = fc.noBias(fc.tuple(fc.constantFrom(...rows), fc.constantFrom(...numeric)));
    for (const [at, [{ checksum }, column]] of fc.sample(choice, Math.ceil(RUNS / (cluster ? 100 : 50))).entries()) {
      const what = `${at % 2 ? `UPDATE ${table} SET ${column} = ${column} - 4096` : `DELETE FROM ${table}`} WHERE checksum = ${checksum}`;
      await runSql(location, `CREATE TABLE ${cluster ? '' : 'store.'}sound AS SELECT * FROM ${table}; ${what}`);
      const found = examine(location);
      expectRightOrDamaged(found, what);
      expect(found.isSound, what).toBe(false);
      await runSql(location, `DELETE FROM ${table}; INSERT INTO ${table} SELECT * FROM sound; DROP TABLE sound`);
    }
  },
);

test.each([
  ['the first', 'min'],
  ['the last', 'max'],
])('%s block of a series is missed even without checksums, and after a migration', async (_, which) => {
  const location = await everyKind(1);
  const of = "id = 'MORE:TICKS' AND died > 1000";
  await runSql(
    location,
    `DELETE FROM blocks WHERE ${of} AND first_time = (SELECT ${which}(first_time) FROM blocks WHERE ${of})`,
  );
  const store = openStore(location);
  for (const script of ['', 'save {id: "A"}']) {
    const { error } = execute(`${script}\nprint sum(\${data:"MORE:TICKS"})`, { store });
    expect(error).toMatchObject({ code: 4014, text: expect.stringContaining('MORE:TICKS') });
    expect(verifyStore(store).damage).toHaveLength(1);
  }
});

test.runIf(!cluster)('a damaged item is named, is not copied, and can be deleted and loaded again', () => {
  const env = { ODSL_STORE: newLocation() };
  const save =
    'save {id: "HUB", BID: TimeSeries("2024-01-01", "DAILY", [30.5, 31]), ASK: TimeSeries("2024-01-01", "DAILY", 32)}';
  const run = (input: string) => odsl(['run', '-'], { env, input });
  run(`${save}\nrename \${object:"HUB"} as "TTF"`);
  expect(odsl(['verify'], { env })).toEqual(succeeded('Checked 3 items, and found no damage.\n'));

  const file = join(env.ODSL_STORE, 'store.db');
  const bytes = readFileSync(file);
  const number = (value: number) => Buffer.from(Float64Array.of(value).buffer);
  number(15.25).copy(bytes, bytes.indexOf(number(30.5)));
  writeFileSync(file, bytes);
  const damaged = { status: 1, stdout: '', stderr: expect.stringMatching(/\[4014\].*TTF:BID/) };
  expect(run('print ${data:"TTF:BID"}[0]')).toEqual(damaged);
  expect(run('print ${data:"TTF:ASK"}[0] + 0')).toEqual(succeeded('32\n'));
  expect(odsl(['verify'], { env })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^production: \[4014\].*TTF:BID.*\nDamage in 1 place/),
  });
  expect(odsl(['copy', env.ODSL_STORE, newLocation()])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('[4014]'),
  });

  expect(run(`delete \${data:"TTF:BID":*}\n${save.replace('HUB', 'TTF')}\nprint sum(\${data:"TTF:BID"})`)).toEqual(
    succeeded('61.500000\n'),
  );
  odsl(['purge', '--before', '2999-01-01'], { env });
  expect(odsl(['verify'], { env }).status).toBe(0);
});

test.runIf(!cluster).each(['4611686018427387904', "x'00'", "'text'", '0.5'])(
  'a column that has become %s is damage',
  async (value) => {
    const { location, expectRightOrDamaged } = await soundStore();
    const columns = [
      'blocks SET size',
      'events SET document',
      'taus SET content',
      'tags SET revision',
      'appends SET total',
    ];
    await runSql(location, columns.map((each) => `UPDATE ${each} = ${value}`).join(';'));
    expect(expectRightOrDamaged(examine(location), value)).toBe(true);
  },
);

test('a store that is not there is not taken for a sound one', () => {
  expect(odsl(['verify', '--store', newLocation()])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no store'),
  });
});

test('the checksum is the standard CRC-32, also on a Node that has no function for it', () => {
  // The check value of CRC-32 in the catalogue of CRC algorithms.
  expect(crc32OfGzip(['1234', Buffer.from('56789')])).toBe(0xcbf43926 | 0);
  const blob = Uint8Array.of(1, 2, 255);
  expect(checksumOf(['é', 7, blob, 8n])).toBe(crc32OfGzip(['é\t7\t#3\t8\t', blob]));
});
