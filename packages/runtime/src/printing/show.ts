import {
  endOf,
  formatNanos,
  formatWall,
  measureLabel,
  MINUTE,
  Moment,
  Tau,
  unionAxis,
  Zone,
  type Rounding,
  type Series,
  type Tenor,
} from '@odsl/model';
import { ContractList, ContractValue, CurveValue } from '../values/curve.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { RowValue } from '../values/row.js';
import { listOfTaus, ScheduleValue } from '../values/schedule.js';
import { Observation, SeriesValue } from '../values/series.js';
import { kindOf, type Value } from '../values/value.js';
import { tableText, type Table, type TableColumn } from './table.js';
import { toText } from './text.js';

/** A value, and the name that the user knows it by. */
export interface Named<Shown extends Value = Value> {
  readonly name: string;
  readonly value: Shown;
}

/** `2024-01-31 23:00:00 +01:00`, without the seconds if they are 0 and `hasSeconds` is not set. */
export function localTime(time: number, zone: Zone, hasSeconds: boolean): string {
  const [, date, minutes, seconds, offset] =
    /^(.*)T(\d\d:\d\d)([^+-]*)(.*)$/.exec(new Moment(time, zone).toString()) ?? [];
  return `${date} ${minutes}${hasSeconds || seconds !== ':00' ? seconds : ''} ${offset}`;
}

/** The zone in which series stand side by side: the first that is not UTC. */
export const sharedZone = (all: readonly Series[]): Zone =>
  all.map(({ clock }) => clock).find((clock) => clock !== Zone.UTC) ?? Zone.UTC;

/** The series must all be on dates, or all on instants. A cell is blank where its series has no such point. */
function seriesTable(all: readonly Named<SeriesValue>[], rounding: Rounding): Table {
  const each: Series[] = all.map(({ value }) => value.series);
  const axis = each.map((series) => series.axis).reduce(unionAxis);
  const zone = sharedZone(each);
  const holdsDates = each.every(({ calendar }) => calendar.holdsDates);
  const hasSeconds = axis.length > 1 && (axis.timeAt(1) - axis.timeAt(0)) % MINUTE !== 0;
  const times: TableColumn = {
    heading: holdsDates ? 'date' : `time in ${zone.name}`,
    rounding,
    cellAt: (row) => (holdsDates ? formatWall(axis.timeAt(row)) : localTime(axis.timeAt(row), zone, hasSeconds)),
  };
  const values = all.map(({ name, value: { series } }): TableColumn => ({
    heading: name,
    note: measureLabel(series.attributes.currency, series.attributes.units),
    rounding: series.attributes.precision.over(rounding),
    cellAt: (row): Value | undefined => {
      const position = series.axis.positionOf(axis.timeAt(row));
      return position < 0 ? undefined : series.valueAt(position);
    },
  }));
  return {
    columns: [times, ...values],
    length: axis.length,
    summary: `on ${[...new Set(each.map(({ calendar }) => calendar.code))].join(' and ')}`,
  };
}

/** The deliveries of some curves, in order. Each has the relative code of the first curve to have it. */
export function tenorsOf(all: readonly Named<CurveValue>[]): Tenor[] {
  const byCode = new Map(
    all
      .flatMap(({ value }) => value.contracts)
      .reverse()
      .map(({ tenor }) => [tenor.absolute, tenor]),
  );
  return [...byCode.values()].sort((a, b) => a.start - b.start || endOf(a) - endOf(b));
}

function curveTable(all: readonly Named<CurveValue>[], rounding: Rounding): Table {
  const tenors = tenorsOf(all);
  const labels = (['absolute', 'relative'] as const).map((code): TableColumn => ({
    heading: code === 'absolute' ? 'delivery' : 'tenor',
    rounding,
    cellAt: (row) => tenors[row]?.[code],
  }));
  const values = all.map(({ name, value: curve }): TableColumn => ({
    heading: name,
    note: measureLabel(curve.property('currency'), curve.property('units')),
    rounding: curve.precision.over(rounding),
    cellAt: (row) => curve.find(tenors[row]?.absolute ?? ''),
  }));
  return {
    columns: [...labels, ...values],
    length: tenors.length,
    summary: `as of ${[...new Set(all.map(({ value }) => value.ondate.toString()))].join(' and ')}`,
  };
}

