import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, odsl } from '../support/command.js';
import { seriesOf, startServer, TOKEN, valuesOf } from '../support/server.js';
import { everyKind } from '../support/stores.js';

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const refused = (status: number, code: number) => ({ status, body: { code } });

test('a change with If-Match is made only if the item is as it was read', async () => {
  const { ask, get, post } = await startServer({ store: await everyKind(1) });
  const ifMatch = (etag: string | null) => ({ 'if-match': etag! });
  const [object, data, set] = ['object/v1/private/HUB', 'data/v1/private/HUB:LONG', 'data/v1/private/HUB:CURVE'];
  const [before, ofData, ofSet] = (await Promise.all([object, data, set].map((path) => get(path)))).map(
    ({ etag }) => etag,
  );
  const racing = await Promise.all([1, 2, 3].map((n) => post({ _id: 'HUB', n }, '', ifMatch(before))));
  expect(racing.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  const read = await get(`${object}?_project=n`);
  expect(read).toMatchObject({ etag: racing[read.body.n - 1].etag });

  // Data has a tag of its own, and a change to it, down to one curve, changes its object's.
  const point = { _id: 'HUB', LONG: seriesOf('2024-01-01', [5], 'HOURLY') };
  expect([await post(point, '', ifMatch(ofData)), await post(point, '', ifMatch(ofData))]).toMatchObject([
    { status: 200 },
    refused(412, 4059),
  ]);
  const { etag } = await get(object);
  expect(etag).not.toBe(read.etag);
  expect(await ask('DELETE', `/api/${set}:2024-10-15`)).toMatchObject({ status: 200 });
  expect(await get(set, ifMatch(ofSet))).toMatchObject(refused(412, 4059));
  expect(await ask('DELETE', `/api/${object}`, undefined, ifMatch(etag))).toMatchObject(refused(412, 4059));

  const latest = (await get(object)).etag;
  expect(await post([{ _id: 'HUB', n: 9 }, { _id: 'ttf' }], '', ifMatch(latest))).toMatchObject(refused(412, 4059));
  expect(await post({ _id: 'HUB' }, '', ifMatch(`W/${latest}`))).toMatchObject(refused(412, 4059));
  expect(await post({ _id: 'HUB' }, '', ifMatch('bare'))).toMatchObject(refused(400, 4050));
  expect(await ask('POST', '/api/tau/v1', 'create_schedule s', ifMatch('*'))).toMatchObject(refused(400, 4050));
  expect(await ask('DELETE', `/api/${object}`, undefined, ifMatch(`"other", ${latest}`))).toMatchObject({
    status: 200,
  });
  expect(await post({ _id: 'HUB' }, '', ifMatch('*'))).toMatchObject(refused(412, 4059));
  const create = () => post({ _id: 'HUB' }, '', { 'if-none-match': '*' });
  expect([await create(), await create()]).toMatchObject([{ status: 200 }, refused(412, 4059)]);
});

test('the tag of an object changes at each save, also when the checksums of its data cancel out', async () => {
  const { post } = await startServer();
  const etags = new Set();
  for (const day of [1, 2, 3, 4, 5]) {
    const series = seriesOf(`2024-01-0${day}`, [1]);
    etags.add((await post({ _id: 'TTF', LAST: series, SPOT: series })).etag);
  }
  expect(etags.size).toBe(5);
});

test('DELETE of data takes its latest version, or all, and a broken series does not fail a list', async () => {
  const { ask, get, post } = await startServer();
  const smart = (expression: string) => ({ _type: 'VarSmartTimeSeries', baseTimeSeries: "${data:'A:X'}", expression });
  await post({
    _id: 'A',
    S: smart('BASE * 2'),
    T: smart('BASE[9]'),
    X: seriesOf('2024-01-01', [1]),
    Y: seriesOf('2024-01-01', [3]),
  });
  await post({ _id: 'A', X: seriesOf('2024-01-01', [2]) });
  expect(await ask('DELETE', '/api/data/v1/private/A:X?_reason=wrong')).toMatchObject({
    status: 200,
    body: { deleted: 'A:X' },
  });
  expect(valuesOf(await get('data/v1/private/A:S'))).toEqual([2]);
  await ask('DELETE', '/api/data/v1/private/A:X/*');
  expect(await ask('DELETE', '/api/data/v1/private/A:X')).toMatchObject(refused(404, 4001));
  expect(await get('data/v1/private?_range=last(1)')).toMatchObject({
    status: 200,
    body: [
      { _id: 'A:S', _error: { code: 4001 } },
      { _id: 'A:T', _error: { code: 4001 } },
      { _id: 'A:Y', data: [{ value: 3 }] },
    ],
  });
  await post({ _id: 'A', X: seriesOf('2024-01-01', [1]) });
  expect(await get('object/v1/private?_profile=T')).toMatchObject({
    status: 200,
    body: [{ _id: 'A', _error: { message: expect.stringContaining('A:T') } }],
  });
  expect(await get('data/v1/private?_filter=_identity=none')).toMatchObject({ status: 200, body: [] });
});

test('named tokens are audited and logged by their names, and a read-only one changes nothing', async () => {
  const folder = folderWith({
    tokens: '\uFEFF# the desk\r\nloader s3cret-one\r\n\r\nviewer\ts3cret-two  read-only\r\n',
  });
  const log = join(folder, 'access.log');
  const { ask, get, post, banner, store, child, ended } = await startServer({
    token: '',
    flags: ['--tokens', join(folder, 'tokens'), '--access-log', log],
  });
  const [loader, viewer] = [bearer('s3cret-one'), bearer('s3cret-two')];
  const answers = [
    await post({ _id: 'A', password: 'hush' }, '?_reason=hush', loader),
    await ask('POST', '/api/tau/v1', 'create_schedule s', loader),
    await get('object/v1/private/A', viewer),
    await ask('POST', '/api/tau/v1', 'at s 1', viewer),
    await post({ _id: 'B' }, '', viewer),
    await ask('DELETE', '/api/object/v1/private/A', undefined, viewer),
    await ask('POST', '/api/tau/v1', 'at s 1\nappend s 1 2 3', viewer),
    await get('object/v1/private/s3cret-one?token=hush&s3cret-two', bearer('hush')),
  ];
  const statuses = [200, 200, 200, 200, 403, 403, 403, 401];
  expect([banner.includes('Token'), answers.map(({ status }) => status)]).toEqual([false, statuses]);
  expect(odsl(['run', '-', '--store', store], { input: 'for each in ${audit}\nprint each.user\nnext' }).stdout).toBe(
    'loader\nloader\n',
  );

  child.kill('SIGTERM');
  await ended;
  const text = readFileSync(log, 'utf8');
  const lines = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(text).not.toMatch(/s3cret|hush/);
  expect(lines.map(({ status }) => status)).toEqual(statuses);
  expect(lines[0]).toMatchObject({
    user: 'loader',
    method: 'POST',
    path: '/api/object/v1',
    parameters: ['_reason'],
    address: '127.0.0.1',
  });
});

test.each([
  ['', 'has no tokens'],
  ['a s3cret\ns3cret2', ':2: The line has no token'],
  ['viewer read-only', ':1: The line has no token'],
  ['a s3cret readonly', ':1: Only read-only'],
  ['a s3cret\nb s3cret read-only', ':2: The token is that of line 1'],
])('a faulty file of tokens stops the server, and is not quoted (%#)', (tokens, words) => {
  const { status, stderr } = odsl(['serve', '--port', '0', '--tokens', 'tokens'], { cwd: folderWith({ tokens }) });
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
  expect(stderr).not.toContain('s3cret');
});

test('at SIGTERM an upload that goes on is finished, and one that has stalled holds nothing up', async () => {
  const { url, ask, child, ended } = await startServer({ flags: ['--timeout', '3600'] });
  const head = `POST /api/object/v1 HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer ${TOKEN}\r\nContent-Type: application/json\r\nContent-Length: 11\r\n\r\n{"_id"`;
  const [going] = await Promise.all(
    [head, head, 'POST /api', ''].map(async (text) => {
      const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
      await new Promise((resolve) => socket.write(text, resolve));
      return socket;
    }),
  );
  await ask('GET', '/health');
  child.kill('SIGTERM');
  await expect.poll(() => ask('GET', '/health').catch(() => 'closed')).toBe('closed');
  going.write(':"A"}');
  expect(String(await once(going, 'data'))).toMatch(/^HTTP\/1.1 200/);
  expect((await ended).status).toBe(0);
});
