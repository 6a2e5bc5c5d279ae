import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The LGPL is a list of additions to the GPL, and asks for a copy of both. Packages carry only the additions. */
const GPL_TEXT = 'scripts/licences/GPL-3.0.txt';

/** The licences of the packages that some bundled files belong to. A text that several share is given once. */
export function noticesFor(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const packagesByText = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8').trim());
    if (license?.startsWith('LGPL-3')) texts.push(readFileSync(GPL_TEXT, 'utf8').trimEnd());
    const text = texts.join('\n\n') || `Licensed under ${license}.`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version}`]);
  }
  const sections = [...packagesByText].map(([text, packages]) => `${packages.join('\n')}\n\n${text}\n`);
  return ['odsl bundles the following packages.\n', ...sections].join(`\n${'-'.repeat(80)}\n\n`);
}
