import { scalarColumn } from '@odsl/formats';
import { measureLabel, plural, someOf, type Rounding, type Tenor } from '@odsl/model';
import { tenorsOf, type Named } from '@odsl/runtime/tables';
import type { ContractValue, CurveValue } from '@odsl/runtime/values';
import { deliveryOf } from '../descriptions/deliveries.js';
import { titleOf } from '../descriptions/describe.js';
import { statusColumns, textColumn, timeColumn, type Column, type DataTable } from './table.js';

/** More curves than this stand one below the other. */
const MOST_SIDE_BY_SIDE = 12;

type Curves = readonly Named<CurveValue>[];

export const curveTable = (all: Curves, rounding: Rounding): DataTable =>
  all.length > MOST_SIDE_BY_SIDE ? stacked(all, rounding) : sideBySide(all, rounding);

const unitsOf = (curve: CurveValue): string => measureLabel(curve.property('currency'), curve.property('units'));

/**
 * Puts the codes of the contracts before some columns, and their dates after. A relative code holds only on its curve's
 * date, so it is left out beside a curve of another date.
 */
function withDeliveries(
  values: readonly Column[],
  all: Curves,
  tenors: readonly Tenor[],
  hasRelative: boolean,
): Column[] {
  const { zone, startOf, lastOf } = deliveryOf(tenors, (all[0] as Curves[0]).value.ondate.deliveryZone);
  const tenorAt = (row: number): Tenor => tenors[row] as Tenor;
  return [
    textColumn('delivery', (row) => tenorAt(row).absolute),
    ...(hasRelative ? [textColumn('tenor', (row) => tenorAt(row).relative)] : []),
    ...values,
    timeColumn('start', zone, (row) => startOf(tenorAt(row))),
    timeColumn('end', zone, (row) => lastOf(tenorAt(row))),
  ];
}

function sideBySide(all: Curves, rounding: Rounding): DataTable {
  const tenors = tenorsOf(all);
  const { length } = tenors;
  const dates = [...new Set(all.map(({ value }) => value.ondate.toString()))];
  const columns = all.flatMap(({ name, value: curve }, owner): Column[] => {
    const byCode = new Map(curve.contracts.map((contract) => [contract.tenor.absolute, contract]));
    const contractAt = (row: number): ContractValue | undefined => byCode.get(tenors[row]?.absolute ?? '');
    const statuses = statusColumns(
      all.length > 1 ? `${name} status` : 'status',
      length,
      (row) => contractAt(row)?.status,
    );
    return [
      {
        ...scalarColumn(name, length, (row) => contractAt(row)?.value ?? NaN),
        has: (row) => contractAt(row) !== undefined,
        owner,
        units: unitsOf(curve),
        rounding: curve.precision.over(rounding),
      },
      ...statuses.map((column) => ({ ...column, owner })),
    ];
  });
  return {
    title: titleOf(all),
    description: `as of ${someOf(dates, 4)}`,
    length,
    columns: withDeliveries(columns, all, tenors, dates.length === 1),
    isPlottable: true,
  };
}

function stacked(all: Curves, rounding: Rounding): DataTable {
  const rows = all.flatMap(({ name, value: curve }) => curve.contracts.map((contract) => ({ name, curve, contract })));
  const [{ length }, rowAt] = [rows, (row: number): (typeof rows)[number] => rows[row] as (typeof rows)[number]];
  const [units = '', otherUnits] = new Set(all.map(({ value }) => unitsOf(value)));
  const tenors = rows.map(({ contract }) => contract.tenor);
  const values = [
    {
      ...scalarColumn('value', length, (row) => rowAt(row).contract.value),
      rounding: all[0]?.value.precision.over(rounding),
      units: otherUnits === undefined ? units : '',
    },
    ...(otherUnits === undefined ? [] : [textColumn('units', (row) => unitsOf(rowAt(row).curve))]),
    ...statusColumns('status', length, (row) => rowAt(row).contract.status),
  ];
  return {
    title: titleOf(all),
    description: `of ${plural(all.length, 'curve')}`,
    length,
    columns: [
      textColumn('curve', (row) => rowAt(row).name),
      timeColumn('as of', undefined, (row) => rowAt(row).curve.ondate.time),
      ...withDeliveries(values, all, tenors, true),
    ],
    isPlottable: true,
  };
}
