import { quote } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import {
  signature,
  type Example,
  type FunctionDeclaration,
  type FunctionGroup,
} from '../../declarations/declaration.js';
import { anything, count, list, orNull, text, wholeFrom } from '../../declarations/parameters.js';
import { isNumber } from '../../operators/arithmetic.js';
import { compileRegex } from '../../operators/regex.js';
import { toJson } from '../../printing/json.js';
import { toText } from '../../printing/text.js';
import { problem, RUNTIME_LIMITS } from '../../problems.js';
import { checkListLength, ListValue } from '../../values/list.js';
import { unwrap, type Value } from '../../values/value.js';
import { formatString } from './format-string.js';
import { isNumeral } from './numeric.js';

function conversion(
  name: string,
  summary: string,
  convert: (text: string) => string,
  example: Example,
): FunctionDeclaration {
  return {
    name,
    summary,
    example,
    signatures: [signature([text('text', 'The text to convert.')], 'String', (value) => convert(value))],
  };
}

/** Declares a test of two strings, which returns false if either is null. */
function predicate(
  name: string,
  summary: string,
  test: (a: string, b: string) => boolean,
  example: Example,
): FunctionDeclaration {
  const run = (a: string | undefined, b: string | undefined): boolean =>
    a !== undefined && b !== undefined && test(a, b);
  return {
    name,
    summary,
    example,
    signatures: [
      signature(
        [
          orNull(text)('text', 'The text to test. For null the answer is false.'),
          orNull(text)('other', 'The text to compare it with. For null the answer is false.'),
        ],
        'Boolean',
        run,
      ),
    ],
  };
}

const capitalise = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

const withoutAccents = (value: string): string =>
  value
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize();

/** Replaces lone surrogates, which `encodeURI` rejects. `left` can produce one by cutting a character in half. */
const wellFormed = (value: string): string => value.replace(/\p{Surrogate}/gu, '\uFFFD');

const base64 = (value: string): string =>
  btoa(Array.from(new TextEncoder().encode(value), (byte) => String.fromCharCode(byte)).join(''));

function substring(value: string, begin: number, end: number): string {
  const stop = end === -1 ? value.length : end;
  if (begin <= stop && stop <= value.length) return value.slice(begin, stop);
  const hint = `It has ${value.length} characters, counted from 0. An end of -1 takes the rest.`;
  throw problem('badIndex', `${quote(value)} has no part from ${begin} up to ${end}`, hint).about(value);
}

function replaceMatches(value: string, pattern: string, replacement: string, call: Call): string {
  const matcher = call.about(1, () => compileRegex(pattern)).matcher(value);
  const expand = (reference: string, digit: string): string =>
    Number(digit) <= matcher.groupCount() ? (matcher.group(Number(digit)) ?? '') : reference;
  let [result, from] = ['', 0];
  while (matcher.find()) {
    result += value.slice(from, matcher.start()) + replacement.replace(/\$([1-9])/g, expand);
    from = matcher.end();
  }
  return result + value.slice(from);
}

function split(value: string, separator: string): Value {
  if (separator === '') checkListLength(value.length);
  const parts = separator === '' ? Array.from(value) : value.split(separator, RUNTIME_LIMITS.listItems + 1);
  checkListLength(parts.length);
  return ListValue.of(parts);
}

const VALUE = anything('value', 'The value to spell.');
const SEARCHED = text('text', 'The text to search.');
const PART = text('part', 'The text to look for.');
const WHOLE_TEXT = text('text', 'The whole text.');
const BEGIN = count('begin', 'The position of the first character, counted from 0.');
const ORIGINAL = text('text', 'The original text.');
const REPLACEMENT = text('replacement', 'The text to put in its place.');
const REGEX = text('regex', 'A regular expression.');
const FORMAT = text('format', 'A text with fields such as `%s`, `%d` and `%.2f`.');

