import { expect, test } from 'vitest';
import { folderWith, odsl, succeeded } from '../support/command.js';
import { odslInProcess } from '../support/in-process.js';
import { seriesOf, startServer, valuesOf } from '../support/server.js';
import { cluster } from '../support/stores.js';

const NOW = ['--now', '2025-01-10T12:00:00Z'];
/** PostgreSQL and declared types need a thread, and so the built command. */
const run = (store: string, input: string, command = cluster ? odsl : odslInProcess) =>
  command(['run', '-', ...NOW], { input, env: { ODSL_STORE: store } });

const curveOf = (curveDate: string, contract = {}) => ({
  _type: 'VarCurve',
  ondate: { curveDate, expiryCalendar: '#REOMB' },
  contracts: [{ tenor: 'M01', value: 1, ...contract }],
});

/** The times and values of a read in a script, as the server spells them. */
function readInScript(store: string, read: string) {
  const { stdout, stderr } = run(
    store,
    `set precision 12\nfor each in ${read}\nprint each.time.getMillis() + " " + each.value\nnext`,
  );
  expect(stderr).toBe('');
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
}

const pointsOf = ({ body }: { body: { data: { time: string; value: number }[] } }) =>
  body.data.map(({ time, value }) => [Date.parse(time.includes('T') ? `${time}Z` : time), expect.closeTo(value, 10)]);

test('each kind of series can be posted, and reads as it does in a script', async () => {
  const { store, ask, get, post } = await startServer();
  const regular = (_id: string, data: number[]) => ({ _id, ...seriesOf('2022-11-01', data, 'BUSINESS') });
  const order = (_id: string, eventtime: string, price: number) => ({
    _type: 'VarEvent',
    _id,
    eventtime,
    price,
    type: 'ASK',
    volume: 20,
  });
  expect(
    await post({ _id: 'MYOBJ', TS1: regular('TS1', [5, 6, 7, 8, 9]), TS2: regular('TS2', [1, 1.5, 2, 2.5, 3]) }),
  ).toMatchObject({ status: 200, body: { saved: ['MYOBJ'] } });
  const SPREAD = {
    _id: 'SPREAD',
    _type: 'VarSmartTimeSeries',
    baseTimeSeries: "${data:'MYOBJ:TS1'}",
    expression: 'BASE-OTHER',
    properties: { OTHER: "${data:'MYOBJ:TS2'}" },
  };
  expect(
    (await ask('POST', '/api/object', { _id: 'MYOBJ', SPREAD }, { 'content-type': 'application/json' })).status,
  ).toBe(200);
  const ETS_PRICE = { _id: 'ETS_PRICE', _type: 'VarEventTimeSeries', event: 'MYOBJ:ORDERS', property: 'price' };
  await post({
    _id: 'MYOBJ',
    ORDERS: [order('ev1', '2022-06-23T10:23:23', 12.25), order('ev2', '2022-06-23T10:45:23', 12.5)],
    ETS_PRICE,
  });
  const curve = (curveDate: string, value: number) => ({
    _type: 'VarCurve',
    ondate: { curveDate, expiryCalendar: '#REOMB' },
    contracts: [{ tenor: 'M01', value }],
  });
  await post([
    { _id: '#FUT', SETTLE: curve('2024-10-14', 40) },
    { _id: '#FUT', SETTLE: curve('2024-10-15', 41) },
  ]);

  for (const [path, id, values] of [
    ['private/MYOBJ:TS1', 'MYOBJ:TS1', [5, 6, 7, 8, 9]],
    ['private/MYOBJ:SPREAD', 'MYOBJ:SPREAD', [4, 4.5, 5, 5.5, 6]],
    ['private/MYOBJ:ETS_PRICE', 'MYOBJ:ETS_PRICE', [12.25, 12.5]],
    ['public/%23FUT:SETTLE:M01', '#FUT:SETTLE:M01', [40, 41]],
    ['public/%23FUT:SETTLE?tenor=2024M11', '#FUT:SETTLE:2024M11', [40, 41]],
  ] as const) {
    const response = await get(`data/v1/${path}`);
    expect(valuesOf(response)).toEqual(values);
    expect(readInScript(store, `\${data:"${id}"}`)).toEqual(pointsOf(response));
  }
  expect((await get('data/v1/public/%23FUT:SETTLE?listTenors')).body).toEqual(['M01']);
});

