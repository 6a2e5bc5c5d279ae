import { Moment, plural } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import type { Named } from '@odsl/runtime/tables';
import { PropertyHolder, toText, type Value } from '@odsl/runtime/values';
import { isData } from '../descriptions/printed.js';
import { momentText } from '../descriptions/times.js';
import { textColumn, withRows, type Column, type DataTable } from './table.js';
import { tablesOf } from './tables-of.js';

/** The rows in which two versions of a series, a curve or an object differ. */
export function comparisonOf(title: string, before: Named, after: Named, context: Context): DataTable[] {
  const tables =
    isData(before.value) && isData(after.value)
      ? tablesOf([before, after], context)
      : [propertiesOf(before, after, context)];
  const [table, other] = tables;
  // Versions of different kinds have no rows in common.
  if (!table || other) return tables;
  const [[old, oldStatus], [now, status]] = [0, 1].map((side) =>
    table.columns.filter(({ owner }) => owner === side),
  ) as [[Column, Column?], [Column, Column?]];
  const differ = (a: Column | undefined, b: Column | undefined, row: number): boolean =>
    !Object.is(a?.at(row) ?? NaN, b?.at(row) ?? NaN);
  const rows: number[] = [];
  for (let row = 0; row < table.length; row++)
    if (differ(old, now, row) || differ(oldStatus, status, row)) rows.push(row);
  const { rounding } = context.settings;
  const change: Column[] =
    old.type === 'number' && now.type === 'number' && old.units === now.units
      ? [
          {
            name: 'change',
            type: 'number',
            units: now.units,
            rounding,
            at: (row) => Number(now.at(row)) - Number(old.at(row)),
            has: (row) => !Number.isNaN(Number(now.at(row)) + Number(old.at(row))),
          },
        ]
      : [];
  const columns = [...table.columns, ...change].map((column) => withRows(column, (place) => rows[place] as number));
  return [
    {
      title,
      description: `that ${rows.length === 1 ? 'differs' : 'differ'}, of ${plural(table.length, 'row')}`,
      length: rows.length,
      columns,
    },
  ];
}

function propertiesOf(before: Named, after: Named, { settings }: Context): DataTable {
  const holderOf = ({ value }: Named): PropertyHolder | undefined =>
    value instanceof PropertyHolder ? value : undefined;
  const names = [...new Set([before, after].flatMap((side) => holderOf(side)?.propertyNames() ?? []))];
  const textOf = (value: Value | undefined): string =>
    value === undefined
      ? ''
      : value instanceof Moment
        ? momentText(value)
        : toText(value, { ...settings.rounding, decimals: Infinity });
  const sides = [before, after].map((side, owner) => ({
    ...textColumn(side.name, (row) => textOf(holderOf(side)?.property(names[row] ?? ''))),
    owner,
  }));
  return {
    title: '',
    description: '',
    length: names.length,
    columns: [textColumn('property', (row) => names[row] ?? ''), ...sides],
  };
}
