import { didYouMean, listed, quote } from '@odsl/model';
import { cellText, type CellKind } from '../cells.js';
import { DateColumn } from '../dates.js';
import type { Grid } from '../grid.js';
import { sameName, TIME_WORD, type Layout } from '../layout.js';
import { fileProblem } from '../problems.js';

// Chooses the columns of a file that an import reads. The messages name the import command's flags.

/** Where a row's time is. */
export interface TimeColumn {
  readonly index: number;
  /** The column that holds the time of day, if that is separate from the date. */
  readonly clock?: number | undefined;
  /** If the `clock` column numbers whole hours: the number of the hour that starts at midnight, 0 or 1. */
  readonly firstHour?: number | undefined;
  readonly format: string | undefined;
  /** The other columns of dates, if the user did not choose this column. */
  readonly rivals?: readonly number[];
}

export const labelOf = ({ names }: Layout, index: number): string => names[index] || `column ${index + 1}`;

export const countOf = ({ sample }: Layout, index: number, ...wanted: CellKind[]): number =>
  sample.filter(({ kinds }) => wanted.includes(kinds[index] ?? 'absent')).length;

/** The columns that a name or a number refers to. Names win, so that a column called 2024 can be chosen. */
export function findColumn(layout: Layout, given: string): number[] {
  const indexes = [...layout.names.keys()];
  const exact = indexes.filter((index) => layout.names[index] === given);
  const named = exact.length > 0 ? exact : indexes.filter((index) => sameName(layout.names[index] ?? '', given));
  const width = layout.sample.reduce((most, { cells }) => Math.max(most, cells.length), indexes.length);
  return named.length === 0 && /^[1-9]\d*$/.test(given) && Number(given) <= width ? [Number(given) - 1] : named;
}

export function columnNamed(layout: Layout, given: string, flag: string, grid: Grid): number {
  const [index, other] = findColumn(layout, given);
  if (index !== undefined && other === undefined) return index;
  if (index !== undefined)
    throw fileProblem(
      'ambiguous',
      grid.name,
      `Two columns are named ${quote(given)}`,
      `Give ${flag} ${index + 1} or ${flag} ${(other ?? 0) + 1}.`,
    );
  const all = layout.hasHeader
    ? `Its columns are ${listed(layout.names.filter(Boolean).slice(0, 30), 'and')}.`
    : 'It has no header, so count them from 1.';
  throw fileProblem(
    'malformed',
    grid.name,
    `It has no column ${quote(given)} for ${flag}`,
    didYouMean(given, layout.names) ?? all,
  );
}

/** The date format of a column of bare numbers, such as `yyyyMMdd` or `unix`, if their digits show it. */
function numericDateFormat({ sample }: Layout, index: number): string | undefined {
  const texts = sample.filter(({ kinds }) => kinds[index] === 'number').map(({ cells }) => cellText(cells[index]));
  const forms: [string, RegExp][] = [
    ['yyyyMMdd', /^(19|20)\d\d[01]\d[0-3]\d$/],
    ['yyyyMMddHHmm', /^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d$/],
    ['yyyyMMddHHmmss', /^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d[0-5]\d$/],
    ['yyyyMM', /^(19|20)\d\d[01]\d$/],
    ['yyyy', /^(18|19|20|21)\d\d$/],
    ['excel', /^[2-7]\d{4}([.,]\d+)?$/],
    ['unix', /^1[0-8]\d{8}(\.\d+)?$/],
    ['unix-ms', /^1\d{12}$/],
  ];
  return texts.length > 0 ? forms.find(([, form]) => texts.every((text) => form.test(text)))?.[0] : undefined;
}

/** The column that `--time` names, or else the first column of dates. */
export function timeColumn(
  layout: Layout,
  given: string | undefined,
  format: string | undefined,
  grid: Grid,
): TimeColumn {
  const { names, sample } = layout;
  const indexes = [...names.keys()];
  const [date, clock] = given !== undefined && findColumn(layout, given).length === 0 ? given.split('+', 2) : [given];
  const isDated = (index: number): boolean =>
    countOf(layout, index, 'date') > 0 &&
    2 * countOf(layout, index, 'date') >= countOf(layout, index, 'number', 'code');
  const fits = (index: number): boolean =>
    [layout.header, ...sample].some((row) => new DateColumn(format).read(row?.cells[index] ?? '', 0));
  const isNamed = (index: number): boolean => TIME_WORD.test(names[index] ?? '');
  const index =
    date !== undefined
      ? columnNamed(layout, date, '--time', grid)
      : ((format === undefined ? undefined : indexes.find(fits)) ??
        indexes.find(isDated) ??
        indexes.find((each) => (isNamed(each) || !layout.hasHeader) && numericDateFormat(layout, each)) ??
        indexes.find(isNamed));
  if (index === undefined) {
    const hint =
      names.length === 1
        ? 'If it has several columns, name what parts them with --separator.'
        : 'Name it with --time, and give its pattern with --date-format.';
    throw fileProblem('malformed', grid.name, 'No column holds dates', [...grid.notes, hint].join(' '));
  }
  const joined =
    clock === undefined ? clockBeside(layout, index, given === undefined) : columnNamed(layout, clock, '--time', grid);
  return {
    index,
    clock: joined,
    firstHour: joined === undefined || format !== undefined ? undefined : firstHourOf(layout, joined, grid),
    format: format ?? (isDated(index) ? undefined : numericDateFormat(layout, index)),
    rivals: given === undefined ? indexes.filter((each) => each !== index && isDated(each)) : [],
  };
}

