import { describe, expect, test } from 'vitest';
import { day, hoursFrom, imported, upTo, words } from '../support/importing.js';
import { lines } from '../support/tables.js';

describe('numbered periods', () => {
  const [SPRING, AUTUMN] = [hoursFrom('2024-03-30T23:00Z', 23), hoursFrom('2024-10-26T22:00Z', 25)];

  test.each([
    ['23 hours', '2024-03-31', upTo(23), SPRING],
    ['no hour 3', '2024-03-31', [1, 2, ...upTo(24, 4)], SPRING],
    ['no hour 2, since that ends at 03:00', '2024-03-31', [1, 3, ...upTo(24, 4)], SPRING],
    ['hours on the clock, from 0', '2024-03-31', [0, 1, ...upTo(23, 3)], SPRING],
    ['25 hours', '2024-10-27', upTo(25), AUTUMN],
    ['hour 3 twice', '2024-10-27', [1, 2, 3, ...upTo(24, 3)], AUTUMN],
    ['3A and 3B', '2024-10-27', [1, 2, '3A', '3B', ...upTo(24, 4)], AUTUMN],
    ['hour 25 as the repeat', '2024-10-27', [1, 2, 3, 25, ...upTo(24, 4)], AUTUMN],
    ['100 quarters', '2024-10-27', upTo(100), hoursFrom('2024-10-26T22:00Z', 100, 15)],
  ])('%s', (_, date, hours, expected) => {
    for (const flags of ['--period hour', '--time day+hour'])
      expect(imported(day(date, hours), words(`${flags} --timezone Europe/Berlin`)).rows()).toEqual(expected);
  });

  test.each(['yyyyMMdd', 'yyyyMMdd H', 'yyyyMMdd HH', 'yyyyMMdd k'])(
    '1 to 24 start at midnight under the pattern %s',
    (pattern) => {
      expect(imported(day('20240611', upTo(24)), ['--time', 'day+hour', '--date-format', pattern]).rows()).toEqual(
        hoursFrom('2024-06-11T00:00Z', 24),
      );
    },
  );

  test.each(['yyyyMMddHH', 'yyyyMMddkk'])('an hour 24 inside a time of the pattern %s ends its day', (pattern) => {
    const file = lines('t,v', ...upTo(24).map((hour) => `20240611${String(hour).padStart(2, '0')},${hour}`));
    expect(imported(file, ['--date-format', pattern]).stdout).toContain('--time-is end');
    expect(imported(file, ['--date-format', pattern, '--time-is', 'end']).rows()).toEqual(
      hoursFrom('2024-06-11T00:00Z', 24),
    );
  });

  test('a part of a day is read by a pattern as hours on the clock, and by a step as periods', () => {
    const file = day('2024-06-11', [1, 2]);
    expect(imported(file, ['--time', 'day+hour', '--date-format', 'yyyy-MM-dd H']).rows()).toEqual(
      hoursFrom('2024-06-11T01:00Z', 2),
    );
    expect(imported(file, words('--period hour --step 30m')).rows()).toEqual(hoursFrom('2024-06-11T00:00Z', 2, 30));
  });

  test('24 periods on a day of 25 hours get a note', () => {
    expect(imported(day('2024-10-27', upTo(24)), words('--period hour --timezone Europe/Berlin')).stdout).toContain(
      'do not show how they are counted',
    );
  });

  test('an hour and its interval make a period', () => {
    const file = lines(
      'day,hour,interval,v',
      ...upTo(8).map((n) => `2024-06-11,${Math.ceil(n / 4)},${((n - 1) % 4) + 1},${n}`),
    );
    expect(imported(file, words('--time day+hour+interval')).rows()).toEqual(hoursFrom('2024-06-11T00:00Z', 8, 15));
  });
});

describe('rows that are left out still show how the others are counted', () => {
  const BERLIN = '--timezone Europe/Berlin';
  const table = (hours: (number | string)[], bad: number, date = '2024-06-11') =>
    lines(
      'day,hour,kind,v',
      ...hours.map((hour, at) => `${date},${hour},${at < 24 ? 'early' : 'late'},${at + 1}${at === bad ? '*' : ''}`),
    );
  const FROM_ONE = hoursFrom('2024-06-11T00:00Z', 24).slice(1);
  const withGap = (rows: string[], at: number) => rows.with(at, rows[at].replace(/\d+$/, ''));
  const AUTUMN = withGap(hoursFrom('2024-10-26T22:00Z', 25), 2);

  test.each([
    ['a bad hour 0', table(upTo(23, 0), 0), '--period hour --skip-bad', FROM_ONE],
    ['hour 0 above the lines', table(upTo(23, 0), -1), '--period hour --rows 3:', FROM_ONE],
    [
      'an empty H0',
      lines(`day,H${upTo(23, 0).join(',H')}`, `2024-06-11,,${upTo(24, 2).join()}`),
      '--periods-across',
      FROM_ONE,
    ],
    [
      'a bad 3A',
      table([1, 2, '3A', '3B', ...upTo(24, 4)], 2, '2024-10-27'),
      `--period hour --skip-bad ${BERLIN}`,
      AUTUMN,
    ],
    [
      'a bad first 02:00',
      table(
        [0, 1, 2, ...upTo(23, 2)].map((hour) => `${hour}:00`),
        2,
        '2024-10-27',
      ),
      `--skip-bad ${BERLIN}`,
      AUTUMN,
    ],
  ])('%s', (_, file, flags, expected) => {
    expect(imported(file, words(flags)).rows()).toEqual(expected);
  });

  test('the first 24 of 48 periods are not taken for hours', () => {
    expect(imported(table(upTo(48), -1), words('--period hour --where kind=early')).stderr).toContain(
      '--step 30m or --step 1h',
    );
  });

  test('a repeated hour that has lost its twin gets a note', () => {
    expect(imported(day('2024-10-27', ['01:00', '02:00', '03:00']), words(BERLIN)).stdout).toContain(
      'show 2024-10-27T02:00:00 twice',
    );
  });

  test.each([
    [upTo(48), /has 24 periods, and other days have 48/],
    [upTo(23, 0), /A counts its periods from 1/],
  ])('keys that count differently are refused (%#)', (other, message) => {
    const file = lines(
      'day,hub,hour,v',
      ...upTo(24).map((n) => `2024-06-11,A,${n},1`),
      ...other.map((n) => `2024-06-11,B,${n},2`),
    );
    expect(imported(file, words('--by hub --period hour')).stderr).toMatch(message);
  });
});
