import { didYouMean, formatDate, listed, Moment, quote } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  extension,
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type Signature,
} from '../../declarations/declaration.js';
import { anything, date, holder, list, listOf, number, text, wholeFrom, zone } from '../../declarations/parameters.js';
import { compare, order } from '../../operators/comparison.js';
import { listIndex } from '../../operators/elements.js';
import { areEqual, distinct } from '../../operators/equality.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { describe, kindOf, lacksValue, unwrap, type Kind, type Value } from '../../values/value.js';
import { propertyNames, readProperty } from '../members.js';

const items = list('list', 'The list, which is not changed.');

const isEmpty = (item: Value): boolean => {
  const value = unwrap(item);
  return value === null || Number.isNaN(value) || (typeof value === 'string' && value.trim() === '');
};

const declare = (
  name: string,
  summary: string,
  [call, output]: [string, string],
  ...signatures: Signature[]
): FunctionDeclaration => ({
  name,
  summary,
  example: [`print ${name}${call}`, output],
  signatures,
});

const FIRST = signature([items], 'Any', (all) => all.at(listIndex(all, 0)));
const LAST = signature([items], 'Any', (all) => all.at(listIndex(all, Math.max(0, all.length - 1))));
const REPLACE = signature(
  [items, anything('old', 'The value to replace.'), anything('new', 'The value to put in its place.')],
  'List',
  (all, old, fresh) => ListValue.of(all.map((item) => (areEqual(item, old) ? fresh : item))),
);

const SAME_ITEMS = { result: { is: 'list', of: items } } as const;

/** An object that lacks the field counts as missing, but a field that no item has is a mistake. */
function fieldValues(all: ListValue, name: string, context: Context): Value[] {
  const values = all.map((item) => (item === null ? null : readProperty(item, name, context)));
  if (values.length === 0 || values.some((value) => value !== null)) return values;
  const names = [...new Set(all.map(propertyNames).flat())];
  if (names.includes(name)) return values;
  const hint = didYouMean(name, names) ?? `They have ${listed(names.slice(0, 20), 'and') || 'none'}.`;
  throw problem('badValue', `No item has a property named ${quote(name)}`, hint).about(name);
}

function sorted(all: ListValue, keys: readonly Value[]): ListValue {
  const isAbsent = (at: number): boolean => lacksValue(keys[at] as Value);
  const positions = [...keys.keys()];
  const present = positions.filter((at) => !isAbsent(at));
  present.sort((a, b) => {
    const [x, y] = [unwrap(keys[a] as Value), unwrap(keys[b] as Value)];
    if (kindOf(x) === kindOf(y) && typeof x === 'boolean') return Number(x) - Number(y);
    if (SORTABLE.includes(kindOf(x)) && (kindOf(x) === kindOf(y) || (x instanceof Moment && y instanceof Moment)))
      return order('<', x, y);
    const hint =
      'It orders numbers, strings, dates, durations or booleans, all of one type. For objects, write sort(list, "field").';
    throw problem('badValue', `Cannot sort ${describe(y)} beside ${describe(x)}`, hint);
  });
  return ListValue.of([...present, ...positions.filter(isAbsent)].map((at) => all.at(at)));
}

const SORTABLE: readonly Kind[] = ['Number', 'String', 'Date', 'CurveDate', 'Duration'];

const NAME = text('name', 'The name of the property.');
const DATE = date('date', 'The date to convert.');

/**
 * The vendor's manual lists these functions, apart from `sort`, without describing them. None of them changes the list that it is given.
 */
