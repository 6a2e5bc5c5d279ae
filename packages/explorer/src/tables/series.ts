import { scalarColumn } from '@odsl/formats';
import { measureLabel, RegularAxis, unionAxis, type Axis, type Rounding } from '@odsl/model';
import { positionsIn, sharedZone, type Named } from '@odsl/runtime/tables';
import type { SeriesValue } from '@odsl/runtime/values';
import { titleOf } from '../descriptions/describe.js';
import { rowsWhere, statusColumns, timeColumn, type Column, type DataTable } from './table.js';

/** The series must all be on dates, or all on instants. */
export function seriesTable(all: readonly Named<SeriesValue>[], rounding: Rounding): DataTable {
  const each = all.map(({ value }) => value.series);
  const axis = each.map((series) => series.axis).reduce(unionAxis);
  const { length } = axis;
  const zone = each.every(({ calendar }) => calendar.holdsDates) ? undefined : sharedZone(each);
  const columns = all.flatMap(({ name, value: { series } }, owner): Column[] => {
    const positionAt = positionFinder(series.axis, axis);
    const has = (row: number): boolean => positionAt(row) >= 0;
    const at = (row: number): ReturnType<typeof series.valueAt> => (has(row) ? series.valueAt(positionAt(row)) : NaN);
    const { currency, units, precision } = series.attributes;
    const values: Column =
      series.isNumeric && !series.isMask ? { name, type: 'number', at } : scalarColumn(name, length, at);
    const statuses = statusColumns(all.length > 1 ? `${name} status` : 'status', series.isBare ? 0 : length, (row) =>
      has(row) ? series.statusAt(positionAt(row)) : undefined,
    );
    return [
      { ...values, has, owner, units: measureLabel(currency, units), rounding: precision.over(rounding) },
      ...statuses.map((column) => ({ ...column, owner })),
    ];
  });
  const table = {
    title: titleOf(all),
    description: `on ${[...new Set(each.map(({ calendar }) => calendar.code))].join(' and ')}`,
    length,
    columns: [timeColumn(zone ? 'time' : 'date', zone, (row) => axis.timeAt(row)), ...columns],
    isPlottable: each.every((series) => series.isNumeric),
  };
  // Series that lie far apart have times between them that none has.
  if (each.some((series) => series.length === length)) return table;
  return rowsWhere(table, (row) => columns.some(({ has }) => has?.(row)));
}

/** For each row of an axis that has all the times of another, the position in that other, or -1. */
function positionFinder(own: Axis, all: Axis): (row: number) => number {
  if (own.length === all.length) return (row) => row;
  if (own.length === 0) return () => -1;
  if (own instanceof RegularAxis && own.calendar.equals(all.calendar)) {
    const first = all.positionOf(own.timeAt(0));
    return (row) => (row >= first && row < first + own.length ? row - first : -1);
  }
  const positions = positionsIn(all.times(), own.times());
  return (row) => positions[row] as number;
}
