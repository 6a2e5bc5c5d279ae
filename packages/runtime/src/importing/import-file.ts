import {
  findLayout,
  formatOf,
  gridOf,
  holdsTaus,
  importSeries,
  importTaus,
  parseJson,
  readTable,
  textOf,
  type DataFile,
  type Grid,
} from '@odsl/formats';
import { idBelow, listed, Schedule, Zone } from '@odsl/model';
import { decodeHeader } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { take } from '../declarations/parameters.js';
import { ownName } from '../library/functions/schedules.js';
import { separatorOf } from '../library/services/readers.js';
import { keyOf, readStore } from '../persistence/items.js';
import { findNamed } from '../persistence/lenses/names.js';
import { save } from '../persistence/save.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { curvesOf, holdsCurves } from '../wire/curve-rows.js';
import { WireReader } from '../wire/from-wire.js';
import { ImportOptionError, readOption, type ImportRequest } from './request.js';

// Decides what a file holds (a schedule, curves or series), reads it as that, and saves it.

/** What a file holds: a schedule, or an object's data items by name. */
export interface Imported {
  readonly data: ScheduleValue | ReadonlyMap<string, Value>;
  /** What was assumed or left out, for the user to read. */
  readonly notes: readonly string[];
}

export const readImport = (file: DataFile, request: ImportRequest, context: Context): Imported =>
  readExport(file, request, context) ?? readTabular(file, request, context);

export function saveImport({ data }: Imported, file: DataFile, { target }: ImportRequest, context: Context): void {
  const value = data instanceof ScheduleValue ? data : ObjectValue.of([...data, ['_id', target.owner]]);
  const reason = `Imported from ${file.name}`;
  save({ value, name: target.owner, service: undefined, replaces: false, reason }, context);
}

/**
 * Reads the JSON that `odsl export` writes for a series or for curves, with all their metadata. If an option about
 * columns is given, the file is read like any other table instead.
 */
function readExport(file: DataFile, request: ImportRequest, context: Context): Imported | undefined {
  const { target, time, value, calendar, timezone, dateFormat } = request;
  const choosesColumns = [time, value, calendar, timezone, dateFormat].some((option) => option !== undefined);
  if (choosesColumns || target.name === undefined || formatOf(file) !== 'json') return undefined;
  const text = textOf(file);
  if (!/^[\s[]*\{[^{]*"_type"\s*:\s*"Var(TimeSeries|Curve)"/.test(text.slice(0, 2000))) return undefined;
  const data = new WireReader(context, file.name).read(parseJson(text, file.name));
  return { data: new Map([[target.name, data]]), notes: [] };
}

/** The request as `@odsl/formats` takes it. */
const columnsOf = (request: ImportRequest, zone: Zone | undefined): ImportRequest & ColumnChoice => ({
  ...request,
  values: request.value ?? [],
  headerLine: request.header,
  zone,
});

interface ColumnChoice {
  readonly values: readonly string[];
  readonly headerLine: number | undefined;
  readonly zone: Zone | undefined;
}

function readTabular(file: DataFile, request: ImportRequest, context: Context): Imported {
  const { target, sheet, header, spell } = request;
  const grid = gridOf(file, { sheet, separator: readOption(request, 'separator', separatorOf), spell });
  const zone = readOption(request, 'timezone', (name) => Zone.named(name));
  const isSchedule =
    target.name === undefined &&
    (readStore(context, (view) => findNamed(view, target.owner)) !== undefined || holdsTaus(grid, header));
  if (isSchedule || request.expiry !== undefined) return readSchedule(grid, request, zone, context);
  if (request.time === undefined && holdsCurves(findLayout(grid, header).names))
    return readCurves(grid, request, context);
  return readSeries(grid, request, zone, context);
}

function readSchedule(grid: Grid, request: ImportRequest, zone: Zone | undefined, context: Context): Imported {
  const { target, optionName } = request;
  const inapplicable = (['calendar', 'duplicates'] as const).find((option) => request[option] !== undefined);
  const conflict =
    target.name === undefined ? inapplicable && optionName(inapplicable) : `a colon in ${optionName('to')}`;
  if (conflict) {
    const others = listed((['time', 'expiry', 'value'] as const).map(optionName), 'and');
    throw new ImportOptionError(
      `A schedule does not go with ${conflict}`,
      `Give ${optionName('to')} NAME, and perhaps ${others}.`,
    );
  }
  const { taus, notes } = importTaus(grid, columnsOf(request, zone));
  return { data: new ScheduleValue(take(ownName, target.owner, context), new Schedule(taus)), notes };
}

function readCurves(grid: Grid, request: ImportRequest, context: Context): Imported {
  const { target, calendar, optionName } = request;
  if (target.name === undefined)
    throw new ImportOptionError(
      `${grid.name} holds curves, which need a name`,
      `Give ${optionName('to')} ${target.owner}:NAME.`,
    );
  const inapplicable = (['timezone', 'duplicates'] as const).find((option) => request[option] !== undefined);
  if (inapplicable) throw new ImportOptionError(`${optionName(inapplicable)} does not go with curves`, 'Leave it out.');
  const table = readTable(grid, { ...request, headerLine: request.header });
  const given = request.value?.[0] ?? table.names.find((each) => /^(value|price)$/i.test(each)) ?? 'value';
  const value = table.names[Number(given) - 1] ?? given;
  const curves = curvesOf(table, { value, calendar, place: (line) => grid.place(line) }, context);
  if (curves.length === 0) throw new ImportOptionError(`${grid.name} has no rows of data`, 'Check that it is whole.');
  return { data: new Map([[target.name, ListValue.of(curves)]]), notes: grid.notes };
}

/** A series that is stored already keeps its calendar, unless the request names one. */
function readSeries(grid: Grid, request: ImportRequest, zone: Zone | undefined, context: Context): Imported {
  const { target, optionName } = request;
  const { columns, notes } = importSeries(grid, {
    ...columnsOf(request, zone),
    takesAll: target.name === undefined,
    settings: (names) => {
      const items = readStore(context, (view) =>
        names.map((each) => view.catalogue.find(keyOf('data', idBelow(target.owner, target.name ?? each)))),
      );
      const item = items.find((each) => each?.kind === 'TimeSeries');
      const stored = item && decodeHeader(item.document, context.compileCheck);
      const calendar = readOption(request, 'calendar', (name) => context.lookup.calendar(name, context));
      return { calendar: calendar ?? stored?.calendar, zone, storedZone: stored?.attributes.zone };
    },
  });
  const data = new Map(
    columns.map((column) => [target.name ?? column.name.replaceAll(':', ''), new SeriesValue(column.series)]),
  );
  const reserved = [...data.keys()].find((each) => /^_(id|type)$/.test(each));
  if (data.size < columns.length || reserved)
    throw new ImportOptionError(
      reserved ? `Data cannot be named ${reserved}` : `Two columns of ${grid.name} have one name`,
      `Import each by its number, with ${optionName('value')} and ${optionName('to')} OBJECT:NAME.`,
    );
  return { data, notes };
}
