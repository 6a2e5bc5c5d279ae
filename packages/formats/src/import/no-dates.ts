import { formatWall, listed, OdslError, quote } from '@odsl/model';
import { cellText } from '../cells.js';
import type { Grid } from '../grid.js';
import { findLayout, TIME_WORD } from '../layout.js';
import { fileProblem } from '../problems.js';
import { findDatesAcross } from './across.js';
import { mostly, textsOf } from './columns.js';
import { datesAt } from './fixed-date.js';
import type { Source } from './source.js';
import { findTimeColumns } from './time-columns.js';
import { isClock, patternFor, periodNumber } from './time-texts.js';

/** The error for a table with no column of dates. It looks for the reason, so that the hint is an option that works on this file. */
export function throwNoDates(source: Source): never {
  const { grid, layout, spell } = source;
  const refuse = (hint: string, message = 'No column holds dates', place = grid.name): never => {
    throw fileProblem('malformed', place, message, hint);
  };
  for (const index of layout.names.keys()) {
    const texts = textsOf(layout, index);
    const pattern = patternFor(texts);
    if (pattern !== undefined && (TIME_WORD.test(layout.names[index] ?? '') || index === 0))
      refuse(`Give ${spell('dateFormat', pattern)}.`, `Dates such as ${quote(texts[0] ?? '')} need a pattern`);
  }
  if (findDatesAcross(grid, source.options.dateFormat) !== undefined)
    refuse(`The dates run across the top. Give ${spell('transpose')}.`);
  for (const { option, value, open } of grid.otherTables?.slice(0, 20) ?? [])
    if (hasDates(source, open)) refuse(`Another table has dates. Give ${spell(option, value)}.`);
  const place = (['title', 'filename'] as const).find((each) => datesAt(source, each).length > 0);
  if (place) {
    const dates = datesAt(source, place);
    const choices = dates.length === 1 ? [place] : dates.slice(0, 5).map((date) => formatWall(date));
    refuse(
      `If all rows have the date in its ${place === 'title' ? 'title' : 'name'}, give ${listed(choices.map((each) => spell('date', each)))}.`,
    );
  }
  const named = layout.names.findIndex(
    (name, index) =>
      TIME_WORD.test(name) && !mostly(textsOf(layout, index), (text) => isClock(text) || periodNumber(text) <= 100),
  );
  const row = layout.sample.find(({ kinds }) => (kinds[named] ?? 'absent') !== 'absent');
  if (row)
    refuse(
      `Give the dates' pattern with ${spell('dateFormat')}.`,
      `${quote(cellText(row.cells[named]))} is not a date`,
      grid.place(row.line),
    );
  if (layout.sample.length === 0)
    refuse('Check that it is the right file, and that it is whole.', 'It has no rows of data');
  if (layout.names.length === 1) refuse(`If it has several columns, name what parts them with ${spell('separator')}.`);
  return refuse(
    `If all rows have one date, give it with ${spell('date')}. Otherwise name the column with ${spell('time')}, and its pattern with ${spell('dateFormat')}.`,
  );
}

function hasDates(source: Source, open: () => Grid): boolean {
  try {
    const grid = open();
    const other = { ...source, grid, layout: findLayout(grid) };
    const isTable = other.layout.sample.some(({ kinds }) => kinds.includes('number'));
    return isTable && (findTimeColumns(other, []) !== undefined || findDatesAcross(grid, undefined) !== undefined);
  } catch (error) {
    if (error instanceof OdslError) return false;
    throw error;
  }
}
