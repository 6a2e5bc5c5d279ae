import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { join } from 'node:path';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, start, succeeded } from '../support/command.js';
import { served } from '../support/http.js';

const run = (input: string, env = {}) => start(['run', '-'], { input, env }).ended;
const read = (url: string, env = {}) => run(`print \${file:"${url}"}`, env);

const CSV = `day,price\n${Array.from({ length: 28 }, (_, at) => `2024-02-${String(at + 1).padStart(2, '0')},${at * 7}`).join('\n')}`;
const COMPRESSED = [
  ['gzip', gzipSync(CSV)],
  ['deflate', deflateSync(CSV)],
  ['deflate', deflateRawSync(CSV)],
  ['br', brotliCompressSync(CSV)],
] as const;

test('a URL is followed through a redirect', async () => {
  const url = await served(
    (request, response) =>
      void (request.url === '/a' ? response.writeHead(302, { location: '/b' }).end() : response.end('k,v\na,1.5')),
  );
  expect(await run(`print \${csv:"${url}/a"}[0].v`)).toEqual(succeeded('1.500000\n'));
});

test.each([
  [401, 'login'],
  [404, 'Check the address'],
  [429, 'Wait'],
  [503, 'at the server'],
  [204, 'no whole file'],
])('status %i is an error that keeps secrets out', async (status, advice) => {
  const url = await served((_, response) => void response.writeHead(status).end());
  const { stderr } = await run(`u = "${url.replace('//', '//me:secret@')}/a?key=secret"\nx = \${json:u}`);
  expect(stderr).toMatch(new RegExp(`4030.*/a answered ${status}.*${advice}`, 's'));
  expect(stderr).not.toContain('secret');
});

test.each([
  [
    'did not arrive within 0.2 s',
    { ODSL_HTTP_SECONDS: '0.2' },
    ((_, response) => void response.write('a')) as RequestListener,
  ],
  [
    'larger than 0.001 MB',
    { ODSL_HTTP_MEGABYTES: '0.001' },
    ((_, response) => void response.end('a'.repeat(2000))) as RequestListener,
  ],
  [
    'redirects without end',
    {},
    ((_, response) => void response.writeHead(302, { location: '/' }).end()) as RequestListener,
  ],
])('a download stops: %s', async (message, env, listener) => {
  expect(await run(`x = \${file:"${await served(listener)}"}`, env)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test.each(COMPRESSED)('a body in %s is read', async (coding, body) => {
  const url = await served((_, response) => void response.writeHead(200, { 'content-encoding': coding }).end(body));
  expect(await read(url)).toEqual(succeeded(`${CSV}\n`));
});

test.each<readonly [string, string, string | Buffer]>([
  ['chunks', 'Transfer-Encoding: chunked', `${CSV.length.toString(16)}\r\n${CSV}\r\n`],
  ['chunks before a close', 'Transfer-Encoding: chunked\r\nConnection: close', `fff\r\n${CSV}`],
  ['a stated length', 'Content-Length: 9999\r\nConnection: close', CSV],
  ...COMPRESSED.map(([coding, body]) => [coding, `Content-Encoding: ${coding}`, body.subarray(0, -6)] as const),
])('a body that is cut short is not stored: %s', async (_, headers, body) => {
  const url = await served(({ socket }) => {
    socket.write(`HTTP/1.1 200 OK\r\n${headers}\r\n\r\n`);
    socket.end(body);
  });
  const cwd = folderWith();
  const { status, stderr } = await start(['import', url, '--to', 'A:B'], { cwd }).ended;
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('cut short') });
  expect(existsSync(join(cwd, '.odsl'))).toBe(false);
});

test('the limits hold for what a body unpacks to, and for one that only a close would end', async () => {
  const url = await served(({ url, socket }, response) => {
    if (url === '/open') socket.write('HTTP/1.1 200 OK\r\n\r\nday,price');
    else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('a'.repeat(5000)));
  });
  expect((await read(url, { ODSL_HTTP_MEGABYTES: '0.001' })).stderr).toContain('larger than');
  expect((await read(`${url}/open`, { ODSL_HTTP_SECONDS: '0.5' })).stderr).toContain('did not arrive');
});

test.each([
  ['windows-1250', '\xb3\xf3d\x9f', 'łódź'],
  ['cp1251', '\xe3\xe0\xe7', 'газ'],
  ['"ISO-8859-9"', '\xfe', 'ş'],
  ['EUC-KR', '\xb0\xa1', '가'],
  ['utf-16le', '\x33\x04\x30\x04', 'га'],
  ['iso-8859-1', '\xe2\x82\xac', '€'],
  ['windows-1250', '\xef\xbb\xbf\xe2\x82\xac', '€'],
  ['windows-1251', '<?xml version="1.0"?><a>\xe3</a>', '<?xml version="1.0"?><a>г</a>'],
])('a body in the charset %s is read', async (charset, bytes, text) => {
  const url = await served(
    (_, response) =>
      void response
        .writeHead(200, { 'content-type': `text/csv; charset=${charset}` })
        .end(Buffer.from(bytes, 'latin1')),
  );
  expect(await read(url)).toEqual(succeeded(`${text}\n`));
});