test('each form of range gives what it does in a script', async () => {
  const { store, get, post } = await startServer({ flags: NOW });
  const counting = (length: number) => Array.from({ length }, (_, at) => at);
  await post({
    _id: 'A',
    DAILY: seriesOf('2024-01-01', counting(400)),
    HOURLY: seriesOf('2023-12-31', counting(366 * 24), 'HOURLY'),
  });
  for (const [name, range, inScript, first, count] of [
    ['HOURLY', 'from(2024-12-20)', 'from("2024-12-20")', 355 * 24, 11 * 24],
    ['DAILY', 'last(10)', 'last(10)', 390, 10],
    ['DAILY', 'between(2024-12,2024-12)', 'between("2024-12", "2024-12")', 335, 31],
    ['HOURLY', 'within(2024-12-01)', 'within("2024-12-01")', 336 * 24, 24],
    ['DAILY', '2024-12', '"2024-12"', 335, 31],
    ['DAILY', 'between(T-1Y,T)', 'between("T-1Y", "T")', 9, 367],
    [
      'HOURLY',
      'between(2024-01-01,2024-01-31,Europe/Amsterdam)',
      'between("2024-01-01", "2024-01-31", "Europe/Amsterdam")',
      23,
      744,
    ],
    ['HOURLY', 'from(2024-12-30T23:00:00+01:00)', 'from("2024-12-30T23:00:00+01:00")', 366 * 24 - 2, 2],
  ] as const) {
    const response = await get(`data/v1/private/A:${name}?_range=${range}`);
    expect(valuesOf(response), range).toEqual(counting(count).map((at) => first + at));
    expect(readInScript(store, `\${data:"A:${name}"} for ${inScript}`)).toEqual(pointsOf(response));
  }
});

test('what a GET gives can be posted back, at full precision', async () => {
  const { store, get, post } = await startServer();
  const script = `A = {id: "A", name: "Zürich", when: Date("2024-01-02T03:04:05"), t: 1700000000000000001, where: Point(1, 2), inner: {list: [1, NaN]}}
    A.X = TimeSeries("2024-03-28", BusinessCalendar().addRule("Every Friday"), [0.1 + 0.2, NaN, 1e-300, "text"])
    A.X[0].status = "Failed"
    A.X.currency = "EUR"
    A.S = SmartTimeSeries("A:X", "BASE")
    A.E = [Event("2024-01-04T10:00")]
    A.P = EventTimeSeries("A:E", "price")
    A.C = Curve(CurveDate("2024-10-15", "#REOMB")).add("M01", 1 / 3)
    save A`;
  expect(run(store, script)).toEqual(succeeded(''));
  const OTHER = { 'x-odsl-environment': 'other' };
  const { body } = await get('object/v1/private/A');
  expect([body.X.data[0].value, body.C.contracts[0].value]).toEqual([0.1 + 0.2, 1 / 3]);
  expect((await get('object/v1/private/A', OTHER)).status).toBe(404);
  expect((await post(body, '', OTHER)).status).toBe(200);
  const timeless = (value: unknown) => JSON.stringify(value, (key, part) => (key === '_timestamp' ? undefined : part));
  expect(timeless((await get('object/v1/private/A', OTHER)).body)).toBe(timeless(body));
  expect(run(store, 'use other\nprint json(${object:"A"})')).toEqual(run(store, 'print json(${object:"A"})'));

  const audited = run(store, 'print ${audit}.size');
  for (const path of [
    'object/v1/private/A',
    'object/v1/private',
    'data/v1/private/A:X',
    'data/v1/private/A:C:2024-10-15',
  ])
    expect((await post((await get(path)).body)).status, path).toBe(200);
  expect(run(store, 'print ${audit}.size')).toEqual(audited);
});