/** The cells of one item of a list. An item that is not a record has one cell, under the list's `name`. */
function cellsOf(item: Value, name: string): [heading: string, cell: Value][] {
  if (item instanceof Observation) {
    const { time, isDated } = item;
    return [
      [isDated ? 'date' : 'time', isDated ? time : localTime(time.time, time.zone ?? Zone.UTC, false)],
      ['value', item.value],
    ];
  }
  if (item instanceof Tau)
    return [
      ['valid', formatNanos(item.valid)],
      ['expiry', formatNanos(item.expiry)],
      ['value', item.value],
    ];
  if (!(item instanceof ObjectValue || item instanceof EventValue)) return [[name, brief(item)]];
  return (item instanceof RowValue ? item.columns : item.namesAsWritten()).map((each) => [
    each,
    brief(item.property(each) ?? null),
  ]);
}

/** Data inside a cell is named by its kind, since it could be of any size. */
const brief = (value: Value): Value =>
  (value instanceof PropertyHolder && !(value instanceof ContractValue)) ||
  value instanceof ListValue ||
  value instanceof ScheduleValue
    ? `(${kindOf(value)})`
    : value;

/** The columns are those of the items near either end, which include all that are shown. */
function listTable(name: string, list: ListValue, rounding: Rounding): Table {
  const { length } = list;
  const ends = Array.from({ length: Math.min(length, 100) }, (_, at) =>
    at < 50 || length <= 100 ? at : length - 100 + at,
  );
  const rows = new Map(ends.map((row) => [row, new Map(cellsOf(list.at(row), name))]));
  const headings = new Set([...rows.values()].flatMap((cells) => [...cells.keys()]));
  return {
    columns: Array.from(headings, (heading) => ({ heading, rounding, cellAt: (row) => rows.get(row)?.get(heading) })),
    length,
  };
}

export const isData = (value: Value): boolean => value instanceof SeriesValue || value instanceof CurveValue;

/** Whether `show` gives a table that is easier to read than what `print` gives. */
export const isTabular = (value: Value): boolean =>
  isData(value) ||
  value instanceof ScheduleValue ||
  (value instanceof ListValue &&
    value.length > 0 &&
    typeof value.at(0) === 'object' &&
    !(value.at(0) instanceof Moment));

/** A list of series or curves stands for its items. */
function spread({ name, value }: Named): Named[] {
  if (value instanceof ContractList) return [{ name, value: value.curve }];
  if (!(value instanceof ListValue) || value.length === 0 || !isData(value.at(0))) return [{ name, value }];
  return value.map((item, at) => {
    const id = item instanceof PropertyHolder ? item.property('id') : undefined;
    return { name: typeof id === 'string' ? id : `${name}[${at}]`, value: item };
  });
}

/** Series on dates share a table, as do series on instants, and curves. Any other value stands by itself. */
export function tableGroups(given: readonly Named[]): Named[][] {
  const groups = new Map<unknown, Named[]>();
  for (const each of given.flatMap(spread)) {
    const { value } = each;
    const key =
      value instanceof SeriesValue ? value.series.calendar.holdsDates : value instanceof CurveValue ? 'curves' : each;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()];
}

export function showText(given: readonly Named[], rounding: Rounding): string {
  const texts = tableGroups(given).map((group) => {
    const { name, value } = group[0] as Named;
    if (value instanceof SeriesValue) return tableText(seriesTable(group as Named<SeriesValue>[], rounding));
    if (value instanceof CurveValue) return tableText(curveTable(group as Named<CurveValue>[], rounding));
    if (value instanceof ScheduleValue)
      return tableText({
        ...listTable(name, listOfTaus(value.schedule.taus), rounding),
        summary: `in the schedule ${value.name}`,
      });
    return value instanceof ListValue ? tableText(listTable(name, value, rounding)) : `${toText(value, rounding)}\n`;
  });
  return texts.join('\n');
}
