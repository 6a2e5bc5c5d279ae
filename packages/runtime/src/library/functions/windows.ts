import {
  asOf,
  checkSpan,
  coverage,
  exponentialAverage,
  groupBy,
  hoursOf,
  lagByClock,
  levelAttributes,
  rolling,
  STATISTIC_NAMES,
  TIME_PARTS,
  timePart,
  type Duration,
  type Series,
  type TimePart,
} from '@odsl/model';
import { signature, type FunctionGroup, type Parameter, type Signature } from '../../declarations/declaration.js';
import { duration, number, oneOf, refine, regularCalendar, series, wholeFrom } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { MIXED_CALENDARS } from '../../traps/mixed-calendars.js';
import { POWER_BY_STATISTIC } from '../../traps/power-for-energy.js';
import { checkListLength, ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { SeriesValue } from '../../values/series.js';
import { STATISTIC_SYNONYMS } from '../synonyms.js';

const STATISTIC = oneOf(
  STATISTIC_NAMES,
  'a statistic',
  STATISTIC_SYNONYMS,
)('statistic', 'What is worked out from the values.');
const timePartName = oneOf(TIME_PARTS, 'a part of a time');
const age = refine(duration, 'Duration', (given) => checkSpan(given, true));
const span = refine(number, 'Number', (given) => {
  if (given >= 1 && given < Infinity) return given;
  throw problem('badValue', `${given} cannot be the span of an average`, 'Give a number of observations, 1 or more.');
});
const observations = refine(number, 'Integer', (given) => {
  if (Number.isSafeInteger(given) && given >= 1) return given;
  const hint = 'Give a whole number of 1 or more, or a duration such as 7D.';
  throw problem('badValue', `A window cannot have ${given} observations`, hint);
});

const DATA = series('series', 'A series of numbers.');
const TIMES = series('series', 'The series whose times are read.');
const SOURCE = series('series', 'The series to take values from.');
const OTHER = series('other', 'The series whose points the result has.');
const COVERED = series('series', 'A series on a regular calendar.');
const PERIODS = regularCalendar('calendar', 'The calendar of the periods to report on.');
const AT_OTHERS_POINTS = { result: { is: 'series', calendar: OTHER, labels: SOURCE } } as const;

const daily = (values: string): string => `TimeSeries("2024-01-01", "DAILY", ${values})`;
const BERLIN_MARCH = 'months = TimeSeries("2025-03-01", "MONTHLY", 50)\nmonths.timezone = "Europe/Berlin"\n';

const rollingOver = (window: Parameter<number | Duration>): Signature =>
  signature(
    [DATA, window, STATISTIC],
    'TimeSeries',
    (input, length, statistic, { settings }) => new SeriesValue(rolling(input, length, statistic, settings.missing)),
    { traps: [POWER_BY_STATISTIC] },
  );

const groupingBy = (keys: Parameter<Series | TimePart>): Signature =>
  signature(
    [DATA, keys, STATISTIC],
    'List<Object>',
    (input, by, statistic, { settings }) => {
      const groups = groupBy(input, by, statistic, settings.missing);
      checkListLength(groups.length);
      return ListValue.of(groups.map((group) => ObjectValue.of(Object.entries(group))));
    },
    { traps: [MIXED_CALENDARS, POWER_BY_STATISTIC] },
  );

export const WINDOWS: FunctionGroup = {
  title: 'Windows, groups and time',
  functions: [
    {
      name: 'rolling',
      isExtension: true,
      summary:
        'A statistic of the window that ends at each observation. A window of `n` observations is missing until it is full. ' +
        'A window of a duration covers `(t - duration, t]` from the first observation on, with days and months by the ' +
        "series' own clock. Gaps are skipped, and as in pandas a window with no values is missing, but has a count of 0.",
      example: [`print rolling(${daily('[4, 8, 6]')}, 2, "max").observations`, '[\nNaN\n8\n8\n]'],
      signatures: [
        rollingOver(observations('n', 'The number of observations in each window, gaps included.')),
        rollingOver(
          refine(duration, 'Duration', (given) => checkSpan(given, false))('duration', 'The length of each window.'),
        ),
      ],
    },
    {
      name: 'sma',
      summary: 'The mean of each window of observations, at its last. It is missing until the first window is full.',
      example: [`print sma(${daily('[1, 3, 7]')}, 2).observations`, '[\nNaN\n2\n5\n]'],
      signatures: [
        signature(
          [DATA, wholeFrom(1)('window', 'The number of observations in each mean.')],
          'TimeSeries',
          (input, window, { settings }) => new SeriesValue(rolling(input, window, 'mean', settings.missing)),
        ),
      ],
    },
    {
      name: 'ema',
      isExtension: true,
      summary:
        'The exponential moving average, which starts at the first value and gives each new one the weight `2 / (span + 1)`. ' +
        "A gap stays a gap and changes nothing. Elsewhere it is pandas' `ewm(span, adjust=False, ignore_na=True).mean()`.",
      example: [`print ema(${daily('[4, 8, 2]')}, 3).observations`, '[\n4\n6\n4\n]'],
      signatures: [
        signature(
          [DATA, span('span', 'A number of observations, 1 or more.')],
          'TimeSeries',
          (input, length, { settings }) =>
            new SeriesValue(
              input.withNumbers(
                exponentialAverage(input.numbers(), length, settings.missing),
                levelAttributes(input.attributes),
              ),
            ),
        ),
      ],
    },
    {
      name: 'groupBy',
      isExtension: true,
      summary:
        'A statistic for each key, as a list of `{key, value}` by rising key. As in pandas, a point with no key is left out, and a ' +
        'group with only gaps is kept: its `sum` and `count` are 0, and its other statistics are missing.',
      example: [`print groupBy(${daily('[1, 0, 0, 0, 0, 0, 0, 3]')}, "weekday", "mean")[0].value`, '2'],
      signatures: [
        groupingBy(timePartName('keys', 'The part of the local time to group by.')),
        groupingBy(series('keys', 'A series of numbers, strings or booleans, with the key of each point.')),
      ],
    },
    {
      name: 'timePart',
      isExtension: true,
      summary:
        "A part of each point's time in the series' own zone, also where it has a gap. Monday is weekday 1, and as in pandas a " +
        'week has its ISO number.',
      example: [`print timePart(${daily('[7, 8]')}, "weekday").observations`, '[\n1\n2\n]'],
      signatures: [
        signature(
          [TIMES, timePartName('part', 'The part to read.')],
          'TimeSeries',
          (input, part) => new SeriesValue(timePart(input, part)),
        ),
      ],
    },
    {
      name: 'hours',
      isExtension: true,
      summary:
        "The length of each point's period in hours, by the series' own clock. A business day lasts until its midnight.",
      example: [`${BERLIN_MARCH}print hours(months)[0].value`, '743'],
      signatures: [signature([COVERED], 'TimeSeries', (input) => new SeriesValue(hoursOf(input)))],
    },
    {
      name: 'lag',
      isExtension: true,
      summary:
        'At each point, the value at the same local clock time a duration earlier. It is missing if there is no such point, and ' +
        'takes the earlier of a repeated hour. What is less than a day, as in `lag(x, 1h)`, is elapsed time.',
      example: [`print lag(${daily('[7, 8, 9]')}, 2D).observations`, '[\nNaN\nNaN\n7\n]'],
      signatures: [
        signature(
          [SOURCE, age('duration', 'How far to look back, such as `1W`.')],
          'TimeSeries',
          (input, by) => new SeriesValue(lagByClock(input, by)),
        ),
      ],
    },
    {
      name: 'asOf',
      isExtension: true,
      summary:
        'At each point of `other`, the latest value of `series` at or before it that is not missing. Beside instants, a date counts ' +
        "from its local midnight. As in pandas' `merge_asof`, a value that is exactly `maxAge` old is still taken.",
      example: [`print asOf(${daily('[7, null]')}, ${daily('[0, 0, 0]')}, 1D).observations`, '[\n7\n7\nNaN\n]'],
      signatures: [
        signature(
          [SOURCE, OTHER],
          'TimeSeries',
          (input, other) => new SeriesValue(asOf(input, other)),
          AT_OTHERS_POINTS,
        ),
        signature(
          [SOURCE, OTHER, age('maxAge', 'The age beyond which a value is not taken.')],
          'TimeSeries',
          (input, other, maxAge) => new SeriesValue(asOf(input, other, maxAge)),
          AT_OTHERS_POINTS,
        ),
      ],
    },
    {
      name: 'coverage',
      isExtension: true,
      summary:
        "For each period of a calendar, the share from 0 to 1 of the points of the series' own calendar that have a value.",
      example: ['print coverage(TimeSeries("2025-04-01", "DAILY", [1, 2, 3]), "MONTHLY")[0].value', '0.100000'],
      signatures: [
        signature([COVERED, PERIODS], 'TimeSeries', (input, periods) => new SeriesValue(coverage(input, periods)), {
          result: { is: 'series', calendar: PERIODS, labels: COVERED, dropsUnits: () => true },
        }),
      ],
    },
  ],
};
