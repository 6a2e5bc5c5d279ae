import { scalarColumn, type OutputColumn } from '@odsl/formats';
import { DAY, Zone } from '@odsl/model';
import { CurveValue } from '../values/curve.js';
import type { Value } from '../values/value.js';
import { statusColumns, withUniqueNames, type ExportTable, type ExportItem } from './table.js';

/** A row for each contract. If there are several sets of curves, the first column says which. */
export function curveTable(items: readonly ExportItem[]): ExportTable {
  const curves = withUniqueNames(items).flatMap(({ name, values }) =>
    (values as CurveValue[]).map((curve) => ({ name, curve })),
  );
  const rows = curves.flatMap(({ name, curve }) =>
    curve.contracts.map(({ tenor, value, status }) => ({ name, ondate: curve.ondate, tenor, value, status })),
  );
  type Row = (typeof rows)[number];
  const text = (name: string, of: (row: Row) => string): OutputColumn => ({
    name,
    type: 'string',
    at: (row) => of(rows[row] as Row),
  });
  const time = (name: string, of: (row: Row) => number): OutputColumn => ({
    name,
    type: rows.every((row) => of(row) % DAY === 0) ? 'date' : 'wall',
    at: (row) => of(rows[row] as Row),
  });
  const sharedLabel = (name: string): Value | undefined => {
    const [label, ...others] = new Set(curves.map(({ curve }) => curve.property(name)));
    return others.length === 0 && typeof label === 'string' ? label : undefined;
  };
  return {
    length: rows.length,
    columns: [
      ...(items.length > 1 ? [text('curve', ({ name }) => name)] : []),
      time('ondate', ({ ondate }) => ondate.time),
      text('tenor', ({ tenor }) => tenor.relative),
      scalarColumn('value', rows.length, (row) => (rows[row] as Row).value),
      text('absolute', ({ tenor }) => tenor.absolute),
      ...(['start', 'end', 'expiry'] as const).map((name) => time(name, ({ tenor }) => tenor[name])),
      text('calendar', ({ ondate }) => ondate.calendar.label.code),
      ...(curves.some(({ curve }) => curve.ondate.deliveryZone !== Zone.UTC)
        ? [text('timezone', ({ ondate }) => ondate.deliveryZone.name)]
        : []),
      ...statusColumns('', rows.length, (row) => (rows[row] as Row).status),
    ],
    metadata: () => ({ zone: 'UTC', series: [], currency: sharedLabel('currency'), units: sharedLabel('units') }),
  };
}
