import type { StatisticName } from '../statistics/named.js';
import { isMissing } from './attributes.js';
import type { Series } from './series.js';

/** The numbers for a statistic. `count` needs to know only which values are missing, so it also takes strings. */
export const sampleColumn = (series: Series, statistic: StatisticName): Float64Array =>
  statistic === 'count' && !series.isNumeric
    ? series.rawNumbers().map((_, at) => (isMissing(series.valueAt(at)) ? NaN : 1))
    : series.numbers();
