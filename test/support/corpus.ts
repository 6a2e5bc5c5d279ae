import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export function filesIn(folder: string, ending: string) {
  const names = readdirSync(folder).filter((name) => name.endsWith(ending));
  return names.map((name) => ({ path: join(folder, name), text: readFileSync(join(folder, name), 'utf8') }));
}

/** The cases of a file in test/scripts. Each starts at a line `// --- name`. */
export function casesOf(text: string) {
  return text
    .split(/^\/\/ --- /m)
    .slice(1)
    .map((part) => ({ name: part.slice(0, part.indexOf('\n')), script: part.slice(part.indexOf('\n') + 1) }));
}

/** The examples of a Markdown page that are in a language. */
export const examplesOf = (text: string, language = 'odsl') =>
  Array.from(text.matchAll(new RegExp(`^\`{3}${language}\\n(.*?)^\`{3}`, 'gms')), (match) => match[1]);

/** The examples of a page that run by themselves. The tutorial's build on each other, and have a test of their own. */
export const standaloneExamplesOf = ({ path, text }: { path: string; text: string }) =>
  path.endsWith('tutorial.md') ? [] : examplesOf(text);
