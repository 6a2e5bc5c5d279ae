import { IMPORT_OPTION_LIST } from '@odsl/formats';
import { didYouMean, listed, quote } from '@odsl/model';
import { problem } from '../../problems.js';
import type { Service } from './services.js';

/** A request's options in the order given, under their names as the service spells them. */
export type Options = readonly (readonly [name: string, value: string])[];

/** The options of an import that a script can give, under their names in lower case. */
export const SERIES_OPTIONS = new Map(
  IMPORT_OPTION_LIST.filter(([, { isForStore }]) => !isForStore).map(([name, option]) => [
    name.toLowerCase(),
    { name, option },
  ]),
);

const isSwitch = (name: string): boolean =>
  SERIES_OPTIONS.has(name) && SERIES_OPTIONS.get(name)?.option.takes === undefined;

export function spellOption(option: string, value = '…'): string {
  const text = isSwitch(option.toLowerCase()) ? option.toLowerCase() : `${option.toLowerCase()}=${value}`;
  return text.includes('"') ? `'${text}'` : `"${text}"`;
}

/**
 * Parses `name=value` options. One string may hold several, separated by commas. The value of `selector`, `xslt` or
 * `where` may contain any text, so it takes the rest of the string. A switch needs no value.
 */
export function parseOptions(
  text: string,
  { name: service, options: names = [] }: Pick<Service, 'name' | 'options'>,
): [string, string][] {
  const [, given = text.trim(), written] = /^\s*([^=]*?)\s*=(.*)$/s.exec(text) ?? [];
  const name = names.find((each) => each.toLowerCase() === given.toLowerCase().replaceAll('-', ''));
  const value = written ?? (isSwitch(name ?? '') ? 'true' : undefined);
  if (name === undefined || value === undefined) {
    const choices = names.length > 0 ? `It takes ${listed(names, 'and')}, each as "name=value".` : 'It takes none.';
    throw problem(
      'badValue',
      `The ${service} service has no option ${quote(given)}`,
      didYouMean(given, names) ?? choices,
    ).about(given);
  }
  const next = ['selector', 'xslt', 'where'].includes(name) ? -1 : value.search(/(?<=.),\s*[a-z]+\s*=/is);
  return next < 0
    ? [[name, value]]
    : [[name, value.slice(0, next)], ...parseOptions(value.slice(next + 1), { name: service, options: names })];
}

export interface ReaderOption {
  readonly summary: string;
  /** The values that an editor offers. */
  readonly words?: () => readonly string[];
  readonly isExtension?: true;
}

/** The options of all the readers. Each reader lists the names of those that it takes. */
export const READER_OPTIONS: Readonly<Partial<Record<string, ReaderOption>>> = {
  ...Object.fromEntries(
    Array.from(SERIES_OPTIONS, ([name, { option }]): [string, ReaderOption] => [
      name,
      {
        summary: `${option.summary.charAt(0).toUpperCase()}${option.summary.slice(1)}.`,
        words: () => option.words ?? (isSwitch(name) ? ['true', 'false'] : []),
        isExtension: true,
      },
    ]),
  ),
  separator: { summary: 'What parts the cells: a character, tab, or a regular expression.' },
  sheet: { summary: 'The name or the number of the sheet.', isExtension: true },
  headerpos: { summary: 'The line of the header, counted from 1, or 0 if there is none.' },
  datapos: { summary: 'The number of lines between the header and the data.' },
  output: { summary: 'With table, it gives an object of columns and rows.', words: () => ['table'] },
  decimal: { summary: 'The decimal mark.', words: () => ['.', ','], isExtension: true },
  dateformat: { summary: 'The pattern of the dates, such as dd/MM/yyyy.', isExtension: true },
  timezone: {
    summary: 'The zone of the times that have no offset.',
    words: () => ['UTC', ...Intl.supportedValuesOf('timeZone')],
    isExtension: true,
  },
  types: { summary: 'With text, every cell stays text.', words: () => ['text', 'auto'], isExtension: true },
  selector: { summary: 'Chooses the elements of XML, or the records of a series.' },
  xslt: { summary: 'A stylesheet that is applied first.' },
  ignoreContentType: { summary: 'It is accepted, and changes nothing.' },
};
