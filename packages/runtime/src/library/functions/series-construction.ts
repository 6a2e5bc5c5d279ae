import {
  alignedIndex,
  DATA_TYPES,
  dataTypeNamed,
  formatWall,
  hasCode,
  isMissing,
  MODEL_PROBLEMS,
  Moment,
  MOST_POINTS,
  RegularCalendar,
  Series,
  seriesOfPairs,
  type Calendar,
  type DataType,
  type GivenDate,
  type Scalar,
  type Status,
} from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { precondition, signature, type FunctionDeclaration, type ResultShape } from '../../declarations/declaration.js';
import {
  calendar,
  defineType,
  givenDate,
  listOf,
  oneOf,
  regularCalendar,
  scalar,
  take,
  wholeFrom,
  withExtensions,
} from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { zonelessTime } from '../../traps/zoneless-time.js';
import { ListValue } from '../../values/list.js';
import { SeriesValue } from '../../values/series.js';

const dataType = withExtensions(oneOf(DATA_TYPES, 'a data type', undefined, dataTypeNamed), ['mask']);

/** One value, or a list of them for consecutive points. */
export const scalars = defineType(
  'Scalar or List',
  (value) => value instanceof ListValue || scalar.accepts(value),
  (value, context) =>
    value instanceof ListValue ? value.map((item) => take(scalar, item, context)) : [scalar.convert(value, context)],
  { convertsItems: true },
);

/**
 * Writes values from a date on. An error about the calendar points at the date argument, and any other at the values.
 */
export function writeFrom(
  series: Series,
  start: GivenDate,
  values: readonly Scalar[],
  call: Call,
  places: [date: number, values: number],
  status?: Status,
): void {
  try {
    series.write(series.calendar.timeOf(start), values, status);
  } catch (error) {
    const { misaligned, seriesTooLong } = MODEL_PROBLEMS;
    throw call.blame(places[hasCode(error, misaligned) || hasCode(error, seriesTooLong) ? 0 : 1], error);
  }
}

function seriesFromStart(start: GivenDate, days: Calendar, values: Scalar[], type: DataType, call: Call): SeriesValue {
  const series = Series.empty(days, { dataType: type });
  writeFrom(series, start, values, call, [0, 2]);
  return new SeriesValue(series);
}

function checkSameLength(dates: readonly unknown[], values: readonly Scalar[]): void {
  if (dates.length === values.length) return;
  const message = `There are ${dates.length} dates but ${values.length} values`;
  throw problem('badValue', message, 'Give one value for each date.');
}

function seriesAtDates(dates: GivenDate[], days: Calendar, values: Scalar[], type: DataType): SeriesValue {
  checkSameLength(dates, values);
  return new SeriesValue(
    seriesOfPairs(
      days,
      dates.map((each) => days.timeOf(each)),
      values,
      type,
    ),
  );
}

/**
 * Gives each period its value. A period includes its end on a calendar of dates, and excludes it on one of instants.
 */
function seriesOverPeriods(
  starts: GivenDate[],
  ends: GivenDate[],
  days: RegularCalendar,
  values: Scalar[],
  type: DataType,
): SeriesValue {
  if (starts.length !== values.length || ends.length !== values.length)
    throw problem(
      'badValue',
      `There are ${starts.length} starts, ${ends.length} ends and ${values.length} values`,
      'Give one of each for each period.',
    );
  const series = Series.empty(days, { dataType: type });
  starts.forEach((start, at) => {
    const time = days.timeOf(start);
    const count =
      days.ceilIndex(days.timeOf(ends[at] as GivenDate) + Number(days.holdsDates)) - alignedIndex(days, time);
    if (count <= 0)
      throw problem('badValue', `The period from ${formatWall(time)} is empty`, 'Its end must lie after its start.');
    const first = series.cover(time, count);
    for (let position = first; position < first + count; position++) {
      if (!isMissing(series.valueAt(position)))
        throw problem(
          'badValue',
          `The period from ${formatWall(time)} overlaps another`,
          'A series has one value for each time.',
        );
      series.replace(position, values[at] as Scalar, series.statusAt(position));
    }
  });
  return new SeriesValue(series);
}

/** Converts positions on the calendar `steps` to times. Position 1 is `first`. */
function timesAt(first: GivenDate, positions: readonly Scalar[], steps: RegularCalendar, call: Call): Moment[] {
  const start = alignedIndex(steps, steps.timeOf(first)) - 1;
  return positions.map((each) => new Moment(steps.timeAt(start + take(wholeFrom(1, MOST_POINTS), each, call))));
}

