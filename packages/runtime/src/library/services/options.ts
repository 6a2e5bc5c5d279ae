import { didYouMean, listed, quote } from '@odsl/model';
import { problem } from '../../problems.js';
import type { Service } from './services.js';

/** A request's options, keyed by their names as the service spells them. */
export type Options = ReadonlyMap<string, string>;

/**
 * Parses `name=value` options. One string may hold several, separated by commas. The value of `selector` or `xslt` may
 * contain any text, so it takes the rest of the string.
 */
export function parseOptions(
  text: string,
  { name: service, options: names = [] }: Pick<Service, 'name' | 'options'>,
): [string, string][] {
  const [, given = text, value] = /^\s*([^=]*?)\s*=(.*)$/s.exec(text) ?? [];
  const name = names.find((each) => each.toLowerCase() === given.toLowerCase());
  if (name === undefined || value === undefined) {
    const choices = names.length > 0 ? `It takes ${listed(names, 'and')}, each as "name=value".` : 'It takes none.';
    throw problem(
      'badValue',
      `The ${service} service has no option ${quote(given)}`,
      didYouMean(given, names) ?? choices,
    ).about(given);
  }
  const next = ['selector', 'xslt'].includes(name) ? -1 : value.search(/(?<=.),\s*[a-z]+\s*=/is);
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
  selector: { summary: 'Chooses the elements to give, as a list.' },
  xslt: { summary: 'A stylesheet that is applied first.' },
  ignoreContentType: { summary: 'It is accepted, and changes nothing.' },
};
