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
  Series,
  seriesOfPairs,
  type Calendar,
  type DataType,
  type GivenDate,
  type RegularCalendar,
  type Scalar,
  type Status,
} from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionDeclaration } from '../../declarations/declaration.js';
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
} from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { SeriesValue } from '../../values/series.js';

const dataType = oneOf(DATA_TYPES, 'a data type', dataTypeNamed);

/** One value, or a list of them for consecutive points. */
export const scalars = defineType(
  'Scalar or List',
  (value) => value instanceof ListValue || scalar.accepts(value),
  (value, context) =>
    value instanceof ListValue ? value.map((item) => take(scalar, item, context)) : [scalar.convert(value, context)],
  { convertsItems: true },
);

/** Writes from a date on. An error points at the date if the calendar is at stake, and otherwise at the values. */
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

function startingAt(start: GivenDate, days: Calendar, values: Scalar[], type: DataType, call: Call): SeriesValue {
  const series = Series.empty(days, { dataType: type });
  writeFrom(series, start, values, call, [0, 2]);
  return new SeriesValue(series);
}

function atDates(dates: GivenDate[], days: Calendar, values: Scalar[], type: DataType): SeriesValue {
  if (dates.length !== values.length) {
    throw problem(
      'badValue',
      `There are ${dates.length} dates but ${values.length} values`,
      'Give one value for each date.',
    );
  }
  return new SeriesValue(
    seriesOfPairs(
      days,
      dates.map((each) => days.timeOf(each)),
      values,
      type,
    ),
  );
}

/** A period of dates takes in its end, and one of instants stops before it. */
function overPeriods(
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

export const TIME_SERIES: FunctionDeclaration = {
  name: 'TimeSeries',
  summary:
    'A series on a calendar: empty, with values from a start on, with a value for each of some dates or periods, or at positions that count from 1 on another calendar. A period of dates takes in its end, and one of instants does not.',
  example: [
    'print TimeSeries("2024-01-05", "BUSINESS", [31.5, 32]).values',
    '[\n2024-01-05\t31.500000\n2024-01-08\t32.0\n]',
  ],
  signatures: [
    signature([calendar('calendar')], 'TimeSeries', (days) => new SeriesValue(Series.empty(days))),
    signature(
      [calendar('calendar'), dataType('dataType')],
      'TimeSeries',
      (days, type) => new SeriesValue(Series.empty(days, { dataType: type })),
    ),
    signature(
      [givenDate('start'), calendar('calendar'), scalars('values')],
      'TimeSeries',
      (start, days, values, call) => startingAt(start, days, values, 'any', call),
    ),
    signature(
      [givenDate('start'), calendar('calendar'), scalars('values'), dataType('dataType')],
      'TimeSeries',
      startingAt,
    ),
    signature(
      [listOf(givenDate)('dates'), calendar('calendar'), scalars('values')],
      'TimeSeries',
      (dates, days, values) => atDates(dates, days, values, 'any'),
    ),
    signature(
      [listOf(givenDate)('dates'), calendar('calendar'), scalars('values'), dataType('dataType')],
      'TimeSeries',
      atDates,
    ),
    signature(
      [
        listOf(givenDate)('starts'),
        listOf(givenDate)('ends'),
        regularCalendar('grid'),
        scalars('amounts'),
        dataType('dataType'),
      ],
      'TimeSeries',
      overPeriods,
    ),
    signature(
      [
        givenDate('first'),
        calendar('calendar'),
        scalars('positions'),
        scalars('amounts'),
        dataType('dataType'),
        regularCalendar('positionCalendar'),
      ],
      'TimeSeries',
      (first, days, positions, values, type, steps, call) => {
        const start = alignedIndex(steps, steps.timeOf(first)) - 1;
        return atDates(
          positions.map((each) => new Moment(steps.timeAt(start + take(wholeFrom(1, MOST_POINTS), each, call)))),
          days,
          values,
          type,
        );
      },
    ),
  ],
};
