import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { storeAt } from '@odsl/store';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith, ODSL, odsl, succeeded } from '../support/command.js';
import { execute } from '../support/execute.js';
import { expectAsCommented } from '../support/expectations.js';
import { odslInProcess } from '../support/in-process.js';
import { openStore } from '../support/stores.js';

const SAVE = 'save {id: "A", X: TimeSeries("2024-01-01", "DAILY", [1, 2])}';
const READ = 'print sum(${data:"A:X"})';

const run = (cwd: string, input: string, ...flags: string[]) => odsl(['run', '-', ...flags], { cwd, input });
const runInProcess = (cwd: string, input: string, ...flags: string[]) =>
  odslInProcess(['run', '-', ...flags], { cwd, input });
const failed = (code: number) => ({ status: 1, stdout: '', stderr: expect.stringContaining(`[${code}]`) });

function folderWithStore() {
  const cwd = folderWith();
  expect(run(cwd, SAVE)).toEqual(succeeded(''));
  return { cwd, file: join(cwd, '.odsl', 'store.db') };
}

function runSql(file: string, sql: string) {
  const database = new DatabaseSync(file);
  database.exec(`${sql}; PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}

describe('the place of the store', () => {
  test('is made at the first write, and not by a read or a save that fails', () => {
    const cwd = folderWith();
    expect(run(cwd, READ)).toEqual(failed(4001));
    expect(run(cwd, 'save {id: "A:B"}')).toEqual(failed(4004));
    expect(run(cwd, `${SAVE}\n${READ}`, '--store', ':memory:')).toEqual(succeeded('3\n'));
    expect(odsl(['ls'], { cwd })).toEqual(succeeded('Nothing is saved.\n'));
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('is --store, else ODSL_STORE, else the nearest .odsl above', () => {
    const { cwd } = folderWithStore();
    const below = join(cwd, 'a', 'b');
    mkdirSync(below, { recursive: true });
    expect(run(below, READ)).toEqual(succeeded('3\n'));
    const env = { ODSL_STORE: join(cwd, 'other') };
    expect(odsl(['run', '-'], { cwd: below, input: READ, env })).toEqual(failed(4001));
    expect(odsl(['run', '-', '--store', '../../.odsl'], { cwd: below, input: READ, env })).toEqual(succeeded('3\n'));
  });
});

describe('a fault gives a clear error and changes nothing', () => {
  test.each([
    ['text', 'date,price\n'.repeat(100)],
    ['one byte', 'x'],
  ])('a file of %s', (_, content) => {
    const cwd = folderWith({ 'prices.csv': content });
    expect(run(cwd, SAVE, '--store', 'prices.csv')).toEqual(failed(4010));
    expect(odsl(['ls', '--store', 'prices.csv'], { cwd })).toEqual(failed(4010));
    expect(readdirSync(cwd)).toEqual(['prices.csv']);
    expect(readFileSync(join(cwd, 'prices.csv'), 'utf8')).toBe(content);
  });

  test("another program's database", () => {
    const cwd = folderWith();
    runSql(join(cwd, 'other.db'), 'CREATE TABLE items (name TEXT)');
    const before = readFileSync(join(cwd, 'other.db'));
    expect(run(cwd, SAVE, '--store', 'other.db')).toEqual(failed(4010));
    expect(readFileSync(join(cwd, 'other.db'))).toEqual(before);
  });

  test('a store of a newer format', () => {
    const { cwd, file } = folderWithStore();
    runSql(file, 'UPDATE store_format SET version = 99');
    const before = readFileSync(file);
    expect(run(cwd, SAVE)).toEqual(failed(4011));
    expect(run(cwd, READ)).toEqual(failed(4011));
    expect(readFileSync(file)).toEqual(before);
  });

  test('a damaged store', () => {
    const { cwd, file } = folderWithStore();
    writeFileSync(file, readFileSync(file).fill(0xff, 4096));
    expect(run(cwd, READ)).toEqual(failed(4014));
  });

  test.runIf(process.platform === 'linux')('a read-only folder, which can still be read', () => {
    const { cwd, file } = folderWithStore();
    // Root may write anywhere, unless it gives up that right.
    const command =
      process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', process.execPath] : [process.execPath];
    const limited = (input: string, ...flags: string[]) => {
      const args = [...command.slice(1), ODSL, 'run', '-', ...flags];
      const { status, stdout, stderr } = spawnSync(command[0], args, { cwd, input, encoding: 'utf8' });
      return { status, stdout, stderr };
    };
    const before = readFileSync(file);
    for (const folder of [join(cwd, '.odsl'), cwd]) chmodSync(folder, 0o555);
    try {
      expect(limited(READ)).toEqual(succeeded('3\n'));
      expect(limited(SAVE.replace('[1, 2]', '5'))).toEqual(failed(4012));
      expect(limited(SAVE, '--store', 'new')).toEqual(failed(4012));
    } finally {
      for (const folder of [join(cwd, '.odsl'), cwd]) chmodSync(folder, 0o755);
    }
    expect(readFileSync(file)).toEqual(before);
    expect(existsSync(join(cwd, 'new'))).toBe(false);
  });

  test('a value that could not be read back', () => {
    const cwd = folderWith();
    // A script with a recursion runs on a large stack, and a plain one does not.
    const save = (form: string, depth: number) =>
      `function f()\nf()\nend\nv = 1\nfor i = 1 to ${depth}\nv = ${form}\nnext\nsave {id: "A", v: v}`;
    for (const [form, most] of [
      ['[v]', 2000],
      ['{a: v}', 1333],
    ] as const) {
      expect(run(cwd, save(form, 9000).replace(/.*end\nv/s, 'v')).stderr).toContain('to be read back');
      expect(run(cwd, save(form, most + 1))).toEqual(failed(6001));
      expect(run(cwd, `${save(form, most)} replace`)).toEqual(succeeded(''));
      expect(run(cwd, 'print typeOf(${object:"A"}.v) + ${audit}[0].key').stderr).toBe('');
    }
  });

  test.runIf(process.platform === 'linux')('a disk that takes no more', () => {
    const { cwd } = folderWithStore();
    const input = `save {id: "A", X: TimeSeries("2024-01-01", "DAILY", 9), BIG: scale(TimeSeries("2024", "ANNUAL", 1), "#PT1M")}`;
    const args = ['-c', 'trap "" XFSZ; ulimit -f 500; exec "$@"', 'sh', process.execPath, ODSL, 'run', '-'];
    expect(spawnSync('sh', args, { cwd, input, encoding: 'utf8' })).toMatchObject(failed(4013));
    expect(run(cwd, `${READ}\nprint \${object:"A"}.BIG`)).toEqual(succeeded('3\nnull\n'));
  });
});

test.runIf(process.getuid?.() === 0)('a user who may only read sees each save of a writer, whole', async () => {
  const { cwd, file } = folderWithStore();
  const save = (value: string) => `save {id: "A", X: scale(TimeSeries("2024", "ANNUAL", ${value}), "DAILY")}`;
  const input = `for i = 1 to 1e9
      x = \${data:"A:X"}
      if min(x) != max(x) and x.size > 2
        throw "torn"
      elseif i == 1 or x[0] == 40
        print x[0] + 0
      end
      if x[0] == 40
        return
      end
    next`;
  chmodSync(file, 0o444);
  chmodSync(join(cwd, '.odsl'), 0o555);
  // Root may write anywhere, unless it gives up that right.
  const reader = spawn('setpriv', ['--bounding-set=-dac_override', process.execPath, ODSL, 'run', '-'], { cwd });
  onTestFinished(() => void reader.kill('SIGKILL'));
  reader.stdin.end(input);
  await once(reader.stdout, 'readable');
  const output = Promise.all([text(reader.stdout), text(reader.stderr)]);
  // Each of these opens and closes the store, which moves its log into the file.
  for (let value = 2; value <= 40; value++) expect(runInProcess(cwd, save(String(value)))).toEqual(succeeded(''));
  expect(await output).toEqual(['1\n40\n', '']);
});

test('a save goes to the store that is there now, not to one that was moved away', () => {
  const { cwd } = folderWithStore();
  const store = openStore(join(cwd, '.odsl'));
  expect(execute(READ, { store }).output).toBe('3');
  renameSync(join(cwd, '.odsl'), join(cwd, 'moved'));
  execute(SAVE.replace('[1, 2]', '5'), { store });
  expect([runInProcess(cwd, READ), runInProcess(cwd, READ, '--store', 'moved')]).toEqual([
    succeeded('5\n'),
    succeeded('3\n'),
  ]);
});

test('a series is read as it was known at a time, through smart series and lenses too', () => {
  const cwd = folderWith();
  const lens = 'create_lens l "x + 1"\nadd_input l x "A:S"';
  runInProcess(cwd, `${SAVE}\nsave {id: "A", S: SmartTimeSeries("A:X", "BASE * 2")}\n${lens}`, '--now', '2024-01-15');
  runInProcess(cwd, SAVE.replace('[1, 2]', '[9, 2, 3]'), '--now', '2024-03-15');
  const script = `then = Date("2024-01-20")
    print sum(\${data:"A:X":then}) + " " + sum(\${data:"A:S":then}) + " " + sum(\${data:"A:S"})
    at l "2024-01-01" as_of then`;
  expect(runInProcess(cwd, script)).toEqual(succeeded('3 6 28\n3\n'));
});

test('the first store of format 1 opens whole', () => {
  const file = join(folderWith({ 'store.db': readFileSync('test/fixtures/format-1.db') }), 'store.db');
  const store = storeAt(file);
  expect(expectAsCommented(readFileSync('test/fixtures/format-1-read.odsl', 'utf8'), { store })).toBeGreaterThan(0);
  store.close();
});

describe('odsl ls', () => {
  const script = `${SAVE}
    use test
    B = {C: Curve(CurveDate("2024-10-15", "#REOMB")), E: [Event("2024-01-04T10:00")], S: SmartTimeSeries("B:X", "BASE")}
    save B
    create_schedule s
    append s 1 1700000000000000001 1700000000000000002
    create_lens l 's'
    create_frame f s l`;

  test('gives the kind, calendar, first and last index and count of each item', () => {
    const cwd = folderWith();
    runInProcess(cwd, script);
    expect(
      odslInProcess(['ls'], { cwd })
        .stdout.split('\n')
        .map((line) => line.replace(/ +/g, ' ')),
    ).toEqual([
      'ENVIRONMENT ID KIND CALENDAR FIRST LAST COUNT',
      'production A Object - - - -',
      'production A:X TimeSeries DAILY 2024-01-01 2024-01-02 2',
      'test B Object - - - -',
      'test B:C Curves #REOMB 2024-10-15 2024-10-15 1',
      'test B:E Events - 2024-01-04T10:00:00 2024-01-04T10:00:00 1',
      'test B:S SmartTimeSeries - - - -',
      'test f Frame - - - 2',
      'test l Lens - - - -',
      'test s Schedule - 1700000000000000001 1700000000000000001 1',
      '',
    ]);
    expect(JSON.parse(odslInProcess(['ls', 'A:', '--env', 'production', '--format', 'json'], { cwd }).stdout)).toEqual([
      {
        environment: 'production',
        id: 'A:X',
        kind: 'TimeSeries',
        calendar: 'DAILY',
        first: '2024-01-01',
        last: '2024-01-02',
        count: 2,
      },
    ]);
  });
});

test.each(['host=127.0.0.1 password=hush', 'postgres//desk:hush@127.0.0.1/db', "'postgres://desk:hush@127.0.0.1/db'"])(
  '%s is not taken for a folder',
  (store) => {
    const cwd = folderWith();
    const { status, stderr } = odsl(['run', '-', '--store', store], { cwd, input: 'save {id: "A"}' });
    expect([status, stderr, readdirSync(cwd)]).toEqual([1, expect.stringContaining('is malformed'), []]);
    expect(stderr).not.toContain('hush');
  },
);
