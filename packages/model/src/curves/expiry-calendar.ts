import type { CalendarLabel } from '../calendars/calendar.js';
import { BUSINESS, HolidayCalendar } from '../calendars/holiday.js';
import { calendarNamed } from '../calendars/named.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { DAY } from '../time/civil.js';
import { checkDateRange } from '../time/moment.js';
import { absoluteName } from '../time/period-code.js';
import type { Days, PeriodKind } from '../time/period-kinds.js';
import { parseExpiryRule, rollToWorkingDay, type ExpiryRule } from './expiry-rule.js';

/** Says when the contracts for each period stop trading, and when they deliver. Immutable. */
export class ExpiryCalendar {
  private constructor(
    readonly label: CalendarLabel,
    readonly trading: HolidayCalendar,
    readonly delivery: HolidayCalendar | undefined,
    private readonly parsedRules: readonly ExpiryRule[],
  ) {}

  static of(
    trading: HolidayCalendar,
    delivery?: HolidayCalendar,
    rules: readonly string[] = [],
    label = UNNAMED,
  ): ExpiryCalendar {
    return new ExpiryCalendar(label, trading, delivery, rules.map(parseExpiryRule));
  }

  get rules(): string[] {
    return this.parsedRules.map((rule) => rule.text);
  }

  get key(): string {
    return JSON.stringify([this.trading.key, this.delivery?.key, this.rules]);
  }

  labelled(label: Partial<CalendarLabel>): ExpiryCalendar {
    return new ExpiryCalendar({ ...this.label, ...label }, this.trading, this.delivery, this.parsedRules);
  }

  /** Returns a calendar with one more rule. The code is dropped, since it named the calendar without that rule. */
  withRule(text: string): ExpiryCalendar {
    const label = { ...this.label, code: UNNAMED.code };
    return new ExpiryCalendar(label, this.trading, this.delivery, [...this.parsedRules, parseExpiryRule(text)]);
  }

  /** The last trading day of the period of `type` that starts on the day `first`. With no rule, the day before. */
  expiryFrom(type: string, first: number): number {
    const host = { calendar: this.trading, expiryOf: (): number => first - 1 };
    return checkDateRange((this.ruleFor('expiry', type, first)?.apply(first, host) ?? first - 1) * DAY) / DAY;
  }

  expiryOf(kind: PeriodKind, number: number): number {
    return this.expiryFrom(kind.type, kind.days(number).first);
  }

  /** The days of delivery. With no rule: the whole period, trimmed to the working days of any delivery calendar. */
  deliveryOf(kind: PeriodKind, number: number): Days {
    const { delivery } = this;
    const nominal = kind.days(number);
    const host = {
      calendar: delivery ?? this.trading,
      expiryOf: (ahead: number): number => this.expiryOf(kind, number + ahead),
    };
    const cut = delivery && {
      first: rollToWorkingDay(nominal.first, 1, delivery),
      last: rollToWorkingDay(nominal.last, -1, delivery),
    };
    const plain = cut && cut.first <= cut.last ? cut : nominal;
    const first = this.ruleFor('starts', kind.type, nominal.first)?.apply(nominal.first, host) ?? plain.first;
    const last = this.ruleFor('ends', kind.type, nominal.first)?.apply(nominal.last, host) ?? plain.last;
    if (first <= last) return { first, last };
    const hint = 'Add a rule for the other end of delivery, or limit this one, as in "for months".';
    throw new OdslError(
      MODEL_PROBLEMS.badExpiryRule,
      `The delivery of ${absoluteName(kind, number)} would end before it starts`,
      hint,
    );
  }

  /** The number of the front period: the first of its kind that still trades on `day`. */
  front(kind: PeriodKind, day: number): number {
    let number = kind.near(day);
    while (this.expiryOf(kind, number - 1) >= day) number--;
    while (this.expiryOf(kind, number) < day) number++;
    return number;
  }

  /** A rule for this type beats a general rule, then a rule with dates beats one without, then the later rule wins. */
  private ruleFor(gives: ExpiryRule['gives'], type: string, first: number): ExpiryRule | undefined {
    const rank = (rule: ExpiryRule): number =>
      (rule.type ? 2 : 0) + (rule.after > -Infinity || rule.before < Infinity ? 1 : 0);
    return this.parsedRules
      .filter(
        (rule) => rule.gives === gives && (rule.type ?? type) === type && first > rule.after && first < rule.before,
      )
      .sort((a, b) => rank(a) - rank(b))
      .at(-1);
  }
}

const UNNAMED: CalendarLabel = { code: 'EXPIRY', name: 'Expiry' };

const DAILY_EXPIRY = '#REOD';

/** A month or longer starts on the 1st, so the day before delivery is the last day of the month before. */
const BUILT_IN: ReadonlyMap<string, () => ExpiryCalendar> = new Map([
  [
    '#REOMB',
    (): ExpiryCalendar =>
      ExpiryCalendar.of(BUSINESS, undefined, ['go back 1 day'], {
        code: '#REOMB',
        name: 'End of month, business days',
      }),
  ],
  [
    '#REOMHENG',
    (): ExpiryCalendar =>
      ExpiryCalendar.of(HolidayCalendar.from(calendarNamed('#HENG')), undefined, ['go back 1 day then align'], {
        code: '#REOMHENG',
        name: 'End of month, England and Wales',
      }),
  ],
  [
    DAILY_EXPIRY,
    (): ExpiryCalendar =>
      ExpiryCalendar.of(HolidayCalendar.of([]), undefined, ['go back 1 day'], {
        code: DAILY_EXPIRY,
        name: 'End of day, every day',
      }),
  ],
]);

export const EXPIRY_CALENDAR_NAMES: readonly string[] = [...BUILT_IN.keys()];

/** The built-in expiry calendar of a name, whatever its case. */
export const findExpiryCalendar = (name: string): ExpiryCalendar | undefined =>
  BUILT_IN.get(name.trim().toUpperCase())?.();

/** As `findReservedCalendar`, for expiry calendars. */
export const findReservedExpiryCalendar = (name: string): ExpiryCalendar | undefined =>
  name.trim().toUpperCase() === DAILY_EXPIRY ? undefined : findExpiryCalendar(name);
