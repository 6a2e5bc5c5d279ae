import { signature, type Members } from '../../declarations/declaration.js';
import { anything, list, number } from '../../declarations/parameters.js';
import { listIndex } from '../../operators/elements.js';
import { areEqual } from '../../operators/equality.js';
import { checkListLength, ListValue } from '../../values/list.js';

const self = list('this');

export const LIST: Members<'List'> = {
  kind: 'List',
  summary: 'Values of any type, counted from 0.',
  properties: [
    {
      name: 'size',
      type: 'Number',
      summary: 'The number of items.',
      example: ['print [7, 8].size', '2'],
      get: (items) => items.length,
    },
  ],
  methods: [
    {
      name: 'size',
      summary: 'The same as the property.',
      example: ['print [7, 8].size()', '2'],
      signatures: [signature([self], 'Number', (items) => items.length)],
    },
    {
      name: 'get',
      summary: 'The item at an index, as with square brackets.',
      example: ['print [7, 8].get(1)', '8'],
      keyOf: ([, index]) => index,
      signatures: [signature([self, number('index')], 'Any', (items, index) => items.at(listIndex(items, index)))],
    },
    {
      name: 'add',
      summary: 'Adds an item at the end, or before the item at an index.',
      example: ['print [8].add(9).add(0, 7)', '[\n7\n8\n9\n]'],
      changes: true,
      signatures: [
        signature([self, anything('item')], 'List', (items, item) => items.insert(items.length, item)),
        signature([self, number('index'), anything('item')], 'List', (items, index, item) =>
          items.insert(listIndex(items, index, items.length), item),
        ),
      ],
    },
    {
      name: 'addAll',
      summary: 'Adds the items of another list at the end.',
      example: ['print [7].addAll([8, 9]).size', '3'],
      changes: true,
      signatures: [
        signature([self, list('items')], 'List', (items, more) => {
          checkListLength(items.length + more.length);
          for (const item of more) items.insert(items.length, item);
          return items;
        }),
      ],
    },
    {
      name: 'set',
      summary: 'Replaces the item at an index.',
      example: ['print [7, 8].set(0, 6)[0]', '6'],
      changes: true,
      signatures: [
        signature([self, number('index'), anything('item')], 'List', (items, index, item) =>
          items.set(listIndex(items, index), item),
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
        signature([self, number('index')], 'List', (items, index) => items.remove(listIndex(items, index))),
        signature([self, anything('item')], 'List', (items, item) => {
          for (let at = 0; at < items.length; at++) if (areEqual(items.at(at), item)) return items.remove(at);
          return items;
        }),
      ],
    },
    {
      name: 'subList',
      summary: 'The items from `start` up to but not including `end`.',
      example: ['print [7, 8, 9].subList(1, 2)', '[\n8\n]'],
      signatures: [
        signature([self, number('start'), number('end')], 'List', (items, start, end) => {
          const to = listIndex(items, end, items.length);
          const from = listIndex(items, start, to);
          checkListLength(to - from);
          return ListValue.of(Array.from({ length: to - from }, (_, at) => items.at(from + at)));
        }),
      ],
    },
  ],
};
