import { choose, DAY, Duration, OdslError, quote, SECOND } from '@odsl/model';
import { readAnyDate } from './dates.js';
import { FORMAT_PROBLEMS, ImportOptionError } from './problems.js';

// The options of an import. The command's flags and the options of `${series:…}` are made from this table.

export interface OptionDeclaration<Value = unknown> {
  /** A phrase for the help text. */
  readonly summary: string;
  /** The name of its value in the help text. A switch has none. */
  readonly takes?: string;
  readonly words?: readonly string[];
  readonly repeats?: true;
  /** Set if it means nothing without a store. */
  readonly isForStore?: true;
  parse(text: string): Value;
}

function refuse(text: string, what: string, hint: string): never {
  throw new OdslError(FORMAT_PROBLEMS.badOption, `${quote(text)} is not ${what}`, hint);
}

const anyText = (takes: string, summary: string): OptionDeclaration<string> => ({
  takes,
  summary,
  parse: (text) => text,
});

const repeated = <Value>(option: OptionDeclaration<Value>): OptionDeclaration<Value> & { repeats: true } => ({
  ...option,
  repeats: true,
});

const oneOf = <const Word extends string>(
  takes: string,
  words: readonly Word[],
  summary: string,
): OptionDeclaration<Word> => ({
  takes,
  summary,
  words,
  parse: (text) => choose(text, words, 'one of its values'),
});

const onOff = (summary: string): OptionDeclaration<boolean> => ({
  summary,
  parse: (text) => choose(text, ['true', 'false'], 'one of its values') === 'true',
});

function lineOf(text: string): number {
  return /^\s*\d{1,10}\s*$/.test(text) ? Number(text) : refuse(text, 'a whole number', 'Lines count from 1.');
}

function linesOf(text: string): { readonly first: number; readonly last: number } {
  const [, first, last] = /^\s*(\d*):(\d*)\s*$/.exec(text) ?? [];
  const lines = { first: Number(first || 1), last: Number(last || Infinity) };
  if (first !== undefined && lines.first >= 1 && lines.last >= lines.first) return lines;
  return refuse(text, 'a range of lines', 'Write the first and the last, as in 5:40. Either may be left out.');
}

/** In milliseconds. */
function stepOf(text: string): number {
  const duration = Duration.parse(text.replace(/min$/i, 'm'));
  const millis = duration.totalMonths === 0 ? Number(duration.nanos) / 1e6 : NaN;
  if (millis >= SECOND && millis % SECOND === 0 && millis < 366 * DAY) return millis;
  return refuse(text, 'a fixed length of time', 'Write one such as 1h or 15m. A capital M means months.');
}

/** A midnight, or the place where each file has its own date. */
function dateOf(text: string): number | 'title' | 'filename' {
  if (text === 'title' || text === 'filename') return text;
  const { date, isInDoubt } = readAnyDate(text);
  if (!isInDoubt && date.time % DAY === 0) return date.time;
  return refuse(text, 'a plain date', 'Write one such as 2024-06-11, or the word title or filename.');
}

function conditionOf(text: string): string {
  return text.includes('=') ? text : refuse(text, 'a condition', 'Write a column and its text, as in hub=North.');
}

export const IMPORT_OPTIONS = {
  time: anyText(
    'column',
    'the column of times, by name or number; DATE+HOUR joins columns (default: the first of dates)',
  ),
  value: repeated(anyText('column', 'a column of values; it may be repeated (default: those of numbers)')),
  by: repeated(anyText('column', 'make a series for each text in this column; it may be repeated')),
  where: repeated({ takes: 'column=text', summary: 'take only such rows; it may be repeated', parse: conditionOf }),
  period: anyText('column', 'the column that numbers the hours or other periods of each day'),
  step: { takes: 'duration', summary: 'the length of a period, such as 15m (default: inferred)', parse: stepOf },
  timeIs: oneOf('edge', ['start', 'end'], 'which edge of its period each time marks (default: start)'),
  date: { takes: 'date', summary: 'the date of all rows, or where to find it: title or filename', parse: dateOf },
  transpose: onOff('the dates run across the top, and each row is a series'),
  periodsAcross: onOff('the hours, periods or months run across the top'),
  tenor: anyText('column', 'the column of contracts, which makes forward curves'),
  mergeContracts: { ...onOff("keep a stored curve's contracts that the file lacks"), isForStore: true },
  expiry: anyText('column', 'the end of each interval, which makes them Taus'),
  calendar: anyText(
    'name',
    "the series' calendar (default: the stored one, else inferred), or the curves' expiry calendar",
  ),
  snap: onOff('move each time to the point of the calendar whose period it lies in'),
  timezone: anyText('zone', 'the zone of the series, and of times that have no offset (default: UTC)'),
  currency: anyText('code', 'label the data with this currency'),
  units: anyText('name', 'label the data with these units'),
  dateFormat: anyText('pattern', 'the form of the dates, such as dd/MM/yyyy, or excel, unix or unix-ms'),
  decimal: oneOf('mark', ['.', ','], 'the decimal mark'),
  missing: repeated(anyText('text', 'a marker that means no data, such as -9999; it may be repeated')),
  duplicates: oneOf('which', ['first', 'last'], 'which of two values for one time to keep'),
  header: { takes: 'line', summary: 'the line of the header, or 0 if there is none', parse: lineOf },
  rows: { takes: 'first:last', summary: 'read only these lines', parse: linesOf },
  skipBad: onOff('pass over the rows that cannot be read, and list them'),
  separator: anyText('text', 'what parts the cells: a character or a regular expression'),
  sheet: anyText('name', 'a sheet, or a table of a web page, by name or number (default: the first sheet)'),
  selector: anyText('path', 'the records of JSON or XML, such as data/prices (default: the longest list with times)'),
  member: anyText('pattern', 'the files to read in a ZIP archive, such as "*.csv"'),
} as const satisfies Record<string, OptionDeclaration>;

type Declarations = typeof IMPORT_OPTIONS;

/** How a file is to be read. What is left out is worked out from the file. */
export type ImportOptions = {
  readonly [Name in keyof Declarations]?:
    | (Declarations[Name] extends { repeats: true }
        ? readonly ReturnType<Declarations[Name]['parse']>[]
        : ReturnType<Declarations[Name]['parse']>)
    | undefined;
};

export const IMPORT_OPTION_LIST = Object.entries(IMPORT_OPTIONS) as readonly [keyof ImportOptions, OptionDeclaration][];

/** The value of an option once `text` has been given for it, after the value `before`. */
export function parseOption(option: OptionDeclaration, text: string, before: unknown): unknown {
  const value = option.parse(text);
  return option.repeats ? [...((before as unknown[] | undefined) ?? []), value] : value;
}

/** `to` says where the data is stored. */
export type OptionName = keyof ImportOptions | 'to';

/** Writes an option for a message the way the user would give it: as a command's flag, or as a string in a script. */
export type OptionFormatter = (option: OptionName, value?: string) => string;

/** Refuses the first of some options that was given, since it would do nothing. */
export function refuseOptions(
  { options, spell }: { readonly options: ImportOptions; readonly spell: OptionFormatter },
  names: readonly (keyof ImportOptions)[],
  what: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new ImportOptionError(`${spell(given)} does not go with ${what}`, 'Leave it out.');
}
