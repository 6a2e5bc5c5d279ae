import {
  DAY,
  dayOf,
  formatDate,
  hasCode,
  MODEL_PROBLEMS,
  Moment,
  OdslError,
  parseWithPattern,
  partsReadBy,
  type GivenDate,
  type Zone,
} from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionGroup, type Signature } from '../../declarations/declaration.js';
import { date, duration, givenDate, holidays, ofKind, orNull, text, zone } from '../../declarations/parameters.js';
import { CONFUSED_PATTERN } from '../../traps/confused-pattern.js';

/** Parses a date. An error points at the pattern if that is malformed, and otherwise at the text. */
function parseOrThrow(value: string, pattern: string, clock: Zone | undefined, call: Call): Moment {
  try {
    return parseWithPattern(value, pattern, clock);
  } catch (error) {
    throw call.blame(isBadPattern(error) ? 1 : 0, error);
  }
}

const isBadPattern = (error: unknown): boolean => hasCode(error, MODEL_PROBLEMS.badPattern);

function parseOrNull(value: string | undefined, pattern: string, clock: Zone | undefined): Moment | null {
  try {
    return parseWithPattern(value ?? '', pattern, clock);
  } catch (error) {
    if (error instanceof OdslError && !isBadPattern(error)) return null;
    throw error;
  }
}

/**
 * -1 if the clocks go forward on a day, 1 if they go back, and otherwise 0. A plain date means that day in the zone,
 * and an instant means the day that the zone's clocks show.
 */
function clockChange({ time, wall }: GivenDate, clock: Zone): number {
  const day = dayOf(wall % DAY === 0 ? wall : clock.toWall(time));
  return Math.sign(clock.firstInstantFrom((day + 1) * DAY) - clock.firstInstantFrom(day * DAY) - DAY);
}

const FROM_ISO = signature(
  [date('text', 'An ISO date or time, such as `"2024-10-31T14:30Z"`, or an absolute period code.')],
  'Date',
  (value) => new Moment(value.time, value.zone, value.writtenIn),
);

const READ_DATE = ofKind('Date')('date', "A date that a file's reader has read already.");
const PATTERN = text('pattern', 'A Java date pattern, such as `"dd/MM/yyyy HH:mm"`.');
const TIMEZONE = zone('timezone', 'The time zone of a time that is written without one.');

/** A file reader parses columns of dates itself, so a script that passes a cell with its pattern may pass a Date. */
const ALREADY_READ: readonly Signature[] = [
  signature([READ_DATE, PATTERN], 'Date', (value) => value),
  signature([READ_DATE, PATTERN, TIMEZONE], 'Date', (value, pattern, clock) => {
    const { hasClock, hasZone } = partsReadBy(pattern);
    return hasZone ? value : new Moment(clock.startOf(value.wall, hasClock), undefined, clock);
  }),
];

const TEXT = text('text', 'The text to read.');

const FROM_PATTERN: readonly Signature[] = [
  signature([TEXT, PATTERN], 'Date', (value, pattern, call) => parseOrThrow(value, pattern, undefined, call)),
  signature([TEXT, PATTERN, TIMEZONE], 'Date', parseOrThrow),
  ...ALREADY_READ,
];

const TEXT_OR_NULL = orNull(text)('text', 'The text to read.');
const CODE = duration('code', 'A duration, or its text.');

export const DATES: FunctionGroup = {
  title: 'Dates and durations',
  functions: [
    {
      name: 'Date',
      summary:
        "Today's date in UTC; or the date of an ISO text, the start of a period code, or a text read by a Java pattern.",
      example: ['print Date("2024Q02")\nprint Date("31/10/2024", "dd/MM/yyyy")', '2024-04-01\n2024-10-31'],
      signatures: [
        signature([], 'Date', ({ host }) => new Moment(dayOf(host.now()) * DAY, undefined, 'script'), { impure: true }),
        FROM_ISO,
        ...FROM_PATTERN,
      ],
    },
    {
      name: 'TimeStamp',
      summary: 'The present date and time.',
      example: ['print TimeStamp() >= Date()', 'true'],
      impure: true,
      signatures: [signature([], 'Date', ({ host }) => new Moment(host.now()))],
    },
    {
      name: 'ISODate',
      summary: 'The date of an ISO text.',
      example: ['print ISODate("2024-07-01T12:00+02:00")', '2024-07-01T10:00:00'],
      signatures: [FROM_ISO],
    },
    {
      name: 'parseISODate',
      summary: 'The same as `ISODate`.',
      example: ['print parseISODate("2024-01-15T12:00[Asia/Kolkata]")', '2024-01-15T06:30:00'],
      signatures: [FROM_ISO],
    },
    {
      name: 'parse',
      summary: 'Reads a date by a Java pattern, as a time in UTC or in the zone given.',
      example: ['print parse("1 Jul 2024 12:00", "d MMM yyyy HH:mm", "Europe/Paris")', '2024-07-01T10:00:00'],
      signatures: FROM_PATTERN,
    },
    {
      name: 'tryParse',
      summary: 'As `parse`, but null for a text that is not such a date. A bad pattern is still an error.',
      example: ['print tryParse("n/a", "dd/MM/yyyy", "UTC")', 'null'],
      signatures: [
        signature([TEXT_OR_NULL, PATTERN], 'Date', (value, pattern) => parseOrNull(value, pattern, undefined), {
          isExtension: true,
        }),
        signature([TEXT_OR_NULL, PATTERN, TIMEZONE], 'Date', parseOrNull),
        ...ALREADY_READ,
      ],
    },
    {
      name: 'format',
      summary: 'Formats a date by a Java pattern, with English names and ISO weeks.',
      example: [`print format(Date("2024-12-30"), "EEE d MMM, 'week' w 'of' YYYY")`, 'Mon 30 Dec, week 1 of 2025'],
      signatures: [
        signature(
          [date('date', 'The date to spell.'), PATTERN],
          'String',
          (value, pattern, call) => call.about(1, () => formatDate(value, pattern)),
          { traps: [CONFUSED_PATTERN] },
        ),
      ],
    },
    {
      name: 'daylightSavings',
      summary: 'On the day that the clocks go forward -1, on the day that they go back 1, and otherwise 0.',
      example: ['print daylightSavings("2024-03-31", "Europe/London")', '-1'],
      signatures: [
        signature(
          [givenDate('date', 'The day to test.'), zone('timezone', 'The time zone whose clocks are meant.')],
          'Number',
          clockChange,
        ),
      ],
    },
    {
      name: 'Duration',
      summary:
        'Reads a code such as `1D6h`, or ISO 8601 such as `P1DT6H`. With a holiday calendar, its days are counted on that.',
      example: ['print Date("2024-01-05") + Duration("1D", "BUSINESS")', '2024-01-08'],
      signatures: [
        signature([CODE], 'Duration', (value) => value),
        signature(
          [CODE, holidays('calendar', 'The holiday calendar whose working days are counted.')],
          'Duration',
          (value, calendar) => value.onCalendar(calendar),
        ),
      ],
    },
  ],
};
