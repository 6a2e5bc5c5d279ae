import {
  cellText,
  DateCell,
  fileProblem,
  formatOf,
  IMPORT_OPTION_LIST,
  mixedValue,
  ParquetFile,
  parseJson,
  parseStrictJson,
  textOf,
  warning,
  withPlace,
  type Cell,
  type DataFile,
  type ImportOptions,
  type Note,
} from '@odsl/formats';
import { countBelow, DAY, dayOf, Status, STATUS_KINDS, StatusState, Zone, type StatusKind } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import { METADATA_KEY, type ExportedSeries, type ExportMetadata } from '../exporting/table.js';
import { dataKindOf } from '../persistence/data-save.js';
import { problem } from '../problems.js';
import { ObjectValue } from '../values/object.js';
import { SeriesValue } from '../values/series.js';
import { byName, memberName, type Imported } from './imported.js';
import type { ImportRequest } from './request.js';

// The JSON and the Parquet that `odsl export` writes are read back whole: with calendars, zones, labels and statuses. If
// an option says how to read the table, the file is read like any other.

const LABEL_OPTIONS: readonly string[] = ['currency', 'units', 'member'];

const hasOnly = ({ options }: ImportRequest, allowed: readonly string[]): boolean =>
  IMPORT_OPTION_LIST.every(([name]) => options[name] === undefined || allowed.includes(name));

export function readExport(
  file: DataFile,
  metadata: ExportMetadata | undefined,
  request: ImportRequest,
  context: Context,
): Imported | undefined {
  if (metadata)
    return hasOnly(request, [...LABEL_OPTIONS, 'value']) ? readParquet(file, metadata, request, context) : undefined;
  const isPlain = hasOnly(request, [...LABEL_OPTIONS, 'decimal', 'duplicates', 'header', 'separator']);
  return isPlain && formatOf(file) === 'json' ? readJson(file, request, context) : undefined;
}

function readJson(file: DataFile, request: ImportRequest, context: Context): Imported | undefined {
  const [text, { target }] = [textOf(file), request];
  const [start, member] =
    /^(\s*\{\s*"(?:[^"\\]|\\.)*"\s*:)?[\s[]*\{[^{]*"_type"\s*:\s*"Var(?:TimeSeries|Curve)"/.exec(text.slice(0, 2000)) ??
    [];
  const isObject = member !== undefined;
  if (start === undefined || (target && isObject !== (target.name === undefined))) return undefined;
  const data = context.wire.read(parseJson(text, file.name), file.name);
  const items =
    data instanceof ObjectValue
      ? data.propertyNames().map((name) => [memberName([name], request), data.property(name) ?? null] as const)
      : [[target?.name ?? 'value', data] as const];
  if (isObject && !items.every(([, value]) => dataKindOf(value))) return undefined;
  return { data: byName(items, request), isKeyed: isObject, notes: [] };
}

/** What a Parquet file of ours says beside its table. Finding that reads the whole file. */
export function metadataOf(file: DataFile): ExportMetadata | undefined {
  const text = formatOf(file) === 'parquet' ? new ParquetFile(file).keyValue(METADATA_KEY) : undefined;
  const tree =
    text === undefined
      ? undefined
      : (parseStrictJson(text, file.name) as Partial<Record<keyof ExportMetadata, unknown>> | null);
  const isEntry = (entry: unknown): boolean => typeof (entry as { column?: unknown } | null)?.column === 'string';
  return typeof tree?.zone === 'string' && Array.isArray(tree.series) && tree.series.every(isEntry)
    ? (tree as ExportMetadata)
    : undefined;
}

/** The labels that an export of curves gives them, as options. */
export function exportedLabels(metadata: ExportMetadata | undefined): Pick<ImportOptions, 'currency' | 'units'> {
  const { currency, units } = metadata ?? {};
  return { ...(typeof currency === 'string' && { currency }), ...(typeof units === 'string' && { units }) };
}

