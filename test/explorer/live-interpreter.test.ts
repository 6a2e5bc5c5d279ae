import { once } from 'node:events';
import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { startLive } from '../support/live.js';

/** `|` marks the cursor. */
const atCursor = (marked: string) => {
  const start = marked.indexOf('|');
  return [marked.replace('|', ''), { kind: 'selection', start, end: start }] as const;
};

const SPOT = `spot = TimeSeries("2024-10-26T23:00", "HOURLY", [1, 2.5, 3])
spot.timezone = "Europe/Paris"
spot.currency = "EUR"
spot.units = "MWh"
`;

test('variables stay between runs, and each statement has a short result', async () => {
  const { run } = startLive();
  expect((await run('a = 6\nb = a * 7\nif b > 1\nprint "big"\nend')).results).toEqual(['6', '42', 'big']);
  const { results, variables, output } = await run(`${SPOT}b + 0.5\nspot[0]\nspot.start\nspot`);
  expect(results.slice(4)).toEqual([
    '42.5',
    '1 at 2024-10-26 23:00 UTC',
    '2024-10-26 23:00 UTC',
    '3 points · HOURLY · EUR/MWh · 2024-10-27 01:00 to 2024-10-27 02:00 Europe/Paris',
  ]);
  expect(output).toContain('2024-10-27 02:00 +01:00      3.0');
  expect(variables.map(({ name, type }) => `${name} ${type}`)).toEqual(['a Number', 'b Number', 'spot TimeSeries']);
});

test('the statement at the cursor is its whole block, also in a script with errors elsewhere', async () => {
  const { call } = startLive();
  const locate = async (marked: string) => {
    const [text, part] = atCursor(marked);
    const { firstLine, lastLines, next } = await call('locate', { script: { name: 'a.odsl', text }, part });
    return [firstLine, ...lastLines, next && text.slice(0, next).split('\n').length];
  };
  for (const end of ['', '\nb = = 1', '\nif a']) {
    const loop = `a = 1\nfor i = 1 to 3\n  if i > 1\n    a = a |+ i\n  end\nnext\n\n// done\nprint a${end}`;
    expect(await locate(loop), end).toEqual([2, 6, 9]);
    expect(await locate(loop.replaceAll('\n', '\r\n')), end).toEqual([2, 6, 9]);
    expect(await locate(`a = 1 // one|\nb = [\n1,\n2]${end}`), end).toEqual([1, 1, 2]);
    expect(await locate(`a = 1\n|// two\n\nb = [\n1,\n2]\nc = 1${end}`), end).toEqual([4, 6, 7]);
  }
  expect(await locate('a = 1|')).toEqual([1, 1, undefined]);
  expect(await locate('a = 1\n|')).toEqual([2, undefined]);
});

test('a statement has the functions of its script as a run would have them there', async () => {
  const { run } = startLive();
  const define = (result: number) => `function f()\n  return ${result}\nend\n`;
  expect((await run(...atCursor(`|f()\n${define(1)}${define(2)}`))).results).toEqual(['1']);
  expect((await run(...atCursor(`${define(1)}${define(2)}|f()`))).results).toEqual(['2']);
  expect((await run(...atCursor(`${define(3)}|f()`))).results).toEqual(['3']);
});

test('a region uses the variables, and a whole file starts afresh and echoes nothing', async () => {
  const { run } = startLive();
  await run('a = 20');
  expect(
    (await run('a = 1\n//#region R\nb = a + 1\n//#endregion\nb = 0', { kind: 'region', number: 1 })).results,
  ).toEqual(['21']);
  const { output, variables } = await run('c = 1\nc\ncreate_schedule s\nprint 2', { kind: 'file' });
  expect([output, variables.map(({ name }) => name)]).toEqual(['2\n', ['c']]);
});

