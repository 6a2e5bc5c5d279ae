import { Moment, plural } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import { MEMBERS, readProperty } from '@odsl/runtime/library';
import { isData, type Named } from '@odsl/runtime/tables';
import { kindOf, PropertyHolder, toText, type Value } from '@odsl/runtime/values';
import { momentText } from '../descriptions/times.js';
import { rowsWhere, textColumn, type Column, type DataTable } from './table.js';
import { tablesOf } from './tables-of.js';

/** The built-in properties that say what a series or a curve is, as against what it holds. */
const SETTINGS = [
  'calendar',
  'timezone',
  'currency',
  'units',
  'description',
  'source',
  'tenor',
  'observed',
  'precision',
];

/** The rows in which two versions of a series or a curve differ, and the properties in which they or two objects do. */
export function comparisonOf(title: string, before: Named, after: Named, context: Context): DataTable[] {
  const properties = differences(propertyTable(before, after, context));
  if (!isData(before.value) || !isData(after.value)) return [{ ...properties, title }];
  const [table, other] = tablesOf([before, after], context) as [DataTable, DataTable?];
  // Versions of different kinds have no rows in common.
  const rows = other ? [table, other] : [{ ...differences(withChange(table)), title }];
  return properties.length > 0 ? [...rows, properties] : rows;
}

/** The column of one version's values, and that of its statuses if it has any. */
const sideOf = ({ columns }: DataTable, side: number): [Column, Column?] =>
  columns.filter(({ owner }) => owner === side) as [Column, Column?];

function differences(table: DataTable): DataTable {
  const [before, after] = [sideOf(table, 0), sideOf(table, 1)];
  const differs = (row: number, part: 0 | 1): boolean =>
    !Object.is(before[part]?.at(row) ?? NaN, after[part]?.at(row) ?? NaN);
  const found = rowsWhere(table, (row) => differs(row, 0) || differs(row, 1));
  const description = `that ${found.length === 1 ? 'differs' : 'differ'}, of ${plural(table.length, 'row')}`;
  return { ...found, description, isPlottable: false };
}

function withChange(table: DataTable): DataTable {
  const [[before], [after]] = [sideOf(table, 0), sideOf(table, 1)];
  if (before.type !== 'number' || after.type !== 'number' || before.units !== after.units) return table;
  const at = (row: number): number => Number(after.at(row)) - Number(before.at(row));
  const { units, rounding } = after;
  const change: Column = { name: 'change', type: 'number', units, rounding, at, has: (row) => !Number.isNaN(at(row)) };
  return { ...table, columns: [...table.columns, change] };
}

function propertiesOf(value: Value, context: Context): Map<string, string> {
  const rounding = { ...context.settings.rounding, decimals: Infinity };
  const textOf = (part: Value): string =>
    typeof part === 'string' ? `"${part}"` : part instanceof Moment ? momentText(part) : toText(part, rounding);
  const builtIn = isData(value) ? MEMBERS[kindOf(value)].properties.filter(({ name }) => SETTINGS.includes(name)) : [];
  const own =
    value instanceof PropertyHolder
      ? value.propertyNames().map((name) => [name, textOf(value.property(name) ?? null)] as const)
      : [];
  return new Map([...builtIn.map(({ name }) => [name, textOf(readProperty(value, name, context))] as const), ...own]);
}

function propertyTable(before: Named, after: Named, context: Context): DataTable {
  const sides = [before, after].map(({ name, value }) => ({ name, texts: propertiesOf(value, context) }));
  const names = [...new Set(sides.flatMap(({ texts }) => [...texts.keys()]))];
  const columns = sides.map(({ name, texts }, owner) => ({
    ...textColumn(name, (row) => texts.get(names[row] ?? '') ?? ''),
    owner,
  }));
  return {
    title: 'Properties',
    description: '',
    length: names.length,
    columns: [textColumn('property', (row) => names[row] ?? ''), ...columns],
  };
}
