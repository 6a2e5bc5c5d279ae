import type { Calendar } from '../calendars/calendar.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { formatWall } from '../time/format.js';
import { onAxis, unionOfTimes } from './align.js';
import { isMissing, type DataType, type Scalar } from './attributes.js';
import { SparseAxis } from './axis.js';
import { Column } from './column.js';
import { withoutGaps } from './fill.js';
import { Series } from './series.js';
import { Status } from './status.js';

/** Builds a series from times and values. The times may come in any order, but must not repeat. */
export function seriesOfPairs(
  calendar: Calendar,
  times: readonly number[],
  values: readonly Scalar[],
  dataType: DataType,
): Series {
  const order = times.map((_, at) => at).sort((a, b) => (times[a] as number) - (times[b] as number));
  const series = Series.empty(calendar, { dataType });
  let previous: number | undefined;
  for (const at of order) {
    const time = times[at] as number;
    if (time === previous) {
      const message = `The date ${formatWall(time)} is given twice`;
      throw new OdslError(MODEL_PROBLEMS.badDate, message, 'A series has one value for each date. Remove one of them.');
    }
    series.write(time, [values[at] as Scalar]);
    previous = time;
  }
  return series;
}

/**
 * `base`, extended by the observations of `other`. Where both have a value, `prefer` says which wins. A missing value
 * never replaces a present one, and an equal value with no status keeps the existing status.
 */
export function merge(base: Series, other: Series, prefer: 'base' | 'other'): Series {
  // If the calendars differ, only the observations that have a value need to lie on the calendar of `base`.
  const incoming = base.calendar.equals(other.calendar) ? other : withoutGaps(other);
  if (incoming.length === 0) return base.copy();
  const times = incoming.axis instanceof SparseAxis ? incoming.axis.times() : undefined;
  const interleaves = base.axis instanceof SparseAxis && base.axis.countBefore(incoming.axis.timeAt(0)) < base.length;
  const result = interleaves ? withTimes(base, incoming.axis.times()) : base.copy();
  const start = times ? 0 : result.cover(incoming.axis.timeAt(0), incoming.length);
  for (let at = 0; at < incoming.length; at++) {
    const position = times ? result.cover(times[at] as number, 1) : start + at;
    const value = incoming.valueAt(at);
    const status = incoming.statusAt(at);
    const isVacant = isMissing(result.valueAt(position));
    const isChange = status !== Status.NONE || (!isMissing(value) && !Object.is(value, result.valueAt(position)));
    const wins = isChange && (isVacant || (prefer === 'other' && !isMissing(value)));
    if (wins) result.replace(position, value, status);
  }
  return result;
}

/** Adds missing values at `more` times to a sparse series, in one pass. Inserting each would be quadratic. */
function withTimes(series: Series, more: Float64Array): Series {
  return onAxis(series, new SparseAxis(Column.of(unionOfTimes(series.axis.times(), more))));
}