test('an error stops the run at its statement, and a warning comes each time', async () => {
  const { run } = startLive();
  const { outcome, results, variables, events } = await run('a = 1\nthrow "no"\nb = 2');
  expect([outcome, results, variables.length]).toEqual(['failed', ['1', 'no'], 1]);
  expect(events).toContainEqual(
    expect.objectContaining({ kind: 'error', problem: expect.objectContaining({ start: { line: 2, column: 7 } }) }),
  );
  expect(await run('a = = 2')).toMatchObject({
    outcome: 'failed',
    variables: [{ text: '1' }],
    results: [expect.any(String)],
  });
  expect((await run('text = "evaluate(text)"\nevaluate(text)')).output).toContain('[6001]');
  const trap = 'p = pct(TimeSeries("2025-05-10", "DAILY", [-80, -20]))';
  for (let count = 0; count < 2; count++) expect((await run(trap)).output).toContain('warning: [8106]');
});

test.each(['for n = 1 to 1e15\nnext', 'pause 1 hour', 'for n = 1 to 1e15\nprint n\nnext'])(
  'an interrupt stops %j and the run that waits, and keeps the variables',
  async (endless) => {
    const { run, call, printed, interrupt } = startLive();
    await run(`${SPOT}n = 1`);
    await call('openViewer', { viewer: 1, source: { kind: 'variables', paths: [['spot']] } });
    const runs = [run(`spot.addValue(4)\nprint "begun"\non error ignore\n${endless}\nlate = 1`), run('later = 1')];
    await printed('begun');
    // A table answers during the run, with the series as it was when it was opened.
    expect(await call('page', { viewer: 1, table: 0, first: 0, count: 9 })).toHaveLength(3);
    interrupt();
    expect((await Promise.all(runs)).map(({ outcome }) => outcome)).toEqual(['stopped', 'stopped']);
    const { results, variables } = await run('spot.size');
    expect([results, variables.map(({ name }) => name)]).toEqual([['4'], ['spot', 'n', 'error']]);
  },
);

test('an interrupted transaction saves nothing', async () => {
  const { run, call, printed, interrupt } = startLive();
  const running = run('transaction\nsave {id: "A"}\nprint "saved"\npause 1 hour\nend');
  await printed('saved');
  interrupt();
  await running;
  await run('save {id: "B"}');
  expect((await call('list', null)).map(({ id }) => id)).toEqual(['B']);
});

test('printed data is a short table, and its link opens the data as it was printed', async () => {
  const { run, table } = startLive();
  const { output, events } = await run(
    'ts = TimeSeries("2024-01-01", "DAILY", 0)\nfor i = 1 to 9999\nts.addValue(i)\nnext\nprint ts\nts.add("2024-01-01", 7)\nprint {name: "x", ts: ts}',
  );
  expect(output.split('\n').length).toBeLessThan(20);
  expect(output).toMatch(/10,000 rows, on DAILY\nname +"x"\nts +TimeSeries · 10,000 points/);
  expect((await run('print [{at: Date("2024-01-01T10:00")}]')).output).toContain('Times with no offset are in UTC.');
  const [first, second] = events.flatMap((each) => (each.kind === 'table' ? each.printed : []));
  expect((await table({ kind: 'printed', id: first }))[1]).toEqual(['2024-01-01', '0']);
  expect((await table({ kind: 'printed', id: second }))[1]).toEqual(['2024-01-01', '7']);
});

test('a table of a variable is made again only when the variable has changed', async () => {
  const { run, call } = startLive();
  await run('hub = {prices: [1, 2]}');
  const open = () => call('openViewer', { viewer: 1, source: { kind: 'variables', paths: [['hub', 'prices']] } });
  expect(await open()).toMatchObject([{ title: 'hub.prices', length: 2 }]);
  await run('other = 1');
  expect(await open()).toBeNull();
  await run('hub.prices.add(3)');
  expect(await open()).toMatchObject([{ length: 3 }]);
  expect(await call('members', { path: ['hub'] })).toMatchObject([{ name: 'prices', text: '[1, 2, 3]' }]);
  await run('hub = 1');
  await expect(open()).rejects.toThrow('"hub.prices" has no value now');
});

test('the process ends with the editor, even in an endless loop, and cannot be started by hand', async () => {
  const { child, run, printed } = startLive();
  void run('print 1\nfor n = 1 to 1e15\nnext');
  await printed('1');
  child.disconnect();
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
  expect(odsl(['live'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Try odsl repl') });
});
