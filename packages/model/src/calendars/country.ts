import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { civilDate, DAY, daysInMonth, HOUR, monthName, weekdayName } from '../time/civil.js';
import { formatWall } from '../time/format.js';
import { listed, nearest, suggest } from '../words.js';
import type { Calendar } from './calendar.js';
import { easterSunday, orthodoxEasterSunday } from './easter.js';
import { BUSINESS, HolidayCalendar } from './holiday.js';
import { placesIn, publicHolidays } from './holiday-data.js';
import { ORDINALS } from './holiday-rule.js';

// A country's holidays are turned into ordinary rules. A saved series carries those, and so never depends on the library.

/** The years for which the library has the lunar holidays too. A rule that holds at either end goes on beyond it. */
const [FIRST_YEAR, LAST_YEAR] = [1971, 2075];

/** Codes that people use, but that ISO 3166 does not have. */
const COMMON_SLIPS: ReadonlyMap<string, string> = new Map([
  ['UK', 'GB'],
  ['EL', 'GR'],
  ['USA', 'US'],
]);

function codeAmong(given: string, places: Readonly<Record<string, string>>, what: string, advice: string): string {
  const [codes, wanted] = [Object.keys(places), given.trim().toUpperCase()];
  const found = codes.find((code) => code.toUpperCase() === wanted);
  if (found !== undefined) return found;
  const name =
    Object.values(places).find((each) => each.toUpperCase() === wanted) ?? nearest(given, Object.values(places));
  const meant = codes.find((code) => places[code] === name || code === COMMON_SLIPS.get(wanted));
  throw new OdslError(
    MODEL_PROBLEMS.unknownWord,
    `${quote(given)} is not the code of ${what}`,
    suggest(given, meant) ?? advice,
  )
    .about(given)
    .offering(codes);
}

/** Returns the code in its usual spelling, or throws if the library has no such country. */
export const countryCode = (given: string): string =>
  codeAmong(given, placesIn(), 'a country with known holidays', 'Give its two-letter ISO 3166 code, such as DE or US.');

function regionCode(given: string, country: string): string {
  const regions = placesIn(country);
  const advice =
    Object.keys(regions).length > 0 ? `Use ${listed(Object.keys(regions))}.` : 'It has none, so leave the region out.';
  return codeAmong(given, regions, `a region of ${country}`, advice);
}

const CODE_PREFIX = 'COUNTRY_';

export const isCountryCalendar = ({ code }: Calendar): boolean => code.startsWith(CODE_PREFIX);

const cache = new Map<string, HolidayCalendar>();

/** Monday to Friday, without the public holidays of a country or of one of its regions. */
export function countryCalendar(country: string, givenRegion?: string): HolidayCalendar {
  const region = givenRegion === undefined ? undefined : regionCode(givenRegion, country);
  const code = `${CODE_PREFIX}${country}${region === undefined ? '' : `_${region}`}`;
  let calendar = cache.get(code);
  if (!calendar) {
    const name = [region && placesIn(country)[region], placesIn()[country]].filter(Boolean).join(', ');
    const rules = [...daysByName(country, region)].flatMap(([holiday, days]) => rulesFor(holiday, days));
    cache.set(code, (calendar = HolidayCalendar.of([...BUSINESS.rules, ...rules], { code, name })));
  }
  return calendar;
}

/** A holiday closes the days that it covers from their start until past noon, so not an eve or a half day. */
function daysByName(country: string, region: string | undefined): Map<string, Set<number>> {
  const years = Array.from({ length: LAST_YEAR - FIRST_YEAR + 1 }, (_, at) => FIRST_YEAR + at);
  const found = new Map<string, Set<number>>();
  for (const { name, start, end } of publicHolidays(country, region, years)) {
    const days = found.get(name) ?? new Set();
    for (let day = Math.ceil(start / DAY); day * DAY + 12 * HOUR < end; day++) found.set(name, days.add(day));
  }
  return found;
}

/** The yearly rules that would give a day in its year. */
function patternsOf(day: number): string[] {
  const date = civilDate(day);
  const inMonth = `${weekdayName(day)} in ${monthName(date.month)}`;
  const fromEaster = (name: string, distance: number): string[] => {
    if (Math.abs(distance) > 70) return [];
    return [distance === 0 ? name : `${Math.abs(distance)} days ${distance < 0 ? 'before' : 'after'} ${name}`];
  };
  return [
    `${date.day} ${monthName(date.month)}`,
    ...(date.day <= 28 ? [`${ORDINALS[Math.ceil(date.day / 7) - 1]} ${inMonth}`] : []),
    ...(date.day + 7 > daysInMonth(date.year, date.month) ? [`last ${inMonth}`] : []),
    ...fromEaster('Easter Sunday', day - easterSunday(date.year)),
    ...fromEaster('Orthodox Easter Sunday', day - orthodoxEasterSunday(date.year)),
  ];
}

/** Fewer years in a row than this may fit a pattern by chance, so they are given as dates. */
const LEAST_RUN = 8;

/** Rules that close exactly the given days: a yearly rule for each run of years that fits one, and otherwise dates. */
function rulesFor(name: string, days: ReadonlySet<number>): string[] {
  const named = `named '${name.replace(/'(?=[\s,]|$)/g, '’')}'`;
  const dayByPattern = new Map<string, number>();
  for (const day of days)
    for (const pattern of patternsOf(day)) dayByPattern.set(`${civilDate(day).year} ${pattern}`, day);
  const [rules, left] = [[] as string[], new Set(days)];
  for (const day of left) {
    const { year } = civilDate(day);
    const runs = patternsOf(day).map((pattern) => {
      const run: number[] = [];
      for (let next; (next = dayByPattern.get(`${year + run.length} ${pattern}`)) !== undefined;) run.push(next);
      return { pattern, run };
    });
    const { pattern, run } = runs.reduce((best, each) => (each.run.length > best.run.length ? each : best));
    if (run.length < LEAST_RUN) {
      rules.push(`on ${formatWall(day * DAY)} ${named}`);
      continue;
    }
    const last = year + run.length - 1;
    rules.push(
      `${pattern} ${named}${year > FIRST_YEAR ? ` from ${year}` : ''}${last < LAST_YEAR ? ` to ${last}` : ''}`,
    );
    for (const each of run) left.delete(each);
  }
  return rules;
}
