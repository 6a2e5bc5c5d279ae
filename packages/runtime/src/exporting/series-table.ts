import { scalarColumn, type Tree } from '@odsl/formats';
import { isMissing, RegularCalendar, Status, Zone } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import { SeriesValue } from '../values/series.js';
import { statusColumns, withUniqueNames, type ExportedSeries, type ExportTable } from './table.js';

/** A column of times, and a column for each series. If `isAlone`, the one series has the column `value`. */
export function seriesTable(
  given: readonly { readonly name: string; readonly value: SeriesValue }[],
  isAlone: boolean,
  shownIn: Zone | undefined,
): ExportTable {
  const intraday = given.find(({ value }) => !value.series.calendar.holdsDates)?.value.series;
  const zone = shownIn ?? intraday?.attributes.zone ?? Zone.UTC;
  const own = given.map(({ value: { series } }) =>
    new Float64Array(series.length).map((_, at) =>
      intraday && series.calendar.holdsDates ? zone.firstInstantFrom(series.axis.timeAt(at)) : series.axis.timeAt(at),
    ),
  );
  const times = unionOf(own);
  const { length } = times;
  const parts = withUniqueNames(given).map(({ name, value }, index) => {
    const [{ series }, positions] = [value, positionsIn(times, own[index] as Float64Array)];
    const read =
      <Cell>(at: (position: number) => Cell, absent: Cell) =>
      (row: number): Cell =>
        (positions[row] as number) < 0 ? absent : at(positions[row] as number);
    return {
      value,
      column: scalarColumn(
        isAlone ? 'value' : name,
        length,
        read((at) => series.valueAt(at), NaN),
      ),
      statuses: series.isBare
        ? []
        : statusColumns(
            isAlone ? '' : `${name}.`,
            length,
            read((at) => series.statusAt(at), Status.NONE),
          ),
    };
  });
  const at = (row: number): number => times[row] as number;
  return {
    length,
    columns: [
      intraday ? { name: 'time', type: 'instant', zone, at } : { name: 'time', type: 'date', at },
      ...parts.flatMap(({ column, statuses }) => [column, ...statuses]),
    ],
    metadata: (context) => ({
      zone: zone.name,
      series: parts.map(({ value, column, statuses }) => ({
        column: column.name,
        isMixed: column.type === 'mixed',
        statuses: Object.fromEntries(statuses.map(({ kind, name }) => [kind, name])),
        ...describeSeries(value, context),
      })),
    }),
  };
}

function describeSeries(
  value: SeriesValue,
  context: Context,
): Pick<ExportedSeries, 'header' | 'first' | 'last' | 'gaps'> {
  const [{ series }, pieces] = [value, [] as string[]];
  const { axis, calendar, length } = series;
  context.wire.write(new SeriesValue(series.slice(0, 0)).takeProperties(value), (piece) => pieces.push(piece));
  const gaps: number[] | undefined = calendar instanceof RegularCalendar ? undefined : [];
  for (let at = 0; gaps && at < length; at++) if (isMissing(series.valueAt(at))) gaps.push(axis.timeAt(at));
  return {
    header: JSON.parse(pieces.join('')) as Tree,
    gaps,
    ...(length > 0 && { first: axis.timeAt(0), last: axis.timeAt(length - 1) }),
  };
}

function unionOf(all: readonly Float64Array[]): Float64Array {
  return all.reduce((union, times) => {
    if (times.length === union.length && times.every((time, at) => time === union[at])) return union;
    const both = new Float64Array(union.length + times.length);
    both.set(union);
    both.set(times, union.length);
    return both.sort().filter((time, at) => time !== both[at - 1]);
  });
}

/** For each of all the times, its position among some of them, or -1. */
export function positionsIn(all: Float64Array, some: Float64Array): Int32Array {
  let next = 0;
  return new Int32Array(all.length).map((_, at) => (some[next] === all[at] ? next++ : -1));
}
