import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { DAY, dayOf, floorMod, HOUR, MINUTE, SECOND } from '../time/civil.js';
import { Duration } from '../time/duration.js';
import { formatWall } from '../time/format.js';
import { Zone } from '../time/zone.js';
import { RegularCalendar, type CalendarDefinition, type CalendarLabel } from './calendar.js';
import { DayTable } from './day-table.js';
import type { HolidayCalendar } from './holiday.js';
import { LocalDay } from './local-day.js';

export interface IntradayOptions {
  /** In milliseconds. */
  readonly period: number;
  /** Days that this calendar closes have no points. */
  readonly holidays?: HolidayCalendar | undefined;
  readonly excludedHours?: readonly number[] | undefined;
  readonly zone?: Zone | undefined;
  /** If set, closed days have points in all their hours instead of none, as off-peak products do. */
  readonly holidaysInFull?: boolean | undefined;
}

const STANDARD_CODES: Readonly<Record<number, string>> = {
  [HOUR]: 'HOURLY',
  [30 * MINUTE]: 'HALFHOURLY',
  [15 * MINUTE]: 'QUARTERHOURLY',
};

const NO_SLOTS = new Int32Array(0);

/** Points at a fixed step from each local midnight. */
export class IntradayCalendar extends RegularCalendar {
  readonly holdsDates = false;
  readonly nominalLength: number;
  override readonly pointsName = 'times on the calendar';

  private readonly clock: Zone;
  private readonly hasGaps: boolean;
  /** Undefined when the points are evenly spaced, since an index is then found by division. */
  private readonly table: DayTable | undefined;
  private readonly slots: { working: Int32Array; closed: Int32Array } = { working: NO_SLOTS, closed: NO_SLOTS };
  private recentDay: LocalDay | undefined;
  private gapless: IntradayCalendar | undefined;

  constructor(readonly options: IntradayOptions) {
    super(labelOf(validateOptions(options)), options.zone);
    const { period, holidays, excludedHours = [], zone = Zone.UTC, holidaysInFull } = options;
    this.nominalLength = period;
    this.clock = zone;
    this.hasGaps = excludedHours.length > 0 || (holidays !== undefined && holidays.rules.length > 0);
    if (!this.hasGaps && zone === Zone.UTC && DAY % period === 0) return;

    const all = Int32Array.from({ length: Math.ceil(DAY / period) }, (_, at) => at * period);
    const working = all.filter((slot) => !excludedHours.includes(Math.floor(slot / HOUR)));
    this.slots = { working, closed: holidaysInFull ? all : NO_SLOTS };
    this.table = new DayTable((day) => this.localDay(day).count);
  }

  static periodOf(duration: Duration): number {
    return duration.totalMonths === 0 ? Number(duration.nanos) / 1e6 : Infinity;
  }

  get definition(): CalendarDefinition {
    const { period, holidays, excludedHours = [], holidaysInFull = false } = this.options;
    const rules = holidays?.rules.length ? holidays.rules : undefined;
    const hours = [...new Set(excludedHours)].sort((a, b) => a - b);
    return { kind: 'intraday', period, holidays: rules, excludedHours: hours, zone: this.clock.name, holidaysInFull };
  }

  timeAt(index: number): number {
    if (!this.table) return index * this.nominalLength;
    const day = this.table.dayOf(index);
    return this.localDay(day).timeAt(index - this.table.firstIndexOn(day));
  }

  override fillTimes(first: number, times: Float64Array): void {
    const { table, nominalLength } = this;
    if (!table) for (let at = 0; at < times.length; at++) times[at] = (first + at) * nominalLength;
    for (let at = 0; table && at < times.length;) {
      const day = table.dayOf(first + at);
      at = this.localDay(day).fillTimes(first + at - table.firstIndexOn(day), times, at);
    }
  }

  floorIndex(time: number): number {
    if (!this.table) return Math.floor(time / this.nominalLength);
    const day = dayOf(this.clock.toWall(time));
    const first = this.table.firstIndexOn(day);
    const local = this.localDay(day);
    let index = first + local.countUpTo(time) - 1;
    // After a clock change near midnight, some points of the day before may still lie after `time`.
    if (local.isIrregular) while (index < first && this.timeAt(index) > time) index--;
    return index;
  }

  override endAt(index: number): number {
    if (!this.hasGaps) return this.timeAt(index + 1);
    this.gapless ??= new IntradayCalendar({ period: this.nominalLength, zone: this.clock });
    return this.gapless.step(this.timeAt(index), 1);
  }

  whyNot(time: number): string {
    const wall = this.clock.toWall(time);
    const local = this.clock === Zone.UTC ? '' : `It is ${formatWall(wall, true)} in ${this.clock.name}. `;
    if (floorMod(wall, DAY) % this.nominalLength !== 0) {
      return `${local}This calendar has a point every ${formatPeriod(this.nominalLength)} from midnight.`;
    }
    const { holidays } = this.options;
    if (holidays?.isOpen(dayOf(wall)) === false) return local + holidays.whyNot(wall);
    return `${local}This calendar leaves out that hour.`;
  }

  private localDay(day: number): LocalDay {
    if (this.recentDay?.day !== day) {
      const slots = this.options.holidays?.isOpen(day) === false ? this.slots.closed : this.slots.working;
      this.recentDay = new LocalDay(day, slots, this.nominalLength, this.clock);
    }
    return this.recentDay;
  }
}

const formatPeriod = (period: number): string => Duration.elapsed(period, 0).toString();

function validateOptions(options: IntradayOptions): IntradayOptions {
  const { period, excludedHours = [], holidaysInFull } = options;
  const refuse = (message: string, hint: string): never => {
    throw new OdslError(MODEL_PROBLEMS.badCalendar, message, hint);
  };
  if (!(period >= SECOND && period <= 12 * HOUR && period % SECOND === 0)) {
    refuse('An intraday calendar needs a period of whole seconds, from 1s to 12h', 'For days, use DailyCalendar().');
  }
  const stray = excludedHours.find((hour) => !Number.isInteger(hour) || hour < 0 || hour > 23);
  if (stray !== undefined) refuse(`${stray} is not an hour of the day`, 'Hours run from 0 to 23.');
  if (new Set(excludedHours).size === 24 && !holidaysInFull) {
    refuse('The calendar would have no points', 'The list holds the hours to leave out, not those to keep.');
  }
  return options;
}

function labelOf({ period, holidays, excludedHours = [], zone = Zone.UTC }: IntradayOptions): CalendarLabel {
  const isPlain = !holidays?.rules.length && excludedHours.length === 0 && zone === Zone.UTC;
  const code = STANDARD_CODES[period] ?? `#PT${formatPeriod(period).toUpperCase()}`;
  return { code: isPlain ? code : 'INTRADAY', name: `Every ${formatPeriod(period)}` };
}
