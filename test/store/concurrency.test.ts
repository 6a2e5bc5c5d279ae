import { once } from 'node:events';
import { Interpreter } from '@odsl/runtime';
import { parse, Source } from '@odsl/syntax';
import { describe, expect, test } from 'vitest';
import { odsl, start, succeeded } from '../support/command.js';
import { execute, testHost } from '../support/execute.js';
import { everyKind, newLocation, openStore } from '../support/stores.js';

/** Runs a script in which each line that starts with `other` is run at that point by another connection instead. */
function interleave(setup: string, script: string, location = newLocation(), mode?: 'strict') {
  const [ours, theirs] = [openStore(location), openStore(location)];
  const others = [...script.matchAll(/^\s*other (.*)/gm)].map(([, line]) => line.replaceAll('; ', '\n'));
  const runOther = (text: string) => expect(execute(text, { store: theirs }).error).toBeUndefined();
  runOther(setup);
  const [printed, warnings] = [[], []];
  const text = script.replace(/^\s*other .*/gm, 'pause 0 seconds');
  const { tree, problems } = parse(text);
  expect(problems).toEqual([]);
  new Interpreter(
    {
      ...testHost({ store: ours, printed }),
      sleep: () => runOther(others.shift()!),
      warn: ({ code, message, hint }) => void warnings.push(`${code} ${message}. ${hint}`),
    },
    { warnings: mode },
  ).run(new Source('test.odsl', text), tree);
  return { output: printed.join('').replace(/\s+/g, ' ').trim(), warnings };
}

const daily = (from: number, values: unknown) => `TimeSeries("2024-01-0${from}", "DAILY", ${JSON.stringify(values)})`;
const CURVE = 'Curve(CurveDate("2024-01-02", "#REOMB"))';
const SETUP = `e = Event("2024-01-01")
  e.lots = 1
  B = ${daily(1, [1, 2])}
  B.valueType = "BASIC"
  save {id: "A", n: 1, m: 1, limits: {low: 1, high: 1}, X: ${daily(1, [1, 2, 3])}, B: B, E: [e], C: ${CURVE}.add("M01", 1).add("M02", 2)}
  save \${object:"jobs"/{_id: 1, n: 1, m: 1}}`;
const [READ, NOW] = ['A = ${object:"A"}', '${object:"A"}'];
const MORE_LOTS = 'e = Event("2024-01-01"); e.lots = 5; save {id: "A", E: [e, Event("2024-01-02")]}';

describe.each(['', 'replace'])('save %s leaves alone what only another run changed:', (how) => {
  test.each([
    ['a property', 'save {id: "A", m: 5, added: 6}', 'A.n = 2', 'A.n + " " + A.m + " " + A.added', '2 5 6'],
    [
      'a nested property',
      'save {id: "A", limits: {high: 5}}',
      'A.limits.low = 0',
      'A.limits.low + " " + A.limits.high',
      '0 5',
    ],
    ['observations', `save {id: "A", X: ${daily(3, [30, 40])}}`, 'A.X[0] = 10', 'A.X.observations', '[ 10 2 30 40 ]'],
    ['a BASIC series', `save {id: "A", B: ${daily(2, [20, 30])}}`, 'A.B[0] = 10', 'A.B.observations', '[ 10 20 30 ]'],
    [
      'a series that it cut short',
      `A = ${NOW}; A.X = ${daily(2, 2)}; save A replace`,
      'A.n = 2',
      'A.X.observations',
      '[ 2 ]',
    ],
    [
      'a label',
      'X = ${data:"A:X"}; X.description = "theirs"; X.desk = "gas"; save X',
      'A.X.source = "ours"',
      'A.X.description + A.X.desk + A.X.source',
      'theirsgasours',
    ],
    ['events', MORE_LOTS, 'A.E.add(Event("2024-01-03"))', 'A.E[0].lots + " " + A.E.size', '5 3'],
    [
      'a contract',
      `save {id: "A", C: ${CURVE}.add("M01", 1).add("M02", 20)}`,
      'A.C.add("M01", 10)',
      'A.C[0] + A.C[1]',
      '30',
    ],
    ['new data', `save {id: "A", Y: ${daily(1, 7)}}`, 'A.n = 2', 'A.Y.observations', '[ 7 ]'],
    [
      'deleted data',
      'delete ${data:"A:X":*}; delete ${data:"A:C"}; delete ${data:"A:E"}',
      'A.n = 2',
      'keys(A)',
      '[ B id limits m n ]',
    ],
    [
      'a rolled back version',
      `save {id: "A", X: ${daily(1, 9)}}; save {id: "A", X: ${daily(1, 8)}}; delete \${data:"A:X"}`,
      'A.n = 2',
      'A.X.observations',
      '[ 9 2 3 ]',
    ],
    ['a property that became data', `save {id: "A", m: ${daily(1, 7)}}`, 'A.n = 2', 'A.m.observations', '[ 7 ]'],
    ['data that became a property', `A = ${NOW}; A.X = 7; save A replace`, 'A.n = 2', 'A.X', '7'],
    [
      'a series on another calendar',
      `A = ${NOW}; A.X = TimeSeries("2024", "ANNUAL", 7); save A replace`,
      'A.n = 2',
      'A.X.observations',
      '[ 7 ]',
    ],
  ])('%s', (_, other, change, shown, output) => {
    const script = `${READ}\nother ${other}\n${change}\nsave A ${how}\nsave A ${how}\n${READ}\nprint ${shown}`;
    expect(interleave(SETUP, script)).toEqual({ output, warnings: [] });
  });
});

