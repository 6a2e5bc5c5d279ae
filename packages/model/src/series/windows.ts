import { monthAfterEnd } from '../calendars/period-end.js';
import type { MissingPolicy } from '../statistics/missing.js';
import type { StatisticName } from '../statistics/named.js';
import { rollColumn, type WindowStarts } from '../statistics/rolling.js';
import { movingAverage } from '../statistics/running.js';
import type { Duration } from '../time/duration.js';
import { levelAttributes, unitlessAttributes } from './attributes.js';
import { timeReader } from './axis.js';
import { subtracting, zoneOfTimes } from './look-back.js';
import { sampleColumn } from './presence.js';
import type { Series } from './series.js';

const countedStarts =
  (count: number): WindowStarts =>
  (from, starts) => {
    for (let i = 0; i < starts.length; i++) starts[i] = Math.max(0, from + i + 1 - count);
  };

/** Each window starts after its end less the duration. Where that follows a local clock, a start can move backwards. */
function timedStarts(series: Series, span: Duration): WindowStarts {
  const monthOf = monthAfterEnd(series.calendar, span, -1);
  const earlier = monthOf ? (time: number): number => monthOf(time).end - 1 : subtracting(span, zoneOfTimes(series));
  const [endTime, startTime] = [timeReader(series.axis), timeReader(series.axis)];
  let start = 0;
  let lastLimit = -Infinity;
  return (from, starts) => {
    for (let i = 0; i < starts.length; i++) {
      const limit = earlier(endTime(from + i));
      if (limit < lastLimit) start = series.axis.countBefore(limit + 1);
      while (start < from + i && startTime(start) <= limit) start++;
      starts[i] = start;
      lastLimit = limit;
    }
  };
}

/** A statistic of the last so many observations, which is missing until there are that many, or of a span of time. */
export function rolling(
  series: Series,
  window: number | Duration,
  statistic: StatisticName,
  policy: MissingPolicy,
): Series {
  const values = sampleColumn(series, statistic);
  const attributes = (statistic === 'count' || statistic === 'var' ? unitlessAttributes : levelAttributes)(
    series.attributes,
  );
  if (typeof window !== 'number')
    return series.withNumbers(rollColumn(values, timedStarts(series, window), statistic, policy), attributes);
  const numbers =
    statistic === 'mean'
      ? movingAverage(values, window, policy)
      : rollColumn(values, countedStarts(Math.min(window, series.length)), statistic, policy).fill(NaN, 0, window - 1);
  return series.withNumbers(numbers, attributes);
}
