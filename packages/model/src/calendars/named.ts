import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { HOUR, MINUTE } from '../time/civil.js';
import { Duration } from '../time/duration.js';
import { didYouMean, listed, suggest } from '../words.js';
import type { Calendar } from './calendar.js';
import { DAILY } from './daily.js';
import { englandAndWales } from './england.js';
import { BUSINESS } from './holiday.js';
import { IntradayCalendar } from './intraday.js';
import { MARKET_CALENDARS } from './markets.js';
import { ANNUAL, MONTHLY, QUARTERLY } from './monthly.js';
import { SPARSE } from './sparse.js';
import { WEEKLY } from './weekly.js';

/** No calendar can be saved under these names. */
const BUILT_IN: ReadonlyMap<string, () => Calendar> = new Map<string, () => Calendar>([
  ...[DAILY, BUSINESS, WEEKLY, MONTHLY, QUARTERLY, ANNUAL].map((each) => [each.code, (): Calendar => each] as const),
  ['HOURLY', (): Calendar => new IntradayCalendar({ period: HOUR })],
  ['HALFHOURLY', (): Calendar => new IntradayCalendar({ period: 30 * MINUTE })],
  ['QUARTERHOURLY', (): Calendar => new IntradayCalendar({ period: 15 * MINUTE })],
  ['SPARSE', (): Calendar => SPARSE],
  ['#HENG', englandAndWales],
]);

/** Other spellings that the vendor's manual uses. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ['HENG', '#HENG'],
  ['#ENG', '#HENG'],
]);

export const CALENDAR_NAMES: readonly string[] = [...BUILT_IN.keys(), ...MARKET_CALENDARS.keys()];

const cache = new Map<string, Calendar>();

/** The built-in calendar of a name, whatever its case. `#PT5M` and the like name plain intraday calendars. */
export function findCalendar(name: string): Calendar | undefined {
  const upper = name.trim().toUpperCase();
  const code = ALIASES.get(upper) ?? upper;
  let calendar = cache.get(code) ?? (BUILT_IN.get(code) ?? MARKET_CALENDARS.get(code))?.();
  if (!calendar && /^#?PT(\d+[HMS])+$/.test(code)) {
    calendar = new IntradayCalendar({ period: IntradayCalendar.periodOf(Duration.parse(code.replace('#', ''))) });
  }
  if (calendar) cache.set(code, calendar);
  return calendar;
}

/**
 * Like `findCalendar`, for the names that always mean the built-in calendar. Scripts were free to save their own under
 * any name that has been added since the first release, so for such a name a saved calendar wins.
 */
export const findReservedCalendar = (name: string): Calendar | undefined =>
  MARKET_CALENDARS.has(name.trim().toUpperCase()) ? undefined : findCalendar(name);

/** What pandas and everyday speech call the built-in calendars. These appear only in hints. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    QUARTERHOURLY: '15MIN 15M 15T QH QUARTERHOUR',
    HALFHOURLY: '30MIN 30M 30T HH HALFHOUR',
    HOURLY: 'H 1H 60MIN HOUR HOURS',
    DAILY: 'D 1D DAY DAYS',
    BUSINESS: 'B WEEKDAY WEEKDAYS WORKDAY WORKDAYS BUSINESSDAY BUSINESSDAYS',
    WEEKLY: 'W 1W WEEK WEEKS',
    MONTHLY: 'M MS ME 1M MONTH MONTHS',
    QUARTERLY: 'Q QS QE QUARTER QUARTERS',
    ANNUAL: 'Y YS YE A 1Y YEAR YEARS YEARLY',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((each) => [each, ours] as const)),
);

export function unknownCalendar(name: string, saved: readonly string[] = [], environment?: string): OdslError {
  const names = [...CALENDAR_NAMES, ...saved];
  const near =
    didYouMean(name, names) ??
    suggest(
      name,
      SYNONYMS.get(
        name
          .trim()
          .toUpperCase()
          .replace(/[\s_-]/g, ''),
      ),
    );
  const where = environment === undefined ? '' : `, built in or saved in the environment ${environment}`;
  const advice = near?.text ?? `The built-in calendars are ${listed(CALENDAR_NAMES, 'and')}.`;
  const note = name.startsWith('#') ? " The vendor's other public calendars are not included." : '';
  // Another script may yet save a calendar under this name, so only a near miss counts as a likely mistake.
  const kind = { ...MODEL_PROBLEMS.unknownCalendar, dependsOn: near ? 'likely slip' : 'data' } as const;
  const hint = { text: advice + note, suggestion: near?.suggestion };
  return new OdslError(kind, `There is no calendar named ${quote(name)}${where}`, hint).about(name).offering(names);
}

export function calendarNamed(name: string): Calendar {
  const calendar = findCalendar(name);
  if (calendar) return calendar;
  throw unknownCalendar(name);
}
