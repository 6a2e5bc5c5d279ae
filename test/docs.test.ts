import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examplesOf, filesIn } from './support/corpus.js';
import { execute } from './support/execute.js';
import { expectAsCommented } from './support/expectations.js';

const pages = [{ path: 'README.md', text: readFileSync('README.md', 'utf8') }, ...filesIn('docs', '.md')];

describe.each(pages)('$path', ({ path, text }) => {
  test.each(examplesOf(text))('prints what its example says (%#)', (script) => {
    expect(expectAsCommented(script), 'the number of expectations').toBeGreaterThan(0);
  });

  test('links to files that exist', () => {
    const links = Array.from(text.matchAll(/\]\(([^)#:]+)(?:#.*?)?\)/g), (match) => match[1]);
    expect(links.filter((link) => !existsSync(join(dirname(path), link)))).toEqual([]);
  });
});

test('the example that npm start runs gives the figures of a calculation by hand', () => {
  const { output, error } = execute(readFileSync('examples/gas-prices.odsl', 'utf8'));
  expect(error).toBeUndefined();
  expect(output.split('\n').slice(-4)).toEqual([
    '3 April, interpolated: 64.50',
    'Average for March: 68.54',
    'Average for April: 64.76',
    'Daily change in percent: from -6.52 to 2.74, standard deviation 3.23',
  ]);
});
