import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { civilDate, DAY, dayOf, toDay, weekdayName } from '../time/civil.js';
import { formatWall } from '../time/format.js';
import { RegularCalendar, type Calendar, type CalendarDefinition, type CalendarLabel } from './calendar.js';
import { closuresOf } from './closures.js';
import { DAILY, HAS_TIME_OF_DAY } from './daily.js';
import { DayTable } from './day-table.js';
import { parseHolidayRule, type HolidayRule } from './holiday-rule.js';

const CUSTOM: CalendarLabel = { code: 'HOLIDAY', name: 'Holiday' };

export interface Holiday {
  readonly name: string;
  readonly day: number;
}

const MOST_REMEMBERED = 200;
/** A calendar's table of days takes long to fill, and an editor makes a script's calendars again after every key. */
const recentlyMade = new Map<string, HolidayCalendar>();

/** A calendar of every day that none of its rules closes. */
export class HolidayCalendar extends RegularCalendar {
  readonly holdsDates = true;
  readonly nominalLength = DAY;
  override readonly pointsName = 'business days';

  private readonly table = new DayTable((day) => (this.isOpen(day) ? 1 : 0));
  private recentHolidays: { year: number; holidays: readonly Holiday[] } | undefined;
  private recentYear = { firstDay: 0, closed: new Uint8Array(0) };

  private constructor(
    private readonly parsedRules: readonly HolidayRule[],
    label: CalendarLabel,
  ) {
    super(label);
  }

  static of(rules: readonly string[], label = CUSTOM): HolidayCalendar {
    return new HolidayCalendar([...new Set(rules)].map(parseHolidayRule), label);
  }

  /** Converts a calendar that is used for its holidays. The daily calendar is accepted, as having no holidays. */
  static from(calendar: Calendar): HolidayCalendar {
    if (calendar instanceof HolidayCalendar) return calendar;
    if (calendar.equals(DAILY)) return HolidayCalendar.of([]);
    const hint = 'Use BUSINESS, #HENG, or a calendar made by HolidayCalendar().';
    throw new OdslError(MODEL_PROBLEMS.badCalendar, `${calendar.code} is not a holiday calendar`, hint);
  }

  /**
   * The days that are open on all of some calendars. A rule that opens a day or finds a substitute must see only its own
   * calendar, so if there is one, the rules are marked with the part that they came from.
   */
  static combining(calendars: readonly HolidayCalendar[]): HolidayCalendar {
    const arePlain = calendars.every(({ parsedRules }) => parsedRules.every(({ effect }) => effect === 'closes'));
    return HolidayCalendar.of(
      calendars.flatMap(({ rules }, at) => (arePlain ? rules : rules.map((rule) => `${rule} in part ${at + 1}`))),
    );
  }

  get rules(): string[] {
    return this.parsedRules.map((rule) => rule.text);
  }

  get definition(): CalendarDefinition {
    return { kind: 'holiday', rules: this.rules };
  }

  /** Returns a calendar with more rules. The code is dropped, since it named the calendar without them. */
  withRules(rules: readonly string[]): HolidayCalendar {
    const { rules: own, name, id } = this;
    const key = JSON.stringify([own, rules, name, id]);
    let calendar = recentlyMade.get(key);
    if (calendar) return calendar;
    const known = new Set(own);
    const added = [...new Set(rules)].map(parseHolidayRule).filter((rule) => !known.has(rule.text));
    if (added.length === 0) return this;
    calendar = new HolidayCalendar([...this.parsedRules, ...added], { code: CUSTOM.code, name, id });
    if (recentlyMade.size === MOST_REMEMBERED) recentlyMade.clear();
    recentlyMade.set(key, calendar);
    return calendar;
  }

  /** The first day, in some years, on which a shift makes the last rule's holiday fall together with another. */
  firstClash(fromYear: number, toYear: number): { day: number; rules: [HolidayRule, HolidayRule] } | undefined {
    const isPlain = ({ isWeekly, effect, parts }: HolidayRule): boolean =>
      !isWeekly && effect === 'closes' && parts.length === 0;
    const last = this.parsedRules.at(-1);
    if (!last || !isPlain(last)) return undefined;
    const others = this.parsedRules.slice(0, -1).filter((rule) => isPlain(rule) && (rule.isShifted || last.isShifted));
    for (let year = fromYear; year <= toYear && others.length > 0; year++) {
      const [own, shifted] = [last.daysFor(year), last.shiftedDaysFor(year)];
      for (const other of others) {
        const day = own.find((each) =>
          (shifted.includes(each) ? other.daysFor(year) : other.shiftedDaysFor(year)).includes(each),
        );
        if (day !== undefined) return { day, rules: [other, last] };
      }
    }
    return undefined;
  }

  isOpen(day: number): boolean {
    if (this.recentYear.closed[day - this.recentYear.firstDay] === undefined) {
      const { year } = civilDate(day);
      const firstDay = toDay(year, 1, 1);
      const closed = new Uint8Array(toDay(year + 1, 1, 1) - firstDay);
      for (const each of closuresOf(this.parsedRules, year).keys()) closed[each - firstDay] = 1;
      this.recentYear = { firstDay, closed };
    }
    return this.recentYear.closed[day - this.recentYear.firstDay] === 0;
  }

  /** The year's holidays in order, without the days that are closed every week. */
  holidaysOf(year: number): readonly Holiday[] {
    if (this.recentHolidays?.year === year) return this.recentHolidays.holidays;
    const holidays = [...closuresOf(this.parsedRules, year)]
      .flatMap(([day, { name, isWeekly }]) => (isWeekly ? [] : { name, day }))
      .sort((a, b) => a.day - b.day);
    this.recentHolidays = { year, holidays };
    return holidays;
  }

  timeAt(index: number): number {
    return this.table.dayOf(index) * DAY;
  }

  floorIndex(time: number): number {
    return this.table.firstIndexOn(dayOf(time) + 1) - 1;
  }

  override endAt(index: number): number {
    return this.timeAt(index) + DAY;
  }

  whyNot(time: number): string {
    const day = dayOf(time);
    if (this.isOpen(day)) return HAS_TIME_OF_DAY;
    const holiday = this.holidaysOf(civilDate(day).year).find((each) => each.day === day);
    return `${formatWall(day * DAY)} is a ${holiday ? `holiday: ${holiday.name}` : weekdayName(day)}.`;
  }
}

export const BUSINESS = HolidayCalendar.of(['Every Saturday', 'Every Sunday'], { code: 'BUSINESS', name: 'Business' });
