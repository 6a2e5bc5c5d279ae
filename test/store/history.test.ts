import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { odsl, succeeded } from '../support/command.js';
import { odslInProcess } from '../support/in-process.js';
import { cluster, newLocation } from '../support/stores.js';

const day = (number: number) => `2025-01-0${number}T10:00`;
const failed = (code: number, words = '') => ({
  status: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`\\[${code}\\].*${words}`, 's')),
});

/** A store on which each of some scripts has run, a day after the one before. */
function storeAfter(...scripts: string[]) {
  const env = { ODSL_STORE: newLocation(), USER: 'desk' };
  const command = (args: string[], input = '') => (cluster ? odsl : odslInProcess)(args, { env, input });
  for (const [at, script] of scripts.entries())
    expect(command(['run', '-', '--now', day(at + 1)], script)).toEqual(succeeded(''));
  return {
    place: env.ODSL_STORE,
    command: (...args: string[]) => command(args),
    run: (script: string) => command(['run', '-'], script),
  };
}

const HUB = `save {id: "HUB", name: "TTF", BID: TimeSeries("2024-01-01", "DAILY", [1, 2]), ASK: TimeSeries("2024-01-01", "DAILY", [3, 4])} log "first"
  tag \${data:"HUB:ASK"} as PROD`;
const CORRECT = 'save {id: "HUB", BID: TimeSeries("2024-01-01", "DAILY", 5)}';
const REPLACE = `${CORRECT} replace log "tidying"`;

test('history lists the changes to an object and its data, with their reasons', () => {
  const { command } = storeAfter(HUB, REPLACE, 'rename ${object:"HUB"} as "TTF"');
  expect(command('history', 'HUB').stdout.replace(/ +/g, ' ').split('\n')).toEqual([
    'TIME ACTION ID VERSION USER CHANGED REASON',
    '2025-01-01T10:00:00.000Z create HUB 1 desk name first',
    '2025-01-01T10:00:00.000Z create HUB:ASK 1 desk - first',
    '2025-01-01T10:00:00.000Z create HUB:BID 1 desk - first',
    '2025-01-01T10:00:00.000Z tag HUB:ASK 1 desk tag PROD -',
    '2025-01-02T10:00:00.000Z update HUB 1 desk name tidying',
    '2025-01-02T10:00:00.000Z delete HUB:ASK - desk - tidying',
    '2025-01-02T10:00:00.000Z update HUB:BID 2 desk - tidying',
    '2025-01-03T10:00:00.000Z rename HUB - desk HUB to TTF -',
    '',
  ]);
  expect(JSON.parse(command('history', 'TTF:BID', '--format', 'json').stdout)).toEqual([
    {
      time: '2025-01-03T10:00:00.000Z',
      action: 'rename',
      service: 'data',
      id: 'TTF:BID',
      user: 'desk',
      changed: ['HUB:BID to TTF:BID'],
    },
  ]);
  expect(command('history', 'TFF')).toEqual(failed(4001, 'TTF'));
});

test('a restore is a new change, which keeps the versions in between and can itself be undone', () => {
  const { command, run } = storeAfter(HUB, REPLACE.replace('BID:', 'NEW: TimeSeries("DAILY"), BID:'));
  expect(command('restore', 'HUB', '--as-of', day(1), '--now', day(3))).toEqual(
    succeeded('Restored HUB\nRestored HUB:ASK\nRestored HUB:BID\nDeleted HUB:NEW, which did not exist then\n'),
  );
  const versions = [1, 2, 3].map((version) => `sum(\${data:"HUB:BID":${version}})`).join(' + " " + ');
  expect(run(`print \${object:"HUB"}.name + sum(\${data:"HUB:ASK":PROD}) + " " + ${versions}`)).toEqual(
    succeeded('TTF7 3 5 3\n'),
  );
  expect(run('print sum(${data:"HUB:BID":Date("2025-01-02T12:00")})')).toEqual(succeeded('5\n'));
  expect(command('restore', 'HUB', '--as-of', day(1)).stdout).toContain('already stands');
  command('restore', 'HUB', '--as-of', day(2), '--reason', 'as it was');
  expect(run('print keys(${object:"HUB"})\nprint lastElement(${audit}).description')).toEqual(
    succeeded('[\nBID\nNEW\nid\n]\nas it was\n'),
  );
});

