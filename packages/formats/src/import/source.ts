import { Zone } from '@odsl/model';
import type { Grid, Note } from '../grid.js';
import type { Layout } from '../layout.js';
import type { ImportOptions, OptionFormatter } from '../options.js';

/** What an import is asked to do, with the options that need more than this package already resolved. */
export interface ImportRequest {
  readonly options: ImportOptions;
  readonly spell: OptionFormatter;
  readonly zone: Zone | undefined;
  /** Whether the data has been given one name, so that there must be one column of values. */
  readonly isNamed: boolean;
  readonly now: number;
}

/** One table to import: a header, and below it a row for each time. */
export interface Source extends ImportRequest {
  readonly grid: Grid;
  readonly layout: Layout;
  /** The table with the rows that options or empty cells have left out of `grid`, if there may be any. */
  readonly uncut?: Grid | undefined;
}

/** The notes of all the files, each once. A note that does not hold for every file names the first that it holds for. */
export function mergeNotes(files: readonly { readonly name: string; readonly notes: readonly Note[] }[]): Note[] {
  const byText = new Map<string, { note: Note; names: Set<string> }>();
  for (const { name, notes } of files)
    for (const each of notes)
      byText.set(each.text, { note: each, names: (byText.get(each.text)?.names ?? new Set<string>()).add(name) });
  const count = new Set(files.map(({ name }) => name)).size;
  return Array.from(byText.values(), ({ note: each, names }) => {
    const [first] = names;
    const more = names.size > 1 ? ` and ${names.size - 1} more` : '';
    return names.size === count ? each : { ...each, text: `${first}${more}: ${each.text}` };
  });
}
