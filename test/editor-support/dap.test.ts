import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, ODSL, odsl } from '../support/command.js';
import { startLive } from '../support/live.js';

type Marks = Record<string, (number | DebugProtocol.SourceBreakpoint)[]>;

/** Launches a.odsl under the built adapter, with breakpoints in some files. */
async function launch(
  files: Record<string, string>,
  { marks = {} as Marks, filters = ['error'], ...more }: Record<string, unknown> = {},
) {
  const cwd = folderWith(files);
  const client = new DebugClient(ODSL, 'dap', 'odsl');
  await client.start();
  onTestFinished(() => client.stop().then(() => undefined));
  const events: DebugProtocol.Event[] = [];
  for (const name of ['stopped', 'exited', 'output', 'odsl/plot', 'odsl/table', 'odsl/warning'])
    client.on(name, (event) => events.push(event));
  const bodies = (name: string) => events.filter(({ event }) => event === name).map(({ body }) => body);
  const ask = async (command: string, args = {}) => (await client.send(command, { threadId: 1, ...args })).body;
  const mark = (name: string, lines: Marks[string]) =>
    ask('setBreakpoints', {
      source: { path: join(cwd, name) },
      breakpoints: lines.map((line) => (typeof line === 'number' ? { line } : line)),
    });

  await client.initializeRequest();
  await ask('launch', { program: 'a.odsl', cwd, ...more });
  const placed = await Promise.all(Object.entries(marks as Marks).map(([name, lines]) => mark(name, lines)));
  await ask('setExceptionBreakpoints', { filters });
  await ask('configurationDone');

  let stops = 0;
  const until = (holds: () => unknown) => expect.poll(holds, { timeout: 60_000, interval: 5 }).toBeTruthy();
  const output = () =>
    bodies('output')
      .map((body) => body.output)
      .join('');
  return {
    cwd,
    client,
    ask,
    mark,
    placed,
    bodies,
    output,
    until,
    /** Why it next stops, and its calls as `name:line`. */
    async stop(command?: string) {
      if (command) await ask(command);
      await until(() => bodies('stopped').length > stops);
      const { stackFrames } = await ask('stackTrace');
      return [
        bodies('stopped')[stops++].reason,
        ...stackFrames.map(({ name, line }: DebugProtocol.StackFrame) => `${name}:${line}`),
      ].join(' ');
    },
    async end(command?: string) {
      if (command) await ask(command);
      await until(() => bodies('exited').length);
      return { status: bodies('exited')[0].exitCode, output: output() };
    },
    value: async (expression: string, args = {}) => (await ask('evaluate', { expression, ...args })).result,
    rows: async (variablesReference: number, args = {}) =>
      (await ask('variables', { variablesReference, ...args })).variables.map(
        ({ name, value }: DebugProtocol.Variable) => `${name} = ${value}`,
      ),
  };
}

const SQUARES = `// Sums squares
function square(n)
    result = n * n
    return result
end
total = 0
for i = 1 to 3
    total = total + square(i)
next
print total
`;

test('it steps in, over and out, and shows each call with its own variables', async () => {
  const run = await launch({ 'a.odsl': SQUARES }, { stopOnEntry: true });
  expect(await run.stop()).toBe('entry script:6');
  expect(await run.stop('next')).toBe('step script:7');
  expect(await run.stop('next')).toBe('step script:8');
  expect(await run.stop('next')).toBe('step script:8');
  expect(await run.stop('stepIn')).toBe('step square:3 script:8');
  expect(await run.stop('next')).toBe('step square:4 script:8');
  const [locals, globals] = (await run.ask('scopes', { frameId: 1 })).scopes;
  expect(await run.rows(locals.variablesReference)).toEqual(['n = 2', 'result = 4']);
  expect(await run.rows(globals.variablesReference)).toEqual(['total = 1', 'i = 2']);
  await expect(run.value('n', { frameId: 2 })).rejects.toThrow('[2001] There is no variable named n');
  expect(await run.stop('stepOut')).toBe('step script:8');
  expect(await run.end('continue')).toEqual({ status: 0, output: '14\n' });
});

test('a breakpoint moves to the next statement, and its condition decides', async () => {
  const run = await launch({ 'a.odsl': SQUARES }, { marks: { 'a.odsl': [{ line: 2, condition: 'n = 3' }, 11] } });
  expect(run.placed[0].breakpoints).toMatchObject([{ verified: true, line: 3 }, { verified: false }]);
  expect(await run.stop()).toBe('breakpoint square:3 script:8');
  expect(await run.value('total + square(10)')).toBe('105');
  await expect(run.value('square(1)', { context: 'hover' })).rejects.toThrow('not made for a hover');
  expect(await run.value('n = 3', { context: 'watch' })).toBe('true');
  await run.value('n = 10', { context: 'repl' });
  await run.value('print "{n}"', { context: 'repl' });
  await expect(run.value('return 1', { context: 'repl' })).rejects.toThrow('cannot be made to return');
  expect(await run.end('continue')).toEqual({ status: 0, output: '{n}\n105\n' });
});

