import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { BUNDLE_ENTRIES } from '../../scripts/bundles.js';

test.each(BUNDLE_ENTRIES)('no exception can leave the bundle %s', async (name) => {
  const exported = Object.values<{ isGuarded?: true }>(
    await import(resolve(`packages/cli/src/entry-points/${name}.ts`)),
  );
  expect(new Set(exported.map(({ isGuarded }) => isGuarded))).toEqual(new Set([true]));
});

test('the notices have the text of the LGPL, and of the GPL that it incorporates', () => {
  const notices = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');
  const section = notices.split(/^-{80}$/m).find((each) => each.trim().startsWith('xslt-processor '));
  expect(section).toMatch(/^ *GNU LESSER GENERAL PUBLIC LICENSE\s+Version 3/m);
  expect(section).toMatch(/^ *GNU GENERAL PUBLIC LICENSE\s+Version 3[^]*END OF TERMS AND CONDITIONS/m);
});
