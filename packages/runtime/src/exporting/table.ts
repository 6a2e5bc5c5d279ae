import type { OutputColumn, OutputTable, Tree } from '@odsl/formats';
import { Status, STATUS_KINDS, StatusState, type StatusKind } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import type { Value } from '../values/value.js';

/** Some data to export, and the name of its column. */
export interface ExportItem {
  readonly name: string;
  /** A series, a schedule or a curve, or several curves or schedules. */
  readonly values: readonly Value[];
  /** Set if JSON gives them as a list even if there is only one, as it does a set of curves. */
  readonly isList?: boolean;
  /** Set for a member of an object, which keeps its name even if it is the only one. */
  readonly isMember?: boolean;
}

/** A name that is taken gets a number: `price`, `price_2`. Some readers of Parquet ignore case. */
export function withUniqueNames<Item extends { readonly name: string }>(
  items: readonly Item[],
  reserved = ['time'],
): Item[] {
  const taken = new Set(reserved);
  return items.map((item) => {
    let name = item.name;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${item.name}_${count}`;
    taken.add(name.toLowerCase());
    return { ...item, name };
  });
}

/** The key of the Parquet metadata that says what a table cannot. */
export const METADATA_KEY = 'odsl';

export interface ExportMetadata {
  /** In a table of instants, a date is the first instant of that day in this zone. */
  readonly zone: string;
  readonly series: readonly ExportedSeries[];
  /** The labels that all the curves share. */
  readonly currency?: Value | undefined;
  readonly units?: Value | undefined;
}

export interface ExportedSeries {
  readonly column: string;
  /** The series with no observations, as the JSON of an export has it. */
  readonly header: Tree;
  /** Its first and last time, and on the sparse calendar the times that have no value. */
  readonly first?: number | undefined;
  readonly last?: number | undefined;
  readonly gaps?: readonly number[] | undefined;
  readonly isMixed?: boolean;
  /** The name of the column for each kind of status. */
  readonly statuses?: Partial<Record<StatusKind, string>>;
}

export interface ExportTable extends OutputTable {
  metadata(context: Context): ExportMetadata;
}

/** A column for each kind of status that is in use. */
export function statusColumns(
  prefix: string,
  length: number,
  statusAt: (row: number) => Status,
): (OutputColumn & { kind: StatusKind })[] {
  const statuses = new Set<Status>();
  for (let row = 0; row < length; row++) statuses.add(statusAt(row));
  const stateOf = ({ states }: Status, kind: StatusKind): StatusState | undefined =>
    states.find((state) => state.kind === kind);
  return STATUS_KINDS.filter((kind) => [...statuses].some((status) => stateOf(status, kind))).map((kind) => ({
    kind,
    name: `${prefix}status.${kind}`,
    type: 'string',
    at: (row) => stateOf(statusAt(row), kind)?.toString() ?? NaN,
  }));
}
