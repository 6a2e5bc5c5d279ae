import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, odsl, succeeded } from '../support/command.js';
import { cellsOf, countStretches, inkedColumns, openPage } from './browser.js';

async function pageOf(script: string) {
  const cwd = folderWith();
  expect(odsl(['run', '-', '--plot', 'chart.html'], { cwd, input: script })).toEqual(succeeded(''));
  const opened = await openPage(pathToFileURL(join(cwd, 'chart.html')).href);
  const { page } = opened;
  await page.locator('tbody tr').first().waitFor();
  const rows = () => cellsOf(page.locator('tbody tr'));
  const stretches = async () => countStretches(await inkedColumns(page.locator('canvas').first()));
  const screenshot = (name: string) =>
    process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  return { ...opened, rows, stretches, screenshot };
}

test('names and notes stay text, gaps stay gaps, and the page asks for nothing', async () => {
  const markup = '</script><img src=x onerror=alert(1)><!--';
  const { page, rows, stretches, refused, errors } = await pageOf(`
    ts = TimeSeries("2024-01-01", "DAILY", [1, 2, NaN, 4])
    ts.add("2024-01-05", 0.1 + 0.2, ["Failed:${markup}"])
    ts.units = "${markup}"
    plot(ts, "${markup}")`);
  expect(await page.locator('h1').textContent()).toBe(markup);
  expect(await page.locator('img').count()).toBe(0);
  expect((await rows()).slice(2)).toEqual([
    ['2024-01-03', 'missing', ''],
    ['2024-01-04', '4', ''],
    ['2024-01-05', '0.3', `FAILED:${markup}`],
  ]);
  await expect.poll(stretches).toBe(2);
  expect({ refused, errors }).toEqual({ refused: [], errors: [] });
});

test('a schedule is steps with exact times, and a curve has a line for each type of tenor', async () => {
  const { page, rows, stretches, screenshot, errors } = await pageOf(`
    start = 1700000000000000001
    plot(Schedule("s", [Tau(1, start, start + 30), Tau(2, start + 10, start + 20), Tau(3, start + 40, 9223372036854775807)]))
    c = Curve(CurveDate("2024-12-10", "#REOMB"))
    for i = 1 to 6
        c.add("M0" + i, 40 - i * i / 4)
    next
    c.add("Q01", 38.8)
    c.add("Q02", 33.6)
    plot(c)`);
  expect((await rows()).slice(0, 5)).toEqual([
    ['2023-11-14T22:13:20.000000001', '2023-11-14T22:13:20.000000011', '1'],
    ['2023-11-14T22:13:20.000000011', '2023-11-14T22:13:20.000000021', '2'],
    ['2023-11-14T22:13:20.000000021', '2023-11-14T22:13:20.000000031', '1'],
    ['2023-11-14T22:13:20.000000041', '2262-04-11T23:47:16.854775807', '3'],
    ['2025-01-01', '2025-01-31', '39.75', 'M01 2025M01'],
  ]);
  await expect.poll(stretches).toBe(2);
  await page.getByRole('combobox').selectOption('c (Quarter)');
  expect((await rows()).at(-1)).toEqual(['2025-04-01', '2025-06-30', '33.6', 'Q02 2025Q02']);
  await screenshot('steps');
  expect(errors).toEqual([]);
});

test('a million points: the table reaches the last, and a drag zooms both', async () => {
  const { page, rows, stretches, screenshot, errors } = await pageOf(`
    ts = TimeSeries("2024-01-01", IntradayCalendar(1s), 0)
    for i = 1 to 999999
        ts.addValue(i == 500000 ? 9 : sin(i / 50000) + sin(i) / 4)
    next
    plot(ts)`);
  await expect.poll(stretches).toBe(1);
  await screenshot('million');
  await page.locator('.rows').evaluate((list) => (list.scrollTop = list.scrollHeight));
  await expect.poll(async () => (await rows()).at(-1)?.[0]).toBe('2024-01-12T13:46:39');
  const { x, y, width } = (await page.locator('.u-over').boundingBox())!;
  await page.mouse.move(x + width / 2, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.75, y + 50, { steps: 4 });
  await page.mouse.up();
  await expect.poll(() => page.locator('aside footer').textContent()).toMatch(/^2[45]\d,\d{3} of 1,000,000 rows$/);
  await page.getByRole('button', { name: 'Show all' }).click();
  expect(await page.locator('aside footer').textContent()).toBe('1,000,000 rows');
  expect(errors).toEqual([]);
});

test('the legend hides a line, the keys zoom and read a heat map, and the chart saves as an image', async () => {
  const { page, stretches, screenshot, errors } = await pageOf(`
    price = TimeSeries("2024-10-26T23:00", "HOURLY", [10, 20, 40, 50])
    price.timezone = "Europe/Paris"
    price.units = "MWh"
    wind = TimeSeries("2024-10-28T00:00", "HOURLY", [1000, 3000])
    wind.units = "MW"
    plot(price, wind)`);
  expect(await page.locator('th').first().textContent()).toBe('Time (Europe/Paris)');
  await expect.poll(stretches).toBeGreaterThan(2);
  await screenshot('two-axes');
  const before = await stretches();
  await page.getByRole('button', { name: 'wind' }).click();
  await expect.poll(stretches).toBeLessThan(before);
  await page.getByRole('img', { name: 'Chart' }).press('+');
  await page.getByRole('button', { name: 'Show all' }).press('Enter');

  await page.getByRole('button', { name: 'Heat map' }).press('Enter');
  for (let count = 0; count < 2; count++) await page.getByRole('img', { name: 'Heat map' }).press('ArrowDown');
  expect(await page.locator('.cell').textContent()).toBe('2024-10-27 02:00 Europe/Paris: 30, the mean of 2');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save image' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'latin1').slice(1, 4)).toBe('PNG');
  expect(errors).toEqual([]);
});
