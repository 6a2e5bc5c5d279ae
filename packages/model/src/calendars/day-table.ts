import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { countBelow } from '../search.js';
import { civilDate, toDay } from '../time/civil.js';

interface Year {
  readonly firstDay: number;
  readonly endDay: number;
  readonly firstIndex: number;
  readonly endIndex: number;
  /** For each day, and the day after the last, the number of points before it in this year. */
  readonly before: Int32Array;
}

/** Index 0 is the first point of this year, which is near most data, so few years need to be counted. */
const ANCHOR_YEAR = 2020;

/** Indexes the points of a calendar whose number of points varies by day. The table is filled a year at a time. */
export class DayTable {
  /** `later` has the years from the anchor on, and `earlier` those before it. Both start nearest to the anchor. */
  private readonly later: Year[] = [];
  private readonly earlier: Year[] = [];
  private recent: Year | undefined;

  constructor(private readonly pointsOn: (day: number) => number) {}

  /** The index of the first point on or after a day. */
  firstIndexOn(day: number): number {
    let year = this.recent;
    if (!year || day < year.firstDay || day >= year.endDay) year = this.recent = this.year(civilDate(day).year);
    return year.firstIndex + (year.before[day - year.firstDay] as number);
  }

  dayOf(index: number): number {
    let year = this.recent;
    if (!year || index < year.firstIndex || index >= year.endIndex) year = this.recent = this.yearHolding(index);
    return year.firstDay + countBelow(year.before, index - year.firstIndex + 1) - 1;
  }

  private yearHolding(index: number): Year {
    const side = index < 0 ? this.earlier : this.later;
    const reaches = (year: Year | undefined): boolean =>
      year !== undefined && (index < 0 ? year.firstIndex <= index : index < year.endIndex);
    while (!reaches(side.at(-1))) this.year(index < 0 ? ANCHOR_YEAR - 1 - side.length : ANCHOR_YEAR + side.length);
    return side.find(reaches) as Year;
  }

  private year(number: number): Year {
    if (number < 0 || number > 10_000) {
      const message = `The calendar has no such date ${number < 0 ? 'since the year 1' : 'up to the year 9999'}`;
      throw new OdslError(MODEL_PROBLEMS.dateOutOfRange, message, 'Check the count, and that some days are left open.');
    }
    const isLater = number >= ANCHOR_YEAR;
    const side = isLater ? this.later : this.earlier;
    const place = isLater ? number - ANCHOR_YEAR : ANCHOR_YEAR - 1 - number;
    while (side.length <= place) {
      const year = isLater ? ANCHOR_YEAR + side.length : ANCHOR_YEAR - 1 - side.length;
      const [firstDay, endDay] = [toDay(year, 1, 1), toDay(year + 1, 1, 1)];
      const before = new Int32Array(endDay - firstDay + 1);
      let total = 0;
      for (let day = firstDay; day < endDay; day++) before[day - firstDay + 1] = total += this.pointsOn(day);
      const firstIndex = isLater ? (side.at(-1)?.endIndex ?? 0) : (side.at(-1)?.firstIndex ?? 0) - total;
      side.push({ firstDay, endDay, firstIndex, endIndex: firstIndex + total, before });
    }
    return side[place] as Year;
  }
}
