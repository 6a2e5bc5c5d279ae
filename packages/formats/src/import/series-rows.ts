import { Status, STATUS_KINDS, StatusState, type Scalar } from '@odsl/model';
import { cellText, isBlank } from '../cells.js';
import type { Grid } from '../grid.js';
import type { Layout } from '../layout.js';
import { fileProblem, withPlace } from '../problems.js';
import type { TimeReader, ValueReader } from './readers.js';
import { Lines, NumberBuffer, readRows } from './rows.js';

/** Everything that one pass over the file collects, by row. */
export class Rows {
  readonly walls = new NumberBuffer();
  /** The UTC offset of each row. Undefined until some row has an offset. */
  offsets: NumberBuffer | undefined;
  readonly statuses = new Map<number, Status>();
  readonly lines = new Lines();
  hasLocalTimes = false;
  readonly remarks: number[];
  private readonly statusCache = new Map<string, Status>();

  constructor(
    grid: Grid,
    layout: Layout,
    readonly time: TimeReader,
    readonly values: readonly ValueReader[],
    hasStatuses: boolean,
  ) {
    const { dates } = time;
    this.remarks = readRows(grid, layout, {
      timeIndex: time.column.index,
      clockIndex: time.column.clock,
      others: values.map(({ index }) => index),
      advice: () => time.advice(),
      take: (cells, line): boolean => {
        if (!time.read(cells, line)) return false;
        if (dates.nanos !== 0)
          throw fileProblem(
            'badRow',
            grid.place(line),
            'The time is finer than a millisecond',
            'A series counts milliseconds. A schedule, made with --expiry, keeps nanoseconds.',
          );
        const row = this.walls.length;
        if (Number.isNaN(dates.offset)) this.hasLocalTimes = true;
        else if (!this.offsets)
          for (this.offsets = new NumberBuffer(); this.offsets.length < row;) this.offsets.push(NaN);
        this.lines.note(row, line);
        this.walls.push(dates.wall);
        this.offsets?.push(dates.offset);
        for (const value of values) value.read(cells, line);
        if (hasStatuses)
          withPlace(
            () => grid.place(line),
            () => {
              this.readStatus(row, cells.slice(2, layout.names.length).map(cellText), layout);
            },
          );
        return true;
      },
    });
  }

  valueAt(column: ValueReader, row: number): Scalar {
    return column.others.get(row) ?? (column.numbers.values[row] as number);
  }

  private readStatus(row: number, texts: readonly string[], { names }: Layout): void {
    const key = JSON.stringify(texts);
    const kindAt = (index: number): (typeof STATUS_KINDS)[number] | undefined =>
      STATUS_KINDS.find((kind) => names[index + 2] === `status.${kind}`);
    const status =
      this.statusCache.get(key) ??
      texts.reduce(
        (all, text, index) => (isBlank(text) ? all : all.with(StatusState.parse(text, kindAt(index)))),
        Status.NONE,
      );
    this.statusCache.set(key, status);
    if (status !== Status.NONE) this.statuses.set(row, status);
  }
}
