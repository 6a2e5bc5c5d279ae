import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { verifyStore } from '@odsl/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, odsl, start, succeeded } from '../support/command.js';
import { cluster, newLocation, openStore, runSql } from '../support/stores.js';

/** Each round writes its number to several places in one transaction. `count` prints how many each place holds. */
const WRITERS = [
  {
    name: 'saves',
    prepare: 'save {id: "A", last: -1, X: TimeSeries("DAILY"), WIDE: TimeSeries("2024-01-01", "HOURLY", -1)}',
    round: `wide = TimeSeries("2024-01-01", "HOURLY", i).add("2024-06-01", i)
      save {id: "A", last: i, X: TimeSeries(Date("2000-01-01") + i, "DAILY", i), WIDE: wide}`,
    count: `A = \${object:"A"}
      print A.last + 1
      print count(A.X)
      print A.WIDE[0] + 1
      print A.WIDE.last(1)[0] + 1`,
  },
  {
    name: 'transactions',
    prepare: 'save [{id: "A", n: 0}, {id: "B", n: 0}]\ncreate_schedule s',
    round: 'transaction\nsave {id: "A", n: i + 1}\nappend s i i (i + 1)\nsave {id: "B", n: i + 1}\nend',
    count: 'print ${object:"A"}.n\nprint ${object:"B"}.n\nprint ${schedule:"s"}.size',
  },
  {
    name: 'appends',
    prepare: 'create_schedule s',
    round: 'append s i (0 - i) 1',
    count: 'print ${schedule:"s"}.size\nprint ${schedule:"s"}.at(0) + 1',
  },
];

test.each(WRITERS)('after kill -9, all $name that returned are there, and none in part', async (writer) => {
  const env = { ODSL_STORE: newLocation() };
  expect(odsl(['run', '-'], { env, input: writer.prepare })).toEqual(succeeded(''));
  let stored = 0;
  for (const delay of fc.sample(fc.nat(80), 8)) {
    const input = `for i = ${stored} to 1000000\n${writer.round}\nprint i + 1\nnext`;
    const { child, ended } = start(['run', '-'], { env, input });
    await Promise.race([once(child.stdout, 'data'), ended]);
    // This waits for nothing: it picks a random moment for the kill.
    await setTimeout(delay);
    child.kill('SIGKILL');
    const { stdout, stderr } = await ended;
    expect(stderr).toBe('');
    const returned = Number(stdout.trim().split('\n').at(-1));

    const counts = odsl(['run', '-'], { env, input: writer.count }).stdout.trim().split('\n').map(Number);
    [stored] = counts;
    expect([returned, returned + 1]).toContain(stored);
    expect(counts).toEqual(counts.map(() => stored));
  }
});

test.each([
  ['restore', ['restore', 'A', '--as-of', '2024-01-01'], ['401 1', '401 401']],
  ['purge', ['purge', '--before', '2999-01-01'], ['401 1', '1 1']],
])('after kill -9, a %s is whole or absent', async (_, args, outcomes) => {
  const env = { ODSL_STORE: newLocation() };
  const input = `A = {id: "A"}
    for i = 1 to 400
      A["X" + i] = TimeSeries("2024-01-01", "DAILY", i)
    next
    save A`;
  odsl(['run', '-', '--now', '2024-01-01'], { env, input });
  odsl(['run', '-'], { env, input: 'save {id: "A"} replace' });
  // The delay grows until the command has time to finish, so that some kills fall into its work.
  for (let [delay, status] = [150, null]; status === null; delay *= 1.6) {
    const { child, ended } = start(args, { env });
    await Promise.race([setTimeout(delay), ended]);
    child.kill('SIGKILL');
    ({ status } = await ended);
    expect(verifyStore(openStore(env.ODSL_STORE)).damage).toEqual([]);
    const [{ kept, living }] = await runSql(
      env.ODSL_STORE,
      `SELECT count(*) AS kept, count(CASE WHEN died > 9 THEN 1 END) AS living FROM items`,
    );
    expect(status === null ? outcomes : outcomes.slice(1)).toContain(`${kept} ${living}`);
  }
});

test('four processes that merge into one series of a new store lose nothing', async () => {
  const env = { ODSL_STORE: newLocation() };
  const writers = [0, 1, 2, 3].map((first) => {
    const input = `for i = ${first} to 399 step 4
      save {id: "A", X: TimeSeries(Date("2000-01-01") + 7 * i, "DAILY", i)}
    next`;
    return start(['run', '-'], { env, input }).ended;
  });
  expect(await Promise.all(writers)).toEqual(Array(4).fill(succeeded('')));
  const values = Array.from({ length: 400 }, (_, i) => i);
  expect(odsl(['run', '-'], { env, input: 'print fill(${data:"A:X"}, "remove").observations' })).toEqual(
    succeeded(`[\n${values.join('\n')}\n]\n`),
  );
});

test('four processes that append to one schedule of a new store lose nothing', async () => {
  const env = { ODSL_STORE: newLocation() };
  const writers = [0, 1, 2, 3].map((first) => {
    const appends = Array.from({ length: 300 }, (_, i) => `append s ${first} ${4 * i + first} ${4 * i + first + 1}\n`);
    return start(['repl'], { env, input: `create_schedule s\n${appends.join('')}` }).ended;
  });
  expect(await Promise.all(writers)).toEqual(Array(4).fill(succeeded('OK\n'.repeat(301))));
  const lines = Array.from({ length: 1200 }, (_, i) => `(${i}, ${i % 4})\n`);
  expect(odsl(['repl'], { env, input: 'valid_after s 0' })).toEqual(succeeded(lines.join('')));
});

test.runIf(process.platform === 'linux' && !cluster).each([WRITERS[0], WRITERS[2]])(
  '$name are synced before the REPL goes on',
  (writer) => {
    const cwd = realpathSync(folderWith());
    const tracer = join(folderWith(), 'trace.so');
    execFileSync('cc', ['-shared', '-fPIC', '-o', tracer, 'test/support/trace-writes.c', '-ldl']);
    const input = `${writer.prepare}\nfor i = 0 to 2\n${writer.round}\n${writer.name === 'saves' ? 'print i' : ''}\nnext`;
    const { stderr } = odsl(['repl'], { cwd, input, env: { LD_PRELOAD: tracer, UV_USE_IO_URING: '0' } });

    const unsynced = new Set([cwd, join(cwd, '.odsl')]);
    const atEachPrint = [];
    let writes = 0;
    for (const [, action, path] of stderr.matchAll(/^(\w+) (.*)$/gm)) {
      if (action === 'sync') unsynced.delete(path);
      // The shared-memory file is only an index, which is rebuilt from the log.
      if (action === 'write' && path.startsWith(cwd) && !path.endsWith('-shm')) writes += unsynced.add(path).size;
      if (action === 'print') {
        atEachPrint.push({ hasWritten: writes > 0, unsynced: [...unsynced] });
        writes = 0;
      }
    }
    expect(atEachPrint).toEqual(Array(writer.name === 'saves' ? 3 : 4).fill({ hasWritten: true, unsynced: [] }));
    expect([...unsynced]).toEqual([]);
  },
);
