import { execFileSync } from 'node:child_process';
import { chromium, type Locator } from 'playwright-core';
import { onTestFinished } from 'vitest';

/** Opens a page in Chromium. `refused` gathers what it asked for from anywhere but this machine. */
export async function openPage(address: string) {
  const browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({
    viewport: { width: 1440, height: 860 },
    timezoneId: 'Europe/Amsterdam',
    colorScheme: process.env.THEME === 'light' ? 'light' : 'dark',
  });
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
  const [refused, errors]: string[][] = [[], []];
  await page.context().route(
    ({ protocol, hostname }) => protocol.startsWith('http') && hostname !== '127.0.0.1',
    (route) => (refused.push(route.request().url()), route.abort()),
  );
  page.on('pageerror', ({ message }) => errors.push(message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(address);
  return { page, refused, errors };
}

/** For each column of a canvas, whether a line is drawn in it. The grid and the labels are grey. */
export const inkedColumns = (canvas: Locator) =>
  canvas.evaluate((element: HTMLCanvasElement) => {
    const { data, width } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height);
    const columns = new Array<boolean>(width).fill(false);
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] > 100 && Math.abs(data[at] - data[at + 2]) > 90) columns[(at / 4) % width] = true;
    return columns;
  });

/** The number of separate stretches that are drawn. */
export const countStretches = (columns: boolean[]) =>
  columns.filter((isInked, at) => isInked && !columns[at - 1]).length;

/** The texts of the cells of some rows. */
export const cellsOf = (rows: Locator) =>
  rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