test('a condition that fails says so, and stops', async () => {
  const run = await launch({ 'a.odsl': SQUARES }, { marks: { 'a.odsl': [{ line: 10, condition: 'totl > 1' }] } });
  expect(await run.stop()).toBe('breakpoint script:10');
  expect(run.output()).toContain('Did you mean total?');
});

test('it stops once at an error that is not ignored, inside an imported file', async () => {
  const files = {
    'a.odsl': 'import ${script:"lib"}\nfunction quiet()\non error ignore\nput(5)\nend\nquiet()\nput(6)',
    'lib.odsl': 'function put(day)\n  TimeSeries("BUSINESS").add("2024-01-06", day)\nend',
  };
  const run = await launch(files);
  expect(await run.stop()).toBe('exception put:2 script:7');
  expect(await run.value('day')).toBe('6');
  expect(await run.ask('exceptionInfo')).toMatchObject({
    exceptionId: '9001',
    description: expect.stringContaining('Saturday'),
  });
  expect((await run.end('continue')).status).toBe(1);
  expect(run.bodies('stopped')).toHaveLength(1);
  expect(run.bodies('output')).toMatchObject([
    { category: 'stderr', source: { path: join(run.cwd, 'lib.odsl') }, line: 2, column: 30 },
  ]);

  const marked = await launch(files, { marks: { 'lib.odsl': [2] }, filters: [] });
  expect(await marked.stop()).toBe('breakpoint put:2 quiet:4 script:6');
  await marked.mark('lib.odsl', []);
  expect((await marked.end('continue')).status).toBe(1);
});

test('series, curves and schedules expand as pages of dated rows, and can be plotted', async () => {
  const script = `ts = TimeSeries("2024-10-27T00:00", "HOURLY", [0.1 + 0.2, NaN, 3])
    ts.timezone = "Europe/Paris"
    ts.add("2030-01-01", 4, ["Valid"])
    c = Curve(CurveDate("2024-01-02", "#REOMB")).add("M01", 25.5)
    s = Schedule("s", [Tau(7, 1700000000000000001, 1700000001000000000)])
    print 1`;
  const run = await launch({ 'a.odsl': script }, { marks: { 'a.odsl': [6] } });
  await run.stop();
  const [ts, c, s] = await Promise.all(['ts', 'c', 's'].map((expression) => run.ask('evaluate', { expression })));
  const hours = (Date.UTC(2030, 0, 1) - Date.UTC(2024, 9, 27)) / 3_600_000;
  expect(ts.indexedVariables).toBe(hours + 1);
  expect(await run.rows(ts.variablesReference, { filter: 'indexed', start: 0, count: 2 })).toEqual([
    '2024-10-27T02:00:00+02:00 = 0.30000000000000004',
    '2024-10-27T02:00:00+01:00 = NaN',
  ]);
  expect(await run.rows(ts.variablesReference, { filter: 'indexed', start: hours, count: 100 })).toEqual([
    '2030-01-01T01:00:00+01:00 = 4 VALID',
  ]);
  expect(await run.rows(ts.variablesReference, { filter: 'named' })).toEqual(
    expect.arrayContaining(['calendar = HOURLY', 'start = 2024-10-27T02:00:00+02:00']),
  );
  expect(await run.rows(c.variablesReference, { filter: 'indexed' })).toEqual(['2024-02-01 M01 = 25.5']);
  expect(await run.rows(s.variablesReference, { filter: 'indexed' })).toEqual([
    '2023-11-14T22:13:20.000000001Z to 2023-11-14T22:13:21Z = 7',
  ]);
  await run.ask('odsl/plot', { variablesReference: c.variablesReference });
  expect(run.bodies('odsl/plot')).toEqual([{ title: 'c', html: expect.stringContaining('M01 2024M02') }]);
});

