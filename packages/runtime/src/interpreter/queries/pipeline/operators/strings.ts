import { quote } from '@odsl/model';
import { asText, asWhole, Misuse, partsOf } from '../arguments.js';
import { documentOf, isAbsent, isDocument, order, type Datum, type Document } from '../data.js';
import { named, positional, strict, unary, type Operator, type Operators } from '../environment.js';
import { textOf } from './conversions.js';

const utf8 = (datum: Datum): Uint8Array => new TextEncoder().encode(asText(datum));

const codePoints = (datum: Datum): string[] => Array.from(asText(datum));

/** Uses JavaScript's regular expressions, unlike a script, because they have look-around as MongoDB's do. */
export function regexOf(pattern: Datum, options: Datum, extraFlags = ''): RegExp {
  const [source, flags] = [asText(pattern), asText(options ?? '')];
  if (/[^imsu]/.test(flags)) throw new Misuse(`has no option ${quote(flags)}`, 'The options are i, m, s and u.');
  try {
    return new RegExp(source, flags + extraFlags);
  } catch {
    throw new Misuse(`cannot use ${quote(source)} as a regular expression`, 'Check its brackets and backslashes.');
  }
}

const regexOperator = (resultOf: (matches: Generator<Document, void>) => Datum): Operator =>
  named(['input', 'regex', 'options?'], ({ input, regex, options }) => {
    function* matches(): Generator<Document, void> {
      if (isAbsent(input) || isAbsent(regex)) return;
      const text = asText(input);
      for (const found of text.matchAll(regexOf(regex, options, 'g'))) {
        const captures = found.slice(1).map((group: string | undefined) => group ?? null);
        yield documentOf({ match: found[0], idx: codePoints(text.slice(0, found.index)).length, captures });
      }
    }
    return resultOf(matches());
  });

const trimOperator =
  (ends: 'start' | 'end' | 'both'): Operator =>
  (spec, environment) => {
    const given = environment.evaluate(spec);
    const { input, chars } = isDocument(given) ? partsOf(given, ['input', 'chars?']) : { input: given, chars: null };
    if (isAbsent(input)) return null;
    const isKept = (each: string): boolean =>
      isAbsent(chars) ? /\S/.test(each) && each !== '\0' : !codePoints(chars).includes(each);
    const all = codePoints(input);
    const [from, to] = [all.findIndex(isKept), all.findLastIndex(isKept) + 1];
    return from < 0 ? '' : all.slice(ends === 'end' ? 0 : from, ends === 'start' ? undefined : to).join('');
  };

const replaceOperator = (method: 'replace' | 'replaceAll'): Operator =>
  named(['input', 'find', 'replacement'], ({ input, find, replacement }) =>
    [input, find, replacement].some(isAbsent) ? null : asText(input)[method](asText(find), () => asText(replacement)),
  );

/** An operator that returns the index of the first occurrence of a substring, in the units that `split` produces. */
const indexOfOperator = (split: (datum: Datum) => ArrayLike<unknown>): Operator =>
  positional(2, 4, ([text, sought, start, end]) => {
    if (isAbsent(text)) return null;
    const [all, part] = [split(text), Array.from(split(sought))];
    const last = Math.min(all.length, asWhole(end ?? all.length, 0)) - part.length;
    for (let at = asWhole(start ?? 0, 0); at <= last; at++)
      if (part.every((each, i) => each === all[at + i])) return at;
    return -1;
  });

/** A negative count takes the rest. */
function boundsOf(start: Datum, count: Datum): [number, number | undefined] {
  const [from, length] = [asWhole(start, 0), asWhole(count)];
  return [from, length < 0 ? undefined : from + length];
}

const substrBytes = positional(3, 3, ([text, start, count]) => {
  const bytes = utf8(text ?? '').subarray(...boundsOf(start, count));
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Misuse('would cut a character in two', 'substrCP counts whole characters.');
  }
});

export const STRING_OPERATORS: Operators = {
  concat: strict(0, Infinity, (texts) => texts.map(asText).join('')),
  toLower: unary((datum) => textOf(datum).toLowerCase()),
  toUpper: unary((datum) => textOf(datum).toUpperCase()),
  strcasecmp: positional(2, 2, ([a, b]) => order(asText(a ?? '').toLowerCase(), asText(b ?? '').toLowerCase())),
  strLenBytes: positional(1, 1, ([text]) => utf8(text).length),
  strLenCP: positional(1, 1, ([text]) => codePoints(text).length),
  indexOfBytes: indexOfOperator(utf8),
  indexOfCP: indexOfOperator(codePoints),
  substr: substrBytes,
  substrBytes,
  substrCP: positional(3, 3, ([text, start, count]) =>
    codePoints(text ?? '')
      .slice(...boundsOf(start, count))
      .join(''),
  ),
  split: strict(2, 2, ([text, separator]) =>
    separator === '' ? codePoints(text) : asText(text).split(asText(separator)),
  ),
  trim: trimOperator('both'),
  ltrim: trimOperator('start'),
  rtrim: trimOperator('end'),
  replaceOne: replaceOperator('replace'),
  replaceAll: replaceOperator('replaceAll'),
  regexMatch: regexOperator((matches) => matches.next().done !== true),
  regexFind: regexOperator((matches) => matches.next().value ?? null),
  regexFindAll: regexOperator((matches) => [...matches]),
};
