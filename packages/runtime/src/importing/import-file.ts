import {
  gridOf,
  holdsTaus,
  ImportOptionError,
  importSeries,
  importTaus,
  openSources,
  planOf,
  refuseOptions,
  unpack,
  type DataFile,
  type ImportOptions,
  type Note,
  type Plan,
  type Source,
} from '@odsl/formats';
import { Schedule, someOf, Zone } from '@odsl/model';
import { decodeHeader } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { readStore } from '../persistence/items.js';
import { checkedOwnName } from '../persistence/lenses/definitions.js';
import { findNamed } from '../persistence/lenses/names.js';
import { save } from '../persistence/save.js';
import { CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import { readCurves } from './curves.js';
import { exportedLabels, metadataOf, readExport, unusedMetadataNotes } from './exports.js';
import { byName, memberName, storedItem, type Imported } from './imported.js';
import { readOption, type ImportRequest } from './request.js';
import { separatorOf } from './separator.js';

// Decides what some files hold (a schedule, curves or series), reads them as that, and saves it.

export function readImport(given: readonly DataFile[], request: ImportRequest, context: Context): Imported {
  const unpacked = given.map((file) => unpack(file, request.options.member, request.spell));
  const files = unpacked.flatMap((each) => each.files);
  const metadata = files.map(metadataOf);
  const only = files.length === 1 ? files[0] : undefined;
  const imported =
    (only && readExport(only, metadata[0], request, context)) ??
    readTables(files, unusedMetadataNotes(metadata), request, context);
  label(imported, { ...exportedLabels(only && metadata[0]), ...request.options });
  return { ...imported, notes: [...unpacked.flatMap(({ notes }) => notes), ...imported.notes] };
}

/** Saves all of an import in one transaction. */
export function saveImport({ data }: Imported, files: readonly DataFile[], owner: string, context: Context): void {
  const value = data instanceof ScheduleValue ? data : ObjectValue.of([...data, ['_id', owner]]);
  const reason = `Imported from ${someOf(
    files.map(({ name }) => name),
    5,
  )}`;
  save({ value, name: owner, service: undefined, replaces: false, reason }, context);
}

/** `laterNotes` follow those on series or curves. */
function readTables(
  files: readonly DataFile[],
  laterNotes: readonly Note[],
  request: ImportRequest,
  context: Context,
): Imported {
  const { target, options, spell } = request;
  const [separator, zone] = [
    readOption(request, 'separator', separatorOf),
    readOption(request, 'timezone', (name) => Zone.named(name)),
  ];
  const grids = files.map((file) => gridOf(file, { ...options, separator, spell }));
  const sources = openSources(grids, {
    options,
    spell,
    zone,
    isNamed: target?.name !== undefined,
    now: context.host.now(),
  });
  const isStoredSchedule = (name: string): boolean => readStore(context, (view) => findNamed(view, name)) !== undefined;
  const isSchedule =
    target?.name === undefined && ((target && isStoredSchedule(target.owner)) === true || sources.some(holdsTaus));
  if (isSchedule || options.expiry !== undefined) return readSchedule(sources, request);
  const plans = sources.map(planOf);
  const [isCurves, isKeyed] = [
    plans.some(({ tenor }) => tenor !== undefined),
    plans.some(({ keys }) => keys.length > 0) || options.transpose === true,
  ];
  const odd = plans.find(({ tenor }) => isCurves && tenor === undefined);
  if (odd) throw new ImportOptionError(`${odd.grid.name} holds no curves, and other files do`, 'Import it by itself.');
  const { data, notes } = (isCurves ? readCurves : readSeries)(plans, request, context);
  return { data, isKeyed, notes: [...notes, ...laterNotes] };
}

function readSchedule(sources: readonly Source[], request: ImportRequest): Imported {
  const { target, spell } = request;
  if (target?.name !== undefined)
    throw new ImportOptionError(
      `A schedule does not go with a colon in ${spell('to')}`,
      `Give ${spell('to', 'NAME')}, and perhaps ${spell('time')}, ${spell('expiry')} and ${spell('value')}.`,
    );
  refuseOptions(
    request,
    [
      'calendar',
      'duplicates',
      'by',
      'period',
      'step',
      'timeIs',
      'date',
      'transpose',
      'periodsAcross',
      'tenor',
      'mergeContracts',
      'snap',
      'currency',
      'units',
    ],
    'a schedule',
  );
  const { taus, notes } = importTaus(sources);
  return { data: new ScheduleValue(checkedOwnName(target?.owner ?? 'imported'), new Schedule(taus)), notes };
}

/** A series that is stored already keeps its calendar, unless the request names one. */
function readSeries(plans: readonly Plan[], request: ImportRequest, context: Context): Imported {
  refuseOptions(request, ['mergeContracts'], 'series');
  const { series, notes } = importSeries(plans, {
    calendar: readOption(request, 'calendar', (name) => context.lookup.calendar(name, context)),
    stored: (name) => {
      const item = storedItem(memberName(name, request), request, context);
      const header = item?.kind === 'TimeSeries' ? decodeHeader(item.document, context.compileCheck) : undefined;
      return header && { calendar: header.calendar, zone: header.attributes.zone };
    },
  });
  return {
    data: byName(
      series.map((each) => [memberName(each.name, request), new SeriesValue(each.series)]),
      request,
    ),
    notes,
  };
}

function label({ data }: Imported, options: ImportOptions): void {
  const items =
    data instanceof ScheduleValue
      ? []
      : [...data.values()].flatMap((value) => (value instanceof ListValue ? [...value] : [value]));
  for (const name of ['currency', 'units'] as const)
    for (const item of options[name] === undefined ? [] : items) {
      if (item instanceof CurveValue) item.setProperty(name, options[name] ?? null);
      else if (item instanceof SeriesValue) {
        const { attributes } = item.series;
        item.series.attributes = { ...attributes, [name]: options[name], chosen: [...(attributes.chosen ?? []), name] };
      }
    }
}
