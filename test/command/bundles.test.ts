import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { BUNDLE_ENTRIES } from '../../scripts/bundles.js';

test.each(BUNDLE_ENTRIES)('no exception can leave the bundle %s', async (name) => {
  const exported = Object.values<{ isGuarded?: true }>(
    await import(resolve(`packages/cli/src/entry-points/${name}.ts`)),
  );
  expect(new Set(exported.map(({ isGuarded }) => isGuarded))).toEqual(new Set([true]));
});