test('a post merges unless it replaces, and versions can be read and deleted', async () => {
  const { store, ask, get, post } = await startServer();
  await post({ _id: 'A', a: 1, id: 7, X: seriesOf('2024-01-01', [1, 2]) });
  await post({ _id: 'A', b: 2, X: seriesOf('2024-01-01', [null, 5, 6]) }, '?_reason=late');
  expect((await get('object/v1/private/A?_project=a,b,id')).body).toEqual({ _id: 'A', a: 1, b: 2, id: 7 });
  expect(valuesOf(await get('object/v1/private/A?_profile=X'))).toEqual([1, 5, 6]);
  expect(valuesOf(await get('data/v1/private/A:X/1'))).toEqual([1, 2]);
  expect((await get('data/v1/private/A:X?_range=last(1)', { accept: 'text/csv' })).body).toBe(
    'time,value\n2024-01-03,6\n',
  );
  expect(run(store, 'print lastElement(${audit:"A:X"}).description')).toEqual(succeeded('late\n'));
  await post({ _id: 'A', c: 3 }, '?_replace=true');
  expect(Object.keys((await get('object/v1/private/A')).body).filter((name) => name[0] !== '_')).toEqual(['c']);
  expect((await ask('DELETE', '/api/object/v1/private/A')).status).toBe(200);
  expect((await ask('DELETE', '/api/object/v1/private/A')).status).toBe(404);

  run(store, 'T = versioned type\nn as Number()\nend\nsave T', odsl);
  for (const n of [1, 2, 3]) await post({ _id: 'V', _type: 'T', n });
  await ask('PUT', '/api/object/v1/private/V/1/FIRST');
  await ask('DELETE', '/api/object/v1/private/V');
  const read = await Promise.all(['', '/FIRST', '/*'].map((version) => get(`object/v1/private/V${version}`)));
  expect(read.map(({ body }) => body.n ?? body.length)).toEqual([2, 1, 2]);
});

test('lists are paged, sorted and filtered', async () => {
  const { get, post } = await startServer();
  const idOf = (n: number) => `O${String(n).padStart(3, '0')}`;
  await post(
    Array.from({ length: 120 }, (_, n) => ({
      _id: idOf(n),
      n,
      name: n % 2 ? 'Odd gas' : 'Even power',
      X: seriesOf('2024-01-01', [0, n]),
    })),
  );
  const ids = async (path: string) => {
    const { body, total } = await get(path);
    return [Number(total), ...body.map(({ _id }: { _id: string }) => _id)];
  };
  expect(await ids('object/v1/private')).toEqual([120, ...Array.from({ length: 100 }, (_, n) => idOf(n))]);
  for (const [query, total, ...expected] of [
    ['_skip=118', 120, 118, 119],
    ['_sort=name,-n&_limit=2', 120, 118, 116],
    ['n=range(9,11)&name=Odd gas', 2, 9, 11],
    ['n=in(3, 4)&_id=O003&_id=O005', 1, 3],
    ['_search=(gas|coal) -O0 -O11&_limit=1', 5, 101],
    ['_search=n==7', 1, 7],
    ['n=gt(6)&n=lt(10)&n=ne(8)', 2, 7, 9],
    ['_filter=(n=1 or n>118) and name!=x', 2, 1, 119],
    ['_filter={"n":{"$lt":1}}', 1, 0],
  ] as const)
    expect(await ids(`object/v1/private?${query}`), query).toEqual([total, ...expected.map(idOf)]);
  expect(await ids('data/v1/private?_skip=5&_limit=1')).toEqual([120, 'O005:X']);
  expect(await ids('data/v1/public')).toEqual([0]);
  expect((await get('object/v1/private?_distinct=name')).body).toEqual(['Even power', 'Odd gas']);
  for (const path of ['object/v1/private?n=9&_profile=X&_range=last(1)', 'data/v1/private?_objid=O009&_range=last(1)'])
    expect((await get(path)).body).toMatchObject([{ data: [{ time: '2024-01-02', value: 9 }] }]);
});

test('commands are answered as the REPL answers them', async () => {
  const { tau } = await startServer();
  const input =
    "create_schedule s\nappend s 22.5 0 1700000000000000001\ncreate_lens l 's * 2'\nat l (1 + 1)\nrange s 0 5\nat s -1\n";
  const expected = 'OK\nOK\nOK\n45\n(0, 22.5)\nnull\n';
  expect(await tau(input)).toMatchObject({ status: 200, body: expected });
  expect(odsl(['repl'], { input })).toEqual(succeeded(expected));
});

