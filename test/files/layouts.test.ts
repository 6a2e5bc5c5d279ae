import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { day, flagsIn, hoursFrom, imported, upTo, words } from '../support/importing.js';
import { lines } from '../support/tables.js';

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
