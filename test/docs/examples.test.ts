import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';

const months = (from: number, to: number, price: string) =>
  Array.from({ length: to - from + 1 }, (_, at) => `2025M${String(from + at).padStart(2, '0')}: ${price}`);

/** The last lines of each example, by a calculation apart from it. */
const ENDINGS: Record<string, string[]> = {
  'gas-prices.odsl': [
    '2024-04-03 NaN 64.50 -1.07',
    '2024-04-04 63.80 63.80 -1.09',
    '2024-04-05 65.55 65.55 2.74',
    '8 rows, on #HENG',
    'Average for March: 68.54',
    'Average for April: 64.76',
    'Days on which the price fell: 4',
    'Highest: 2024-03-28',
  ],
  'base-and-peak.odsl': [
    '2024-10-26 24 104.59 116.83',
    '2024-10-27 25 105.15 117.83',
    '2024-10-28 24 106.59 118.83',
    '4 rows, on DAILY',
  ],
  'spark-spread.odsl': [
    '2024-05-02 11.4 true',
    '2024-05-03 8.1 false',
    '2024-05-06 NaN NaN',
    '2024-05-07 15.3 true',
    '4 rows, on BUSINESS',
  ],
  'bootstrap.odsl': [
    ...months(3, 3, ((45 * 90 - 48 * 31 - 46 * 28) / 31).toFixed(3)),
    ...months(4, 6, '36'),
    ...months(7, 12, ((40 * 365 - 45 * 90 - 36 * 91) / 184).toFixed(3)),
  ],
  'sensor-lens.odsl': ['64', `${72 - 64}`, '1'],
};

test.each(readdirSync('examples').filter((name) => name.endsWith('.odsl')))('%s', (name) => {
  const { stdout, stderr } = odsl(['run', resolve('examples', name)]);
  expect(stderr).toBe('');
  expect(stdout.trim().replace(/ +/g, ' ').split('\n').slice(-ENDINGS[name].length)).toEqual(ENDINGS[name]);
});
