import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { folderWith, odsl, shell, succeeded } from '../support/command.js';
import { examplesOf, filesIn, standaloneExamplesOf } from '../support/corpus.js';
import { expectAsCommented } from '../support/expectations.js';
import { startServer, TOKEN } from '../support/server.js';
import { odslInProcess } from '../support/in-process.js';
import { zipOf } from '../support/tables.js';
import { workbook } from '../support/workbook.js';

const pages = [...filesIn('.', '.md'), ...filesIn('docs', '.md')];

describe.each(pages)('$path', ({ path, text }) => {
  test.each(standaloneExamplesOf({ path, text }))('prints what its example says (%#)', (script) => {
    expect(expectAsCommented(script, {}, true), 'the number of expectations').toBeGreaterThan(0);
  });

  test('links to files that exist', () => {
    const links = Array.from(text.matchAll(/\]\(([^)#:]+)(?:#.*?)?\)/g), (match) => match[1]);
    expect(links.filter((link) => !existsSync(join(dirname(path), link)))).toEqual([]);
  });
});

test.each(['CONTRIBUTING.md', 'docs/architecture.md'])('%s names files and scripts that exist', (page) => {
  const text = readFileSync(page, 'utf8');
  const paths = text.match(/(?<=`)([\w-]+\/src|packages|scripts|syntaxes|test)\/[\w./-]*(?=`)/g)!;
  expect(paths.filter((path) => !existsSync(path) && !existsSync(join('packages', path)))).toEqual([]);
  expect(Object.keys(manifest.scripts)).toEqual(expect.arrayContaining(text.match(/(?<=npm run )[\w:]+/g)!));
});

const shellExamples = (page: string) => examplesOf(readFileSync(`docs/${page}.md`, 'utf8'), 'sh');

const synopses = filesIn('docs', '.md')
  .flatMap(({ text }) => examplesOf(text, 'sh'))
  .filter((text) => /^odsl .*\[--.*\n$/.test(text));

test.each(synopses)('%s names the flags of its command', (synopsis) => {
  const { stdout } = odsl([synopsis.split(' ')[1], '--help']);
  expect(synopsis.match(/--[\w-]+/g)!.sort()).toEqual(stdout.match(/(?<=^ {2})--[\w-]+/gm)!.sort());
});

test('the examples of odsl import', () => {
  const cwd = folderWith({
    'prices.csv': 'date,price\n2024-01-04,30\n',
    'prices.xlsx': workbook({
      2023: [['notes']],
      2024: [
        ['date', 'BID', 'ASK'],
        ['2024-01-04', 29, 31],
      ],
    }),
    'readings.csv': 'from,until,degrees\n2024-01-04T10:00,2024-01-04T10:05,61.5\n',
  });
  expect(shell(shellExamples('files')[0], { cwd })).toEqual(
    succeeded(expect.stringMatching(/TTF:SPOT.*TTF:BID.*TTF:ASK.*1 Tau to boiler/s)),
  );
  expect(shell(shellExamples('files')[1], { cwd })).toEqual(succeeded('time,TTF:BID,TTF:ASK\n2024-01-04,29,31\n'));
});

test('each command in the table of files imports a file that looks like its row', () => {
  const hubs = 'date,hub,price\n2024-01-04,TTF,1\n2024-01-04,NBP,2';
  const hours = Array.from({ length: 24 }, (_, at) => at + 1);
  const files = [
    'date,price\n2024-01-04,1',
    'date,bid,ask\n2024-01-04,1,2',
    'time;price\n27.10.2024 02:00;61,5',
    hubs,
    hubs,
    `date,hour,price\n${hours.map((hour) => `2024-01-04,${hour},1`).join('\n')}`,
    'time,load\n2024-01-04 00:30,1\n2024-01-04 01:00,2',
    'product,Jan 2024,Feb 2024\nOats,1,2',
    `date,H${hours.join(',H')}\n2024-01-04,${hours.join()}`,
    'Auction of 4 January 2024\n\nfrom,price\n01:00,1',
    'date,contract,price\n2024-10-14,Nov-24,1\n2024-10-14,Cal-25,2',
    'date,rate\n2024-01-04,1\n2024-01-05,-9999',
    'date,stock\n2024-01-04,1\n2024-01-05,2*\ndate,sales\n2024-01-04,3',
    'date,stock\n2024-01-15,1',
    '<D><Period><timeInterval><start>2024-01-04T23:00Z</start></timeInterval><resolution>PT15M</resolution><Point><position>1</position><quantity>1</quantity></Point></Period></D>',
    zipOf({ 'a.csv': 'date,price\n2024-01-04,1', 'b.csv': 'date,price\n2024-01-05,2' }),
  ];
  const commands = readFileSync('docs/files.md', 'utf8').match(/(?<=\| `)odsl import f\.[^`]*/g)!;
  expect(commands).toHaveLength(files.length);
  commands.forEach((command, at) => {
    const [, ...args] = command.replaceAll('"', '').split(' ');
    expect(odslInProcess(args, { cwd: folderWith({ [args[1]]: files[at] }) }), command).toEqual(
      succeeded(expect.stringMatching(/^Stored \S+ [1-9]/)),
    );
  });
});

test('the manual has each flag of odsl import', () => {
  const page = readFileSync('docs/files.md', 'utf8');
  const flags = odsl(['import', '--help']).stdout.match(/(?<=^ {2})--[\w-]+/gm)!;
  expect(flags.filter((flag) => !page.includes(`\`${flag}`))).toEqual([]);
});

test('the examples of undoing a mistake and of backups', () => {
  const [cwd, env] = [folderWith(), { USER: 'desk' }];
  const series = 'TimeSeries("2024-01-01", "DAILY", 1)';
  odsl(['run', '-', '--now', '2025-01-01T10:00'], {
    cwd,
    env,
    input: `save {id: "HUB", BID: ${series}, ASK: ${series}}`,
  });
  odsl(['run', '-', '--now', '2025-01-02T10:00'], {
    cwd,
    env,
    input: `save {id: "HUB", BID: ${series} + 1} replace log "tidying"`,
  });
  const [undoing, ...backups] = shellExamples('recovery').filter((text) => !synopses.includes(text));
  expect(readFileSync('docs/recovery.md', 'utf8')).toContain(`\`\`\`\n${shell(undoing, { cwd }).stdout}\`\`\``);
  expect(shell(backups.join(''), { cwd })).toEqual(succeeded(expect.stringMatching(/^Copied 3.*no damage.*Copied 3/s)));
});

test('the examples of the REST API', async () => {
  const { url } = await startServer();
  const lines = shellExamples('rest')[1].replaceAll('http://127.0.0.1:8080', url);
  const { stdout } = shell(lines, { env: { ODSL_TOKEN: TOKEN, no_proxy: '*' } });
  expect(stdout).toMatch(/"2024-01-05.*:31\b.*"2024-01-08.*:32\b/s);
  expect(stdout).not.toContain('30.5');
});
