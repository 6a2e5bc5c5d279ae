import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, odsl, start, succeeded } from './support/command.js';
import { workbook } from './support/workbook.js';

async function served(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const run = (input: string, env = {}) => start(['run', '-'], { input, env }).ended;

test('a path is relative to the script that names it', () => {
  const cwd = folderWith({
    'jobs/job.odsl':
      'print ${csv:"a.csv"}[0].v + ${json:"in/a.json"}.v + ${xml:"a.xml"}.v.content + ${xls:"a.xlsx", "sheet=B"}[0].v\nprint ${file:"a.txt"}',
    ...{
      'jobs/a.csv': 'k,v\na,1',
      'jobs/in/a.json': '{"v": 20}',
      'jobs/a.xml': '<r><v unit="x">300</v></r>',
      'jobs/a.txt': Buffer.from('\x80 5', 'latin1'),
    },
    'jobs/a.xlsx': workbook({
      A: [['x']],
      B: [
        ['k', 'v'],
        ['a', 4000],
      ],
    }),
  });
  expect(odsl(['run', 'jobs/job.odsl'], { cwd })).toEqual(succeeded('4321\n€ 5\n'));
});

test('a file that is absent names the near one', () => {
  const { stderr } = odsl(['run', '-'], { cwd: folderWith({ 'prices.csv': '' }), input: 'x = ${csv:"price.csv"}' });
  expect(stderr).toMatch(/4030.*prices\.csv/s);
});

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

test('XML fetches no entity, and expands none without end', async () => {
  let requests = 0;
  const url = await served((_, response) => void response.end(`leak${++requests}`));
  const { stdout, status } = await run(`print \${xml:'<!DOCTYPE r [<!ENTITY e SYSTEM "${url}/e">]><r>&e;</r>'}`);
  expect({ requests, stdout, status }).toEqual({ requests: 0, stdout: '', status: 1 });
  const laughs = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join('');
  expect((await run(`print \${xml:'<!DOCTYPE r [<!ENTITY e0 "ha">${laughs}]><r>&e12;</r>'}`)).stderr).toContain('4031');
});

test('a stylesheet is applied', async () => {
  const sheet =
    '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:template match="/"><o n="{count(//p)}"/></xsl:template></xsl:stylesheet>';
  expect(await run(`print \${xml:"<r><p/><p/></r>", "xslt=" + '${sheet}'}.n`)).toEqual(succeeded('2\n'));
});
