import { merge, type Bound, type GivenDate, type Scalar, type Series, type Status } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type MethodDeclaration, type SignatureFacts } from '../../declarations/declaration.js';
import { bound, count, givenDate, ofKind, receiver, scalar, series, text } from '../../declarations/parameters.js';
import { MIXED_MEASURES } from '../../traps/mixed-measures.js';
import { ZONELESS_BOUND, ZONELESS_INDEX, zonelessTime } from '../../traps/zoneless-time.js';
import { Observation, type SeriesValue } from '../../values/series.js';
import { scalars, writeFrom } from '../functions/series-construction.js';
import { convertMethod } from './conversion.js';
import { status } from './observation.js';
import { TS } from './series-properties.js';

const self = receiver(ofKind('TimeSeries'));

function add(owner: SeriesValue, index: GivenDate, values: Scalar[], call: Call, statuses?: Status): SeriesValue {
  writeFrom(owner.series, index, values, call, [1, 2], statuses);
  return owner;
}

const between = (all: Series, from: Bound, to: Bound): Series => all.within(all.calendar.periodBetween(from, to));

const lastOf = (owner: SeriesValue, n: number): SeriesValue =>
  owner.withSeries(owner.series.slice(Math.max(0, owner.series.length - n), owner.series.length));

function latestBefore(owner: SeriesValue, end: number): Observation | number {
  let position = end - 1;
  while (position >= 0 && Number.isNaN(owner.series.valueAt(position))) position--;
  return position < 0 ? NaN : owner.observationAt(position);
}

const INDEX = givenDate('index', 'The date of the first value. It must lie on the calendar.');
const VALUES = scalars('values', 'One value, or a list of them for consecutive points.');
const START = bound('start', 'The first date, or a date rule such as `"T-1M"`.');
const END = bound('end', 'The last date, or a date rule.');
const HOW_MANY = count('n', 'The number of observations.');

const VALUE = scalar('value', 'The value to write.');

const LIKE_SELF: SignatureFacts = { result: { is: 'like', series: self } };
const WRITES_AT_INDEX: SignatureFacts = {
  ...LIKE_SELF,
  writes: { start: INDEX, values: VALUES },
  traps: [ZONELESS_INDEX],
};
const CUT_TO_RANGE: SignatureFacts = { ...LIKE_SELF, traps: [zonelessTime(0, 1, { end: 2 })] };

