import { formatWall, listed } from '@odsl/model';
import { cellText } from '../cells.js';
import { DateColumn, DAY_FIRST, MONTH_FIRST } from '../dates.js';
import type { ImportOptions } from '../options.js';
import { fileProblem } from '../problems.js';
import type { Source } from './source.js';

// The date of a file whose rows have none.

const DATE_IN_TEXT =
  /(?<!\d)(?:\d{4}([-/._])\d\d?\1\d\d?|\d\d?([-/._])\d\d?\2\d{4}|(?:19|20)\d\d[01]\d[0-3]\d|\d\d?(?:st|nd|rd|th|\.)?[ -]\p{L}{3,9}[ -]\d{4}|\p{L}{3,9} \d\d?, \d{4})(?!\d)/gu;

/** The different dates in a text. One whose day and month could change places gives both. */
function datesInText(text: string): number[] {
  const days = (text.match(DATE_IN_TEXT) ?? []).flatMap((found) => {
    const written = found.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replaceAll('_', '-');
    return [DAY_FIRST, MONTH_FIRST].flatMap((order) => {
      const column = new DateColumn(undefined, order);
      return column.read(written, 0) ? column.wall : [];
    });
  });
  return [...new Set(days)];
}

export const datesAt = ({ layout, grid }: Source, place: 'title' | 'filename'): number[] =>
  datesInText(
    place === 'title'
      ? layout.titles.flat().map(cellText).join('\n')
      : grid.name.replace(/\?.*/, '').replace(/.*[\\/]/, ''),
  );

export function fixedDate(source: Source, given: NonNullable<ImportOptions['date']>): number {
  if (typeof given === 'number') return given;
  const dates = datesAt(source, given);
  if (dates[0] !== undefined && dates.length === 1) return dates[0];
  const choices = dates.slice(0, 5).map((date) => source.spell('date', formatWall(date)));
  throw fileProblem(
    'ambiguous',
    source.grid.name,
    `Its ${given === 'title' ? 'title' : 'name'} shows ${dates.length === 0 ? 'no date' : 'more than one possible date'}`,
    dates.length === 0 ? `Give ${source.spell('date')} the date itself.` : `Give ${listed(choices)}.`,
  );
}
