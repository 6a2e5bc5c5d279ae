import { scalarColumn } from '@odsl/formats';
import { isNanoCount, Moment, Tau, Zone, type Rounding, type Scalar } from '@odsl/model';
import type { Named } from '@odsl/runtime/tables';
import {
  ContractValue,
  EventValue,
  kindOf,
  ListValue,
  ObjectValue,
  Observation,
  RowValue,
  type MatrixValue,
  type Value,
} from '@odsl/runtime/values';
import { summaryOf } from '../descriptions/describe.js';
import { textColumn, timeColumn, type Column, type DataTable } from './table.js';

/** Records with more fields than this show only the first. */
const MOST_COLUMNS = 200;

export function tauTable(
  title: string,
  description: string,
  length: number,
  at: (row: number) => Tau,
  rounding: Rounding,
): DataTable {
  const asCounts = length > 0 && isNanoCount(at(0).valid) && isNanoCount(at(length - 1).valid);
  const columns: Column[] = [
    { name: 'valid', type: 'nanos', asCounts, at: (row) => at(row).valid },
    { name: 'expiry', type: 'nanos', asCounts, at: (row) => at(row).expiry },
    { name: 'value', type: 'number', at: (row) => at(row).value, rounding },
  ];
  return { title, description, length, columns, isPlottable: true };
}

/** The fields of one item of a list. An item that is not a record has one, under the list's `name`. */
function fieldsOf(item: Value, name: string): readonly string[] {
  if (item instanceof RowValue) return item.columns;
  if (item instanceof ObjectValue || item instanceof EventValue) return item.namesAsWritten();
  if (item instanceof Observation)
    return item.status.states.length > 0 ? ['time', 'value', 'status'] : ['time', 'value'];
  if (item instanceof ContractValue) return ['delivery', 'value'];
  return item instanceof ListValue ? item.map((_, at) => String(at)) : [name];
}

/** Undefined if the item does not have the field. */
function fieldOf(item: Value, field: string, name: string): Value | undefined {
  if (item instanceof ObjectValue || item instanceof EventValue) return item.property(field);
  if (item instanceof ListValue) return Number(field) < item.length ? item.at(Number(field)) : undefined;
  if (field === 'value' && (item instanceof Observation || item instanceof ContractValue)) return item.value;
  if (item instanceof ContractValue) return field === 'delivery' ? item.tenor.absolute : undefined;
  if (!(item instanceof Observation)) return field === name ? item : undefined;
  if (field !== 'time') return field === 'status' ? item.status.states.join(', ') || null : undefined;
  return item.isDated ? item.time : new Moment(item.time.time, item.time.zone ?? Zone.UTC);
}

/** A column of times if every cell is a time or empty. Any other value that is not a scalar is described. */
function columnOf(name: string, length: number, at: (row: number) => Value | undefined, rounding: Rounding): Column {
  let [times, others, hasLongIntegers, zone] = [0, 0, false, undefined as Zone | undefined];
  for (let row = 0; row < length; row++) {
    const cell = at(row) ?? NaN;
    hasLongIntegers ||= typeof cell === 'bigint';
    if (!(cell instanceof Moment)) others += Number(cell !== '' && !Number.isNaN(cell));
    else {
      times++;
      if (cell.hasClock && (zone ?? Zone.UTC) === Zone.UTC) zone = cell.zone ?? Zone.UTC;
    }
  }
  if (times > 0 && others === 0)
    return timeColumn(name, zone, (row) => {
      const cell = at(row);
      return cell instanceof Moment ? cell.time : NaN;
    });
  const scalarAt = (row: number): Scalar => {
    const cell = at(row) ?? NaN;
    if (typeof cell === 'object') return summaryOf(cell, rounding);
    // As floats they would lose digits, so they and the numbers beside them are text, which still sorts by value.
    return typeof cell === 'bigint' || (hasLongIntegers && !Number.isNaN(cell)) ? String(cell) : cell;
  };
  return { ...scalarColumn(name, length, scalarAt), rounding };
}

export function listTable(name: string, list: ListValue, rounding: Rounding): DataTable {
  const { length } = list;
  const fields = new Set<string>();
  let areTaus = length > 0;
  for (const item of list) {
    areTaus &&= item instanceof Tau;
    for (const field of fieldsOf(item, name)) fields.add(field);
  }
  if (areTaus) return { ...tauTable(name, '', length, (row) => list.at(row) as Tau, rounding), isPlottable: false };
  const shown = fields.size > 0 ? [...fields].slice(0, MOST_COLUMNS) : [name];
  return {
    title: name,
    description: fields.size > shown.length ? `with the first ${shown.length} of ${fields.size} columns` : '',
    length,
    columns: shown.map((field) => columnOf(field, length, (row) => fieldOf(list.at(row), field, name), rounding)),
  };
}

export function propertyTable(title: string, members: readonly Named[], rounding: Rounding): DataTable {
  const [{ length }, at] = [members, (row: number): Named => members[row] as Named];
  const columns = [
    textColumn('name', (row) => at(row).name),
    columnOf('value', length, (row) => at(row).value, rounding),
    textColumn('type', (row) => kindOf(at(row).value)),
  ];
  return { title, description: '', length, columns };
}

export function matrixTable(title: string, matrix: MatrixValue, rounding: Rounding): DataTable {
  const numbers = matrix.columnLabels.map((name, column): Column => ({
    name,
    type: 'number',
    at: (row) => matrix.at(row, column),
    rounding,
  }));
  const columns = [textColumn('row', (row) => matrix.rowLabels[row] ?? ''), ...numbers];
  return { title, description: '', length: matrix.rows, columns };
}