export const SERIES_METHODS: readonly MethodDeclaration[] = [
  {
    name: 'add',
    summary:
      'Writes a value at a date, or a list of values from it on, with statuses if given. Points that it passes over ' +
      'become gaps. Given a series, it writes all the values of that.',
    example: [`${TS}print ts.add("2024-01-10", 8, ["Valid"]).observations`, '[\n1\n2\n4\nNaN\n8\n]'],
    changes: true,
    signatures: [
      signature(
        [self, INDEX, VALUES],
        'TimeSeries',
        (owner, index, values, call) => add(owner, index, values, call),
        WRITES_AT_INDEX,
      ),
      signature(
        [self, INDEX, VALUES, status('status', 'A state such as `"Valid"`, or a list of states.')],
        'TimeSeries',
        (owner, index, values, statuses, call) => add(owner, index, values, call, statuses),
        WRITES_AT_INDEX,
      ),
      signature(
        [self, series('other', 'The series whose values are written.')],
        'TimeSeries',
        (owner, other, call) => {
          owner.series = call.about(1, () => merge(owner.series, other, 'other'));
          return owner;
        },
        { ...LIKE_SELF, traps: [MIXED_MEASURES] },
      ),
    ],
  },
  {
    name: 'addValue',
    summary: 'Writes a value, or a list of values, after the last observation.',
    example: [`${TS}print ts.addValue(8).end`, '2024-01-09'],
    changes: true,
    signatures: [
      signature(
        [self, VALUE],
        'TimeSeries',
        (owner, value) => {
          owner.series.append(value);
          return owner;
        },
        { ...LIKE_SELF, writes: { values: VALUE } },
      ),
      signature(
        [self, VALUES],
        'TimeSeries',
        (owner, values) => {
          const extended = owner.series.copy();
          for (const value of values) extended.append(value);
          owner.series = extended;
          return owner;
        },
        { ...LIKE_SELF, writes: { values: VALUES } },
      ),
    ],
  },
  {
    name: 'addCheck',
    summary:
      'Adds the check `missing`, or a condition on `value`. Each observation, present and later, gets the quality ' +
      '`Valid` if it passes every check, and otherwise `Failed`.',
    example: [`${TS}print ts.addCheck("value < 3")[2].status.quality`, 'FAILED'],
    changes: true,
    signatures: [
      signature(
        [self, text('check', '`"missing"`, or a condition such as `"value > 0"`.', 'check')],
        'TimeSeries',
        (owner, check, call) =>
          call.about(1, () => {
            owner.series.addCheck(call.compileCheck(check));
            return owner;
          }),
        LIKE_SELF,
      ),
    ],
  },
  {
    name: 'applyPrecision',
    summary: 'Rounds the numbers themselves, as its observations are shown.',
    example: [`${TS}ts = ts / 3\nts.precision.scale = 1\nprint ts.applyPrecision()[0].value`, '0.300000'],
    changes: true,
    signatures: [
      signature(
        [self],
        'TimeSeries',
        (owner, { settings }) => {
          owner.series.round(owner.series.attributes.precision.over(settings.rounding));
          return owner;
        },
        LIKE_SELF,
      ),
    ],
  },
  {
    name: 'range',
    summary: 'The part from one date to another, both included. As text, a date stands for its whole period.',
    example: [`${TS}print ts.range("2024-01-05", "2024-01").size`, '2'],
    signatures: [
      signature(
        [self, START, END],
        'TimeSeries',
        (owner, from, to) => owner.withSeries(between(owner.series, from, to)),
        CUT_TO_RANGE,
      ),
    ],
  },
  {
    name: 'withRange',
    summary: 'Cuts the series itself down to a range.',
    example: [`${TS}ts.withRange("2024-01-05", "2024-01-05")\nprint ts.size`, '1'],
    changes: true,
    signatures: [
      signature(
        [self, START, END],
        'TimeSeries',
        (owner, from, to) => {
          owner.series = between(owner.series, from, to);
          return owner;
        },
        CUT_TO_RANGE,
      ),
    ],
  },
  {
    name: 'from',
    summary: 'The part from a date on.',
    example: [`${TS}print ts.from("2024-01-06").start`, '2024-01-08'],
    signatures: [
      signature(
        [self, START],
        'TimeSeries',
        (owner, from) =>
          owner.withSeries(owner.series.within({ ...owner.series.calendar.periodBetween(from, from), end: Infinity })),
        { ...LIKE_SELF, traps: [ZONELESS_BOUND] },
      ),
    ],
  },
  {
    name: 'last',
    summary: 'The last observations, gaps included, as a series.',
    example: [`${TS}print ts.last(2).start`, '2024-01-05'],
    signatures: [signature([self, HOW_MANY], 'TimeSeries', lastOf, LIKE_SELF)],
  },
  {
    name: 'getLastNValues',
    summary: 'The last observations, gaps included, as a list.',
    example: [`${TS}print ts.getLastNValues(1)`, '[\n2024-01-08\t4.0\n]'],
    signatures: [signature([self, HOW_MANY], 'List<TimeValue>', (owner, n) => lastOf(owner, n).observations())],
  },
  {
    name: 'getLast',
    summary:
      'The latest observation that has a value: of all, or at or before a date. If there is none, the missing value.',
    example: [`${TS}print ts.getLast("2024-01-07")`, '2024-01-05\t2.0'],
    keyOf: (_, result) => (result instanceof Observation ? result.time : undefined),
    signatures: [
      signature([self], 'TimeValue', (owner) => latestBefore(owner, owner.series.length), { isExtension: true }),
      signature(
        [self, givenDate('date', 'The latest date that the observation may have.')],
        'TimeValue',
        (owner, at) => latestBefore(owner, owner.series.axis.countBefore(owner.series.calendar.timeInForce(at) + 1)),
        { traps: [ZONELESS_BOUND] },
      ),
    ],
  },
  convertMethod('TimeSeries', [`${TS}ts.units = "MT"\nprint ts.convert(null, "KG")[2].value`, '4000']),
  {
    name: 'size',
    summary: 'The number of observations, gaps included, as the property `size` gives.',
    example: [`${TS}print ts.size()`, '3'],
    signatures: [signature([self], 'Number', (owner) => owner.series.length)],
  },
];
