import { describe, expect, test } from 'vitest';
import { casesOf, filesIn } from './support/corpus.js';
import { expectAsCommented } from './support/expectations.js';

describe.each(filesIn('test/scripts', '.odsl'))('$path', ({ text }) => {
  test.each(casesOf(text))('$name', ({ script }) => {
    expect(expectAsCommented(script), 'the number of expectations').toBeGreaterThan(0);
  });
});
