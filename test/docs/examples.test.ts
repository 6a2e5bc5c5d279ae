import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';

const months = (from: number, to: number, price: string) =>
  Array.from({ length: to - from + 1 }, (_, at) => `2025M${String(from + at).padStart(2, '0')}: ${price}`);

/** The last lines of each example, by a calculation apart from it. */
const ENDINGS: Record<string, string[]> = {
  'gas-prices.odsl': [
    '3 April, interpolated: 64.50',
    'Average for March: 68.54',
    'Average for April: 64.76',
    'Daily change in percent: from -6.52 to 2.74, standard deviation 3.23',
  ],
  'base-and-peak.odsl': [
    '2024-10-26: 24 hours, base 104.59, peak 116.83',
    '2024-10-27: 25 hours, base 105.15, peak 117.83',
    '2024-10-28: 24 hours, base 106.59, peak 118.83',
  ],
  'spark-spread.odsl': ['2024-05-02: 11.40', '2024-05-03: 8.10', '2024-05-06: NaN', '2024-05-07: 15.30'],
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
  expect(stdout.trim().split('\n').slice(-ENDINGS[name].length)).toEqual(ENDINGS[name]);
});
