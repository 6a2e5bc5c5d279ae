import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flagsIn, imported } from '../support/importing.js';
import { odslInProcess } from '../support/in-process.js';
import { lines } from '../support/tables.js';

const upTo = (last: number, first = 1) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
/** Each row's value is its place in the file, from 1. */
const day = (date: string, hours: (number | string)[]) =>
  lines('day,hour,v', ...hours.map((hour, at) => `${date},${hour},${at + 1}`));
const hoursFrom = (start: string, count: number, minutes = 60) =>
  upTo(count).map(
    (n) => `${new Date(Date.parse(start) + (n - 1) * minutes * 60_000).toISOString().slice(0, 19)}Z,${n}`,
  );
const words = (text: string) => text.split(' ').filter(Boolean);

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

test.each([
  ['month ends', lines('d,v', '2024-01-31,1', '2024-02-29,2'), '--time-is end', ['2024-01-01,1', '2024-02-01,2']],
  ['quarter ends', lines('d,v', '2024-03-31,1', '2024-06-30,2'), '--time-is end', ['2024-01-01,1', '2024-04-01,2']],
  [
    'weeks that end on Sunday',
    lines('d,v', '2024-01-07,1', '2024-01-14,2', '2024-01-21,3'),
    '--time-is end',
    ['2024-01-01,1', '2024-01-08,2', '2024-01-15,3'],
  ],
  [
    'gas days',
    lines('d,v', '2024-03-31 06:00,1', '2024-04-01 06:00,2'),
    '--time-is end --timezone Europe/Berlin --calendar SPARSE',
    ['2024-03-30T05:00:00Z,1', '2024-03-31T04:00:00Z,2'],
  ],
  [
    'a closing midnight',
    day('2024-06-11', ['21:00', '22:00', '23:00', '00:00']),
    '--time-is end',
    hoursFrom('2024-06-11T20:00Z', 4),
  ],
  [
    'ranges, which have a start already',
    day('2024-06-11', ['00:00-01:00', '01:00-02:00']),
    '--time-is end',
    hoursFrom('2024-06-11T00:00Z', 2),
  ],
  [
    'a marked repeat of an hour',
    lines(
      't,v',
      '27/10/2024 02:00 (CEST) - 27/10/2024 02:00 (CET),1',
      '27/10/2024 02:00 (CET) - 27/10/2024 03:00,2',
      '27/10/2024 03:00 - 27/10/2024 04:00,3',
    ),
    '--timezone Europe/Berlin',
    hoursFrom('2024-10-27T00:00Z', 3),
  ],
  ['a zone in the header', lines('time (Asia/Tokyo),v', '2024-06-11 09:00,1'), '', ['2024-06-11T00:00:00Z,1']],
  [
    'UTC in the header',
    lines('Datetime (UTC),v', '2024-06-11 09:00,1'),
    '--timezone Asia/Tokyo',
    ['2024-06-11T09:00:00Z,1'],
  ],
  ['a date in parts', lines('year,month,day,v', '2024,6,11,1', '2024,6,12,2'), '', ['2024-06-11,1', '2024-06-12,2']],
  ['months across', lines('year,Nov,Dec', '2023,1,2'), '--periods-across', ['2023-11-01,1', '2023-12-01,2']],
  [
    'years across, and one row of them',
    lines('Title', 'country,code,2022,2023', 'Chad,TD,1,2', 'Peru,PE,3,4'),
    '--transpose --value Peru',
    ['2022-01-01,3', '2023-01-01,4'],
  ],
  [
    'a time of publication first',
    lines('publishTime,startTime,v', '2024-06-11T02:00Z,2024-06-11T01:00Z,1'),
    '',
    ['2024-06-11T01:00:00Z,1'],
  ],
  [
    'two texts for one column, and one for another',
    lines('d,a,b,v', '2024-06-11,x,p,1', '2024-06-12,y,p,2', '2024-06-12,y,q,3', '2024-06-13,z,p,4'),
    '--where a=x --where a=y --where b=p',
    ['2024-06-11,1', '2024-06-12,2'],
  ],
  [
    'lines below their header',
    lines('d,v', '2024-06-10,9', '2024-06-11,1', '2024-06-12,"'),
    '--rows 3:3',
    ['2024-06-11,1'],
  ],
  [
    'a marker written with decimals',
    lines('d,v', '2024-06-11,-9999.0', '2024-06-12,1'),
    '--missing=-9999',
    ['2024-06-11,', '2024-06-12,1'],
  ],
  [
    'columns padded with tabs',
    lines('date\t\tprice', '2024-06-11\t1', '2024-06-12\t2'),
    '',
    ['2024-06-11,1', '2024-06-12,2'],
  ],
])('reads %s', (_, file, flags, expected) => {
  const { stderr, rows } = imported(file, words(flags));
  expect([stderr, rows()]).toEqual(['', expected]);
});

test('several files are one import, and each may have its date in its name', () => {
  const files = { 'p_20240611.csv': lines('from,v', '23:00,1'), 'p_20240612.csv': lines('from,v', '00:00,2') };
  expect(imported(files, words('--date filename')).rows()).toEqual(hoursFrom('2024-06-11T23:00Z', 2));
});