test.each([
  [
    'a property',
    'save {id: "A", n: 2}',
    'A.n = A.n + 1\nsave A',
    'A.n',
    '2',
    /n of A.*It was 1, the other run made it 2, and this save makes it 2/,
  ],
  [
    'an object that became its own property',
    'save {id: "A", limits: {low: 6}}',
    'A.limits = A.limits.low\nsave A',
    'A.limits',
    '1',
    /limits.low of A/,
  ],
  ['a new object', 'save {id: "A", n: 5}', 'save {id: "A", n: A.n + 1}', 'A.n', '2', /n of A/],
  ['a value that was set on purpose', 'save {id: "A", n: 5}', 'save {id: "A", n: 1}', 'A.n', '1', /n of A/],
  [
    'an observation',
    `save {id: "A", X: ${daily(2, [20, 30])}}`,
    'A.X[1] = 7\nsave A',
    'A.X.observations',
    '[ 1 7 30 ]',
    /2024-01-02 of A:X.*It was 2/,
  ],
  [
    'a new series',
    `save {id: "A", X: ${daily(4, 4)}}`,
    `save {id: "A", X: ${daily(4, 5)}}`,
    'A.X[3] + 0',
    '5',
    /It was empty, the other run made it 4/,
  ],
  ['an event', MORE_LOTS, 'A.E[0].lots = 9\nsave A', 'A.E[0].lots', '9', /the event .* of A:E/],
  ['a deleted object', 'delete ${object:"A"}', 'A.n = 2\nsave A', 'A.n + sum(A.X)', '8', /overwrites A,/],
  [
    'data that a replace removes',
    `save {id: "A", Y: ${daily(1, 7)}}`,
    'save {id: "A"} replace',
    'keys(A)',
    '[ id ]',
    /overwrites A:Y,/,
  ],
])('where both runs changed %s, the save wins with one warning', (_, other, change, shown, output, words) => {
  const result = interleave(SETUP, `${READ}\nother ${other}\n${change}\n${READ}\nprint ${shown}`);
  expect(result).toEqual({
    output,
    warnings: [expect.stringMatching(new RegExp(`^8113 .*${words.source}.*transaction`))],
  });
});

