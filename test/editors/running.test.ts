import { expect, test } from 'vitest';
import { cellsOf, countStretches, inkedColumns } from './browser.js';
import { openWorkbench, SAMPLE } from './workbench.js';

const POWER = `power = \${series:"power.csv", "timezone=Europe/Amsterdam"}
price = power.price
price.currency = "EUR"
price.units = "MWh"
wind = power.wind
wind.units = "MW"
dear = 0
for hour in price
    if hour > 150
        dear = dear + 1
    end
next
dear
base = scale(price, "DAILY", "averaged")
print base
//#region Chart
save {id: "NL", SPOT: price, BASE: base}
plot(price, base, sma(wind, 24), "Dutch power")
//#endregion`;

const prices = SAMPLE.trim()
  .split('\n')
  .slice(1)
  .map((row) => Number(row.split(',')[1]));

test('live: Shift+Enter, results, variables, tables, a region with its chart, Interrupt, Restart and Run File', async () => {
  const workbench = await openWorkbench({
    'power.odsl': POWER,
    'power.csv': SAMPLE,
    '.vscode/settings.json': '{"editor.inlayHints.enabled": "off"}',
  });
  const { page, open, goTo, command, row, view, menu, lines, saveAs, clipboard, showSideBar, screenshot } = workbench;
  const variable = (text: string | RegExp) => row('.sidebar .pane:has([aria-label^="Variables"])', text);
  await open('power.odsl');
  await showSideBar();
  await page.locator('.codelens-decoration a', { hasText: 'Run Region' }).waitFor();
  await goTo(1, 1);
  for (let count = 0; count < 11; count++) await page.keyboard.press('Shift+Enter');
  const dear = prices.filter((price) => price > 150).length;
  await expect.poll(lines).toEqual(expect.arrayContaining(['next ⇒ ✓', `dear ⇒ ${dear}`, 'dear = 0 ⇒ 0']));
  await page.locator('.statusbar', { hasText: 'Ln 17, Col 1' }).waitFor();
  await variable(
    /price.*TimeSeries · HOURLY · EUR\/MWh · 2024-10-01 00:00 to 2024-11-30 23:00 Europe\/Amsterdam/,
  ).waitFor();
  const output = await view('.output', '61 rows, on DAILY');

  await page.locator('.codelens-decoration a', { hasText: 'Run Region' }).click();
  const chart = await view('h1', 'Dutch power');
  await chart.getByRole('button', { name: 'sma(wind, 24)' }).waitFor();
  await expect.poll(async () => countStretches(await inkedColumns(chart.locator('canvas').first()))).toBeGreaterThan(0);
  await row('.sidebar', 'NL').click();
  await goTo(1, 1);
  await chart.locator('.u-over').hover();
  await screenshot('chart');
  await chart.getByRole('img', { name: 'Chart' }).press('+');
  const zoomed = await chart.locator('aside footer', { hasText: ' of 1,465 rows' }).textContent();

  await output.getByRole('button', { name: 'Open as a table' }).click();
  await view('.grid .count', '61 rows on DAILY');
  await page.locator('.tab', { hasText: 'Dutch power' }).click();
  const again = await view('aside footer', zoomed!);
  await again.getByRole('button', { name: 'Heat map' }).click();
  await again.locator('.heat-map canvas').hover();
  await screenshot('heat-map');
  await again.getByRole('button', { name: 'Save image' }).click();
  expect((await saveAs('chart.png')).toString('latin1', 1, 4)).toBe('PNG');

  await variable(/^price/).click();
  await view('.grid h1', /^price$/);
  await variable(/^wind/).click({ modifiers: ['Control'] });
  await menu(variable(/^wind/), 'Open as a Table');
  const table = await view('.grid h1', 'price and wind');
  const rows = () => cellsOf(table.locator('tbody tr'));
  await command('View: Toggle Panel Visibility');
  await expect
    .poll(() => cellsOf(table.locator('tfoot tr')))
    .toContainEqual(['maximum', Math.max(...prices).toFixed(2), expect.anything(), '']);
  await table.getByLabel('Filter time').fill('2024-10-27');
  await table.locator('.count', { hasText: '25 of 1,465 rows' }).waitFor();
  await table.getByRole('grid').press('Home');
  for (const key of ['ArrowDown', 'ArrowDown', 'Shift+ArrowDown', 'Control+c']) await page.keyboard.press(key);
  await expect
    .poll(clipboard)
    .toMatch(
      /^time \(Europe\/Amsterdam\)\t.*\n2024-10-27 02:00:00\tUTC\+02:00\t.*\n2024-10-27 02:00:00\tUTC\+01:00\t.*\n$/,
    );
  await screenshot('table');
  await table.getByLabel('Filter time').fill('');
  for (let count = 0; count < 2; count++) await table.getByRole('button', { name: 'price' }).press('Enter');
  await expect.poll(async () => (await rows())[0][1]).toBe(Math.max(...prices).toFixed(2));
  await table.getByRole('button', { name: 'Export…' }).click();
  expect((await saveAs('sorted.csv')).toString().split('\n')[1].split(',')[1]).toBe(String(Math.max(...prices)));

  const append = async (text: string) => {
    await page.locator('.tab', { hasText: 'power.odsl' }).click();
    await page.keyboard.press('Control+End');
    await page.keyboard.insertText(text);
    await page.keyboard.press('Shift+Enter');
  };
  await append('\nprice = price * 0 + 7');
  await expect.poll(async () => (await rows())[0][1]).toBe('7');
  await append('pause 1 hour');
  await page.locator('.statusbar', { hasText: 'Running power.odsl' }).waitFor();
  await page.locator('.editor-actions [aria-label="Interrupt"]').first().click();
  await view('.output', 'Stopped after');
  await append('throw "<b>" + dear');
  await expect
    .poll(lines)
    .toEqual(expect.arrayContaining(['pause 1 hour ⇒ stopped', `throw "<b>" + dear ⇒ <b>${dear}`]));
  await screenshot('error');
  await (await view('.output .error', `<b>${dear}`)).getByRole('button', { name: 'Go to line 22' }).click();
  await page.locator('.statusbar', { hasText: 'Ln 22, Col 7' }).waitFor();
  await command('ODSL: Restart the Interpreter');
  await page.getByText('Its variables show here').waitFor();
  await view('.viewer .error', '"price" has no value now');

  await command('ODSL: Run File');
  await view('.output', '61 rows, on DAILY');
  await page.locator('.tab', { hasText: 'power.odsl' }).click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText('fresh = 1\nprint "${file} " + 6 * 7');
  await page.keyboard.press('Control+Alt+R');
  await page
    .locator('.monaco-dialog-box', { hasText: 'is still running' })
    .getByRole('button', { name: 'Stop It and Run Again' })
    .click();
  await view('.output', /^▸ power.odsl\n\$\{file\} 42\nFinished in/);
  await variable('fresh').waitFor();
  expect(await variable(/^price/).count()).toBe(0);

  // Each press runs what the cursor was on, even if the cursor has gone elsewhere by the time that the interpreter answers.
  await command('ODSL: Restart the Interpreter');
  await page.getByText('Its variables show here').waitFor();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('\nunwanted = 1');
  for (const key of ['Control+Home', 'Shift+Enter', 'Shift+Enter', 'Control+End']) await page.keyboard.press(key);
  await expect.poll(lines).toEqual(['fresh = 1 ⇒ 1', 'print "${file} " + 6 * 7 ⇒ ${file} 42', 'unwanted = 1']);

  await append('\nlong = TimeSeries("2024-01-01", IntradayCalendar(1s), 1).add("2024-02-27T20:53:19", 2)');
  await variable(/^long/).click();
  const long = await view('.grid .count', '5,000,000 rows');
  await long.getByRole('grid').press('End');
  await expect
    .poll(async () => (await cellsOf(long.locator('tbody tr'))).at(-1))
    .toEqual(['2024-02-27 20:53:19 UTC', '2', '']);
  await long.getByRole('grid').press('ArrowUp');
  await long.locator('.cursor', { hasText: '20:53:18' }).waitFor();
  await append(
    'mixed = {name: "TTF", spot: TimeSeries("2024-01-01", "DAILY", [1, 2]), curve: Curve(CurveDate("2024-01-02", "#REOMB")).add("M01", 25)}',
  );
  await variable(/^mixed/).click();
  expect(await (await view('.grid td', '2024M02')).locator('h1').allTextContents()).toEqual(['spot', 'curve', 'mixed']);
  await screenshot('several');
}, 300_000);