export const STRINGS: FunctionGroup = {
  title: 'Strings',
  functions: [
    {
      name: 'String',
      summary: 'A value as `print` shows it.',
      example: ['print length(String(2024))', '4'],
      signatures: [
        signature([VALUE], 'String', (value, call) => toText(value, call.settings.rounding, call.nameOf(0))),
      ],
    },
    {
      name: 'json',
      summary: 'A value as JSON, with properties sorted by name and numbers spelt as `print` spells them.',
      example: ['print json({b: 0.5, a: [1]})', '{\n  "a": [\n    1\n  ],\n  "b": 0.500000\n}'],
      signatures: [
        signature([VALUE], 'String', (value, call) => toJson(value, call.settings.rounding, call.nameOf(0))),
      ],
    },
    conversion('upper', 'A text in capitals.', (value) => value.toUpperCase(), ['print upper("ttf")', 'TTF']),
    conversion('lower', 'A text in small letters.', (value) => value.toLowerCase(), ['print lower("TTF")', 'ttf']),
    conversion('trim', 'A text without white space at either end.', (value) => value.trim(), [
      'print trim(" a ") + "!"',
      'a!',
    ]),
    conversion('capitalise', 'A text with a capital first letter.', capitalise, [
      'print capitalise("day ahead")',
      'Day ahead',
    ]),
    conversion(
      'capitaliseFully',
      'A text with each word in small letters after a capital first letter.',
      (value) => value.toLowerCase().replace(/\S+/g, capitalise),
      ['print capitaliseFully("DAY ahead")', 'Day Ahead'],
    ),
    conversion('normalise', 'A text without accents.', withoutAccents, ['print normalise("Zürich")', 'Zurich']),
    conversion(
      'clean',
      'A text as an id in capitals: spaces become underscores, accents and other signs go, and a leading digit gets an underscore.',
      (value) => withoutAccents(value).replace(/\s/g, '_').replace(/\W/g, '').replace(/^\d/, '_$&').toUpperCase(),
      ['print clean("Peak load (MW)")', 'PEAK_LOAD_MW'],
    ),
    conversion('encodeBase64', 'The UTF-8 bytes of a text, in Base64.', base64, ['print encodeBase64("gas")', 'Z2Fz']),
    conversion(
      'encodeURI',
      'A text with the characters that a URI may not hold percent-encoded. Its separators stay.',
      (value) => encodeURI(wellFormed(value)),
      ['print encodeURI("/hubs?name=Zee brugge")', '/hubs?name=Zee%20brugge'],
    ),
    predicate('contains', 'Whether one string holds another.', (a, b) => a.includes(b), [
      'print contains("Brent", "en")',
      'true',
    ]),
    predicate('startsWith', 'Whether one string starts with another.', (a, b) => a.startsWith(b), [
      'print startsWith("M01", "M")',
      'true',
    ]),
    predicate('endsWith', 'Whether one string ends with another.', (a, b) => a.endsWith(b), [
      'print endsWith(null, "x")',
      'false',
    ]),
    predicate('equals', 'Whether two strings are the same.', (a, b) => a === b, ['print equals("a", "A")', 'false']),
    predicate('compare', 'The same as `equals`.', (a, b) => a === b, ['print compare("a", "a")', 'true']),
    predicate(
      'equalsIgnoreCase',
      'Whether two strings are the same, ignoring case.',
      (a, b) => a.toLowerCase() === b.toLowerCase(),
      ['print equalsIgnoreCase("a", "A")', 'true'],
    ),
    {
      name: 'isNumber',
      summary: 'Whether a value is a number, or a string that `Number` can read. The missing value is not.',
      example: ['print isNumber("1,5")', 'false'],
      signatures: [
        signature([text('text', 'The text to test.')], 'Boolean', isNumeral),
        signature(
          [anything('value', 'The value to test.')],
          'Boolean',
          (value) => isNumber(unwrap(value)) && !Number.isNaN(unwrap(value)),
        ),
      ],
    },
    {
      name: 'length',
      summary: 'The number of characters of a string, in UTF-16 code units, or of items of a list.',
      example: ['print length("Brent")', '5'],
      signatures: [
        signature([text('text', 'The text to measure.')], 'Number', (value) => value.length),
        signature([list('list', 'The list to measure.')], 'Number', (value) => value.length),
      ],
    },
    {
      name: 'concatenate',
      summary: 'Two values joined as text.',
      example: ['print concatenate("Q", 4)', 'Q4'],
      signatures: [
        signature(
          [anything('first', 'The value that comes first.'), anything('second', 'The value that follows it.')],
          'String',
          (a, b, { settings }) => [a, b].map((each) => toText(unwrap(each), settings.rounding)).join(''),
        ),
      ],
    },
    {
      name: 'indexOf',
      summary: 'Where a part first occurs, counted from 0, or -1.',
      example: ['print indexOf("a:b:c", ":")', '1'],
      signatures: [signature([SEARCHED, PART], 'Number', (value, part) => value.indexOf(part))],
    },
    {
      name: 'lastIndexOf',
      summary: 'Where a part last occurs, counted from 0, or -1.',
      example: ['print lastIndexOf("a:b:c", ":")', '3'],
      signatures: [signature([SEARCHED, PART], 'Number', (value, part) => value.lastIndexOf(part))],
    },
    {
      name: 'left',
      summary: 'The first characters of a text, or all if there are fewer.',
      example: ['print left("2024M10", 4)', '2024'],
      signatures: [
        signature([WHOLE_TEXT, count('amount', 'The number of characters.')], 'String', (value, amount) =>
          value.slice(0, amount),
        ),
      ],
    },
    {
      name: 'substring',
      summary:
        'The characters from `begin`, counted from 0, up to but not including `end`. An end of -1 takes the rest.',
      example: ['print substring("2024M10", 5, -1)', '10'],
      signatures: [
        signature(
          [WHOLE_TEXT, BEGIN, wholeFrom(-1)('end', 'The position after the last character, or -1 for the rest.')],
          'String',
          substring,
        ),
        signature([WHOLE_TEXT, BEGIN], 'String', (value, begin) => substring(value, begin, -1)),
      ],
    },
    {
      name: 'split',
      summary: 'The parts between the separators, empty ones included. The separator is plain text.',
      example: ['print split("a.b.", ".").size', '3'],
      signatures: [
        signature(
          [
            WHOLE_TEXT,
            text('separator', 'The plain text between the parts. An empty separator splits the text into characters.'),
          ],
          'List<String>',
          split,
        ),
      ],
    },
    {
      name: 'replace',
      summary: 'A text with every occurrence of some plain text replaced.',
      example: ['print replace("1.2.3", ".", "-")', '1-2-3'],
      signatures: [
        signature(
          [ORIGINAL, text('match', 'The plain text to replace.'), REPLACEMENT],
          'String',
          (value, match, replacement) => value.replaceAll(match, () => replacement),
        ),
      ],
    },
    {
      name: 'replaceAll',
      summary:
        'A text with every match of a regular expression replaced. `$1` to `$9` stand for its groups, if it has them.',
      example: [String.raw`print replaceAll("Q4-24", "(Q\d)-(\d+)", "20$2 $1")`, '2024 Q4'],
      signatures: [signature([ORIGINAL, REGEX, REPLACEMENT], 'String', replaceMatches)],
    },
    {
      name: 'remove',
      summary: 'A text without the matches of a regular expression.',
      example: ['print remove("1,250 MW", "[^0-9]")', '1250'],
      signatures: [
        signature([ORIGINAL, REGEX], 'String', (value, regex, call) => replaceMatches(value, regex, '', call)),
      ],
    },
    {
      name: 'formatString',
      summary: "Fills the `%s`, `%d` and `%f` fields of a format, with Java's flags `-+0,`, widths and decimals.",
      example: ['print formatString("M%02d: %,.2f", [3, 1250.5])', 'M03: 1,250.50'],
      signatures: [
        signature([FORMAT, list('values', 'A value for each field, in order.')], 'String', (format, values, call) =>
          formatString(format, values.map(unwrap), call),
        ),
        signature([FORMAT, anything('value', 'The value for the only field.')], 'String', (format, value, call) =>
          formatString(format, [unwrap(value)], call),
        ),
      ],
    },
  ],
};