test('keys name their series, with the column if there are several', () => {
  const file = lines('d,hub,kind,bid,ask', '2024-06-11,N,base,1,2', '2024-06-11,S,peak,3,4');
  const stored = (flags: string, to: string) => imported(file, words(flags), to).stdout.match(/(?<=Stored )\S+(?=:)/g);
  expect(stored('--by hub', 'A')).toEqual(['A:N_bid', 'A:N_ask', 'A:S_bid', 'A:S_ask']);
  expect(stored('--by hub --by kind --value bid', 'A')).toEqual(['A:N_base', 'A:S_peak']);
  expect(stored('--by hub --value bid', 'A:P')).toEqual(['A:N_P', 'A:S_P']);
});

describe('a refusal stores nothing, and its hint gets the data in', () => {
  const [ONE, TWO] = ['2024-06-11,1', '2024-06-12,2'];
  test.each([
    [
      'times with no colon',
      day('2024-06-11', ['0930', '1000']),
      '--value v',
      '--time day+hour',
      hoursFrom('2024-06-11T09:30Z', 2, 30),
    ],
    ['a marker', lines('d,v', ONE, '2024-06-12,M'), '', '--missing M', [ONE, '2024-06-12,']],
    ['a footnote on a number', lines('d,v', ONE, '2024-06-12,2*'), '', '--skip-bad', [ONE]],
    ['a note among the rows', lines('d,v', ONE, 'Provisional from here', TWO), '', '--skip-bad', [ONE, TWO]],
    ['a second table', lines('d,v', ONE, '', 'd,volume', '2024-06-12,7'), '--skip-bad', '--rows 1:2', [ONE]],
    ['a second table with the same header', lines('d,v', ONE, 'd,v', '2024-06-11,7'), '', '--rows 1:2', [ONE]],
    ['a table about the data', lines('meter,from,unit', '12,2024-01-01,W', 'date,v', ONE), '', '--header 3', [ONE]],
    ['months that need a pattern', lines('month,v', 'Jun-24,1'), '', '--date-format MMM-yy', ['2024-06-01,1']],
    [
      'dates within their months',
      lines('d,v', '2024-05-15,1', '2024-06-14,2'),
      '--calendar MONTHLY',
      '--snap',
      ['2024-05-01,1', '2024-06-01,2'],
    ],
    ['tables side by side', lines('d,a,d,b', '2024-06-10,7,2024-06-11,1'), '--value b', '--time 3 --value b', [ONE]],
    ['a part of a day', day('2024-06-11', [1, 2]), '--period hour', '--step 1h', hoursFrom('2024-06-11T00:00Z', 2)],
    [
      'standard time all year',
      day('2024-03-10', upTo(24)),
      '--period hour --timezone America/Toronto',
      '--timezone=-05:00',
      hoursFrom('2024-03-10T05:00Z', 24),
    ],
  ])('%s', (_, file, flags, hinted, expected) => {
    const { stderr, cwd } = imported(file, words(flags));
    expect(flagsIn(stderr.split('\n')[1] ?? '')).toEqual(words(hinted));
    expect(existsSync(join(cwd, '.odsl'))).toBe(false);
    expect(imported(file, words(`${flags} ${hinted}`)).rows()).toEqual(expected);
  });
});

test.each([
  [
    'two keys, one of them empty',
    lines('d,hub,v', '2024-06-11,N,1', '2024-06-11,S,'),
    '',
    /differ in hub\n {2}Give --by hub\.(?!.*duplicates)/s,
  ],
  [
    'keys that are numbers',
    lines('d,k,v', '2024-06-11,7,1.5', '2024-06-11,8,2.5', '2024-06-12,7,3.5', '2024-06-12,8,4.5'),
    '',
    /Give --by k/,
  ],
  [
    'hours that all have one price',
    lines('d,hour,v', '2024-06-11,1,5', '2024-06-11,2,5'),
    '--value v',
    /Give --period hour/,
  ],
  ['lines past the end', lines('d,v', '2024-06-11,1'), '--rows 7:9', /nothing on the lines/],
  [
    'a key in each file',
    { a: lines('d,hub,v', '2024-06-11,N,1'), b: lines('d,hub,v', '2024-06-11,S,2') },
    '',
    /--by hub/,
  ],
  [
    'a bad row in the second file',
    { a: lines('d,v', '2024-06-11,1'), b: lines('d,v', '2024-06-12,1', '2024-06-13,1x') },
    '',
    /b:3/,
  ],
  ['a 25th hour with no zone', day('2024-10-27', upTo(25)), '--period hour', /data:26.*--timezone/s],
  [
    'hours and then quarters',
    day('2024-06-11', upTo(24)) + day('2024-06-12', upTo(96)).slice(11),
    '--period hour',
    /2024-06-11 has 24 periods, and other days have 96/,
  ],
  ['a condition with a typo', lines('d,hub,v', '2024-06-11,North,1'), '--where hub=Nort', /Did you mean North/],
  [
    'two dates in one month',
    lines('d,v', '2024-06-11,1', '2024-06-12,2'),
    '--calendar MONTHLY --snap',
    /finer calendar/,
  ],
  ['a step with no periods', lines('d,v', '2024-06-11,1'), '--step 1h', /needs numbered periods/],
  ['snapping with no calendar', lines('d,v', '2024-06-11,1'), '--snap', /needs a calendar/],
  ['a range of lines that is none', lines('d,v', '2024-06-11,1'), '--rows 5', /range of lines/],
])('refuses %s', (_, files, flags, message) => {
  const { stderr, cwd } = imported(files, words(flags));
  expect(stderr).toMatch(message);
  expect(existsSync(join(cwd, '.odsl'))).toBe(false);
});

