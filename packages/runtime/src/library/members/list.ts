import { signature, type Members, type SignatureFacts } from '../../declarations/declaration.js';
import { anything, list, number, receiver } from '../../declarations/parameters.js';
import { listIndex } from '../../operators/elements.js';
import { areEqual } from '../../operators/equality.js';
import { checkListLength, ListValue } from '../../values/list.js';

const self = receiver(list);

const INDEX = number('index', 'The position of the item, counted from 0.');
const NEW_ITEM = anything('item', 'The new item.');

const MORE_ITEMS = list('items', 'The items to add.');

const SUBSET_OF_ITEMS: SignatureFacts = { result: { is: 'list', of: self } };
const WITH_NEW_ITEM: SignatureFacts = { result: { is: 'list', of: self, item: NEW_ITEM } };

export const LIST: Members<'List'> = {
  kind: 'List',
  summary: 'Values of any type, counted from 0.',
  properties: [
    {
      name: 'size',
      type: 'Number',
      summary: 'The number of items.',
      example: ['print [7, 8].size', '2'],
      reflects: 'length',
      get: (items) => items.length,
    },
  ],
  methods: [
    {
      name: 'size',
      summary: 'The number of items, as the property `size` gives.',
      example: ['print [7, 8].size()', '2'],
      signatures: [signature([self], 'Number', (items) => items.length)],
    },
    {
      name: 'get',
      summary: 'The item at an index, as with square brackets.',
      example: ['print [7, 8].get(1)', '8'],
      keyOf: ([, index]) => index,
      signatures: [
        signature([self, INDEX], 'Any', (items, index) => items.at(listIndex(items, index)), {
          result: { is: 'item', of: self },
        }),
      ],
    },
    {
      name: 'add',
      summary: 'Adds an item at the end, or before the item at an index.',
      example: ['print [8].add(9).add(0, 7)', '[\n7\n8\n9\n]'],
      changes: true,
      signatures: [
        signature([self, NEW_ITEM], 'List', (items, item) => items.insert(items.length, item), {
          result: { is: 'list', of: self, appended: NEW_ITEM },
        }),
        signature(
          [self, number('index', 'The position that the new item gets, counted from 0.'), NEW_ITEM],
          'List',
          (items, index, item) => items.insert(listIndex(items, index, items.length), item),
          WITH_NEW_ITEM,
        ),
      ],
    },
    {
      name: 'addAll',
      summary: 'Adds the items of another list at the end.',
      example: ['print [7].addAll([8, 9]).size', '3'],
      changes: true,
      signatures: [
        signature(
          [self, MORE_ITEMS],
          'List',
          (items, more) => {
            checkListLength(items.length + more.length);
            for (const item of more) items.insert(items.length, item);
            return items;
          },
          { result: { is: 'list', of: self, items: MORE_ITEMS } },
        ),
      ],
    },
    {
      name: 'set',
      summary: 'Replaces the item at an index.',
      example: ['print [7, 8].set(0, 6)[0]', '6'],
      changes: true,
      signatures: [
        signature(
          [self, INDEX, NEW_ITEM],
          'List',
          (items, index, item) => items.set(listIndex(items, index), item),
          WITH_NEW_ITEM,
        ),
      ],
    },
    {
      name: 'remove',
      summary:
        'Removes the item at an index. Given anything but a number, it removes the first equal item, if there is one.',
      example: ['print ["a", "b", "c"].remove(0).remove("c")', '[\nb\n]'],
      changes: true,
      signatures: [
        signature([self, INDEX], 'List', (items, index) => items.remove(listIndex(items, index)), SUBSET_OF_ITEMS),
        signature(
          [self, anything('item', 'The item to look for.')],
          'List',
          (items, item) => {
            for (let at = 0; at < items.length; at++) if (areEqual(items.at(at), item)) return items.remove(at);
            return items;
          },
          SUBSET_OF_ITEMS,
        ),
      ],
    },
    {
      name: 'subList',
      summary: 'The items from `start` up to but not including `end`.',
      example: ['print [7, 8, 9].subList(1, 2)', '[\n8\n]'],
      signatures: [
        signature(
          [
            self,
            number('start', 'The position of the first item, counted from 0.'),
            number('end', 'The position after the last item.'),
          ],
          'List',
          (items, start, end) => {
            const to = listIndex(items, end, items.length);
            const from = listIndex(items, start, to);
            checkListLength(to - from);
            return ListValue.of(Array.from({ length: to - from }, (_, at) => items.at(from + at)));
          },
          SUBSET_OF_ITEMS,
        ),
      ],
    },
  ],
};