test('a charset that is not known is not guessed at', async () => {
  const url = await served(
    (_, response) => void response.writeHead(200, { 'content-type': 'text/csv;charset=x-own' }).end(Buffer.of(0xb3)),
  );
  expect((await read(url)).stderr).toContain('x-own, is not known');
});

test('a busy server is asked again when it says, if that is within the time limit', async () => {
  const times: number[] = [];
  const url = await served(({ url }, response) => {
    if (url === '/later') response.writeHead(503, { 'retry-after': '3600' }).end();
    else if (url === '/never') response.writeHead(503, { 'retry-after': 'Thu, 01 Jan 2015 00:00:00 GMT' }).end();
    else if (times.push(Date.now()) === 1) response.writeHead(429, { 'retry-after': '1' }).end();
    else response.end('ready');
  });
  expect(await read(url)).toEqual(succeeded('ready\n'));
  expect(times[1] - times[0]).toBeGreaterThan(900);
  expect((await read(`${url}/later`)).stderr).toContain('a wait of 3600 s');
  expect((await read(`${url}/never`)).stderr).toContain('answered 503');
});

test('a login follows a redirect only within its origin', async () => {
  const echo: RequestListener = ({ headers }, response) => void response.end(headers.authorization ?? 'none');
  const other = await served(echo);
  const url = await served((request, response) => {
    if (request.url === '/echo') echo(request, response);
    else response.writeHead(302, { location: request.url === '/away' ? other : '/echo' }).end();
  });
  const withLogin = url.replace('//', '//me:p%40ss@');
  expect(await read(withLogin)).toEqual(succeeded(`Basic ${btoa('me:p@ss')}\n`));
  expect(await read(`${withLogin}/away`)).toEqual(succeeded('none\n'));
});

const NO_PROXIES = { http_proxy: '', https_proxy: '', no_proxy: '', HTTP_PROXY: '', HTTPS_PROXY: '', NO_PROXY: '' };

test.each([
  ['', 'proxy'],
  ['example.com, 127.0.0.1', 'direct'],
  ['127.0.0.0/8', 'direct'],
  ['*', 'direct'],
  ['127.0.0.1:1,10.0.0.0/8,27.0.0.1', 'proxy'],
])('with NO_PROXY=%s a request goes by the way: %s', async (NO_PROXY, way) => {
  const url = await served((_, response) => void response.end('direct'));
  const proxy = await served((request, response) => void response.end(request.url === `${url}/a` ? 'proxy' : '?'));
  expect(await read(`${url}/a`, { ...NO_PROXIES, HTTP_PROXY: proxy, NO_PROXY })).toEqual(succeeded(`${way}\n`));
});

test('https asks its proxy for a tunnel, with the login of the proxy', async () => {
  const asked: unknown[] = [];
  const proxy = createServer().on('connect', ({ url, headers }, socket) => {
    asked.push(url, headers['proxy-authorization']);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  const address = await served(() => undefined, proxy);
  const url = address.replace('http', 'https');
  const { stderr } = await read(url, { ...NO_PROXIES, https_proxy: address.replace('http://', 'me:secret@') });
  expect(asked).toEqual([new URL(address).host, `Basic ${btoa('me:secret')}`]);
  expect(stderr).toContain('The proxy needs a login');
  expect((await read(url, { ...NO_PROXIES, HTTPS_PROXY: 'socks5://127.0.0.1:1' })).stderr).toContain(
    'HTTPS_PROXY is not',
  );
});

test.each([
  'x = ${csv:"URL/a?day=1&key=secret"}',
  "x = ${csv:'URL/a' + '?token=secret' + \"&key=a secret\"} // see URL?key=secret",
  'x = 1 - "URL?key=secret"',
])('the source that an error shows keeps secrets out: %s', async (line) => {
  const url = await served((_, response) => void response.writeHead(404).end());
  const input = line.replaceAll('URL', url.replace('//', '//me:secret@'));
  const { stderr } = await run(input);
  expect(stderr).toContain('//me:******@127.0.0.1');
  expect(stderr).not.toContain('secret');
  expect(JSON.stringify(await start(['check', '-', '--format', 'json'], { input }).ended)).not.toContain('secret');
});
