import { DAY, dayOf, HOUR, Zone } from '@odsl/model';
import { positionsIn, type Line, type Span } from './lines.js';

// A series of instants by local day and hour. This module runs in a browser too.

export const HOURS = 24;
/** With more days than this, each column has several. */
const MOST_COLUMNS = 2000;

/** The cell of a column and an hour is at `column * HOURS + hour`. */
export interface HeatMap {
  readonly firstDay: number;
  readonly daysPerColumn: number;
  readonly columns: number;
  /** The mean of the values that start in each cell, or NaN if there are none. */
  readonly means: Float64Array;
  readonly counts: Uint32Array;
}

export const hasHeatMap = ({ holdsDates, ends, points, values }: Line): boolean =>
  !holdsDates && (!ends || points !== undefined) && values.length > 1;

/** It covers the whole days that a span touches. An hour that the clocks repeat has the mean of both. */
export function heatMapOf(line: Line, zoneName: string, span: Span): HeatMap {
  const zone = Zone.named(zoneName);
  const times = line.points ?? line.starts;
  const dayAt = (time: number): number => dayOf(zone.toWall(time));
  const firstDay = dayAt(Math.max(span.from, times[0] ?? span.from));
  const lastDay = Math.max(firstDay, dayAt(Math.min(span.to, times.at(-1) ?? span.to)));
  const daysPerColumn = Math.ceil((lastDay - firstDay + 1) / MOST_COLUMNS);
  const columns = Math.ceil((lastDay - firstDay + 1) / daysPerColumn);
  const [sums, counts] = [new Float64Array(columns * HOURS), new Uint32Array(columns * HOURS)];
  const [first, end] = positionsIn(line, { from: (firstDay - 1) * DAY, to: (lastDay + 2) * DAY });
  for (let at = first; at < end; at++) {
    const [value, wall] = [line.values[at] as number, zone.toWall(times[at] as number)];
    const day = dayOf(wall);
    if (!Number.isFinite(value) || day < firstDay || day > lastDay) continue;
    const cell = Math.floor((day - firstDay) / daysPerColumn) * HOURS + Math.floor((wall - day * DAY) / HOUR);
    (sums[cell] as number) += value;
    (counts[cell] as number)++;
  }
  return { firstDay, daysPerColumn, columns, counts, means: sums.map((sum, cell) => sum / (counts[cell] as number)) };
}
