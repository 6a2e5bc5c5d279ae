import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, odsl } from '../support/command.js';
import { startLive } from '../support/live.js';

const SAVED = `spot = TimeSeries("2024-10-26T23:00", "HOURLY", [1, 2, 3])
spot.timezone = "Europe/Paris"
save {id: "HUB", SPOT: spot, TWICE: SmartTimeSeries("HUB:SPOT", "BASE * 2")}
save {id: "HUB", FWD: Curve(CurveDate("2024-01-02", "#REOMB")).add("M01", 25)}
save {id: "HUB", FWD: Curve(CurveDate("2024-01-03", "#REOMB")).add("M01", 26).add("M02", 27)}
save {id: 'say "' + "it's" + '\`', N: spot}
create_schedule temp
append temp 20 1700000000000000001 1700000001000000000
create_lens warm "temp + 1"
`;

const item = (id: string, kind = 'TimeSeries', service = 'data') => ({ environment: 'production', service, id, kind });

async function withSaved() {
  const live = startLive();
  expect((await live.run(SAVED)).outcome).toBe('finished');
  return live;
}

test('the list has times with their zones, definitions, and expressions that read each item', async () => {
  const { call, run } = await withSaved();
  const all = await call('list', null);
  expect(Object.fromEntries(all.map((each) => [each.id, each]))).toMatchObject({
    'HUB:SPOT': { span: '2024-10-27 01:00 to 2024-10-27 02:00 Europe/Paris', reference: '${data:"HUB:SPOT"}' },
    'HUB:TWICE': { expression: 'BASE * 2' },
    warm: { expression: 'temp + 1', reference: '${lens:"warm"}' },
    temp: { span: expect.stringMatching(/^2023-11-14 22:13:20.000000001 UTC to .* UTC$/) },
  });
  for (const { reference } of all) expect((await run(`x = ${reference}`)).outcome, reference).toBe('finished');
});

test('each date of a set of curves opens, and the set shows them side by side', async () => {
  const { call, table } = await withSaved();
  const curves = await call('curves', item('HUB:FWD', 'Curves'));
  expect(curves.map(({ id }) => id)).toEqual(['HUB:FWD:2024-01-03', 'HUB:FWD:2024-01-02']);
  expect((await table({ kind: 'stored', items: [curves[1]] }))[1]).toEqual([
    '2024M02',
    'M01',
    '25',
    '2024-02-01',
    '2024-02-29',
  ]);
  expect((await table({ kind: 'stored', items: [item('HUB:FWD', 'Curves')] })).slice(1)).toEqual([
    ['2024M02', '25', '26', '2024-02-01', '2024-02-29'],
    ['2024M03', '', '27', '2024-03-01', '2024-03-31'],
  ]);
  expect((await table({ kind: 'stored', items: [item('warm', 'Lens', 'tau')] }))[1][2]).toBe('21');
  const ofObject = await call('openViewer', {
    viewer: 0,
    source: { kind: 'stored', items: [item('HUB', 'Object', 'object')] },
  });
  expect(ofObject!.map(({ title }) => title)).toEqual(['FWD', 'SPOT and TWICE']);
  expect((await call('chart', { source: { kind: 'stored', items: [item('HUB:FWD', 'Curves')] } })).title).toBe(
    'HUB:FWD:2024-01-03',
  );
});

test('a save by another process changes the stamp, and two versions compare by the rows that differ', async () => {
  const { call, cwd, table } = await withSaved();
  const before = await call('storeStamp', null);
  expect(await call('storeStamp', null)).toBe(before);
  const input = `save {id: "HUB", SPOT: TimeSeries("2024-10-27T00:00", "HOURLY", [2.5, 3, 9])} log "late"
    save {id: "HUB", TWICE: SmartTimeSeries("HUB:SPOT", "BASE + BASE")}`;
  odsl(['run', '-'], { cwd, input });
  expect(await call('storeStamp', null)).not.toBe(before);
  const compare = async (compared: ReturnType<typeof item>) => {
    const [after, first] = await call('revisions', compared);
    return table({ kind: 'comparison', item: compared, revisions: [first.revision, after.revision] });
  };
  expect(await compare(item('HUB:SPOT'))).toEqual([
    ['time', 'version 1', 'version 2', 'change'],
    ['2024-10-27 02:00 +02:00', '2', '2.5', '0.5'],
    ['2024-10-27 03:00 +01:00', '', '9.0', ''],
  ]);
  expect((await compare(item('HUB:TWICE', 'SmartTimeSeries'))).slice(1)).toEqual([
    ['expression', '"BASE * 2"', '"BASE + BASE"'],
  ]);
  const [, latest] = await table({ kind: 'history', item: item('HUB:SPOT') });
  expect(latest).toEqual([
    expect.stringMatching(/ \+1[23]:45$/),
    'update',
    'HUB:SPOT',
    '2',
    expect.anything(),
    '',
    'late',
  ]);

  const [, created] = await call('changes', item('HUB:SPOT'));
  expect(await call('restore', { ...item('HUB:SPOT'), asOf: created.time })).toEqual(['Restored HUB:SPOT']);
  expect((await table({ kind: 'stored', items: [item('HUB:SPOT')] })).map(([, value]) => value)).toEqual([
    'HUB:SPOT',
    '1',
    '2',
    '3',
  ]);
});

test('a comparison also has the labels and properties that changed', async () => {
  const { call, run } = await withSaved();
  await run('spot.currency = "EUR"\nspot.desk = "north"\nsave {id: "HUB", SPOT: spot}');
  const [after, before] = await call('revisions', item('HUB:SPOT'));
  await call('openViewer', {
    viewer: 1,
    source: { kind: 'comparison', item: item('HUB:SPOT'), revisions: [before.revision, after.revision] },
  });
  expect(await call('page', { viewer: 1, table: 1, first: 0, count: 9 })).toEqual([
    ['currency', 'null', '"EUR"'],
    ['desk', '', '"north"'],
  ]);
});

