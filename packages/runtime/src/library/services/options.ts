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
