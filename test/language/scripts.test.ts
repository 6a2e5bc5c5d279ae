import { describe, expect, test } from 'vitest';
import { casesOf, filesIn } from '../support/corpus.js';
import { expectAsCommented } from '../support/expectations.js';
import { newStore } from '../support/stores.js';

describe.each(filesIn('test/scripts', '.odsl'))('$path', ({ text }) => {
  test.each(casesOf(text))('$name', ({ script }) => {
    expect(expectAsCommented(script, { store: newStore() }), 'the number of expectations').toBeGreaterThan(0);
  });
});
