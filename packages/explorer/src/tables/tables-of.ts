import { asAppended, Tau, timeAt, type Rounding } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import { tracesOf } from '@odsl/runtime/charts';
import { buildSeries } from '@odsl/runtime/data';
import { isData, tableGroups, type Named } from '@odsl/runtime/tables';
import {
  CurveValue,
  Definition,
  FrameValue,
  LensValue,
  ListValue,
  MatrixValue,
  ObjectValue,
  PropertyHolder,
  ScheduleValue,
  SeriesValue,
  type Value,
} from '@odsl/runtime/values';
import { membersOf } from '../descriptions/printed.js';
import { curveTable } from './curves.js';
import { listTable, matrixTable, propertyTable, tauTable } from './records.js';
import { seriesTable } from './series.js';
import type { DataTable } from './table.js';

const isDerivedSeries = (value: Value): value is Definition =>
  value instanceof Definition && value.kind.endsWith('TimeSeries');

/** An object stands for its series and curves, and then for its other properties, if it has more than an id. */
export function withMembers(given: readonly Named[]): Named[] {
  return given.flatMap(({ name, value }) => {
    const members = value instanceof ObjectValue ? membersOf(value) : [];
    const data = members.filter((member) => isData(member.value) || isDerivedSeries(member.value));
    if (data.length === 0) return [{ name, value }];
    const rest = members.filter((member) => !data.includes(member));
    return [
      ...data.map((member) => (given.length > 1 ? { ...member, name: `${name}.${member.name}` } : member)),
      ...(rest.some((member) => member.name !== 'id')
        ? [{ name, value: ObjectValue.of(rest.map((member) => [member.name, member.value])) }]
        : []),
    ];
  });
}

/** Whether the tables of some values are worked out from saved data, and so may change while the values do not. */
export const dependsOnStore = (given: readonly Named[]): boolean =>
  withMembers(given).some(
    ({ value }) => isDerivedSeries(value) || value instanceof LensValue || value instanceof FrameValue,
  );

/** Series on dates share a table, as do series on instants, and curves. Any other value has its own. */
export function tablesOf(given: readonly Named[], context: Context): DataTable[] {
  const { rounding } = context.settings;
  const built = withMembers(given).map(({ name, value }) => ({
    name,
    value: isDerivedSeries(value) ? buildSeries(value, undefined, context) : value,
  }));
  return tableGroups(built).flatMap((group) => {
    const { name, value } = group[0] as Named;
    if (value instanceof SeriesValue) return seriesTable(group as Named<SeriesValue>[], rounding);
    if (value instanceof CurveValue) return curveTable(group as Named<CurveValue>[], rounding);
    if (value instanceof LensValue || value instanceof FrameValue) return inForceTables(value, context);
    return tableOfOne(name, value, rounding);
  });
}

function tableOfOne(name: string, value: Value, rounding: Rounding): DataTable {
  if (value instanceof ScheduleValue) {
    const { size, taus } = value.schedule;
    return tauTable(name, 'of which the last is in force where they overlap', size, asAppended(taus), rounding);
  }
  if (value instanceof ListValue) return listTable(name, value, rounding);
  if (value instanceof MatrixValue) return matrixTable(name, value, rounding);
  if (value instanceof PropertyHolder) return propertyTable(name, membersOf(value), rounding);
  return listTable(name, ListValue.of(typeof value === 'string' ? value.split('\n') : [value]), rounding);
}

function inForceTables(value: LensValue | FrameValue, context: Context): DataTable[] {
  return tracesOf(value, undefined, context).flatMap((trace) => {
    if (!('pieces' in trace)) return [];
    const { valid, expiry, values } = trace.pieces;
    const at = (row: number): Tau => new Tau(values[row] as number, timeAt(valid, row), timeAt(expiry, row));
    return tauTable(trace.name, 'in force', values.length, at, context.settings.rounding);
  });
}
