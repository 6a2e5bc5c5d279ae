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
  type Spelling,
} from '@odsl/formats';
import { formatWall, isMissing, OdslError, Schedule, Zone } from '@odsl/model';
import {
  calendarNamed,
  curvesOf,
  CurveValue,
  findNamed,
  holdsCurves,
  keyOf,
  ListValue,
  ObjectValue,
  ownName,
  reading,
  save,
  ScheduleValue,
  separatorOf,
  SeriesValue,
  take,
  WireReader,
  type Context,
  type Value,
} from '@odsl/runtime';
import { decodeHeader } from '@odsl/store';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { openData } from '../host/data-files.js';
import { withProgress } from '../host/progress.js';
import { counted, harmless } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface ImportOptions extends SavedOptions {
  readonly to: string;
  readonly time?: string;
  readonly value?: readonly string[];
  readonly expiry?: string;
  readonly calendar?: string;
  readonly timezone?: string;
  readonly dateFormat?: string;
  readonly decimal?: '.' | ',';
  readonly duplicates?: 'first' | 'last';
  readonly header?: number;
  readonly separator?: string;
  readonly sheet?: string;
}

/** What a file holds: a schedule, or some data of an object by name. */
interface Found {
  readonly data: ScheduleValue | ReadonlyMap<string, Value>;
  readonly notes: readonly string[];
}

const spell: Spelling = (option, value) => `--${option} ${/^[\w/.,:-]+$/.test(value) ? value : `"${value}"`}`;

export function importData(location: string, options: ImportOptions): ExitStatus {
  const [owner = '', name, ...rest] = options.to.split(':');
  if (owner === '' || name === '' || rest.length > 0)
    throw new UsageError(
      `--to cannot be ${options.to}`,
      'Give OBJECT:NAME for one series or for curves, OBJECT for several series, or the name of a schedule.',
    );
  withSaved(options, (context) => {
    const file = openData(location);
    const { data, notes } = withProgress(
      file,
      (shown) => exported(shown, name, options, context) ?? tabulated(shown, owner, name, options, context),
    );
    const value = data instanceof ScheduleValue ? data : ObjectValue.of([...data, ['_id', owner]]);
    save({ value, name: owner, service: undefined, replaces: false, reason: `Imported from ${file.name}` }, context);
    const stored =
      data instanceof ScheduleValue
        ? [`Appended ${counted(data.schedule.size, 'Tau')} to ${owner}.`]
        : [...data].map(([each, part]) => summaryOf(`${owner}:${each}`, part));
    write(STDOUT, `${harmless([...stored, ...notes].join('\n'))}\n`);
  });
  return EXIT.success;
}

