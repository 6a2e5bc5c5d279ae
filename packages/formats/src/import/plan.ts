import { cellText } from '../cells.js';
import { hasData, sameName, TIME_WORD, widthOf, withHeaderVerified, type Layout } from '../layout.js';
import type { ImportOptions } from '../options.js';
import { fileProblem } from '../problems.js';
import { periodsIn } from './across.js';
import { columnNamed, columnsNamed, nameOf, namesOf, referenceTo, valueColumns } from './columns.js';
import { throwNoDates } from './no-dates.js';
import type { Source } from './source.js';
import { findTimeColumns, holdsDates, indexesOf, type TimeColumns } from './time-columns.js';
import { TimeReader } from './time-reader.js';

/** What each column of a table is read as. */
export interface Plan extends Source {
  readonly time: TimeColumns;
  readonly keys: readonly number[];
  readonly tenor: number | undefined;
  readonly values: readonly number[];
  /** The columns that an odsl export has beside its values, such as statuses. */
  readonly extras: readonly number[];
  /** Whether it has the layout of an exported series, in which an apostrophe marks text among numbers. */
  readonly isExport: boolean;
}

const CURVE_EXTRAS = /^(absolute|start|end|expiry|calendar|timezone|status\W?(quality|source|reliability))$/i;

/** Whether the table has the columns of exported curves, and no option chooses other times. */
export const hasOwnCurveLayout = ({ layout, options }: Source): boolean =>
  (options.time === undefined || (options.tenor !== undefined && sameName(options.time, 'ondate'))) &&
  ['ondate', 'tenor'].every((name) => layout.names.some((each) => sameName(each, name)));

export function planOf(given: Source): Plan {
  const isOwnCurves = hasOwnCurveLayout(given);
  const source = isOwnCurves ? { ...given, options: ownCurveOptions(given) } : given;
  const { options } = source;
  const keys = columnsNamed(source, 'by');
  const tenor = options.tenor === undefined ? undefined : columnNamed(source, options.tenor, 'tenor');
  const taken = tenor === undefined ? keys : [...keys, tenor];
  checkLaterHeader(source);
  const time = findTimeColumns(source, taken) ?? throwNoDates(source);
  const layout = withHeaderVerified(
    source.layout,
    (cells) => indexesOf(time).length > 0 && new TimeReader(time, source.spell).read(cells, 0),
  );
  const { names } = layout;
  const isExport =
    /^time( \(.+\))?$/.test(names[0] ?? '') &&
    names[1] === 'value' &&
    names.slice(2).every((name) => name.startsWith('status.'));
  const values = isExport && !options.value ? [1] : valueColumns({ ...source, layout }, [...taken, ...indexesOf(time)]);
  const isExtra = (name: string, index: number): boolean =>
    isOwnCurves ? CURVE_EXTRAS.test(name) : isExport && index > 1;
  const plan = {
    ...source,
    layout,
    time,
    keys,
    tenor,
    values,
    isExport,
    extras: names.flatMap((name, index) => (isExtra(name, index) ? index : [])),
  };
  checkPairs(plan);
  // If the times repeat, one of these columns may number the hours. The error about that says more, so it comes first.
  if (!repeatsTimes(plan)) checkOneColumn(plan);
  return plan;
}

function ownCurveOptions({ options, layout, isNamed }: Source): ImportOptions {
  const price = layout.names.find((name) => /^(value|price)$/i.test(name));
  return {
    ...options,
    time: 'ondate',
    tenor: options.tenor ?? 'tenor',
    by: options.by ?? (layout.names[0] === 'curve' && !isNamed ? ['curve'] : undefined),
    value: options.value ?? (price === undefined ? undefined : [price]),
  };
}

/** Some files start with a small table about the data, whose header then looks like the data's. */
function checkLaterHeader({ layout, options, grid, spell }: Source): void {
  const { sample, names } = layout;
  const at = sample
    .slice(0, 4)
    .findIndex((row) => !hasData(row) && row.cells.some((cell) => TIME_WORD.test(cellText(cell))));
  const [first, header, next] = [sample[0], sample[at], sample[at + 1]];
  if (
    !first ||
    !header ||
    !next ||
    at < 1 ||
    options.header !== undefined ||
    !hasData(first) ||
    !next.kinds.includes('date')
  )
    return;
  if (
    widthOf(header.cells) < 2 ||
    first.kinds.join() === next.kinds.join() ||
    names.every((name, index) => name === cellText(header.cells[index]))
  )
    return;
  throw fileProblem(
    'ambiguous',
    grid.place(header.line),
    'This looks like a second header',
    `If the data starts below it, give ${spell('header', `${header.line}`)}.`,
  );
}

/** Tables that stand side by side each have dates of their own, under the same heading. */
function checkPairs({ layout, time, values, options, grid, spell }: Plan): void {
  const [own = -1] = time.dates;
  const stem = (index: number): string => (layout.names[index] ?? '').replace(/[\W_\d]+$/, '').toLowerCase();
  const isTwin = (index: number): boolean =>
    index > own + 1 &&
    stem(index) === stem(own) &&
    holdsDates(layout, index) &&
    layout.sample.some(({ cells }) => cellText(cells[index]) !== cellText(cells[own]));
  const twin = options.time === undefined && own >= 0 ? [...layout.names.keys()].find(isTwin) : undefined;
  const value = values.find((index) => index > (twin ?? Infinity));
  if (twin === undefined || value === undefined) return;
  const hint = `Import each table by itself, as with ${spell('time', referenceTo(layout, twin))} ${spell('value', referenceTo(layout, value))}.`;
  throw fileProblem(
    'ambiguous',
    grid.name,
    `${nameOf(layout, value)} has dates of its own, in column ${twin + 1}`,
    hint,
  );
}

function repeatsTimes({ layout, time, keys, tenor }: Plan): boolean {
  const indexes = [...indexesOf(time), ...keys, tenor ?? -1];
  const rows = layout.sample.filter(hasData).map(({ cells }) => indexes.map((index) => cellText(cells[index])).join());
  return 2 * new Set(rows).size <= rows.length;
}

/** Data that has been given one name can take only one column. */
export function checkOneColumn({ isNamed, values, options, layout, grid, spell }: Plan): void {
  if (!isNamed || values.length === 1) return;
  const each = `give ${spell('to')} only an object, to import each under its name`;
  if (options.value)
    throw fileProblem('ambiguous', grid.name, 'One series cannot take several columns', `Choose one, or ${each}.`);
  throw fileProblem(
    'ambiguous',
    grid.name,
    `${namesOf(layout, values)} all hold numbers`,
    runsAcross(layout, values)
      ? `They are periods across the top. Give ${spell('periodsAcross')}.`
      : `Choose one with ${spell('value')}, or ${each}.`,
  );
}

/** Whether the columns of values look like the hours of a day, or the months of a year. */
export function runsAcross({ names }: Layout, values: readonly number[]): boolean {
  const { indexes, areMonths } = periodsIn(names);
  return indexes.filter((index) => values.includes(index)).length >= (areMonths ? 3 : 12);
}
