import { compileRegex } from '../operators/regex.js';
import { problem } from '../problems.js';

/** A single character is a literal separator, as is `tab` or an escape such as `\t`. Anything else is a regex. */
export function separatorOf(given: string | undefined): string | ((line: string) => string[]) | undefined {
  if (given === '')
    throw problem('badValue', 'The separator is empty', 'Give a character, \\t for a tab, or a regular expression.');
  if (given === undefined || given.length === 1) return given;
  if (/^(\\t|tab|\\\W)$/i.test(given)) return /t/i.test(given) ? '\t' : given.slice(1);
  const regex = compileRegex(given);
  return (line) => regex.split(line, -1);
}
