import { parquetBytes, writeCsv, xlsxBytes } from '@odsl/formats';
import { asAppended, someOf, Zone } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import type { Content } from '../declarations/host.js';
import type { Sink } from '../printing/json.js';
import { inPieces } from '../printing/text.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import { describe, type Value } from '../values/value.js';
import { curveTable } from './curve-table.js';
import { seriesTable } from './series-table.js';
import { METADATA_KEY, withUniqueNames, type ExportTable, type ExportItem } from './table.js';

export const EXPORT_FORMATS = ['csv', 'json', 'xlsx', 'parquet'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const formatOfPath = (path: string): ExportFormat | undefined =>
  EXPORT_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));

/** The file for some data. `zone` is the one that its times are shown in. */
export function exportContent(
  items: readonly ExportItem[],
  format: ExportFormat,
  zone: Zone | undefined,
  context: Context,
): Content {
  if (format === 'json')
    return inText((sink) => {
      context.wire.write(asOneValue(items), sink);
      sink('\n');
    });
  const table = tableOf(items, zone);
  if (format === 'csv')
    return inText((sink) => {
      writeCsv(table, zone, sink);
    });
  const bytes =
    format === 'xlsx'
      ? xlsxBytes(table, zone)
      : parquetBytes(table, { [METADATA_KEY]: JSON.stringify(table.metadata(context)) });
  return (sink) => {
    sink(bytes);
  };
}

export function writeAsCsv(value: Value, sink: Sink): void {
  writeCsv(tableOf([{ name: 'value', values: [value] }], undefined), undefined, sink);
}

const inText =
  (write: (sink: Sink) => void): Content =>
  (sink) => {
    inPieces(sink, write);
  };

const isAlone = (items: readonly ExportItem[]): items is [ExportItem] => items.length === 1 && !items[0]?.isMember;

function asOneValue(items: readonly ExportItem[]): Value {
  const valueOf = ({ values, isList }: ExportItem): Value =>
    isList || values.length !== 1 ? ListValue.of([...values]) : (values[0] ?? null);
  return isAlone(items)
    ? valueOf(items[0])
    : ObjectValue.of(withUniqueNames(items).map((item) => [item.name, valueOf(item)]));
}

/** Series side by side, curves one below the other, or a schedule, as a table from which an import gets them back. */
function tableOf(items: readonly ExportItem[], zone: Zone | undefined): ExportTable {
  const values = items.flatMap((item) => item.values);
  const [first = null, second] = values;
  if (values.every((each) => each instanceof CurveValue)) return curveTable(items);
  if (values.every((each) => each instanceof SeriesValue))
    return seriesTable(
      items.flatMap(({ name, values: own }) => own.map((value) => ({ name, value: value as SeriesValue }))),
      isAlone(items),
      zone,
    );
  if (first instanceof ScheduleValue && second === undefined) return scheduleTable(first);
  const odd = values.find(
    (each) => !(each instanceof CurveValue || each instanceof SeriesValue || each instanceof ScheduleValue),
  );
  if (odd !== undefined)
    throw problem(
      'wrongType',
      `Cannot write ${describe(odd)} as a table`,
      'Series, curves, schedules and lenses can be. Anything can be JSON.',
    );
  throw items.length === 1
    ? problem('wrongType', 'A frame is more than one table', 'Export each of its members, or all as JSON.')
    : problem(
        'wrongType',
        `${someOf(items.map(({ name }) => name))} do not make one table`,
        'Series go with series, and curves with curves. Export the rest one by one, or all as JSON.',
      );
}

function scheduleTable({ schedule }: ScheduleValue): ExportTable {
  const appended = asAppended(schedule.taus);
  return {
    length: schedule.size,
    columns: [
      { name: 'valid_ns', type: 'nanos', at: (row) => appended(row).valid },
      { name: 'expiry_ns', type: 'nanos', at: (row) => appended(row).expiry },
      { name: 'value', type: 'number', at: (row) => appended(row).value },
    ],
    metadata: () => ({ zone: 'UTC', series: [] }),
  };
}