test.each([
  ['an object', 'delete ${object:"HUB"}', 'HUB'],
  ['what a replace took', 'save {id: "HUB", name: "TTF", BID: ${data:"HUB:BID"}} replace', 'HUB'],
  ['a series', 'delete ${data:"HUB:BID":*}', 'HUB:BID'],
  ['the latest version', 'delete ${data:"HUB:BID"}', 'HUB:BID'],
  ['an earlier version', 'delete ${data:"HUB:BID":1}', 'HUB'],
  ['a tag', 'delete ${data:"HUB:ASK":PROD}', 'HUB:ASK'],
  ['a calendar', 'delete ${calendar:"desk":*}', 'desk'],
  ['an object in a collection', 'delete ${object:"trades"/"1"}', 'trades:1'],
  ['an environment', 'delete ${environment:"production"}', 'production'],
])('restore undoes the delete of %s, once', (_, removal, id) => {
  const more = 'desk = BusinessCalendar()\nsave desk\nsave ${object:"trades"/{_id: 1, lots: 6}}';
  const { command, run } = storeAfter(`${HUB}\n${more}`, CORRECT, removal);
  const read = `print sum(\${data:"HUB:BID"}) + " " + sum(\${data:"HUB:BID":1}) + " " + sum(\${data:"HUB:ASK":PROD})
    print Calendar("desk").code + \${object:"trades"/"1"}.lots`;
  expect(run(read)).not.toEqual(succeeded('7 3 7\ndesk6\n'));
  expect(command('restore', id)).toEqual(succeeded(expect.stringMatching(/^Restored/)));
  expect(run(read)).toEqual(succeeded('7 3 7\ndesk6\n'));
  expect(command('restore', id)).toEqual(failed(4002, '--as-of'));
});

test('data that comes back alone brings its object, and the rest can follow', () => {
  const { command, run } = storeAfter(HUB, 'delete ${object:"HUB"}');
  command('restore', 'HUB:ASK');
  expect(run('print keys(${object:"HUB"})')).toEqual(succeeded('[\nASK\nid\nname\n]\n'));
  expect(command('restore', 'HUB')).toEqual(succeeded('Restored HUB:BID\n'));
});

test.each([
  ['the id is taken', ['delete ${object:"HUB"}', CORRECT], ['HUB'], 4003, '--as-of'],
  [
    'a version has been saved since',
    [CORRECT, 'delete ${data:"HUB:BID"}', CORRECT.replace('5', '6')],
    ['HUB'],
    4003,
    '--as-of',
  ],
  ['the name is now a property', ['save {id: "HUB", ASK: 1} replace'], ['HUB:ASK'], 4003, 'HUB:ASK'],
  ['it did not exist then', [], ['HUB', '--as-of', '2024-12-31'], 4002, 'no HUB'],
  ['it had another name', ['rename ${object:"HUB"} as "TTF"'], ['TTF', '--as-of', day(1)], 4002, 'It was HUB'],
  ['it has another name', ['rename ${object:"HUB"} as "TTF"'], ['HUB', '--as-of', day(1)], 4003, 'renamed to TTF'],
  [
    'its object has another name',
    ['delete ${data:"HUB:BID"}', 'rename ${object:"HUB"} as "TTF"'],
    ['HUB'],
    4003,
    'renamed to TTF',
  ],
  ['several items have had the id', ['create_schedule HUB'], ['HUB'], 4003, '--service'],
  ['nothing has had the id', [], ['HUBB'], 4001, 'HUB'],
])('a restore changes nothing if %s', (_, scripts, args, code, words) => {
  const { command } = storeAfter(HUB, ...scripts);
  const before = [command('ls'), command('history', 'HUB')];
  expect(command('restore', ...args)).toEqual(failed(code, words));
  expect([command('ls'), command('history', 'HUB')]).toEqual(before);
});

