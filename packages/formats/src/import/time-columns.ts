import { OdslError, Zone } from '@odsl/model';
import { cellText } from '../cells.js';
import { DateColumn } from '../dates.js';
import type { Origin } from '../grid.js';
import { TIME_WORD, type Layout } from '../layout.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { columnNamed, countOf, findColumn, mostly, nameOf, originOf, textsOf } from './columns.js';
import { fixedDate } from './fixed-date.js';
import type { Source } from './source.js';
import { isBareClock, isClock, numericDateFormat, patternFor, periodNumber } from './time-texts.js';

/** Where a row's time is. */
export interface TimeColumns {
  /** The column of dates, or those of a date's parts. None if all rows have the same `date`. */
  readonly dates: readonly number[];
  readonly date?: number | undefined;
  /** The column of the time of day or the period's number, or those of the hour and the minute. */
  readonly clock: readonly number[];
  readonly format: string | undefined;
  /** Set if a pattern has said that the numbers in `clock` are hours on the clock. */
  readonly hasHourPattern?: boolean;
  /** Set if `clock` holds times such as `0930`. */
  readonly hasBareClocks?: boolean;
  /** Set if the second column of `clock` numbers the parts of an hour from 1, and does not hold minutes. */
  readonly intervals?: { readonly perHour: number; readonly firstHour: number } | undefined;
}

export const indexesOf = ({ dates, clock }: TimeColumns): number[] => [...dates, ...clock];

const formatOfColumn = (layout: Layout, index: number): string | undefined =>
  numericDateFormat(
    layout.sample.filter(({ kinds }) => kinds[index] === 'number').map(({ cells }) => cellText(cells[index])),
  );

export const holdsYears = (layout: Layout, index: number): boolean => formatOfColumn(layout, index) === 'yyyy';

export const holdsDates = (layout: Layout, index: number): boolean =>
  countOf(layout, index, 'date') > 0 && 2 * countOf(layout, index, 'date') >= countOf(layout, index, 'number', 'code');

/** The columns that the options name, or else the likeliest. Returns undefined if none holds dates. */
export function findTimeColumns(source: Source, taken: readonly number[]): TimeColumns | undefined {
  const { layout, options, spell } = source;
  const { time: named, period, date, dateFormat } = options;
  const periods = period === undefined ? [] : [columnNamed(source, period, 'period')];
  const given =
    named === undefined
      ? undefined
      : (findColumn(layout, named).length > 0 ? [named] : named.split('+')).map((each) =>
          columnNamed(source, each.trim(), 'time'),
        );
  if (date !== undefined) {
    if (given && periods.length > 0)
      throw new ImportOptionError(
        `${spell('date')} and ${spell('period')} give the whole time`,
        `Leave out ${spell('time')}.`,
      );
    const clocks = [...layout.names.keys()].filter(
      (index) => !taken.includes(index) && mostly(textsOf(layout, index), isClock),
    );
    return {
      dates: [],
      date: fixedDate(source, date),
      clock: given ?? (periods.length > 0 ? periods : clocks.slice(0, 1)),
      format: undefined,
    };
  }
  const columns = given ?? likeliestDates(source, [...taken, ...periods]);
  const [first] = columns;
  if (first === undefined) return undefined;
  const beside =
    columns.length === 1 &&
    periods.length === 0 &&
    !taken.includes(first + 1) &&
    hasClockBeside(layout, first, given === undefined);
  const all = [...columns, ...periods.filter((index) => !columns.includes(index)), ...(beside ? [first + 1] : [])];
  const time = dateFormat === undefined ? splitByLooks(layout, all, columns) : splitByPattern(layout, all, dateFormat);
  return {
    ...time,
    intervals: intervalsOf(source, time.clock),
    hasBareClocks: periods.length === 0 && mostly(textsOf(layout, time.clock[0] ?? -1), isBareClock),
  };
}

function intervalsOf({ layout, grid }: Source, [hour = 0, part]: readonly number[]): TimeColumns['intervals'] {
  if (part === undefined) return undefined;
  const [hours = [], parts = []] = [hour, part].map((index) =>
    textsOf(layout, index)
      .map(periodNumber)
      .filter((number) => number >= 0),
  );
  const [name, perHour] = [nameOf(layout, part), Math.max(...parts)];
  const countsParts = [2, 4, 6, 12].includes(perHour) && !parts.includes(0);
  if (/min/i.test(name) || !(countsParts || /interval|period|quarter/i.test(name))) return undefined;
  if (countsParts) return { perHour, firstHour: Number(!hours.includes(0)) };
  throw fileProblem(
    'ambiguous',
    grid.name,
    `The first rows of ${name} do not show how many intervals an hour has`,
    'They must count from 1 to 2, 4, 6 or 12.',
  );
}

/** `chosen` are those of all the columns that were named or found as the date. */
function splitByLooks(layout: Layout, all: readonly number[], chosen: readonly number[]): TimeColumns {
  const [first = 0] = all;
  const isInParts = chosen.length > 1 && holdsYears(layout, first);
  const count = isInParts ? Math.min(3, chosen.length) : 1;
  return {
    dates: all.slice(0, count),
    clock: all.slice(count),
    format: isInParts || holdsDates(layout, first) ? undefined : formatOfColumn(layout, first),
  };
}