test('a bad request gets its status and a message, and stores nothing', async () => {
  const { store, ask, get, post, tau } = await startServer({ flags: ['--max-body', '0.1'] });
  const secret = `${folderWith({ secret: '5' })}/secret`;
  const smart = (expression: string) => ({ _type: 'VarSmartTimeSeries', baseTimeSeries: "${data:'A:X'}", expression });
  await post({
    _id: 'A',
    X: seriesOf('2024-01-01', [1]),
    FILE: smart(`BASE * \${json:"${secret}"}`),
    WRITE: smart('BASE * ${transformer:"t"}.run([{}]).size'),
  });
  run(store, 't = transform input into object as x\nsave {id: "WRITTEN"}\nend\nsave t\ncreate_schedule s');
  const audited = run(store, 'print ${audit}.size');
  const good = { _id: 'B', n: 1 };
  for (const [status, words, response] of [
    [400, 'not JSON', post('{"_id": "B",}')],
    [400, 'not JSON', post('')],
    [400, 'not an object', post([good, 5])],
    [400, 'no _id', post({ n: 1 })],
    [
      400,
      /9001.*body\[1\]\.X.*2024-01-06 does not align/,
      post([good, { _id: 'C', X: seriesOf('2024-01-06', [1], 'BUSINESS') }]),
    ],
    [409, 'BUSINESS', post([good, { _id: 'A', X: seriesOf('2024-01-05', [1], 'BUSINESS') }])],
    [400, 'price', post({ ...good, X: seriesOf('', [{ time: '2024-01-01', price: 5 }]) })],
    [400, 'no value', post({ ...good, X: seriesOf('', [{ time: '2024-01-01' }]) })],
    [
      400,
      'Quality',
      post({ ...good, X: seriesOf('', [{ time: '2024-01-01', value: 5, status: { Quality: 'Valid' } }]) }),
    ],
    [400, 'volume', post({ ...good, C: curveOf('2024-10-15', { volume: 1 }) })],
    [400, 'only one of', post({ ...good, C: curveOf('2024-10-15', { properties: { start: '2024-11-02' } }) })],
    [
      400,
      'M01 is 2024M12, not 2024M11',
      post({ ...good, C: curveOf('2024-11-15', { properties: { absolute: '2024M11' } }) }),
    ],
    [400, 'does not go with', get('data/v1/private/A:X/*?_range=last(1)')],
    [400, 'does not go with', get('object/v1/private?_profile=X&_project=n')],
    [400, 'VarThing', post({ ...good, X: { _type: 'VarThing' } })],
    [400, 'more than 100 deep', post(`{"_id": "B", "a": ${'['.repeat(20_000)}${']'.repeat(20_000)}}`)],
    [413, 'larger than 0.1 MB', post({ ...good, text: 'x'.repeat(5_000_000) })],
    [400, 'environment', post(good, '', { 'x-odsl-environment': 'a:b' })],
    [401, 'token is wrong', post(good, '', { authorization: 'Bearer guess' })],
    [401, 'no token', get('data/v1/private/A:X', { authorization: '' })],
    [404, 'Did you mean A:X', get('data/v1/private/A:Y')],
    [404, 'public data', get('data/v1/public/%23ECB:SPOT')],
    [404, 'no route', ask('PATCH', '/api/object/v1')],
    [400, '_range', get('data/v1/private/A:X?_range=lats(1)')],
    [400, 'currency', get('data/v1/private/A:X?currency=USD')],
    [400, '4050', get('data/v1/private/%ff')],
    [400, '4004', get('data/v1/private/A%00')],
    [400, 'filter', get('object/v1/private?_filter={"$where":"true"}')],
    [406, 'text/csv', get('data/v1/private/A:X', { accept: 'application/xml' })],
    [400, 'cannot read files', get('data/v1/private/A:FILE')],
    [400, 'cannot be changed', get('data/v1/private/A:WRITE')],
    [400, /body:2:1.*not a command/, tau('append s 1 0 1\nsave {id: "B"}')],
    [400, 'body:2:', tau('append s 1 0 1\nappend s 1 5 5')],
    [404, 'body:2:', tau('create_schedule other\nat absent 1')],
    [400, 'cannot read files', tau(`append s (\${json:"${secret}"}) 0 1`)],
    [400, 'cannot be changed', tau('append s (${transformer:"t"}.run([{}]).size) 0 1')],
  ] as const) {
    const { status: given, body } = await response;
    expect({ status: given, text: JSON.stringify(body) }).toEqual({
      status,
      text: typeof words === 'string' ? expect.stringContaining(words) : expect.stringMatching(words),
    });
  }
  expect(run(store, 'print ${audit}.size')).toEqual(audited);
});

