import { expect, test } from 'vitest';
import { folderWith, odsl, start, succeeded } from '../support/command.js';
import { served } from '../support/http.js';
import { workbook } from '../support/workbook.js';

const run = (input: string, env = {}) => start(['run', '-'], { input, env }).ended;

test('a path is relative to the script that names it', () => {
  const cwd = folderWith({
    'jobs/job.odsl':
      'print ${csv:"a.csv"}[0].v + ${json:"in/a.json"}.v + ${xml:"a.xml"}.v.content + ${xls:"a.xlsx", "sheet=B"}[0].v\nprint ${file:"a.txt"}',
    'jobs/a.csv': 'k,v\na,1',
    'jobs/in/a.json': '{"v": 20}',
    'jobs/a.xml': '<r><v unit="x">300</v></r>',
    'jobs/a.txt': Buffer.from('\x80 5', 'latin1'),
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

test('an elapsed time in a workbook is not a date', () => {
  const spans = [
    { serial: 1.5, style: 'elapsed' },
    { serial: 400.25, style: 'ownElapsed' },
    { serial: -0.0625, style: 'ownElapsed' },
    { serial: 1.5, style: 'clock' },
    { serial: 0.75, style: 'clock' },
  ] as const;
  const cwd = folderWith({ 'a.xlsx': workbook({ A: [['unit', 'ran'], ...spans.map((span) => ['boiler', span])] }) });
  expect(odsl(['run', '-'], { cwd, input: 'for row in ${xls:"a.xlsx", "headerpos=1"}\nprint row.ran\nnext' })).toEqual(
    succeeded('36:00:00\n9606:00:00\n-01:30:00\n36:00:00\n18:00:00\n'),
  );
});