test.each([
  [
    'a column beyond the header',
    lines('d,v', '2024-06-11,1.5,1.7', '2024-06-12,1.6,1.8'),
    '',
    /numbers in column3\. --value 3/,
  ],
  [
    'a column that starts late',
    lines('d,v,w', ...upTo(400).map((n) => `${1600 + n}-01-01,1,${n > 350 ? 2 : ''}`)),
    '',
    /numbers in w/,
  ],
  ['keys that never share a time', lines('d,hub,v', '2024-06-11,N,1', '2024-06-12,S,2'), '', /hub varies.*--by hub/],
  [
    'a far value',
    lines('d,v', '2024-06-11,315.7', '2024-06-12,-99.99', '2024-06-13,317.5'),
    '',
    /-99\.99, first at data:3.*--missing=-99\.99/,
  ],
  ['another code page', Buffer.from('d,\xc3\xee\xe4\xe5\n2024-06-11,1', 'latin1'), '', /not UTF-8.*Ãîäå/],
  ['a short row', lines('d,v', '2024-06-11,1', '2024-06-12'), '', /too few cells on line 3/],
  [
    'skipped rows',
    lines('d,v', '2024-06-11,1', '2024-06-12,2*', 'x,3'),
    '--skip-bad',
    /2 bad rows: lines 3 \("2024-06-12, 2\*"\) and 4/,
  ],
  ['lines left out', lines('d,v', '2024-06-11,1', '2024-06-12,2'), '--rows :2', /1 row outside.*line 3/],
  [
    'a calendar of gaps',
    lines('d,v', '2024-01-15,1', '2024-02-15,2', '2024-03-15,3'),
    '',
    /mostly gaps.*--calendar MONTHLY --snap/,
  ],
  ['years in the future', lines('m,v', 'Jan-75,1'), '--date-format MMM-yy --now 2024-06-11', /two digits.*2075-01-01/],
])('tells of %s', (_, file, flags, note) => {
  expect(imported(file, words(flags)).stdout).toMatch(note);
});

test('a price of 99 or 999 among its like is no marker', () => {
  for (const values of [
    [95, 99, 97],
    [400, 999, 700],
  ])
    expect(imported(lines('d,v', ...values.map((value, at) => `2024-06-1${at},${value}`))).stdout).not.toContain(
      '--missing',
    );
});

test('one stray byte does not garble the names in a file of UTF-8', () => {
  const file = Buffer.concat([Buffer.from('d,Köln Süd Ödland,'), Buffer.from('Zoë\n2024-06-11,1,2', 'latin1')]);
  expect(imported(file, [], 'A').stdout).toMatch(/A:Köln Süd Ödland: .*A:Zoë: /s);
});

test('a hint quotes what a shell would run', () => {
  expect(imported(lines('d,$(x) hub,v', '2024-06-11,N,1', '2024-06-11,S,2')).stderr).toContain("--by '$(x) hub'");
});

test('a dry run shows the first rows with their labels, and makes no store', () => {
  const { stdout, cwd } = imported(
    lines('t,v', '2024-07-01 12:00,60.5'),
    words('--dry-run --timezone Europe/Berlin --currency EUR --units MWH'),
  );
  expect(stdout).toMatch(/^Would store A:B: 1 value.*\n {2}2024-07-01T12:00:00 Europe\/Berlin {2}60\.5 EUR\/MWH\n/);
  expect(existsSync(join(cwd, '.odsl'))).toBe(false);
});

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

test('two ends that are a quarter apart on a monthly calendar end months', () => {
  const { rows } = imported(lines('d,v', '2024-06-30,6', '2024-09-30,9'), words('--time-is end --calendar MONTHLY'));
  expect(rows()).toEqual(['2024-06-01,6', '2024-07-01,', '2024-08-01,', '2024-09-01,9']);
});

test.each([
  ['2022,2023', '2024,2025', '2024-01-01'],
  ['Nov 2023,Dec 2023', 'Mar 2024,Apr 2024', '2024-03-01'],
])('a second table is not read under the dates %s of the first', (first, second, start) => {
  const file = lines(`product,${first}`, 'Oats,1,2', `product,${second}`, 'Rice,3,4');
  expect(imported(file, words('--transpose --skip-bad'), 'A').stderr).toMatch(/data:3: A second table.*--rows "3:"/s);
  expect(imported(file, words('--transpose --rows 3:'), 'A').rows('A:Rice')[0]).toBe(`${start},3`);
});