test.each([
  [
    'what it read in a transaction that failed',
    `on error ignore\ntransaction\nsave {id: "A", n: 2}\n${READ}\nthrow "no"\nend\nother save {id: "A", m: 5}\nsave A\nprint ${NOW}.n + ${NOW}.m`,
    '7',
  ],
  [
    'no BASIC series that was changed and deleted',
    `${READ}\nother save {id: "A", B: ${daily(3, 3)}}; delete \${data:"A:B"}\nA.n = 2\nsave A\nprint ${NOW}.B`,
    'null',
  ],
  [
    'no new version of a curve',
    `other save {id: "A", C: ${CURVE}.add("M09", 1).add("Q01", 2)}\n${READ}\nother save {id: "A", C: ${CURVE}.add("M09", 5).add("Q01", 2)}\nsave A\nprint \${data:"A:C:2024-01-02":*}.size`,
    '3',
  ],
  [
    'its own earlier copy',
    `${READ}\nsave {id: "A", n: 2, X: ${daily(1, 9)}}\nother save {id: "A", m: 5}\nsave A\nprint ${NOW}.n + ${NOW}.m + sum(${NOW}.X)`,
    '12',
  ],
  [
    'an earlier version',
    `other save {id: "A", X: ${daily(1, 9)}}\nX = \${data:"A:X":1}\nsave X\nprint sum(${NOW}.X)`,
    '6',
  ],
  ['what it never read', `other save {id: "A", n: 5}\nsave {id: "A", n: 2}\nprint ${NOW}.n`, '2'],
  [
    'what it has read again',
    `${READ}\nother save {id: "A", n: 5}\nsave {id: "A", n: ${NOW}.n + 1}\nprint ${NOW}.n`,
    '6',
  ],
  [
    'a value again, without what it saved before',
    `${READ}\nA.n = 2\nsave A\nother save {id: "A", n: 9}\nA.m = 3\nsave A\nprint ${NOW}.n`,
    '9',
  ],
  [
    'in a transaction',
    `${READ}\nother save {id: "A", n: 5}\ntransaction\n${READ}\nA.n = A.n + 1\nsave A\nend\nprint ${NOW}.n`,
    '6',
  ],
  [
    'an object of a collection',
    'j = ${object:"jobs"/"1"}\nother save ${object:"jobs"/{_id: 1, m: 5}}\nj.n = 2\nsave ${object:"jobs"/j}\nj = ${object:"jobs"/"1"}\nprint j.n + j.m',
    '7',
  ],
  [
    'with the warning silenced',
    `${READ}\nother save {id: "A", n: 5}\nA.n = 2\nsave A // odsl-ignore 8113\nprint ${NOW}.n`,
    '2',
  ],
  [
    'nothing, if it changed nothing of what was deleted',
    `${READ}\nother delete \${object:"A"}\nsave A\nprint (find \${object} where n > 0).size`,
    '0',
  ],
])('without a warning, a run saves %s', (_, script, output) => {
  expect(interleave(SETUP, script)).toEqual({ output, warnings: [] });
});

test('a value of any kind that was only read is seen to be unchanged, across a migration too', async () => {
  const script = `HUB = \${object:"HUB"}\nMORE = \${object:"MORE"}
    other save [{id: "HUB", values: 1}, {id: "MORE", others: 2, rows: 3}]
    save [HUB, MORE]
    print \${object:"HUB"}.values + \${object:"MORE"}.others + \${object:"MORE"}.rows + " " + \${data:"HUB:SPOT":*}.size`;
  expect(interleave('', script, await everyKind(1))).toEqual({ output: '6 1', warnings: [] });
});

test("an object's large data is loaded when it is used, as it stood when the object was read", () => {
  const setup = `E = []\nfor i = 1 to 50\nE.add(Event(Date("2024-01-01") + i))\nnext
    save {id: "A", E: E, X: scale(TimeSeries("2024", "ANNUAL", 1), "HOURLY")}`;
  const script = `${READ}\ncopy = A\ncopy.n = 1
    other save {id: "A", E: [Event("2020-01-01")], X: TimeSeries("2024-12-31T23:00", "HOURLY", [5, 5])}; rename \${object:"A"} as "B"
    copy.X[0] = 0\nprint A.E.size + " " + sum(A.X) + " " + sum(copy.X)`;
  expect(interleave(setup, script).output).toBe('50 8784 8783');
});

