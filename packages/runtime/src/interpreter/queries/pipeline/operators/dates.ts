import {
  checkDateRange,
  choose,
  civilDate,
  DAY,
  dayOf,
  Duration,
  floorMod,
  HOUR,
  isoWeekOf,
  isoWeekStart,
  MINUTE,
  Moment,
  SECOND,
  toDay,
  weekdayOf,
  weekdayOnOrAfter,
  WEEKDAYS,
  Zone,
} from '@odsl/model';
import { asDate, asText, asWhole, Misuse, partsOf } from '../arguments.js';
import { documentOf, isAbsent, isDocument, type Datum } from '../data.js';
import { argumentsOf, named, type Operator, type Operators } from '../environment.js';

export const zoneOf = (timezone: Datum, otherwise = Zone.UTC): Zone =>
  timezone === undefined ? otherwise : Zone.named(asText(timezone));

/** The same instant in `timezone`, or in its own zone if no `timezone` was given. */
export function localOf(datum: Datum, timezone: Datum): Moment {
  const { time, zone } = asDate(datum);
  return new Moment(time, zoneOf(timezone, zone));
}

const dayOfYear = ({ day, civil }: Moment): number => day - toDay(civil.year, 1, 0);

/** Sunday is 0. */
const fromSunday = ({ day }: Moment): number => (weekdayOf(day) + 1) % 7;

export const DATE_PARTS = {
  year: ({ civil }): number => civil.year,
  month: ({ civil }): number => civil.month,
  dayOfMonth: ({ civil }): number => civil.day,
  hour: ({ civil }): number => civil.hour,
  minute: ({ civil }): number => civil.minute,
  second: ({ civil }): number => civil.second,
  millisecond: ({ wall }): number => floorMod(wall, SECOND),
  dayOfYear,
  dayOfWeek: (date): number => fromSunday(date) + 1,
  // Week 1 starts on the year's first Sunday.
  week: (date): number => Math.floor((dayOfYear(date) + 6 - fromSunday(date)) / 7),
  isoDayOfWeek: ({ day }): number => weekdayOf(day) + 1,
  isoWeek: ({ day }): number => isoWeekOf(day).week,
  isoWeekYear: ({ day }): number => isoWeekOf(day).year,
} as const satisfies Record<string, (date: Moment) => number>;

const partOperator =
  (part: (date: Moment) => number): Operator =>
  (spec, environment) => {
    const given = environment.evaluate(argumentsOf(spec, 1)[0]);
    const { date, timezone } = isDocument(given) ? partsOf(given, ['date', 'timezone?']) : { date: given };
    return isAbsent(date) ? null : part(localOf(date, timezone));
  };

/** Each unit's length, in months, days or milliseconds. */
const UNITS = {
  year: ['M', 12],
  quarter: ['M', 3],
  month: ['M', 1],
  week: ['D', 7],
  day: ['D', 1],
  hour: ['ms', HOUR],
  minute: ['ms', MINUTE],
  second: ['ms', SECOND],
  millisecond: ['ms', 1],
} as const;

type Unit = keyof typeof UNITS;

const unitOf = (datum: Datum): Unit => choose(asText(datum), Object.keys(UNITS) as Unit[], 'a unit of time');

export function addUnits(date: Moment, unit: Datum, amount: number): Moment {
  const [measure, length] = UNITS[unitOf(unit)];
  if (measure === 'ms') return new Moment(date.time + amount * length, date.zone);
  return date.plus(Duration.parse(`${length}${measure}`).times(amount));
}

const dateAddOperator = (sign: 1 | -1): Operator =>
  named(['startDate', 'unit', 'amount', 'timezone?'], ({ startDate, unit, amount, timezone }) => {
    if ([startDate, unit, amount].some(isAbsent)) return null;
    return new Moment(
      addUnits(localOf(startDate, timezone), unit, sign * asWhole(amount)).time,
      asDate(startDate).zone,
    );
  });

/**
 * Divides wall-clock time into numbered periods of `size` units each. As in MongoDB, they count from the year 2000, and
 * weeks start on Sunday by default.
 */
function periodsOf(
  unit: Unit,
  size: number,
  startOfWeek: Datum,
): { numberOf: (wall: number) => number; startOf: (number: number) => number } {
  const [measure, length] = UNITS[unit];
  if (measure === 'M')
    return {
      numberOf: (wall): number => {
        const { year, month } = civilDate(dayOf(wall));
        return Math.floor(((year - 2000) * 12 + month - 1) / (size * length));
      },
      startOf: (number) => toDay(2000, number * size * length + 1, 1) * DAY,
    };
  const names = [...WEEKDAYS, ...WEEKDAYS.map((name) => name.slice(0, 3))];
  const weekday = names.indexOf(choose(asText(startOfWeek ?? 'Sunday'), names, 'a day of the week')) % 7;
  const origin = (unit === 'week' ? weekdayOnOrAfter(toDay(2000, 1, 1), weekday) : toDay(2000, 1, 1)) * DAY;
  const step = size * length * (measure === 'D' ? DAY : 1);
  return { numberOf: (wall) => Math.floor((wall - origin) / step), startOf: (number) => origin + number * step };
}