export const LISTS: FunctionGroup = {
  title: 'Lists',
  functions: [
    declare('firstElement', 'The first item.', ['([7, 8])', '7'], FIRST),
    declare('firstElementOf', 'The first item of a list, as `firstElement` gives.', ['([7, 8])', '7'], FIRST),
    declare('lastElement', 'The last item.', ['([7, 8])', '8'], LAST),
    declare('lastElementOf', 'The last item of a list, as `lastElement` gives.', ['([7, 8])', '8'], LAST),
    declare(
      'element',
      'The item at an index.',
      ['([7, 8], 1)', '8'],
      signature([items, number('index', 'The position of the item, counted from 0.')], 'Any', (all, index) =>
        all.at(listIndex(all, index)),
      ),
    ),
    declare(
      'elementValues',
      'One property of each item, such as a column of some rows.',
      ['([{a: 1}, {a: 2}], "a")', '[\n1\n2\n]'],
      signature([items, NAME], 'List', (all, name, call) =>
        ListValue.of(all.map((item) => readProperty(item, name, call))),
      ),
    ),
    declare(
      'elementValuesIndexOf',
      'The index of the first item whose property has a value, or -1.',
      ['([{a: 1}, {a: 2}], "a", 2)', '1'],
      signature([items, NAME, anything('value', 'The value to look for.')], 'Number', (all, name, value, call) =>
        [...all].findIndex((item) => areEqual(readProperty(item, name, call), value)),
      ),
    ),
    declare(
      'content',
      'The text of an XML element.',
      ['(${xml:"<hub>TTF</hub>"})', 'TTF'],
      signature(
        [holder('element', 'An element that the `xml` service has read.')],
        'Any',
        (element) => element.property('content') ?? null,
      ),
    ),
    extension(
      declare(
        'sort',
        'The items in rising order, or in that of one of their properties. Equal items keep their order, and missing values and nulls come last.',
        ['([10, null, 9])', '[\n9\n10\nnull\n]'],
        signature(
          [items],
          'List',
          (all) =>
            sorted(
              all,
              all.map((item) => item),
            ),
          SAME_ITEMS,
        ),
        signature(
          [items, text('field', 'The name of the property to sort by.')],
          'List',
          (all, name, call) =>
            sorted(
              all,
              call.about(1, () => fieldValues(all, name, call)),
            ),
          SAME_ITEMS,
        ),
      ),
    ),
    declare(
      'reverseList',
      'The items from the last to the first.',
      ['([7, 8])', '[\n8\n7\n]'],
      signature([items], 'List', (all) => ListValue.of(all.map((item) => item).reverse())),
    ),
    declare(
      'removeDuplicates',
      'The first of each group of equal items.',
      ['([7, 8, 7])', '[\n7\n8\n]'],
      signature([items], 'List', (all) => ListValue.of(distinct(all))),
    ),
    declare(
      'removeEmpty',
      'The items that are not null, missing or blank.',
      ['([7, null, " ", NaN])', '[\n7\n]'],
      signature([items], 'List', (all) => ListValue.of([...all].filter((item) => !isEmpty(item)))),
    ),
    declare(
      'replaceEmptyValues',
      'The items, with a value in place of each that is null, missing or blank.',
      ['([7, null], 0)', '[\n7\n0\n]'],
      signature(
        [items, anything('value', 'The value to put in place of each null, missing or blank item.')],
        'List',
        (all, value) => ListValue.of(all.map((item) => (isEmpty(item) ? value : item))),
      ),
    ),
    declare(
      'replaceValues',
      'The items, with one value in place of another.',
      ['([7, 8], 7, 0)', '[\n0\n8\n]'],
      REPLACE,
    ),
    declare(
      'replaceElements',
      'The items, with one value in place of another, as `replaceValues` gives.',
      ['([7, 8], 7, 0)', '[\n0\n8\n]'],
      REPLACE,
    ),
    declare(
      'initialiseList',
      'A list of one value, repeated a number of times.',
      ['(2, "a")', '[\na\na\n]'],
      signature(
        [wholeFrom(0, 10_000_000)('size', 'The number of items.'), anything('value', 'The value of every item.')],
        'List',
        (size, value) => ListValue.of(new Array<Value>(size).fill(value)),
      ),
    ),
    declare(
      'formatDates',
      'Each date, formatted by a Java pattern.',
      ['(["2024-01-04"], "d MMM")', '[\n4 Jan\n]'],
      signature(
        [listOf(date)('dates', 'The dates to spell.'), text('pattern', 'A Java date pattern, such as `"dd/MM/yyyy"`.')],
        'List<String>',
        (dates, pattern, call) => ListValue.of(dates.map((each) => call.about(1, () => formatDate(each, pattern)))),
      ),
    ),
    declare(
      'matches',
      'Whether a regular expression matches the whole of a text, as with the `matches` operator.',
      ['("M01", "M\\d+")', 'true'],
      signature(
        [text('text', 'The text to test.'), text('pattern', 'A regular expression.')],
        'Boolean',
        (value, pattern) => compare('matches', value, pattern),
      ),
    ),
    declare(
      'toUTCDate',
      "A date as UTC shows it. With a zone, it is first read as a time on that zone's clocks.",
      ['("2024-07-01T12:00", "Europe/Paris")', '2024-07-01T10:00:00'],
      signature([DATE], 'Date', ({ time }) => new Moment(time)),
      signature(
        [DATE, zone('timezone', 'The time zone whose clocks show `date`.')],
        'Date',
        ({ wall }, clock) => new Moment(clock.startOf(wall)),
      ),
    ),
  ],
};