test('dates mean what they are written as, in bodies, filters and ranges', async () => {
  const { get, post } = await startServer({ flags: NOW });
  const due = { _type: 'VarDate', value: '2024-03-31T10:00' };
  await post({
    _id: 'K',
    _type: 'VarSimpleObject',
    due,
    C: curveOf('2024-11-01T00:00:00+01:00'),
    X: seriesOf('2025-01-10', [1, 2, 3]),
  });
  expect((await get('data/v1/all?_id=K:C:2024-11-01')).body).toMatchObject([{ ondate: { curveDate: '2024-11-01' } }]);
  for (const [query, total] of Object.entries({
    'due=lte(2024-03-31)': 1,
    'due=gt(2024-03-31)': 0,
    'due=lt(2024-03-31)': 0,
    '_timestamp=range(2025-01-10,2025-01-10)': 1,
  }))
    expect((await get(`object/v1/private?${query}`)).total, query).toBe(String(total));
  expect(valuesOf(await get('data/v1/private/K:X?_range=between(2025-01-10,t+1D,+01:00)'))).toEqual([1, 2]);
});

test('an event keeps fields named id and event', async () => {
  const { get, post } = await startServer();
  const events = ['a', 'b'].map((_id) => ({
    _type: 'VarEvent',
    _id,
    id: 'T1',
    event: 'outage',
    eventtime: '2024-01-01T10:00:00',
  }));
  for (const event of events) await post({ _id: 'K', E: [event] });
  await post((await get('object/v1/private/K')).body);
  expect((await get('data/v1/private/K:E')).body).toMatchObject(events);
});

test('data is found by its identity', async () => {
  const { store, get } = await startServer();
  run(store, 'A = {X: TimeSeries("DAILY"), Y: TimeSeries("DAILY")}\nA.Y.identity.erp = "K7"\nsave A');
  const { body } = await get(`data/v1/private?_filter=${encodeURIComponent('{"_identity.erp":"K7"}')}`);
  expect(body).toMatchObject([{ _id: 'A:Y', _identity: { erp: 'K7' } }]);
});

test('a read and an export convert currencies and units, and a mask comes back as one', async () => {
  const { store, get, post } = await startServer();
  const script = `gas = TimeSeries("2025-01-06", "BUSINESS", [80, 40])
gas.currency = "GBX"
gas.units = "KWH"
save {id: "NBP", P: gas, HIGH: gas > 50}
save {id: "FX", _type: "#ForeignExchange", base: "EUR", currency: "GBP", source: "DESK", SPOT: TimeSeries("2025-01-06", "DAILY", 0.8)}`;
  expect(run(store, script, odsl)).toEqual(succeeded(''));

  const converted = await get('data/v1/private/NBP:P?currency=EUR&units=MWH&currencyProvider=desk');
  expect(converted.body).toMatchObject({
    _id: 'NBP:P',
    currency: 'EUR',
    units: 'MWH',
    data: [1000, 500].map((value) => ({ value: expect.closeTo(value, 9) })),
  });
  expect(await get('data/v1/private/NBP:P?units=MT')).toMatchObject({ status: 400, body: { code: 4021 } });
  const exported = (...args: string[]) => odsl(['export', ...args], { env: { ODSL_STORE: store } });
  expect(exported('NBP:P', '--currency', 'GBP', '--units', 'MWH')).toEqual(
    succeeded('time,value\n2025-01-06,800\n2025-01-07,400\n'),
  );
  expect(exported('NBP:HIGH')).toEqual(succeeded('time,value\n2025-01-06,true\n2025-01-07,false\n'));

  const { body } = await get('data/v1/private/NBP:HIGH');
  await post({ _id: 'COPY', HIGH: { ...body, _id: 'HIGH' } });
  expect(run(store, 'print (not ${data:"COPY:HIGH"})[1].value', odsl)).toEqual(succeeded('true\n'));
});