/** A series or curves as `odsl export` writes them in JSON, with all that describes them. A flag about columns says to read it as any other file. */
function exported(
  file: DataFile,
  name: string | undefined,
  options: ImportOptions,
  context: Context,
): Found | undefined {
  const hasFlags = [options.time, options.value, options.calendar, options.timezone, options.dateFormat].some(
    (flag) => flag !== undefined,
  );
  const text = hasFlags || name === undefined || formatOf(file) !== 'json' ? '' : textOf(file);
  if (!/^[\s[]*\{[^{]*"_type"\s*:\s*"Var(TimeSeries|Curve)"/.test(text.slice(0, 2000))) return undefined;
  return {
    data: new Map([[name ?? '', new WireReader(context, file.name).read(parseJson(text, file.name))]]),
    notes: [],
  };
}

function tabulated(
  file: DataFile,
  owner: string,
  name: string | undefined,
  options: ImportOptions,
  context: Context,
): Found {
  const grid = gridOf(file, {
    sheet: options.sheet,
    separator: flag('--separator', () => separatorOf(options.separator)),
    spell,
  });
  const zone = flag('--timezone', () => (options.timezone === undefined ? undefined : Zone.named(options.timezone)));
  const request = { ...options, values: options.value ?? [], headerLine: options.header, zone, spell };
  const isSchedule =
    name === undefined &&
    (reading(context, (view) => findNamed(view, owner)) !== undefined || holdsTaus(grid, options.header));
  if (isSchedule || options.expiry !== undefined) {
    const stray =
      name !== undefined
        ? 'a colon in --to'
        : options.calendar !== undefined
          ? '--calendar'
          : options.duplicates && '--duplicates';
    if (stray)
      throw new UsageError(
        `A schedule does not go with ${stray}`,
        'Give --to NAME, and perhaps --time, --expiry and --value.',
      );
    const { taus, notes } = importTaus(grid, request);
    return { data: new ScheduleValue(take(ownName, owner, context), new Schedule(taus)), notes };
  }
  if (options.time === undefined && holdsCurves(findLayout(grid, options.header).names))
    return curvesIn(grid, name, options, context);
  const { columns, notes } = importSeries(grid, {
    ...request,
    takesAll: name === undefined,
    settings: (names) => {
      const items = reading(context, (view) =>
        names.map((each) => view.catalogue.find(keyOf('data', `${owner}:${name ?? each}`))),
      );
      const item = items.find((each) => each?.kind === 'TimeSeries');
      const stored = item && decodeHeader(item.document, context.compileCheck);
      const calendar = flag('--calendar', () =>
        options.calendar === undefined ? undefined : calendarNamed(options.calendar, context),
      );
      return { calendar: calendar ?? stored?.calendar, zone, storedZone: stored?.attributes.zone };
    },
  });
  const data = new Map(
    columns.map((column) => [name ?? column.name.replaceAll(':', ''), new SeriesValue(column.series)]),
  );
  const reserved = [...data.keys()].find((each) => /^_(id|type)$/.test(each));
  if (data.size < columns.length || reserved)
    throw new UsageError(
      reserved ? `Data cannot be named ${reserved}` : `Two columns of ${file.name} have one name`,
      'Import each by its number, with --value and --to OBJECT:NAME.',
    );
  return { data, notes };
}

function curvesIn(grid: Grid, name: string | undefined, options: ImportOptions, context: Context): Found {
  if (name === undefined)
    throw new UsageError(`${grid.name} holds curves, which need a name`, `Give --to ${options.to}:NAME.`);
  const stray = (['timezone', 'duplicates'] as const).find((each) => options[each] !== undefined);
  if (stray) throw new UsageError(`--${stray} does not go with curves`, 'Leave it out.');
  const table = readTable(grid, { ...options, headerLine: options.header, spell });
  const value = options.value?.[0] ?? table.names.find((each) => /^(value|price)$/i.test(each)) ?? 'value';
  const curves = curvesOf(
    table,
    { value: table.names[Number(value) - 1] ?? value, calendar: options.calendar, place: (line) => grid.place(line) },
    context,
  );
  if (curves.length === 0) throw new UsageError(`${grid.name} has no rows of data`, 'Check that it is whole.');
  return { data: new Map([[name, ListValue.of(curves)]]), notes: grid.notes };
}

function flag<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof OdslError && (error.code < 4000 || error.code >= 5000)
      ? new UsageError(`${name}: ${error.message}`, error.hint)
      : error;
  }
}

function summaryOf(id: string, value: Value): string {
  if (!(value instanceof SeriesValue)) {
    const curves = (value instanceof ListValue ? [...value] : [value]).filter((each) => each instanceof CurveValue);
    return `Stored ${id}: ${counted(curves.length, 'curve')} with ${counted(
      curves.reduce((sum, { contracts }) => sum + contracts.length, 0),
      'contract',
    )}.`;
  }
  const { series } = value;
  const { axis, calendar, length } = series;
  let missing = 0;
  for (let at = 0; at < length; at++) if (isMissing(series.valueAt(at))) missing++;
  const [first, last] = [0, length - 1].map((at) =>
    length > 0 ? formatWall(axis.timeAt(at), !calendar.holdsDates) + (calendar.holdsDates ? '' : 'Z') : '',
  );
  return `Stored ${id}: ${counted(length - missing, 'value')}${missing > 0 ? ` and ${counted(missing, 'gap')}` : ''} on ${calendar.code}${length > 0 ? `, from ${first} to ${last}` : ''}.`;
}
