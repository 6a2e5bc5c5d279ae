import { once } from 'node:events';
import { get as httpGet } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { seriesOf, startServer, TOKEN, valuesOf } from '../support/server.js';

const dayOf = (index: number) => new Date(index * 86_400_000).toISOString().slice(0, 10);

/** Reading `A:SLOW` takes so many seconds. */
function saveSlowSeries(store: string, seconds: number) {
  const input = `slow = Script()
    slow.script = 'function spin(x)
      until = TimeStamp().getMillis() + x[0] * 1000
      for i = 1 to 1e15
        if TimeStamp().getMillis() > until
          return x
        end
      next
    end'
    save slow
    A = {X: TimeSeries("2024-01-01", "DAILY", ${seconds}), SLOW: SmartTimeSeries("A:X", "spin(BASE)")}
    A.SLOW.script = "slow"
    save A`;
  expect(odsl(['run', '-'], { input, env: { ODSL_STORE: store } }).stderr).toBe('');
}

/** Starts to read `A:SLOW`, and waits until the server has the request. */
async function startSlowRead({ url, ask }: Awaited<ReturnType<typeof startServer>>) {
  const request = httpGet(`${url}/api/data/v1/private/A:SLOW`, { headers: { authorization: `Bearer ${TOKEN}` } });
  const answer = once(request, 'response').then(
    async ([response]) => ({ status: response.statusCode, body: (await json(response)) as never }),
    () => ({ status: 'no answer', body: undefined as never }),
  );
  await once(request, 'finish');
  // The server reads its sockets in turn, so it has read this request before it answers one that is sent later.
  await ask('GET', '/health');
  return { answer };
}

test('it listens on loopback, makes a token if it has none, and describes itself to anyone', async () => {
  const { url, banner, ask } = await startServer({ token: '', store: ':memory:' });
  const [, token] = /^Token: (\S{32})\nListening on http:\/\/127\.0\.0\.1:\d+\n$/.exec(banner)!;
  expect((await ask('POST', '/api/object/v1', { _id: 'A' }, { authorization: `Bearer ${token}` })).status).toBe(200);
  expect((await ask('GET', '/health')).body).toEqual({ status: 'ok' });
  const { paths } = (await ask('GET', '/openapi.json')).body as { paths: Record<string, object> };
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    path === '/health' ? [] : Object.keys(methods).map((method) => [method.toUpperCase(), path]),
  );
  expect(routes).toContainEqual(['GET', '/api/data/v1/{source}/{id}']);
  for (const [method, path] of routes) expect((await ask(method, path)).status, path).toBe(401);
  expect(odsl(['serve', '--port', new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('EADDRINUSE'),
  });
});

test('heavy requests stall no other', async () => {
  const server = await startServer({ flags: ['--timeout', '100'] });
  saveSlowSeries(server.store, 1000);
  const heavy = await Promise.all([1, 2, 3, 4].map(() => startSlowRead(server)));
  const light = server.post({ _id: 'B', X: seriesOf('2024-01-01', [1]) }).then(() => server.get('data/v1/private/B:X'));
  expect((await Promise.race([light, ...heavy.map(({ answer }) => answer)])).status).toBe(200);
});

test('heavy requests end at the time limit, with their locks', async () => {
  const { store, get, tau } = await startServer({ flags: ['--timeout', '2'] });
  saveSlowSeries(store, 1000);
  const heavy = [1, 2, 3, 4].map(() => get('data/v1/private/A:SLOW'));
  expect(await Promise.all(heavy)).toMatchObject(Array(4).fill({ status: 504, body: { code: 4055 } }));
  expect((await tau('create_schedule s\nappend s (sum(${data:"A:SLOW"})) 0 1')).status).toBe(504);
  expect(await tau('create_frame s x')).toMatchObject({ status: 404, body: expect.stringContaining('"x"') });
  expect((await tau('at s 0')).status).toBe(404);
});

test('SIGTERM lets the requests under way finish', async () => {
  const server = await startServer();
  const { store, child, ended } = server;
  saveSlowSeries(store, 2);
  const { answer } = await startSlowRead(server);
  child.kill('SIGTERM');
  expect(valuesOf(await answer)).toEqual([2]);
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('after kill -9, each write that got a 200 is there, and none in part', async () => {
  const { store, child, post } = await startServer();
  const confirmed: number[] = [];
  const write = async (first: number) => {
    for (let day = first; ; day += 4) {
      const { status } = await post(['A', 'B'].map((_id) => ({ _id, X: seriesOf(dayOf(day), [day]) })));
      if (status === 200 && confirmed.push(day) === 60) child.kill('SIGKILL');
    }
  };
  await Promise.allSettled([0, 1, 2, 3].map(write));
  const { get } = await startServer({ store });
  const { body } = await get('data/v1/private?_range=from(1970)');
  const [a, b] = body.map((each: never) => valuesOf({ body: each }));
  expect(a).toEqual(expect.arrayContaining(confirmed));
  expect(b).toEqual(a);
});

test('32 clients that read and write through two servers get no 5xx, and lose no write', async () => {
  const first = await startServer();
  const servers = [first, await startServer({ store: first.store })];
  const ROUNDS = 15;
  const client = async (number: number) => {
    for (let round = 0; round < ROUNDS; round++) {
      const day = round * 32 + number;
      expect((await servers[number % 2].post({ _id: 'A', X: seriesOf(dayOf(day), [day]) })).status).toBe(200);
      expect(valuesOf(await servers[(number + 1) % 2].get(`data/v1/private/A:X?_range=${dayOf(day)}`))).toEqual([day]);
    }
  };
  await Promise.all(Array.from({ length: 32 }, (_, number) => client(number)));
  expect(valuesOf(await first.get('data/v1/private/A:X'))).toEqual(
    Array.from({ length: 32 * ROUNDS }, (_, day) => day),
  );
});
