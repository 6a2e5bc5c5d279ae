import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, odsl } from '../support/command.js';
import { examplesOf } from '../support/corpus.js';
import { startLive } from '../support/live.js';

const PAGE = readFileSync('docs/tutorial.md', 'utf8');

test('the tutorial, a line at a time, and then as a whole script', async () => {
  const { call, run, table, cwd } = startLive(folderWith({ 'power.csv': readFileSync('media/walkthrough/power.csv') }));
  const choices = { path: 'power.csv', target: 'POWER', options: [] };
  expect((await call('previewImport', choices)).needsZone).toBe(true);
  const items = await call('storeImport', { ...choices, options: [['timezone', 'Europe/Amsterdam']] });
  expect(items.map(({ id }) => id)).toEqual(['POWER:price', 'POWER:wind']);
  await table({ kind: 'stored', items });
  expect((await call('arrange', { viewer: 1, table: 0, filters: ['2024-10-27'] })).length).toBe(25);

  let [script, answers, mistakes] = ['', 0, 0];
  for (let line of examplesOf(PAGE).join('').trimEnd().split('\n')) {
    if (line.endsWith('// a mistake')) {
      expect(odsl(['check', '-'], { cwd, input: script + line }).stdout).toContain(examplesOf(PAGE, 'text')[0]);
      line = line.replace('2024-10-26', '2024-10-25');
      mistakes++;
    }
    const start = script.length;
    script += `${line}\n`;
    const { outcome, results, events } = await run(script, { kind: 'selection', start, end: start });
    expect([outcome, events.filter(({ kind }) => kind === 'warning')], line).toEqual(['finished', []]);
    const [, answer] = line.split('//> ');
    if (answer !== undefined) expect(results, line).toEqual([answer]);
    answers += Number(answer !== undefined);
  }
  expect([answers, mistakes]).toEqual([PAGE.match(/ \/\/> /g)!.length, 1]);
  expect(odsl(['check', '-', '--strict'], { cwd, input: script })).toMatchObject({ status: 0 });
  expect(odsl(['run', '-'], { cwd, input: script })).toMatchObject({ status: 0, stderr: '' });
});
