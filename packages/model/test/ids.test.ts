import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idBelow, ItemId, nameBelow } from '../src/ids.js';

test.each([
  ['HUB', 'top', 'HUB', undefined, undefined, undefined],
  ['HUB:', 'data', 'HUB', '', undefined, ''],
  ['HUB:SPOT', 'data', 'HUB', 'SPOT', undefined, 'SPOT'],
  ['HUB:FWD:M01', 'part', 'HUB', 'FWD', 'M01', 'FWD:M01'],
  ['trades:2024-01-04T10:00:00', 'part', 'trades', '2024-01-04T10', '00:00', '2024-01-04T10:00:00'],
])('%s', (text, level, owner, name, part, withinOwner) => {
  expect(ItemId.parse(text)).toMatchObject({ level, owner, name, part, withinOwner });
});

test('an id keeps its text, and a name is found again below its parent', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'B', ':', ' ') });
  fc.assert(
    fc.property(text, text, (parent, name) => {
      expect(ItemId.parse(parent).toString()).toBe(parent);
      expect(nameBelow(parent, idBelow(parent, name))).toBe(name);
    }),
  );
});