/**
 * The column after the dates, if it holds their times of day. The two columns are joined if the dates repeat, or if the
 * times vary and `mayGuess` is set.
 */
function clockBeside({ sample }: Layout, index: number, mayGuess: boolean): number | undefined {
  const rows = sample.filter(({ kinds }) => kinds[index] === 'date');
  const [dates = [], clocks = []] = [index, index + 1].map((each) => rows.map(({ cells }) => cellText(cells[each])));
  const isPair =
    clocks.some((text) => /^\d\d?(:\d\d|\s*[-–]\s*\d\d?$)/.test(text)) && !dates.some((text) => text.includes(':'));
  return isPair && (new Set(dates).size < dates.length || (mayGuess && new Set(clocks).size > 1))
    ? index + 1
    : undefined;
}

/** For a column of whole hours: the number of the hour that starts at midnight, 0 or 1. */
function firstHourOf(layout: Layout, index: number, grid: Grid): number | undefined {
  const texts = layout.sample.map(({ cells }) => cellText(cells[index]));
  if (texts.some((text) => /^\d\d?\s*[-–]\s*\d\d?$/.test(text))) return 0;
  const hours = texts.filter((text) => /^\d\d?$/.test(text)).map(Number);
  if (hours.length === 0 || hours.includes(0) || hours.includes(24))
    return hours.length === 0 ? undefined : Number(!hours.includes(0));
  const hint = 'If each is the hour at which its period starts, say so with a --date-format that ends in " H".';
  throw fileProblem(
    'ambiguous',
    grid.name,
    `${labelOf(layout, index)} has no 0 and no 24, to show which hour is the first`,
    hint,
  );
}

/** A zone abbreviation such as `CET`, if some column holds only such abbreviations. */
export function zoneWordOf({ names, sample }: Layout): string | undefined {
  const columns = names.map((_, index) =>
    sample.flatMap(({ cells, kinds }) => (kinds.includes('date') ? cellText(cells[index]) : [])),
  );
  return columns.find(
    (texts) => texts.length > 0 && texts.every((text) => /^(UTC|GMT|BST|[CEW]ES?T|MES?Z|[ECMP][SD]T)$/.test(text)),
  )?.[0];
}

/** The columns that `--value` names, or else the only numeric column, or with `takesAll` every numeric column. */
export function valueColumns(
  layout: Layout,
  given: readonly string[],
  taken: readonly (number | undefined)[],
  takesAll: boolean,
  grid: Grid,
): number[] {
  const wanted = given.flatMap((each) => (findColumn(layout, each).length > 0 ? each : each.split(',')));
  if (wanted.length > 0) return [...new Set(wanted.map((each) => columnNamed(layout, each.trim(), '--value', grid)))];
  // An unnamed first column holds the row numbers that pandas and R write.
  const free = [...layout.names.keys()].filter(
    (index) => !taken.includes(index) && !(index === 0 && layout.hasHeader && layout.names[0] === ''),
  );
  const isNumeric = (index: number): boolean =>
    countOf(layout, index, 'code') === 0 && countOf(layout, index, 'number') > 0;
  const isEmpty = (index: number): boolean =>
    countOf(layout, index, 'absent') === layout.sample.length && layout.names[index] !== '';
  const numeric = free.filter((index) => isNumeric(index) || (takesAll && isEmpty(index)));
  if (numeric.length === 1 || (takesAll && numeric.length > 0)) return numeric;
  const labels = listed(
    (numeric.length > 0 ? numeric : free).slice(0, 30).map((index) => labelOf(layout, index)),
    'and',
  );
  if (numeric.length > 1)
    throw fileProblem(
      'ambiguous',
      grid.name,
      `${labels} all hold numbers`,
      'Choose one with --value, or give --to only an object, to import each.',
    );
  const [only, other] = free;
  const [bad] =
    only === undefined || other !== undefined ? [] : layout.sample.filter(({ kinds }) => kinds[only] !== 'absent');
  if (only !== undefined && other === undefined && !bad) return [only];
  const message = bad
    ? `${quote(cellText(bad.cells[only ?? 0]))} is not a number, and no column holds any`
    : 'No column holds numbers';
  throw fileProblem(
    'malformed',
    bad ? grid.place(bad.line) : grid.name,
    message,
    free.length > 0
      ? `To import text, name its column with --value. There ${other === undefined ? 'is' : 'are'} ${labels}.`
      : 'It needs a column of values beside its dates.',
  );
}
