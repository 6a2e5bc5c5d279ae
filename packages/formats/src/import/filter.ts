import { didYouMean, plural, quote, someOf } from '@odsl/model';
import { cellText } from '../cells.js';
import { note, type Cell, type Grid } from '../grid.js';
import { resampled, widthOf, type Layout } from '../layout.js';
import { fileProblem } from '../problems.js';
import { columnNamed, findColumn } from './columns.js';
import type { Source } from './source.js';

interface Condition {
  readonly column: string;
  readonly text: string;
  /** The first few texts of the column, for the error if no row has `text`. */
  readonly seen: Set<string>;
  isMet: boolean;
}

const MOST_SEEN = 1000;

/**
 * Applies the option `where`. A row must meet one of the conditions on each column. A condition that no row of any file
 * meets is an error, since it is likely a typo.
 */
export function filtered(sources: readonly Source[]): Source[] {
  const conditions = new Map<string, Condition>();
  const kept = sources.flatMap((source) => {
    const own = (source.options.where ?? []).map((given) => {
      const at = splitAt(given, source.layout);
      const fresh = {
        column: given.slice(0, at).trim(),
        text: given.slice(at + 1).trim(),
        seen: new Set<string>(),
        isMet: false,
      };
      return conditions.get(given) ?? (conditions.set(given, fresh), fresh);
    });
    if (own.length === 0) return source;
    const grid = filteredGrid(source, own);
    const layout = resampled(source.layout, grid);
    if (own.some(({ isMet }) => !isMet)) grid.each(() => own.some(({ isMet }) => !isMet));
    return layout.sample.length > 0 ? { ...source, grid, layout, uncut: source.uncut ?? source.grid } : [];
  });
  const [{ grid, spell }] = sources as [Source];
  const unmet = [...conditions.values()].find(({ isMet }) => !isMet);
  if (unmet)
    throw fileProblem(
      'malformed',
      grid.name,
      `No row has ${quote(unmet.text)} in ${unmet.column}`,
      didYouMean(unmet.text, unmet.seen) ?? `It has ${someOf([...unmet.seen].map((each) => quote(each)))}.`,
    );
  if (kept.length === 0)
    throw fileProblem('malformed', grid.name, 'No row meets all the conditions', `Leave out one ${spell('where')}.`);
  return kept;
}

/** Both a column's name and its text may hold `=`. */
function splitAt(given: string, layout: Layout): number {
  const places = Array.from(given.matchAll(/=/g), ({ index }) => index);
  return places.find((at) => findColumn(layout, given.slice(0, at).trim()).length > 0) ?? given.indexOf('=');
}

function filteredGrid(source: Source, conditions: readonly Condition[]): Grid {
  const { grid, layout, spell } = source;
  const indexes = conditions.map(({ column }) => columnNamed(source, column, 'where'));
  const groups = [...new Set(indexes)].map((index) => ({
    index,
    choices: conditions.filter((_, at) => indexes[at] === index),
  }));
  let skipped = 0;
  const meets = (cell: Cell | undefined, choices: readonly Condition[]): boolean => {
    const text = cellText(cell);
    for (const { isMet, seen } of choices) if (!isMet && seen.size < MOST_SEEN && text !== '') seen.add(text);
    const met = choices.find((each) => each.text === text);
    return met !== undefined && (met.isMet = true);
  };
  return {
    ...grid,
    notes: () => [
      ...grid.notes(),
      ...(skipped > 0 ? [note(`It passed over ${plural(skipped, 'row')} that ${spell('where')} left out.`)] : []),
    ],
    each: (visit): void => {
      skipped = 0;
      grid.each((cells, line) => {
        if (line <= layout.top) return visit(cells, line);
        if (groups.filter(({ index, choices }) => meets(cells[index], choices)).length === groups.length)
          return visit(cells, line);
        skipped += Number(widthOf(cells) > 0);
        return true;
      });
    },
  };
}
