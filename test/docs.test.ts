import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examplesOf, filesIn } from './support/corpus.js';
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