const dateTrunc = named(['date', 'unit', 'binSize?', 'timezone?', 'startOfWeek?'], (parts) => {
  if (isAbsent(parts.date) || isAbsent(parts.unit)) return null;
  const { time, wall, zone = Zone.UTC } = localOf(parts.date, parts.timezone);
  const { numberOf, startOf } = periodsOf(unitOf(parts.unit), asWhole(parts.binSize ?? 1, 1), parts.startOfWeek);
  const start = checkDateRange(startOf(numberOf(wall)));
  // When the clocks go back, the repeated hour is two periods, while a longer period just lasts longer.
  const isShort = startOf(1) - startOf(0) <= HOUR;
  const repeat = isShort ? zone.instantsOf(start).findLast((each) => each <= time) : undefined;
  return new Moment(repeat ?? zone.firstInstantFrom(start), asDate(parts.date).zone);
});

/** The number of unit boundaries between two dates: for `day`, the number of midnights. */
const dateDiff = named(['startDate', 'endDate', 'unit', 'timezone?', 'startOfWeek?'], (parts) => {
  if ([parts.startDate, parts.endDate, parts.unit].some(isAbsent)) return null;
  const zone = zoneOf(parts.timezone, asDate(parts.startDate).zone ?? asDate(parts.endDate).zone);
  const unit = unitOf(parts.unit);
  const [measure, length] = UNITS[unit];
  const { numberOf } = periodsOf(unit, 1, parts.startOfWeek);
  // Hours and shorter units measure elapsed time, so only the sub-hour part of the zone's offset matters.
  const periodOf = ({ time }: Moment): number =>
    numberOf(measure === 'ms' ? time + floorMod(zone.offsetAt(time), length) : zone.toWall(time));
  return periodOf(asDate(parts.endDate)) - periodOf(asDate(parts.startDate));
});

const CLOCK_PARTS = ['hour', 'minute', 'second', 'millisecond'] as const;

/** A part that is out of range carries over: month 13 is January of the next year. */
const dateFromParts = named(
  [
    'year?',
    'month?',
    'day?',
    'isoWeekYear?',
    'isoWeek?',
    'isoDayOfWeek?',
    ...CLOCK_PARTS.map((name) => `${name}?` as const),
    'timezone?',
  ],
  (parts) => {
    if (Object.values<Datum>(parts).some(isAbsent)) return null;
    const { year, month, day, isoWeekYear, isoWeek, isoDayOfWeek } = parts;
    const isIso = (isoWeekYear ?? isoWeek ?? isoDayOfWeek) !== undefined;
    if (isIso && (year ?? month ?? day) !== undefined)
      throw new Misuse('cannot mix the parts of an ISO week with others');
    const date = isIso
      ? isoWeekStart(asWhole(isoWeekYear), asWhole(isoWeek ?? 1)) + asWhole(isoDayOfWeek ?? 1) - 1
      : toDay(asWhole(year), asWhole(month ?? 1), asWhole(day ?? 1));
    const wall = CLOCK_PARTS.reduce((sum, name) => sum + asWhole(parts[name] ?? 0) * UNITS[name][1], date * DAY);
    return new Moment(zoneOf(parts.timezone).nearestInstant(checkDateRange(wall)));
  },
);

const dateToParts = named(['date', 'timezone?', 'iso8601?'], ({ date, timezone, iso8601 }) => {
  if (isAbsent(date)) return null;
  const local = localOf(date, timezone);
  const days =
    iso8601 === true
      ? (['isoWeekYear', 'isoWeek', 'isoDayOfWeek'] as const)
      : (['year', 'month', 'dayOfMonth'] as const);
  return documentOf(
    Object.fromEntries(
      [...days, ...CLOCK_PARTS].map((name) => [name === 'dayOfMonth' ? 'day' : name, DATE_PARTS[name](local)]),
    ),
  );
});

/** Makes operators return null, rather than a time in UTC, when their `timezone` is given but evaluates to nothing. */
export const nullWithoutZone = (operators: Operators): Operators =>
  Object.fromEntries(
    Object.entries(operators).map(([name, operator]): [string, Operator] => [
      name,
      (spec, environment): Datum =>
        isDocument(spec) && spec.has('timezone') && isAbsent(environment.evaluate(spec.get('timezone')))
          ? null
          : operator(spec, environment),
    ]),
  );

export const DATE_OPERATORS: Operators = {
  ...Object.fromEntries(Object.entries(DATE_PARTS).map(([name, part]) => [name, partOperator(part)])),
  dateAdd: dateAddOperator(1),
  dateSubtract: dateAddOperator(-1),
  dateDiff,
  dateTrunc,
  dateFromParts,
  dateToParts,
};