export const unusedMetadataNotes = (metadata: readonly (ExportMetadata | undefined)[]): Note[] =>
  metadata.some((each) => each?.series.length)
    ? [
        warning(
          'The calendars, zones and labels in its metadata were not used. They are if one file is read with no options.',
        ),
      ]
    : [];

function readParquet(
  file: DataFile,
  metadata: ExportMetadata,
  request: ImportRequest,
  context: Context,
): Imported | undefined {
  const { options, target } = request;
  const [grid, names] = [new ParquetFile(file).grid(), [] as Cell[]];
  grid.each((cells) => names.push(...cells) < 0);
  const columns = metadata.series.flatMap(({ column, statuses }) => [column, ...Object.values(statuses ?? {})]);
  const wanted = metadata.series.filter(({ column }) => options.value?.includes(column) ?? true);
  // Another program may have kept the metadata and changed the columns.
  if (names.map(cellText).join('\n') !== ['time', ...columns].map(cellText).join('\n') || wanted.length === 0)
    return undefined;
  if (wanted.length < (options.value?.length ?? 0) || (target?.name !== undefined && wanted.length > 1))
    return undefined;
  const readers = wanted.map((entry) => new SeriesColumn(entry, names, Zone.named(metadata.zone), file.name, context));
  let at = 0;
  withPlace(
    () => grid.place(at),
    () => {
      grid.each((cells, line) => {
        for (const reader of (at = line) > 1 ? readers : []) reader.read(cells);
        return true;
      });
    },
  );
  const items = readers.map(
    ({ entry, value }) => [memberName(target?.name === undefined ? [entry.column] : [], request), value] as const,
  );
  return { data: byName(items, request), notes: [] };
}

/** Reads one series of a table that may hold several, on other calendars. */
class SeriesColumn {
  readonly value: SeriesValue;
  private readonly index: number;
  private readonly statuses: readonly (readonly [StatusKind, number])[];

  constructor(
    readonly entry: ExportedSeries,
    names: readonly Cell[],
    private readonly zone: Zone,
    private readonly file: string,
    context: Context,
  ) {
    const header = context.wire.read(entry.header, file);
    if (!(header instanceof SeriesValue))
      throw fileProblem('malformed', file, 'Its metadata is damaged', 'Export it again.');
    this.value = header;
    this.index = names.indexOf(entry.column);
    this.statuses = STATUS_KINDS.flatMap((kind) =>
      entry.statuses?.[kind] === undefined ? [] : [[kind, names.indexOf(entry.statuses[kind])] as const],
    );
  }

  read(cells: readonly Cell[]): void {
    const [[given], cell, { series }] = [cells, cells[this.index] ?? '', this.value];
    if (!(given instanceof DateCell) || cell instanceof DateCell)
      throw problem('badValue', 'The row is not as it was exported', 'Export it again.');
    const isDayStart = given.isUtc && series.calendar.holdsDates;
    const time = isDayStart ? dayOf(this.zone.toWall(given.wall)) * DAY : given.wall;
    if (cell === '' && !(this.hasPoint(time) && (!isDayStart || this.zone.firstInstantFrom(time) === given.wall)))
      return;
    const status = this.statuses.reduce(
      (all, [kind, index]) => (cells[index] === '' ? all : all.with(StatusState.parse(cellText(cells[index]), kind))),
      Status.NONE,
    );
    series.write(time, [cell === '' ? NaN : this.entry.isMixed ? mixedValue(String(cell), this.file) : cell], status);
    if (status !== Status.NONE) series.setStatus(series.axis.positionOf(time), status);
  }

  /** Whether an empty cell at this time is a gap, and not just the time of another series. */
  private hasPoint(time: number): boolean {
    const { first = 0, last = -1, gaps } = this.entry;
    return (
      time >= first &&
      time <= last &&
      (gaps ? gaps[countBelow(gaps, time)] === time : this.value.series.calendar.includes(time))
    );
  }
}
