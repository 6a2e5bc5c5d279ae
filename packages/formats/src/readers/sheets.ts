import { didYouMean, listed, quote } from '@odsl/model';
import { warning, type Grid } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import { fileProblem } from '../problems.js';

export interface Sheet {
  readonly name: string;
  readonly isHidden?: boolean;
  open(place: Grid['place']): Grid['each'];
}

/** The sheets of a workbook, or the tables of a web page. */
export interface Sheets {
  readonly noun: 'sheet' | 'table';
  readonly all: readonly Sheet[];
  /** The one to read by default, if that is not the first visible one. */
  readonly likeliest?: Sheet | undefined;
  readonly isContinental?: boolean;
}

/** Reads the sheet with a given name or number, or else the likeliest. */
export function sheetGrid(
  file: string,
  sheets: Sheets,
  { sheet: wanted, spell }: { readonly sheet?: string | undefined; readonly spell: OptionFormatter },
): Grid {
  const { noun, all, likeliest, isContinental = false } = sheets;
  const names = all.map(({ name }) => name);
  const shown = all.filter(({ isHidden }) => !isHidden);
  const sheet =
    wanted === undefined
      ? (likeliest ?? shown[0] ?? all[0])
      : (all.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ?? all[Number(wanted) - 1]);
  if (!sheet)
    throw fileProblem(
      'malformed',
      file,
      `It has no ${noun} ${quote(wanted ?? '')}`,
      didYouMean(wanted ?? '', names) ?? `Its ${noun}s are ${listed(names, 'and')}.`,
    );
  const place = (line: number): string => `${file}:${line}${shown.length > 1 ? ` in the ${noun} ${sheet.name}` : ''}`;
  const others = wanted === undefined ? all.filter((each) => each !== sheet).map(({ name }) => name) : [];
  const which = likeliest ? `the largest ${noun}` : `the first ${noun}`;
  const passed = `It read ${which}, ${sheet.name}, and passed over ${listed(others, 'and')}. ${spell('sheet', others[0])} chooses another.`;
  return {
    name: file,
    isContinental,
    otherTables: others.map((value) => ({
      option: 'sheet',
      value,
      open: () => sheetGrid(file, sheets, { sheet: value, spell }),
    })),
    notes: () => (others.length > 0 ? [warning(passed)] : []),
    each: sheet.open(place),
    place,
  };
}
