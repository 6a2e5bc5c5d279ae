import { describe, expect, test } from 'vitest';
import { imported, words } from '../support/importing.js';
import { odslInProcess } from '../support/in-process.js';
import { lines } from '../support/tables.js';

describe('curves', () => {
  const CURVE = words('--tenor c --calendar #REOMB');
  const file = (...contracts: string[]) =>
    lines('d,c,v', ...contracts.map((contract, at) => `2024-10-14,${contract},${at + 1}`));
  const codes = (rows: string[]) => rows.map((row) => row.split(',')[3]);

  test.each([
    ['November 2024', '2024M11'],
    ['Dez 24', '2024M12'],
    ['11/2024', '2024M11'],
    ['2024-11-01', '2024M11'],
    ['ENOMNOV-24', '2024M11'],
    ['JLY 25', '2025M07'],
    ['X24', '2024M11'],
    ['CLZ4', '2024M12'],
    ['H25', '2025M03'],
    ['M+1', '2024M11'],
    ['M01', '2024M11'],
    ['Q125', '2025Q01'],
    ['1Q25', '2025Q01'],
    ['2025-Q2', '2025Q02'],
    ['Winter 2025/26', '2025S02'],
    ['Summer 25', '2025S01'],
    ['German Base Cal 26', '2026Y'],
    ['ENOYR-26', '2026Y'],
    ['2026', '2026Y'],
    ['H2-25', '2025HY02'],
    ['Week 44-24', '2024W44'],
    ['Gas Year 25', '2025GY'],
  ])('%s is %s', (contract, code) => {
    expect(codes(imported(file(contract), CURVE).rows())).toEqual([code]);
  });

  test.each([
    'Nov-24/Dec-24',
    'Jan-Mar 25',
    'Q1-25/Q2-25',
    'Bal Oct-24',
    'X24-Z24',
    'Q1-Q2 25',
    'Cal 25-27',
    'Base',
    'TTF M1',
    'Base Q02',
  ])('%s is not read as one of its parts', (contract) => {
    expect(imported(file(contract), CURVE).stderr).toContain('is not a contract');
  });

  test('contracts may run down, and their trading days across', () => {
    const { rows } = imported(lines('c,2024-10-14,2024-10-15', 'Nov-24,1,2', 'Cal-25,3,4'), [...CURVE, '--transpose']);
    expect(rows().map((row) => row.split(',', 4).join())).toEqual([
      '2024-10-14,M01,1,2024M11',
      '2024-10-14,Y01,3,2025Y',
      '2024-10-15,M01,2,2024M11',
      '2024-10-15,Y01,4,2025Y',
    ]);
  });

  test('a contract with dates of its own keeps its code, even one that a market uses', () => {
    const row = '2024-10-14,CF1,1,CF1,2025-01-05,2025-01-09,2025-01-02,#REOMB';
    expect(imported(lines('ondate,tenor,value,absolute,start,end,expiry,calendar', row)).rows()).toEqual([row]);
  });

  test('months that may be the starts of longer contracts get a note', () => {
    expect(imported(file('202411', '202501'), CURVE).stdout).toContain('show only when they start');
  });

  test('products in one column are kept apart', () => {
    const two = file('TTF Nov-24', 'NBP Nov-24');
    expect(imported(two, CURVE).stderr).toContain('--by c');
    expect(imported(two, [...CURVE, '--by', 'c'], 'G').rows('G:NBP')[0]).toMatch(/^2024-10-14,M01,2,2024M11/);
  });

  test('an import says which stored contracts it removed, and can keep them', () => {
    const again = (flags: string[]) => {
      const { cwd, rows } = imported(file('Nov-24', 'Q1-25'), CURVE);
      const { stdout } = odslInProcess(['import', '-', '--to', 'A:B', ...CURVE, ...flags], {
        cwd,
        input: file('Dec-24', 'Nov-24'),
      });
      return [
        /removed.*2025Q01 from A:B:2024-10-14/.test(stdout),
        rows().map((row) => row.split(',').slice(2, 4).join()),
      ];
    };
    expect(again([])).toEqual([true, ['2,2024M11', '1,2024M12']]);
    expect(again(['--merge-contracts'])).toEqual([false, ['2,2024M11', '1,2024M12', '2,2025Q01']]);
  });
});
