import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { NOT_PORTABLE, RULES } from '@odsl/checker';
import { describe, expect, test } from 'vitest';
import { diagnosticsOf, expectDiagnosticsAsCommented } from '../support/checking.js';
import { casesOf } from '../support/corpus.js';

const FOLDER = 'packages/checker/src/diagnostics';
const names = readdirSync(FOLDER).flatMap((file) => /^(?!index)(.*)\.ts$/.exec(file)?.[1] ?? []);

describe.each(names)('%s', async (name) => {
  const [rule] = Object.values<(typeof RULES)[number]>(await import(resolve(FOLDER, `${name}.ts`)));
  const cases = casesOf(readFileSync(`${FOLDER}/${name}.test.odsl`, 'utf8'));

  test('is listed in index.ts', () => expect([...RULES, NOT_PORTABLE]).toContain(rule));

  test('has a case that it reports, and one that it does not', () => {
    const isReported = cases.map(({ script }) => script.includes(`//! ${rule.severity} ${rule.kind.code} `));
    expect(new Set(isReported)).toEqual(new Set([true, false]));
  });

  test.each(cases)('$name', ({ script }) => expectDiagnosticsAsCommented(script, { portable: rule === NOT_PORTABLE }));
});

test.each(RULES.map(({ kind }) => kind).filter(({ code }) => code >= 8000))(
  'the example of $code has it',
  ({ code, example }) => {
    expect(diagnosticsOf(example!).map((each) => each.code)).toEqual([code]);
  },
);