/** A pattern may cover all the columns, or leave the last to be a time of day or a period. */
function splitByPattern(layout: Layout, all: readonly number[], format: string): TimeColumns {
  const [dates, clock] = [all.slice(0, -1), all.slice(-1)];
  if (dates.length === 0) return { dates: all, clock: [], format };
  const withoutHour = /^(.*\S)\s+(H{1,2}|k{1,2})$/.exec(format)?.[1];
  if (withoutHour !== undefined) return { dates, clock, format: withoutHour, hasHourPattern: true };
  const covers = (count: number): boolean =>
    layout.sample.some(({ cells }) =>
      new DateColumn(format).read(
        all
          .slice(0, count)
          .map((at) => cellText(cells[at]))
          .join(' '),
        0,
      ),
    );
  const count = all.map((_, at) => all.length - at).find(covers) ?? dates.length;
  return { dates: all.slice(0, count), clock: all.slice(count), format };
}

/** Whether a column says when its row was published, which is seldom the time that its values are for. */
export const isStampName = (name: string): boolean =>
  /publi|update|creat|modifi|realtime|revis|extract|issued|inserted/i.test(name);

/** With no header, a year that repeats and two small numbers after it are a date. */
function startsDateInParts(layout: Layout, index: number): boolean {
  const isUpTo = (offset: number, most: number): boolean =>
    mostly(
      textsOf(layout, index + offset),
      (text) => /^\d\d?$/.test(text) && Number(text) >= 1 && Number(text) <= most,
    );
  const years = textsOf(layout, index);
  return holdsYears(layout, index) && 2 * new Set(years).size <= years.length && isUpTo(1, 12) && isUpTo(2, 31);
}

const DATE_PARTS = [/^(year|yr|yyyy|jahr)$/i, /^(month|mo|mon|mm|monat)$/i, /^(day|dy|dd|tag)$/i];
const ORIGINS: readonly Origin[] = ['own', 'parent', 'document'];

/** The first column of dates, or columns named year, month and day. A record's own time wins over its parent's. */
function likeliestDates({ layout, grid, options }: Source, taken: readonly number[]): number[] {
  const { names, header, sample, hasHeader } = layout;
  const free = [...names.keys()].filter((index) => !taken.includes(index));
  const hasClock = (index: number): boolean =>
    textsOf(layout, index).some((text) => /\d:\d/.test(text) && !/00:00/.test(text));
  // Periods are counted from a date, so a column of instants is the last choice.
  if (options.period !== undefined) free.sort((a, b) => Number(hasClock(a)) - Number(hasClock(b)));
  const fits = (index: number): boolean =>
    options.dateFormat !== undefined &&
    [header, ...sample].some((row) => new DateColumn(options.dateFormat).read(row?.cells[index] ?? '', 0));
  const isNumbered = (index: number): boolean =>
    (TIME_WORD.test(names[index] ?? '') || !hasHeader) && formatOfColumn(layout, index) !== undefined;
  for (const origin of ORIGINS) {
    const all = free.filter((index) => originOf(grid, index) === origin);
    const unstamped = all.filter((index) => !isStampName(names[index] ?? ''));
    const hasBetter = unstamped.some((index) =>
      /start/i.test(names[index] ?? '') || TIME_WORD.test(names[index] ?? '')
        ? fits(index) || holdsDates(layout, index) || isNumbered(index)
        : false,
    );
    const indexes = hasBetter ? unstamped : all;
    const dated = indexes.find(fits) ?? indexes.find((index) => holdsDates(layout, index));
    if (dated !== undefined) return [dated];
    const [year, month, day] = DATE_PARTS.map((part) => indexes.find((index) => part.test(names[index] ?? '')));
    if (year !== undefined && month !== undefined && holdsYears(layout, year))
      return day === undefined ? [year, month] : [year, month, day];
    const numbered = indexes.find(isNumbered);
    if (numbered !== undefined)
      return !hasHeader && startsDateInParts(layout, numbered) ? [numbered, numbered + 1, numbered + 2] : [numbered];
    // A record's own time may need a pattern, and then a date around it must not stand in for it.
    if (
      grid.origins &&
      indexes.some((index) => TIME_WORD.test(names[index] ?? '') && patternFor(textsOf(layout, index)))
    )
      return [];
  }
  return [];
}

/**
 * Whether the column after the dates holds their times of day. It does if the dates repeat, or if the times vary and
 * `mayGuess` is set.
 */
function hasClockBeside(layout: Layout, index: number, mayGuess: boolean): boolean {
  const rows = layout.sample.filter(
    ({ kinds }) => kinds[index] === 'date' || (kinds[index] === 'number' && !holdsDates(layout, index)),
  );
  const [dates = [], clocks = []] = [index, index + 1].map((each) => rows.map(({ cells }) => cellText(cells[each])));
  const isPair = clocks.some(isClock) && !dates.some((text) => text.includes(':'));
  return isPair && (new Set(dates).size < dates.length || (mayGuess && new Set(clocks).size > 1));
}

/** The header of a column of times may name their zone: `time (Europe/Berlin)`, `Datetime (UTC)`. */
export function zoneOfHeader({ names }: Layout, { dates, clock }: TimeColumns): Zone | undefined {
  const header = [...dates, ...clock].map((index) => names[index]).join(' ');
  if (/(?<![a-z])utc(?![a-z]|\s*[-+−±]\s*\d)/i.test(header)) return Zone.UTC;
  const name = /\(((?:[A-Z]\w+\/[\w/+-]+)|[+-]\d\d:\d\d)\)/.exec(header)?.[1];
  try {
    return name === undefined ? undefined : Zone.named(name);
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}
