import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { acquireColumn, poisonColumnPool, releaseColumn } from '../../packages/model/src/numbers/column-pool.js';
import { casesOf, filesIn, standaloneExamplesOf } from '../support/corpus.js';
import { expectAsCommented } from '../support/expectations.js';

// The pool usually keeps only long columns, which the small scripts never have.

const POISON = -7777.5;
beforeAll(() => poisonColumnPool(POISON));
afterAll(() => poisonColumnPool(undefined));

test('a column that is read after its release shows the poison', () => {
  const column = acquireColumn(2).fill(1);
  releaseColumn(column);
  expect([...column]).toEqual([POISON, POISON]);
});

describe.each(filesIn('test/scripts', '.odsl'))('$path', ({ text }) => {
  test.each(casesOf(text))('$name', ({ script }) => void expectAsCommented(script));
});

test.each(filesIn('docs', '.md').flatMap(standaloneExamplesOf))('example %# of the docs', (script) => {
  expectAsCommented(script);
});
