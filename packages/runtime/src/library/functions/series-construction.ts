import {
  dataTypeNamed,
  hasCode,
  MODEL_PROBLEMS,
  Series,
  seriesOfPairs,
  type Calendar,
  type DataType,
  type Moment,
  type Scalar,
  type Status,
} from '@odsl/model';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { SeriesValue } from '../../values/series.js';
import { signature, type Call, type FunctionDeclaration } from '../declaration.js';
import { calendar, date, defineType, listOf, scalar, take, text } from '../parameters.js';

const dataType = defineType(
  '"any" | "numeric" | "string" | "boolean"',
  (value) => text.accepts(value),
  (value, context) => dataTypeNamed(text.convert(value, context)),
);

/** One value, or a list of them for consecutive points. */
export const scalars = defineType(
  'Scalar or List',
  (value) => value instanceof ListValue || scalar.accepts(value),
  (value, context) =>
    value instanceof ListValue ? value.map((item) => take(scalar, item, context)) : [scalar.convert(value, context)],
);

/** Writes from a date on. An error points at the date if the calendar is at stake, and otherwise at the values. */
export function writeFrom(
  series: Series,
  start: Moment,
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

function startingAt(start: Moment, days: Calendar, values: Scalar[], type: DataType, call: Call): SeriesValue {
  const series = Series.empty(days, { dataType: type });
  writeFrom(series, start, values, call, [0, 2]);
  return new SeriesValue(series);
}

function atDates(dates: Moment[], days: Calendar, values: Scalar[], type: DataType): SeriesValue {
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

export const TIME_SERIES: FunctionDeclaration = {
  name: 'TimeSeries',
  summary: 'A series on a calendar: empty, with values from a start on, or with a value for each of some dates.',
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
    signature([date('start'), calendar('calendar'), scalars('values')], 'TimeSeries', (start, days, values, call) =>
      startingAt(start, days, values, 'any', call),
    ),
    signature([date('start'), calendar('calendar'), scalars('values'), dataType('dataType')], 'TimeSeries', startingAt),
    signature([listOf(date)('dates'), calendar('calendar'), scalars('values')], 'TimeSeries', (dates, days, values) =>
      atDates(dates, days, values, 'any'),
    ),
    signature(
      [listOf(date)('dates'), calendar('calendar'), scalars('values'), dataType('dataType')],
      'TimeSeries',
      atDates,
    ),
  ],
};
