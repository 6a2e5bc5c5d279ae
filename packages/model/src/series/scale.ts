import { RegularCalendar, type Calendar } from '../calendars/calendar.js';
import type { MissingPolicy } from '../statistics/missing.js';
import { Zone } from '../time/zone.js';
import { aggregate } from './aggregate.js';
import { derivedAttributes, type Distribution, type Observed } from './attributes.js';
import { RegularAxis, SparseAxis } from './axis.js';
import { Column } from './column.js';
import { distribute, periodsOf } from './distribute.js';
import { Series } from './series.js';
import { spreadSparse } from './spread-sparse.js';
import { TimeMapping } from './time-mapping.js';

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
export function scale(series: Series, calendar: Calendar, scaling: Scaling): Series {
  const { axis, attributes } = series;
  const zone = attributes.zone === Zone.UTC ? (calendar.zone ?? Zone.UTC) : attributes.zone;
  let result: Series;
  if (series.length === 0) {
    result = Series.empty(calendar);
  } else if (calendar.equals(series.calendar)) {
    result = series.copy();
  } else if (calendar instanceof RegularCalendar) {
    const mapping = new TimeMapping(series.calendar, calendar, zone);
    const spreads = axis instanceof RegularAxis && calendar.nominalLength < axis.calendar.nominalLength;
    result = spreads
      ? distribute(series, periodsOf(axis, mapping), calendar, scaling)
      : aggregate(series, mapping, scaling);
    if (axis instanceof SparseAxis && (scaling.distribution ?? 'none') !== 'none')
      result = spreadSparse(series, result, mapping, scaling);
  } else {
    result = series.sliceOnto(new SparseAxis(Column.of(axis.times().slice())), 0);
  }
  const shownIn = calendar instanceof RegularCalendar ? zone : series.attributesOn(result.axis).zone;
  result.attributes = { ...derivedAttributes(attributes), zone: shownIn, observed: scaling.observed };
  return result;
}
