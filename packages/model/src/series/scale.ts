import { RegularCalendar, type Calendar } from '../calendars/calendar.js';
import { divide } from '../numbers/arithmetic.js';
import type { MissingPolicy } from '../statistics/missing.js';
import { Zone } from '../time/zone.js';
import { aggregate } from './aggregate.js';
import { derivedAttributes, isMissing, unitlessAttributes, type Distribution, type Observed } from './attributes.js';
import { RegularAxis, SparseAxis } from './axis.js';
import { Column } from './column.js';
import { distribute, periodsOf } from './distribute.js';
import { Series } from './series.js';
import { spreadSparse } from './spread-sparse.js';
import { TimeMapping } from './time-mapping.js';
import { periodAxis } from './time-parts.js';

export interface Scaling {
  readonly observed: Observed;
  /** By default a regular series is spread as `constant`, and a sparse series is not spread. */
  readonly distribution?: Distribution | undefined;
  readonly missing: MissingPolicy;
}

/**
 * Converts a series to another calendar. An observation belongs to the period in which it starts. If it starts in no
 * period, like a Saturday's on a business calendar, it is left out.
 */
export function scale(given: Series, calendar: Calendar, scaling: Scaling): Series {
  if (scaling.observed === 'count') return countIn(given, calendar, scaling.missing);
  const staysMask = given.isMask && onlyRepeats(given.calendar, calendar, scaling);
  const series = staysMask ? given : given.unmasked();
  const { axis, attributes } = series;
  const zone = attributes.zone === Zone.UTC ? (calendar.zone ?? Zone.UTC) : attributes.zone;
  let result: Series;
  if (series.length === 0) {
    result = Series.empty(calendar, { dataType: attributes.dataType });
  } else if (calendar.equals(series.calendar)) {
    result = series.copy();
  } else if (calendar instanceof RegularCalendar) {
    const mapping = new TimeMapping(series.calendar, calendar, zone);
    const spreads = axis instanceof RegularAxis && calendar.nominalLength < axis.calendar.nominalLength;
    result = spreads
      ? distribute(series, periodsOf(axis, mapping), mapping, scaling)
      : aggregate(series, mapping, scaling);
    if (axis instanceof SparseAxis && (scaling.distribution ?? 'none') !== 'none')
      result = spreadSparse(series, result, mapping, scaling);
  } else {
    result = series.sliceOnto(new SparseAxis(Column.of(axis.times().slice())), 0);
  }
  const shownIn = calendar instanceof RegularCalendar ? zone : series.attributesOn(result.axis).zone;
  result.attributes = {
    ...derivedAttributes(attributes),
    zone: shownIn,
    observed: scaling.observed,
    dataType: result.isMask ? 'mask' : 'any',
  };
  return result;
}

/** Whether each value is only repeated, on a calendar that is no coarser. */
function onlyRepeats(from: Calendar, to: Calendar, { observed, distribution }: Scaling): boolean {
  const isNoCoarser =
    from instanceof RegularCalendar && to instanceof RegularCalendar && to.nominalLength <= from.nominalLength;
  return (
    (isNoCoarser || from.equals(to)) &&
    ['beginning', 'end', 'none'].includes(observed) &&
    distribution !== 'linear' &&
    distribution !== 'cubic'
  );
}

/** The number of values that start in each period. Counts add up, so the result is observed as `summed`. */
function countIn(series: Series, calendar: Calendar, missing: MissingPolicy): Series {
  const ones = series.rawNumbers().map((_, at) => Number(missing !== 'ignore' || !isMissing(series.valueAt(at))));
  const marks = series.withNumbers(ones, unitlessAttributes(series.attributes));
  const counts = scale(marks, calendar, { observed: 'summed', distribution: 'none', missing });
  return counts.withNumbers(
    counts.numbers().map((count) => count || 0),
    counts.attributes,
  );
}

/** For each period of a calendar, the share of the series' own calendar's points in it that have a value. */
export function coverage(series: Series, calendar: RegularCalendar): Series {
  const counts = countIn(series, calendar, 'ignore');
  const [{ calendar: own }, { first }] = [series, counts].map((each) => periodAxis(each, 'have a coverage')) as [
    RegularAxis,
    RegularAxis,
  ];
  const mapping = new TimeMapping(own, calendar, counts.clock);
  const indexFrom = (time: number): number => own.ceilIndex(mapping.toSource(time));
  const shares = counts
    .numbers()
    .map((count, at) => divide(count, indexFrom(calendar.endAt(first + at)) - indexFrom(calendar.startAt(first + at))));
  return counts.withNumbers(shares, unitlessAttributes(counts.attributes));
}