test('the table of a lens in a variable follows the store', async () => {
  const { call, run } = await withSaved();
  await run('x = ${lens:"warm"}');
  const open = () => call('openViewer', { viewer: 1, source: { kind: 'variables', paths: [['x']] } });
  await open();
  await run('append temp 30 1700000000000000001 1700000001000000000');
  expect(await open()).not.toBeNull();
  expect((await call('page', { viewer: 1, table: 0, first: 0, count: 1 }))[0][2]).toBe('31');
});

test.each(['csv', 'xlsx', 'parquet'])(
  'an export to %s keeps an empty time, and two columns of one name',
  async (format) => {
    const { call, run, table, cwd } = startLive();
    await run(
      'x = [{n: 1, late: null, N: Date("2024-01-01")}, {n: 2, late: Date("2024-01-01T10:00"), N: null}]\nempty = [{}]',
    );
    for (const name of ['empty', 'x']) {
      await call('openViewer', { viewer: 9, source: { kind: 'variables', paths: [[name]] } });
      await call('exportTable', { viewer: 9, table: 0, path: join(cwd, `${name}.${format}`) });
    }
    const read = async (time: string) => {
      await call('previewImport', {
        path: `x.${format}`,
        target: 'X',
        options: [
          ['time', time],
          ['value', 'n'],
          ['skipBad', 'true'],
        ],
      });
      return (await table({ kind: 'import' })).slice(1);
    };
    expect(await read('2')).toEqual([['2024-01-01 10:00 UTC', '2']]);
    expect(await read('3')).toEqual([['2024-01-01', '1']]);
  },
);

test('whatever the view deletes goes whole, and comes back', async () => {
  const { call, run } = await withSaved();
  await run('save {id: "HUB", SPOT: spot * 2}');
  const all = await call('list', null);
  for (const each of [...all, ...(await call('curves', item('HUB:FWD', 'Curves')))]) {
    await call('remove', each);
    const left = await call('list', null);
    expect(left.map(({ id }) => id)).not.toContain(each.id);
    expect(left).not.toEqual(all);
    await call('restore', each);
    expect(await call('list', null), each.id).toEqual(all);
  }
});

test('a table exports the rows that it shows, in their order', async () => {
  const { call, cwd } = await withSaved();
  await call('openViewer', { viewer: 1, source: { kind: 'stored', items: [item('HUB:SPOT')] } });
  await call('arrange', { viewer: 1, table: 0, sort: { column: 1, isDescending: true }, filters: ['', '> 1'] });
  const exportTo = (name: string) => call('exportTable', { viewer: 1, table: 0, path: join(cwd, name) });
  await exportTo('a.csv');
  expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toBe(
    'time,HUB:SPOT\n2024-10-27T02:00:00+01:00,3\n2024-10-27T02:00:00+02:00,2\n',
  );
  await exportTo('a.parquet');
  expect(odsl(['import', 'a.parquet', '--to', 'X:Y', '--dry-run'], { cwd }).stdout).toContain(
    'from 2024-10-27T00:00:00Z to 2024-10-27T01:00:00Z',
  );
  await expect(exportTo('a.doc')).rejects.toThrow('End its name in .xlsx, .csv or .parquet');
});

test('an import asks only what the file leaves open, and its line reads what it stores', async () => {
  const files = {
    'a "b".csv': 'when;price\n01/02/2024 23:00;1,5\n02/02/2024 00:00;2,5\n',
    'utc.csv': 'time,v\n2024-01-01T00:00Z,1\n',
  };
  const { call, run, table } = startLive(folderWith(files));
  const choices = (...options: [string, string][]) => ({ path: 'a "b".csv', target: '2 IF', options });
  expect(await call('previewImport', { ...choices(), path: 'utc.csv' })).toMatchObject({
    needsZone: false,
    items: [expect.stringMatching(/^2 IF:v: 1 point/)],
  });

  const unclear = await call('previewImport', choices());
  expect(unclear.messages).toEqual([
    {
      severity: 'question',
      text: expect.stringContaining('Give “Date format” as "dd/MM/yyyy'),
      suggestions: ['dd/MM', 'MM/dd'].map((start) => ({ name: 'dateFormat', value: expect.stringContaining(start) })),
    },
  ]);
  const pattern: [string, string] = ['dateFormat', unclear.messages[0].suggestions[0].value!];
  expect((await call('previewImport', choices(pattern))).needsZone).toBe(true);
  const settled = choices(pattern, ['timezone', 'Europe/Paris']);
  expect((await call('previewImport', settled)).needsZone).toBe(false);
  const rows = [
    ['2024-02-01 23:00 +01:00', '1.5'],
    ['2024-02-02 00:00 +01:00', '2.5'],
  ];
  expect((await table({ kind: 'import' })).slice(1)).toEqual(rows);
  expect(await call('list', null)).toEqual([]);

  expect((await table({ kind: 'stored', items: await call('storeImport', settled) })).slice(1)).toEqual(rows);
  expect((await call('previewImport', settled)).items[0]).toContain('It is stored already');
  const { variables } = await run(await call('importLine', settled));
  expect((await table({ kind: 'variables', paths: [[variables[0].name]] })).slice(1)).toEqual(rows);
  expect((await call('previewImport', choices(['rows', 'x']))).messages[0].text).toMatch(/“Rows”: "x" is not a range/);
});
