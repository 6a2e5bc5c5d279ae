import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mutated, RUNS, watched } from './fuzzing.js';
import { Trials } from './trials.js';

const SET_UP = `save {id: "A", DAYS: TimeSeries("2024-06-25", "BUSINESS", [1, 2, 3]), HOURS: TimeSeries("2024-07-01", "HOURLY", [1, 2])}
  day = CurveDate("2024-10-25", "#REOMHENG")
  moment = Date("2024-03-31T01:30:15.250").inTimezone("Europe/Berlin")`;

const ODD = [
  '0',
  '00',
  '-1',
  '31',
  '53',
  '366',
  '9999',
  '10000',
  '99999999',
  '9'.repeat(20),
  '9'.repeat(400),
  '1e9',
  '1.5',
  ' ',
  '\n',
  "'",
  '(',
  ')',
  '[',
  ']',
  ',',
  '-',
  '+',
  'é',
  '٣',
  '\0',
  '\ud800',
  '__proto__',
  'constructor',
];

const LANGUAGES: Record<string, { seeds: string[]; script: string }> = {
  'holiday rules': {
    seeds: [
      'every Saturday',
      "25th of December named 'Christmas' on Sunday shift 1 day",
      '29th of February from 2012 to 2030',
      'first Monday in May',
      'last Friday in August repeating every 5 years starting 2012',
      'Good Friday',
      'Victoria Day on Monday shift -3 days',
    ],
    script: `c = BusinessCalendar().addRule(text)
      print c.next("2024-12-24") + " " + c.previous("2024-01-02") + " " + c.getDates("2024-01-01", "2025-01-01").size`,
  },
  'expiry rules': {
    seeds: [
      'go to the 25th of the previous month then align then go back 3 days using calendar for months',
      'go to the last Friday of the next quarter align forwards after 2021-01-01',
      'go forward 1 season except if there is a holiday within 7 days after then go back 2 weeks',
      'go to the penultimate of the current year using calendar unless the last day of the month is a Monday then go back 1 year',
      'delivery starts on the 16th of the current month',
      'delivery ends on the last trading day of the current month then go forward 2 days',
    ],
    script: `e = ExpiryCalendar(Calendar("#HENG")).addRule(text)
      for tenor in ["M01", "2025Q01", "D01", "Y02"]
        print json(Contract(CurveDate("2024-10-25", e), tenor, 1))
      next`,
  },
  'period codes': {
    seeds:
      '2024D1027-H01 QH01 2024DA1022 DA01 2024W43 WKD01 2024HM(14)20 2024M10 Q01 2024HY02 S01 2024USW 2024YOCT YOCT01 2024EOM10 BOM SPOT SAT TN 3M 2025Y-2026Y M01-M02 GM01 2024GD1022 GY01'.split(
        ' ',
      ),
    script: 'print json(Contract(day, text, 1))',
  },
  ranges: {
    seeds: [
      'last(10)',
      'from(2024-06)',
      'between(2024-06-26,2024Q04,Europe/Paris)',
      'within(2024W27)',
      '2024-07-01T01:00:00+02:00',
      'between(T-1Y,T)',
    ],
    script: 'print ${data:"A:DAYS"} for text\nprint ${data:"A:HOURS"} for text',
  },
  'date rules': {
    seeds: ['T-1Y', 'T-1B', 'T+2W3D', 'T-M1D1h0m0s0', 'T-1QD31', 'T+1h30mY2020', 'T-W1'],
    script: 'print ${data:"A:HOURS"} for from(text, "America/New_York")',
  },
  'date patterns': {
    seeds: [
      "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
      'EEE, d MMM yy h:mm a z',
      'YYYY-ww-EEEE',
      'yyyyDDD[ kk:mm[ VV]]',
      'QQQ yyyy',
      'yyyyMMddHHmmZ',
    ],
    script: 'written = format(moment, text)\nprint written\nprint Date(written, text)',
  },
  'dates under a pattern': {
    seeds: ['31 Mar 2024 02:30 +01:00', '29 Feb 2024 24:00 Z', '1 Jan 0001 00:00 -14:00'],
    script: 'print Date(text, "d MMM yyyy kk:mm XXX")',
  },
  dates: {
    seeds: ['2024-02-29', '2024-10-27T02:30:00.123+02:00', '2024-10-27T02:30[Europe/Paris]', '2024-10'],
    script: 'print Date(text)',
  },
  durations: {
    seeds: ['1Y2M3W4D', '5h6min7s8ms', '-9us10ns', 'PT15M', 'P1DT2H'],
    script: 'print moment + Duration(text)',
  },
  'names of calendars': {
    seeds: ['#PT15M', 'HOURLY', '#HENG', '#PT1H', 'BUSINESS'],
    script: 'print Calendar(text).next("2024-03-31")',
  },
};

test.each(Object.entries(LANGUAGES))(
  '%s give a result or a clear error',
  watched((_, { seeds, script }) => {
    const trials = new Trials(SET_UP);
    const texts = [...seeds, ...fc.sample(mutated(seeds, /\d+|[a-z]{2,}|[^]/g, ODD), RUNS * 3)];
    const read = texts.filter((text) => {
      trials.set('text', text);
      return !trials.run(script, text).error;
    });
    expect(read.length).toBeGreaterThan(seeds.length);
    expect(read.length).toBeLessThan(texts.length);
  }),
);