test('with showsTables, printed data is a short table whose values the editor can open afterwards', async () => {
  const script = `ts = TimeSeries("2024-10-27T00:00", "HOURLY", [1, 2])
    ts.timezone = "Europe/Paris"
    print ts
    print [{at: Date("2024-01-01T10:00"), on: Date("2024-01-01"), n: 1}]`;
  const run = await launch({ 'a.odsl': script }, { showsTables: true });
  await run.until(() => run.bodies('exited').length);
  expect(run.output()).toContain('2 rows, on HOURLY');
  const { table } = startLive();
  const [series, list] = run.bodies('odsl/table').map(({ names, json }) => ({ kind: 'json', names, json }) as const);
  expect(await table(series)).toEqual([
    ['time', 'ts'],
    ['2024-10-27 02:00 +02:00', '1'],
    ['2024-10-27 02:00 +01:00', '2'],
  ]);
  expect((await table(list))[1].toSorted()).toEqual(['1', '2024-01-01', '2024-01-01 10:00 UTC']);
});

test('a busy script can be paused, and given a breakpoint; it is refused questions while it runs', async () => {
  const run = await launch({ 'a.odsl': 'print "go"\nfor i = 1 to 1e15\nx = i\nnext' });
  await run.until(run.output);
  await expect(run.value('x')).rejects.toThrow('not paused');
  expect(await run.stop('pause')).toBe('pause script:3');
  await run.ask('continue');
  await run.mark('a.odsl', [3]);
  expect(await run.stop()).toBe('breakpoint script:3');
  await expect(run.ask('stepBack')).rejects.toThrow('does not support');
});

test('disconnecting ends a script that floods its output, and what it saved is kept', async () => {
  const script = 'save {id: "A"}\nfor i = 1 to 1e15\nprint i\nnext';
  const run = await launch({ 'a.odsl': script }, { noDebug: true });
  await run.until(() => run.output().length > 100_000);
  const adapter = (run.client as unknown as { _adapterProcess: import('node:child_process').ChildProcess })
    ._adapterProcess;
  await run.ask('disconnect');
  await run.until(() => adapter.exitCode !== null || adapter.signalCode);
  run.client.stop = async () => undefined;
  expect(
    run
      .output()
      .split('\n')
      .slice(0, -1)
      .every((line, at) => line === String(at + 1)),
  ).toBe(true);
  expect(odsl(['ls'], { cwd: run.cwd }).stdout).toMatch(/production +A +Object/);
});

test('a region, a selection and unsaved text run with their true lines', async () => {
  const text = `${SQUARES}//#region 2\nprint square(5)\n//#endregion\n//#region\nthrow "second"\n//#endregion`;
  const ended = async (args: object) =>
    (await launch({ 'a.odsl': 'print "saved"' }, { noDebug: true, text, ...args })).end();
  const selecting = (part: string, whole = text) => ({
    text: whole,
    selection: { start: whole.indexOf(part), end: whole.indexOf(part) + part.length },
  });
  expect(await ended({ region: '2' })).toEqual({ status: 0, output: '25\n' });
  expect((await ended({ region: 2 })).output).toContain('a.odsl:15:7: error: [5000] second');
  expect(await ended(selecting('square(5)'))).toEqual({ status: 0, output: '25\n' });
  expect((await ended(selecting('total = total + square(i)'))).output).toContain('a.odsl:8:13: error: [2001]');
  expect(await ended(selecting('print 2', 'if (\r\nprint 2'))).toEqual({ status: 0, output: '2\n' });
  expect((await ended({ text: 'x = (', program: 'untitled:Untitled-1' })).output).toMatch(
    /^untitled:Untitled-1:1:5: error/,
  );
  expect(await ended({ text: undefined, program: 'b.odsl' })).toMatchObject({
    status: 1,
    output: expect.stringContaining('There is no file'),
  });
});

test('a script prints the same under the debugger', async () => {
  const run = await launch({ 'a.odsl': readFileSync('examples/gas-prices.odsl', 'utf8') });
  expect(await run.end()).toEqual({ status: 0, output: odsl(['run', 'a.odsl'], { cwd: run.cwd }).stdout });
});

test('initialize needs no pathFormat', async () => {
  const client = new DebugClient(ODSL, 'dap', 'odsl');
  await client.start();
  onTestFinished(() => client.stop().then(() => undefined));
  expect(await client.initializeRequest({ adapterID: 'odsl' })).toMatchObject({ success: true });
});

test("a run's warning goes to the console, and as an event with its place", async () => {
  const session = await launch({ 'a.odsl': 'for i = 1 to 3\n  x = "2024-01-05" + 1D\nnext' });
  await session.end();
  expect(session.output().match(/a.odsl:2:7: warning: \[8109\]/g)).toHaveLength(1);
  expect(session.bodies('odsl/warning')).toMatchObject([
    { code: 8109, path: join(session.cwd, 'a.odsl'), start: { line: 2, column: 7 }, end: { line: 2, column: 24 } },
  ]);
});
