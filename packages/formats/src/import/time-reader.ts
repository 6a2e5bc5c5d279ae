import { DAY } from '@odsl/model';
import { isUnsettled, unsettledOrder } from '../ambiguity.js';
import { cellText } from '../cells.js';
import { DateColumn } from '../dates.js';
import type { Cell, Grid } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import type { TimeColumns } from './time-columns.js';
import { periodNumber } from './time-texts.js';

/** A time of day, or else the number of a period. */
interface TimeOfDay {
  readonly millis: number;
  readonly offset: number;
  readonly nanos: number;
  readonly period: number;
}

/** What publishers add to the hour that the clocks repeat. The order of the rows tells the two apart without it. */
const REPEAT_MARK = /(?<=\d)(\s?\(([CEW]ES?T|BST)\)| DST\b|\*)/g;

const MOST_CACHED_CLOCKS = 2000;

/** Reads the time of each row into its fields. */
export class TimeReader {
  wall = 0;
  /** The UTC offset, or NaN. */
  offset = NaN;
  nanos = 0;
  /** The number of the period, or NaN. If there is one, `wall` is the date. */
  period = NaN;
  readonly dates: DateColumn;
  /** The text of the first date whose order is in doubt. */
  private sample = '';
  /** A long table repeats each date for every key, so the last is remembered. */
  private recent: Cell | undefined;
  private readonly clocks = new Map<string, TimeOfDay | undefined>();

  constructor(
    readonly columns: TimeColumns,
    private readonly spell: OptionFormatter,
    private readonly order?: number,
  ) {
    this.dates = new DateColumn(columns.format, order);
    this.dates.wall = columns.date ?? 0;
  }

  /** Returns whether the row has a time. */
  read(cells: readonly Cell[], line: number): boolean {
    const { dates, columns } = this;
    if (columns.dates.length > 0 && !this.readDate(cells, line)) return false;
    this.wall = dates.wall;
    this.offset = dates.offset;
    this.nanos = dates.nanos;
    if (columns.clock.length === 0) return true;
    const clock = this.clockOf(cells);
    if (!clock || dates.wall % DAY !== 0) return false;
    this.wall += clock.millis;
    this.period = clock.period;
    this.nanos = clock.nanos;
    // The offset of a midnight need not hold all day.
    this.offset = clock.offset;
    return true;
  }

  private readDate(cells: readonly Cell[], line: number): boolean {
    const indexes = this.columns.dates;
    const cell =
      indexes.length === 1
        ? (cells[indexes[0] as number] ?? '')
        : this.joinedDate(indexes.map((index) => cellText(cells[index])));
    if (cell === this.recent) return true;
    if (this.dates.ambiguousCell === undefined && typeof cell === 'string') this.sample = cell;
    const isDate = this.dates.read(cell, line) || (typeof cell === 'string' && this.readUnusual(cell, line));
    this.recent = isDate ? cell : undefined;
    return isDate;
  }

  /** Tries again without the marks of a repeated hour, and with an hour 24 that has no minutes as the next midnight. */
  private readUnusual(text: string, line: number): boolean {
    const [{ dates }, bare] = [this, text.replace(REPEAT_MARK, '').trim()];
    if (bare !== text && dates.read(bare, line)) return true;
    if (!/H$/.test(this.columns.format ?? '') || !bare.endsWith('24') || !dates.read(`${bare.slice(0, -2)}00`, line))
      return false;
    dates.wall += DAY;
    return true;
  }

  private joinedDate(parts: readonly string[]): string {
    const [year = '', month = '', day] = parts;
    if (this.columns.format !== undefined || day !== undefined) return parts.join(' ');
    return /^[MQ]\d/.test(month) ? `${year}-${month}` : `${year} ${month} 1`;
  }

  private clockOf(cells: readonly Cell[]): TimeOfDay | undefined {
    const [hour = 0, minute] = this.columns.clock;
    const { intervals } = this.columns;
    if (intervals) {
      const [hours, part] = [
        periodNumber(cellText(cells[hour])) - intervals.firstHour,
        periodNumber(cellText(cells[minute ?? 0])),
      ];
      return hours >= 0 && part >= 1 && part <= intervals.perHour
        ? { millis: 0, offset: NaN, nanos: 0, period: hours * intervals.perHour + part }
        : undefined;
    }
    const text =
      minute === undefined
        ? cellText(cells[hour])
        : this.columns.clock.map((index) => cellText(cells[index]).padStart(2, '0')).join(':');
    if (this.clocks.size === MOST_CACHED_CLOCKS) this.clocks.clear();
    if (!this.clocks.has(text))
      this.clocks.set(text, parseTimeOfDay(this.columns.hasBareClocks ? text.replace(/\d\d$/, ':$&') : text));
    return this.clocks.get(text);
  }

  advice(): string {
    const [{ proof }, { format, clock }, option] = [this.dates, this.columns, this.spell('dateFormat')];
    if (clock.length > 0 && this.recent !== undefined && this.dates.wall % DAY !== 0)
      return `The date has a time of day already. Name only one column with ${this.spell('time')}.`;
    if (format !== undefined) return `The dates are read as ${format}. Mend the row, or give another ${option}.`;
    const order = proof ? ` The date ${proof.text} on line ${proof.line} set the order of day and month.` : '';
    return `Mend the row, or give the dates' pattern with ${option}.${order}`;
  }

  /** Returns a reader for a second pass, if the first pass may have used the wrong date order. */
  settled(grid: Grid): TimeReader | undefined {
    if (isUnsettled(this.dates)) throw unsettledOrder(this.dates, this.sample.trim(), grid, this.spell);
    return this.order === undefined && this.dates.ambiguousCell && this.dates.possible > 1
      ? new TimeReader(this.columns, this.spell, this.dates.possible)
      : undefined;
  }
}

/** A range such as `14:00-15:00` or `05 - 06` is read as its start. */
function parseTimeOfDay(text: string): TimeOfDay | undefined {
  const period = periodNumber(text);
  if (!Number.isNaN(period)) return { millis: 0, offset: NaN, nanos: 0, period };
  const start = text
    .replace(REPEAT_MARK, '')
    .replace(/\s*[-–].*/, '')
    .replace(/^(\d\d?)[AB]?(?=:|$)/i, '$1')
    .replace(/^\d\d?$/, '$&:00');
  const column = new DateColumn();
  return column.read(`1970-01-01 ${start}`, 0) && column.hasClock
    ? { millis: column.wall, offset: column.offset, nanos: column.nanos, period }
    : undefined;
}
