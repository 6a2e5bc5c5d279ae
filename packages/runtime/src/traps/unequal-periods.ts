import {
  asRegular,
  DAY,
  findReservedCalendar,
  hoursOf,
  pairedSample,
  RegularCalendar,
  scale,
  statistics,
  type ProblemKind,
  type Scaling,
  type Series,
} from '@odsl/model';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { figure, operandAt, replacing, wordAt, type Trap } from './trap.js';

const KIND: ProblemKind = {
  code: 8104,
  title: 'Warning: months, quarters or years that have units are averaged, or share a total, as if equally long.',
  example:
    'ts = TimeSeries("2025-01-01", "MONTHLY", [90, 30, 60])\nts.units = "MWH"\nprint scale(ts, "QUARTERLY", "averaged")',
};

const isOfMonths = (calendar: Value | undefined): calendar is RegularCalendar =>
  calendar instanceof RegularCalendar && calendar.nominalLength >= 28 * DAY;

const hasMonthsAndUnits = (value: Value | undefined): value is SeriesValue =>
  value instanceof SeriesValue && value.series.attributes.units !== undefined && isOfMonths(value.series.calendar);

/** The first result that weighting changes, in words. Undefined if it changes none. */
function difference(plain: ArrayLike<number>, weighted: ArrayLike<number>): string | undefined {
  for (let at = 0; at < plain.length; at++) {
    const [got, meant] = [plain[at] as number, weighted[at] as number];
    if (Math.abs(got - meant) > 1e-9 * Math.abs(meant))
      return `, which gives ${figure(got)} in place of ${figure(meant)}`;
  }
  return undefined;
}

/** For `scale`. */
export const UNEQUAL_PERIODS: Trap = {
  kind: KIND,
  find(values, operation) {
    const [data, named] = values;
    if (!hasMonthsAndUnits(data)) return undefined;
    const [{ settings }, from] = [operation, asRegular(data.series.calendar)];
    const to = typeof named === 'string' ? findReservedCalendar(named) : named;
    if (!isOfMonths(to) || to.nominalLength === from.nominalLength) return undefined;
    const isShared = to.nominalLength < from.nominalLength;
    const observed = isShared ? 'summed' : 'averaged';
    if (wordAt(values, 2, () => settings.observed ?? data.series.attributes.observed) !== observed) return undefined;
    if (isShared && (values.length > 3 || settings.distribution !== undefined)) return undefined;
    const series = operation.withData(data);
    const scaled = (how: Omit<Scaling, 'missing'>): Float64Array =>
      scale(series as Series, to, { ...how, missing: settings.missing }).numbers();
    const effect = series
      ? difference(
          scaled({ observed }),
          scaled(isShared ? { observed, distribution: 'weighted' } : { observed: 'weighted' }),
        )
      : '';
    if (effect === undefined) return undefined;
    const words = isShared ? '"summed", "weighted"' : '"weighted"';
    const given = [0, 1].map((at) => operation.textOf(operandAt(operation, at))).join(', ');
    return {
      message: `${isShared ? `A total is shared among periods on ${to.code}` : `Periods on ${from.code} are averaged`} as if they were equally long${effect}`,
      hint: `To count each period by its hours, write scale(x, calendar, ${words}).`,
      fixes: [replacing(operation.node, 'Weight the periods by their hours', `scale(${given}, ${words})`)],
    };
  },
};

/** For `mean`. */
export const UNEQUAL_MEAN: Trap = {
  kind: KIND,
  find([data], operation) {
    // The mean of monthly totals counts each month once.
    if (!hasMonthsAndUnits(data) || data.series.attributes.observed === 'summed') return undefined;
    const series = operation.withData(data);
    const [values, hours] = series ? pairedSample(series.numbers(), hoursOf(series).numbers(), 'ignore') : [];
    const effect =
      values && hours ? difference([statistics.mean(values)], [statistics.weightedMean(values, hours)]) : '';
    if (effect === undefined) return undefined;
    const text = operation.textOf(operandAt(operation, 0));
    return {
      message: `Periods on ${data.series.calendar.code} are averaged as if they were equally long${effect}`,
      hint: 'To count each period by its hours, write weightedMean(x, hours(x)).',
      fixes: [replacing(operation.node, 'Weight the periods by their hours', `weightedMean(${text}, hours(${text}))`)],
    };
  },
};