test('a unique key is checked against what other runs have saved, renamed and deleted since', () => {
  const setup = 'T = type\nk as String()\nconstraint one unique(k)\nend\nsave T';
  const attempt = (id: string, k: string) =>
    `on error ignore\nsave {id: "${id}", _type: "T", k: "${k}"}\nprint error ? "taken" : "ok"`;
  const script = [
    attempt('a', 'x'),
    'other save {id: "b", _type: "T", k: "y"}; save {id: "a", k: "z"}',
    attempt('c', 'y'),
    attempt('c', 'x'),
    'other rename ${object:"b"} as "d"; delete ${object:"a"}',
    attempt('d', 'y'),
    attempt('e', 'z'),
    'transaction\nsave {id: "f", _type: "T", k: "w"}\nsave {id: "g", _type: "T", k: "v"}\nthrow "no"\nend',
    attempt('h', 'w'),
  ];
  expect(interleave(setup, script.join('\n')).output).toBe('ok taken ok ok ok ok');
});

test('the command prints the warning once for its place, and succeeds', async () => {
  const env = { ODSL_STORE: newLocation() };
  const script = `function wait()
      for i = 1 to 100000
        if \${object:"gate"}.isOpen
          return 1
        end
        pause 0.01 seconds
      next
    end
    save [{id: "A", n: 1}, {id: "B", n: 1}, {id: "gate", isOpen: false}]
    all = [\${object:"A"}, \${object:"B"}]
    print "read"
    wait()
    for each in all
      each.n = 2
      save each
    next`;
  const { child, ended } = start(['run', '-'], { env, input: script });
  await once(child.stdout, 'data');
  odsl(['run', '-'], { env, input: 'save [{id: "A", n: 5}, {id: "B", n: 5}, {id: "gate", isOpen: true}]' });
  expect(await ended).toEqual({
    status: 0,
    stdout: 'read\n',
    stderr: expect.stringMatching(/^<stdin>:15:12: warning: \[8113\] [^\n]*n of A[^[]*$/),
  });
});

test('four processes that each add to a counter in transactions lose nothing, beside restores and purges', async () => {
  const env = { ODSL_STORE: newLocation() };
  odsl(['run', '-'], { env, input: 'save [{id: "C", n: 0}, {id: "D", n: 7}]\ndelete ${object:"D"}' });
  const input = 'for i = 1 to 50\ntransaction\nC = ${object:"C"}\nC.n = C.n + 1\nsave C\nend\nnext';
  const writers = [1, 2, 3, 4].map(() => start(['run', '-'], { env, input }).ended);
  const restores = await Promise.all([1, 2].map(() => start(['restore', 'D'], { env }).ended));
  const purged = await start(['purge', '--before', '2999-01-01'], { env }).ended;
  for (const { status, stderr } of [...(await Promise.all(writers)), purged])
    expect([status, stderr.includes('[')]).toEqual([0, false]);
  expect(restores.map(({ status }) => status).sort()).toEqual([0, 1]);
  expect(odsl(['run', '-'], { env, input: 'print ${object:"C"}.n + ${object:"D"}.n' })).toEqual(succeeded('207\n'));
  expect(odsl(['verify'], { env }).status).toBe(0);
});

test('a writer says that it waits for a lock, and a reader neither waits nor sees the changes', async () => {
  const env = { ODSL_STORE: newLocation() };
  const holder = start(['run', '-'], {
    env,
    input: 'save {id: "A", n: 1}\ntransaction\nsave {id: "A", n: 2}\nprint 1\npause 1 hour\nend',
  });
  await once(holder.child.stdout, 'data');
  const waiter = start(['run', '-'], {
    env,
    input: 'print ${object:"A"}.n\nsave {id: "A", m: 1}\nprint ${object:"A"}.n',
  });
  await once(waiter.child.stderr, 'data');
  holder.child.kill('SIGKILL');
  expect(await waiter.ended).toEqual({
    status: 0,
    stdout: '1\n1\n',
    stderr: expect.stringMatching(/^odsl: Waiting for another process[^\n]*\n$/),
  });
});

test('a strict run saves nothing over what another run changed', () => {
  const location = newLocation();
  const script = `${READ}\nother save {id: "A", n: 5}\nA.n = 2\nA.m = 2\nsave A`;
  expect(() => interleave(SETUP, script, location, 'strict')).toThrow(expect.objectContaining({ code: 8113 }));
  expect(execute(`print ${NOW}.n + " " + ${NOW}.m`, { store: openStore(location) }).output).toBe('5 1');
});
