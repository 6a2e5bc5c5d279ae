export * from './problems.js';
export * from './ids.js';
export { describingStandIns, standInNoun } from './stand-ins.js';
export { noteAllocation, watchMemory } from './memory.js';
export { choose, didYouMean, differsInDigits, listed, nearest, plural, someOf, suggest } from './words.js';

export { boundOf, parseBound, type Bound } from './time/bound.js';
export * from './time/civil.js';
export { Duration } from './time/duration.js';
export { formatOffset, formatWall, padded } from './time/format.js';
export { parseGivenDate, type GivenDate } from './time/given-date.js';
export { namesZone, parseDate } from './time/iso.js';
export { checkDateRange, Moment } from './time/moment.js';
export { partsReadBy } from './time/pattern.js';
export { formatDate } from './time/pattern-format.js';
export { parseWithPattern } from './time/pattern-parse.js';
export type { Period } from './time/period.js';
export { parseOffset, Zone } from './time/zone.js';

export { alignedIndex, asRegular, nearestPoints } from './calendars/alignment.js';
export { Calendar, RegularCalendar, type CalendarDefinition, type CalendarLabel } from './calendars/calendar.js';
export { DAILY } from './calendars/daily.js';
export { BUSINESS, HolidayCalendar } from './calendars/holiday.js';
export { IntradayCalendar, type IntradayOptions } from './calendars/intraday.js';
export { ANNUAL, MONTHLY, MonthlyCalendar, QUARTERLY } from './calendars/monthly.js';
export {
  CALENDAR_NAMES,
  calendarNamed,
  findCalendar,
  findReservedCalendar,
  unknownCalendar,
} from './calendars/named.js';
export { OffsetDailyCalendar } from './calendars/offset-daily.js';
export { countryCalendar, countryCode, isCountryCalendar } from './calendars/country.js';
export { PERIOD_END_LENGTHS, PeriodEndCalendar } from './calendars/period-end.js';
export { SPARSE } from './calendars/sparse.js';
export { WEEKLY, WeeklyCalendar } from './calendars/weekly.js';

export { ARITHMETIC, divide, isArithmetic, power, type ArithmeticOperator } from './numbers/arithmetic.js';
export { consumingColumns, releaseColumn } from './numbers/column-pool.js';
export * from './numbers/rounding.js';
export { SortOrder } from './numbers/sort-order.js';
export * from './measures/currencies.js';
export { measureLabel } from './measures/label.js';
export * from './measures/units.js';

export * as statistics from './statistics/descriptive.js';
export { bestPositions } from './statistics/extremes.js';
export { STATISTIC_NAMES } from './statistics/named.js';
export { pairedSample, sampleOf, substituted, type MissingPolicy } from './statistics/missing.js';
export { simpleRegression, type Regression } from './statistics/regression.js';
export { changes, cumulate, exponentialAverage, movingAverage, type Cumulation } from './statistics/running.js';

export * from './series/attributes.js';
export { MOST_POINTS, RegularAxis, SparseAxis, withPointLimit, type Axis } from './series/axis.js';
export { Column } from './series/column.js';
export { align, onAxis, unionAxis } from './series/align.js';
export * from './series/masks.js';
export type { Ordering } from './numbers/masks.js';
export { combineSeries, combineWithNumber, sharedAttributes } from './series/combine.js';
export { fill, FILL_METHODS, type FillMethod } from './series/fill.js';
export { merge, seriesOfPairs } from './series/merge.js';
export { groupBy } from './series/groups.js';
export { asOf, checkSpan, lagByClock, zoneOfTimes } from './series/look-back.js';
export { hoursOf, periodHours, TIME_PARTS, timePart, type TimePart } from './series/time-parts.js';
export { rolling } from './series/windows.js';
export { coverage, scale, type Scaling } from './series/scale.js';
export { Series } from './series/series.js';
export { lagged, offsetBy, shift } from './series/shift.js';
export { Status, STATUS_KINDS, STATUS_STATES, StatusState, type StatusKind } from './series/status.js';

export { calendarFrom } from './calendars/definition.js';
export { countBelow } from './search.js';

export {
  EXPIRY_CALENDAR_NAMES,
  ExpiryCalendar,
  findExpiryCalendar,
  findReservedExpiryCalendar,
} from './curves/expiry-calendar.js';
export { parsePeriodCode, formatPeriodCode } from './time/period-code.js';
export { CurveDate, endOf, resolveTenor, TENOR_TYPES, type Tenor } from './curves/tenor.js';

export * from './ranges/range.js';

export { inForce } from './schedules/in-force.js';
export * from './schedules/nanos.js';
export { Schedule } from './schedules/schedule.js';
export { piecesOfSeries, sample } from './schedules/series.js';
export * from './schedules/taus.js';
export * from './schedules/timeline.js';
export * from './schedules/times.js';

export * from './curves/periods.js';
export { absoluteName, gasPeriod } from './time/period-code.js';
export { DAYS, MONTH_PERIODS, QUARTERS, WEEKS, YEARS, numberHolding } from './time/period-kinds.js';
export * from './geometry/shapes.js';
export { spline } from './numbers/spline.js';
export { leastSquares } from './statistics/algebra.js';
export { blackPrice } from './statistics/black.js';
export { correlation, covariance } from './statistics/covariance.js';
export { combineColumns } from './numbers/columns.js';