const CALENDAR = calendar('calendar', 'The calendar of the new series.');
const DATA_TYPE = dataType('dataType', 'The type of the values that it takes.');
const START = givenDate('start', 'The index of the first value. It must lie on the calendar.');
const VALUES = scalars('values', 'One value, or a list of them in the order of their indexes.');
const DATES = listOf(givenDate)('dates', 'The index of each value. Each must lie on the calendar.');
const STARTS = listOf(givenDate)('starts', 'The first index of each period.');
const ENDS = listOf(givenDate)('ends', 'The end of each period: its last date, or the instant after its last.');
const GRID = regularCalendar('grid', 'The calendar of the new series, which the periods are spread over.');
const AMOUNTS = scalars('amounts', 'The value for each period or position.');
const FIRST = givenDate('first', 'The time of position 1. It must lie on `positionCalendar`.');
const POSITIONS = scalars('positions', 'The position of each value, counted from 1.');
const STEPS = regularCalendar('positionCalendar', 'The calendar on which positions are counted.');

const STARTS_IN_ZONE = [zonelessTime(1, 0)];
const UNTYPED: ResultShape = { is: 'series', calendar: CALENDAR };
const TYPED: ResultShape = { ...UNTYPED, dataType: DATA_TYPE };

export const TIME_SERIES: FunctionDeclaration = {
  name: 'TimeSeries',
  summary:
    'A series on a calendar: empty, with values from a start on, with a value for each of some dates or periods, or at ' +
    'positions that count from 1 on another calendar. A period of dates takes in its end, and one of instants does not.',
  example: [
    'print TimeSeries("2024-01-05", "BUSINESS", [31.5, 32]).values',
    '[\n2024-01-05\t31.500000\n2024-01-08\t32.0\n]',
  ],
  signatures: [
    signature([CALENDAR], 'TimeSeries', (days) => new SeriesValue(Series.empty(days)), { result: UNTYPED }),
    signature(
      [CALENDAR, DATA_TYPE],
      'TimeSeries',
      (days, type) => new SeriesValue(Series.empty(days, { dataType: type })),
      { result: TYPED },
    ),
    signature(
      [START, CALENDAR, VALUES],
      'TimeSeries',
      (start, days, values, call) => seriesFromStart(start, days, values, 'any', call),
      { result: UNTYPED, writes: { start: START, values: VALUES }, traps: STARTS_IN_ZONE },
    ),
    signature([START, CALENDAR, VALUES, DATA_TYPE], 'TimeSeries', seriesFromStart, {
      result: TYPED,
      writes: { start: START, values: VALUES },
      traps: STARTS_IN_ZONE,
    }),
    signature(
      [DATES, CALENDAR, VALUES],
      'TimeSeries',
      (dates, days, values) => seriesAtDates(dates, days, values, 'any'),
      {
        result: UNTYPED,
        writes: { dates: DATES, values: VALUES },
        traps: STARTS_IN_ZONE,
      },
    ),
    signature([DATES, CALENDAR, VALUES, DATA_TYPE], 'TimeSeries', seriesAtDates, {
      result: TYPED,
      writes: { dates: DATES, values: VALUES },
      traps: STARTS_IN_ZONE,
    }),
    signature([STARTS, ENDS, GRID, AMOUNTS, DATA_TYPE], 'TimeSeries', seriesOverPeriods, {
      result: { ...TYPED, calendar: GRID },
      preconditions: [precondition([STARTS, ENDS, GRID, AMOUNTS, DATA_TYPE], seriesOverPeriods)],
    }),
    signature(
      [FIRST, CALENDAR, POSITIONS, AMOUNTS, DATA_TYPE, STEPS],
      'TimeSeries',
      (first, days, positions, values, type, steps, call) =>
        seriesAtDates(timesAt(first, positions, steps, call), days, values, type),
      {
        result: TYPED,
        writes: { values: AMOUNTS },
        preconditions: [
          precondition([FIRST, STEPS], (first, steps, call) => timesAt(first, [], steps, call)),
          precondition([POSITIONS, AMOUNTS], checkSameLength),
          precondition([FIRST, POSITIONS, STEPS, CALENDAR], (first, positions, steps, days, call) => {
            for (const time of timesAt(first, positions, steps, call))
              if (days instanceof RegularCalendar) alignedIndex(days, days.timeOf(time));
          }),
        ],
      },
    ),
  ],
};
