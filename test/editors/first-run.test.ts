import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { countStretches, inkedColumns } from './browser.js';
import { openWorkbench } from './workbench.js';

const OWN = 'Time;Price\n27.10.2024 01:00;61,5\n27.10.2024 02:00;58,25\n27.10.2024 02:00;57\n27.10.2024 03:00;59\n';

test('first: four clicks from a CSV to its chart, a line that reads it, the terminal, the walkthrough and the page', async () => {
  const { page, folder, command, row, view, lines, screenshot } = await openWorkbench({ 'day-ahead.csv': OWN });
  const file = row('.explorer-folders-view', 'day-ahead.csv');
  await file.click({ button: 'right' });
  // A menu ignores a click in its first moments.
  await page.getByRole('menuitem', { name: 'Import as Time Series' }).click({ delay: 200 });
  const form = await view('.questions', 'Time zone');
  expect(await form.locator('.questions label').allTextContents()).toEqual(['Time zone']);
  expect(await form.getByRole('button', { name: 'Store and chart' }).isDisabled()).toBe(true);
  await screenshot('import-question');
  await form.getByRole('button', { name: 'Europe/Amsterdam' }).click();
  await form.locator('.grid td', { hasText: '2024-10-27 02:00 +01:00' }).waitFor();
  await expect.poll(async () => countStretches(await inkedColumns(form.locator('canvas').first()))).toBe(1);
  await form.getByRole('button', { name: 'Store and chart' }).click();
  const chart = await view('.figure h1', 'DAY_AHEAD:Price');
  await expect.poll(async () => countStretches(await inkedColumns(chart.locator('canvas').first()))).toBe(1);
  expect(odsl(['export', 'DAY_AHEAD:Price'], { cwd: folder }).stdout).toContain(
    '2024-10-27T00:00:00Z,58.25\n2024-10-27T01:00:00Z,57\n',
  );

  await command('Terminal: Create New Terminal');
  await page.locator('.xterm-rows', { hasText: /[$#]\s*$/ }).waitFor();
  await page.keyboard.type('PATH=${PATH##*:} odsl ls\n');
  await page.locator('.xterm-rows', { hasText: /DAY_AHEAD:Price\s+TimeSeries/ }).waitFor();
  await command('View: Toggle Panel Visibility');

  await command('View: Close All Editors');
  await command('ODSL: New File');
  await page.locator('.statusbar a[aria-label="ODSL"]').waitFor();
  await command('ODSL: Import as Time Series…');
  await row('.quick-input-list', 'day-ahead.csv').click();
  const second = await view('.questions', 'Time zone');
  await second.getByLabel('Time zone').selectOption('Europe/Berlin');
  await second.getByRole('button', { name: 'Write a line of script' }).click();
  await expect.poll(lines).toEqual(['day_ahead = ${series:"day-ahead.csv", "timezone=Europe/Berlin"}']);
  await page.keyboard.press('Shift+Enter');
  await expect.poll(async () => (await lines())[0]).toMatch(/⇒ 4 points · HOURLY/);

  await command('ODSL: Get Started');
  await view('body', 'From a file to a chart');
  await screenshot('walkthrough');
  await page.locator('.gettingStartedContainer').getByText('Try the Sample File').click();
  const sample = await view('.choices h1', 'power.csv');
  await sample.getByRole('button', { name: 'Europe/Amsterdam' }).click();
  await sample.locator('.count', { hasText: '1,465 rows' }).waitFor();
  await screenshot('import');
  await command('ODSL: Open the Sample Script');
  await page.locator('.view-line', { hasText: 'Shift+Enter' }).waitFor();
  await command('ODSL: Run File');
  await view('.figure h1', 'price, daily');
  await command('ODSL: Open the Tutorial');
  await view('h1', 'Tutorial');

  await page.locator('.activitybar [aria-label^="Extensions"]').first().click();
  await row('.extensions-viewlet', 'ODSL').click();
  const about = await view('h2', 'Start here');
  expect(await about.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(1000);
  await screenshot('about');
}, 300_000);