test('a BASIC series keeps no corrections, and a restore says so, but its delete can be undone', () => {
  const basic = 'B = TimeSeries("2024-01-01", "DAILY", 1)\nB.valueType = "BASIC"\nsave {id: "A", n: 1, B: B}';
  const { command, run } = storeAfter(
    basic,
    'save {id: "A", n: 2, B: TimeSeries("2024-01-01", "DAILY", 2)}',
    'delete ${object:"A"}',
  );
  expect(command('restore', 'A', '--as-of', day(1))).toEqual({
    status: 0,
    stdout: 'Restored A\nRestored A:B\n',
    stderr: expect.stringMatching(/warning: A:B.*BASIC/s),
  });
  expect(run('print ${object:"A"}.n + " " + sum(${data:"A:B"})')).toEqual(succeeded('1 2\n'));
  expect(command('restore', 'A:B', '--as-of', day(1))).toEqual(failed(4002, 'BASIC'));
});

test('a BASIC series that was replaced by an ordinary one can be restored', () => {
  const basic = 'B = TimeSeries("2024-01-01", "DAILY", 1)\nB.valueType = "BASIC"\nsave {id: "A", B: B}';
  const { command, run } = storeAfter(basic, 'save {id: "A", B: TimeSeries("2024-01-01", "DAILY", 2)} replace');
  expect(command('restore', 'A', '--as-of', day(1))).toEqual(succeeded('Restored A:B\n'));
  expect(run('print ${data:"A:B"}.valueType + sum(${data:"A:B"})')).toEqual(succeeded('BASIC1\n'));
});

test('a restore leaves what was known before it, also of a schedule and of an item that was made anew', () => {
  const anew = 'delete ${object:"HUB"}\nappend s 2 0 10';
  const { command, run } = storeAfter(`${HUB}\ncreate_schedule s\nappend s 1 0 10`, `${anew}\n${CORRECT}`);
  expect(command('restore', 'production', '--as-of', day(1), '--now', day(4)).status).toBe(0);
  const known = [1, 3, 5].map(
    (each) => `print sum(\${data:"HUB:BID":Date("${day(each)}")})\nat s 5 as_of "${day(each)}"`,
  );
  expect(run(known.join('\n'))).toEqual(succeeded('3\n1\n5\n2\n3\n1\n'));
});

test('a purge drops only what was removed before its time, and shrinks the file', () => {
  const big = 'save {id: "BIG", X: scale(TimeSeries("2024", "ANNUAL", 1), "#PT5M")}';
  const { command, run, place } = storeAfter(
    `${HUB}\n${big}`,
    `delete \${object:"BIG"}\n${CORRECT}`,
    'delete ${data:"HUB:ASK"}',
  );
  const size = () => (cluster ? 0 : statSync(join(place, 'store.db')).size);
  const before = size();
  expect(command('purge', '--before', day(2))).toEqual(succeeded('Purged no deleted items and no earlier states.\n'));
  expect(command('purge', '--before', day(3), '--env', 'prod')).toEqual(failed(4001, 'prod'));
  expect(command('purge', '--before', day(3))).toEqual(succeeded('Purged 2 deleted items and no earlier states.\n'));
  // A leap year has 105,408 periods of five minutes, of eight bytes each.
  if (!cluster) expect(before - size()).toBeGreaterThan(105_408 * 8);
  expect(command('restore', 'BIG')).toEqual(failed(4002, 'BIG has been purged'));
  expect(command('restore', 'BIG', '--as-of', day(1))).toEqual(failed(4002, 'BIG has been purged'));
  expect(command('restore', 'HUB').status).toBe(0);
  expect(run('print sum(${data:"HUB:BID":1}) + sum(${data:"HUB:ASK":PROD})')).toEqual(succeeded('10\n'));
  expect(command('history', 'BIG').stdout).toContain('delete');
});

test('a time that is not one is a wrong command line', () => {
  const { command } = storeAfter(HUB);
  for (const args of [['purge'], ['purge', '--before', 'soon'], ['restore', 'HUB', '--as-of', '2025-02-30']])
    expect(command(...args).status).toBe(2);
});
