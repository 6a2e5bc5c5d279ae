import { didYouMean, quote, someOf } from '@odsl/model';
import { cellText, kindOf, type CellKind } from '../cells.js';
import type { Grid, Origin } from '../grid.js';
import { hasData, sameName, type Layout } from '../layout.js';
import type { OptionName } from '../options.js';
import { fileProblem } from '../problems.js';
import { isContract } from './contracts.js';
import type { Source } from './source.js';

// Finds the columns of a table by name, and chooses those of values.

/** The name of a column. One that has none is `column3`. */
export const nameOf = ({ names }: Layout, index: number): string => names[index] || `column${index + 1}`;

export const namesOf = (layout: Layout, indexes: readonly number[]): string =>
  someOf(
    indexes.map((index) => nameOf(layout, index)),
    20,
  );

/** A text by which an option can choose a column: its name if that is its alone, and otherwise its number. */
export function referenceTo(layout: Layout, index: number): string {
  const finds = (text: string): boolean => findColumn(layout, text).join() === `${index}`;
  return (
    [layout.names[index] ?? '', `${index + 1}`].find((text) => text !== '' && !/[+=]/.test(text) && finds(text)) ??
    `column${index + 1}`
  );
}

export const countOf = ({ sample }: Layout, index: number, ...wanted: CellKind[]): number =>
  sample.filter(({ kinds }) => wanted.includes(kinds[index] ?? 'absent')).length;

/** The texts of a column in those of the first rows that hold data. */
export const textsOf = ({ sample }: Layout, index: number): string[] =>
  sample
    .filter((row) => hasData(row) && row.kinds[index] !== 'absent' && index < row.cells.length)
    .map(({ cells }) => cellText(cells[index]));

/** Whether there are texts, and more than half of them pass a test. The rest may be units, totals or notes. */
export const mostly = (texts: readonly string[], test: (text: string) => boolean): boolean =>
  2 * texts.filter(test).length > texts.length;

export const originOf = ({ origins }: Grid, index: number): Origin => origins?.[index] ?? 'own';

/**
 * The columns that a name or a number refers to. Names win, so that a column called 2024 can be chosen. A nested field
 * such as `price.bid` also answers to its last part.
 */
export function findColumn({ names, sample }: Layout, given: string): number[] {
  const tests = [(name: string): boolean => name === given, (name: string): boolean => sameName(name, given)];
  const namedBy = (test: (name: string) => boolean): number[] =>
    [...names.keys()].filter((index) => test(names[index] ?? ''));
  const named = tests.map(namedBy).find(({ length }) => length > 0);
  if (named) return named;
  const [, word, number] = /^(column)?([1-9]\d{0,3})$/.exec(given) ?? [];
  const width = sample.reduce((most, { cells }) => Math.max(most, cells.length), names.length);
  if (number !== undefined) return word !== undefined || Number(number) <= width ? [Number(number) - 1] : [];
  return namedBy((name) => name.includes('.') && sameName(name.slice(name.lastIndexOf('.') + 1), given));
}

export function columnNamed({ layout, grid, spell }: Source, given: string, option: OptionName): number {
  const [index, other] = findColumn(layout, given);
  if (index !== undefined && other === undefined) return index;
  if (index !== undefined)
    throw fileProblem(
      'ambiguous',
      grid.name,
      `Two columns are named ${quote(given)}`,
      `Give ${spell(option)} the number of one: ${index + 1} or ${(other ?? 0) + 1}.`,
    );
  const all = layout.hasHeader
    ? `Its columns are ${someOf(layout.names.filter(Boolean), 30)}.`
    : 'It has no header, so count them from 1.';
  throw fileProblem(
    'malformed',
    grid.name,
    `It has no column ${quote(given)} for ${spell(option)}`,
    didYouMean(given, layout.names) ??
      [all, ...(grid.otherTables?.length ? grid.notes().map(({ text }) => text) : [])].join(' '),
  );
}

/** The columns of a repeatable option. One text may list several, with commas between them. */
export function columnsNamed(source: Source, option: 'value' | 'by'): number[] {
  const wanted = (source.options[option] ?? []).flatMap((each) =>
    findColumn(source.layout, each).length > 0 ? each : each.split(','),
  );
  return [...new Set(wanted.map((each) => columnNamed(source, each.trim(), option)))];
}

/** The columns that the option `value` names, or else those of numbers that are not `taken`. */
export function valueColumns(source: Source, taken: readonly number[]): number[] {
  const { layout, grid, isNamed, spell } = source;
  const named = columnsNamed(source, 'value');
  if (named.length > 0) return named;
  // An unnamed first column holds the row numbers that pandas and R write.
  const free = [...layout.names.keys()].filter(
    (index) =>
      !taken.includes(index) &&
      originOf(grid, index) !== 'document' &&
      !(index === 0 && layout.hasHeader && layout.names[0] === ''),
  );
  const isNumeric = (index: number): boolean =>
    countOf(layout, index, 'code') === 0 && countOf(layout, index, 'number') > 0;
  const isEmpty = (index: number): boolean =>
    countOf(layout, index, 'absent') === layout.sample.length && layout.names[index] !== '';
  // Keys and contracts may be a mix of words and numbers.
  const isWorded = (index: number): boolean => {
    const texts = textsOf(layout, index);
    return (
      mostly(texts, (text) => kindOf(text) === 'text' && /^\p{L}.+/u.test(text)) ||
      (countOf(layout, index, 'text') > 0 && mostly(texts, isContract))
    );
  };
  const plain = free.filter((index) => isNumeric(index) && !isWorded(index));
  const numeric = free.filter(
    (index) => (plain.length > 0 ? plain.includes(index) : isNumeric(index)) || (!isNamed && isEmpty(index)),
  );
  const own = numeric.filter((index) => originOf(grid, index) === 'own');
  if (numeric.length > 0) return isNamed && own.length > 0 ? own : numeric;
  const [only, other] = free;
  const [bad] =
    only === undefined || other !== undefined ? [] : layout.sample.filter(({ kinds }) => kinds[only] !== 'absent');
  if (only !== undefined && other === undefined && !bad) return [only];
  const labels = namesOf(layout, free);
  throw fileProblem(
    'malformed',
    bad ? grid.place(bad.line) : grid.name,
    bad
      ? `${quote(cellText(bad.cells[only ?? 0]))} is not a number, and no column holds any`
      : 'No column holds numbers',
    free.length > 0
      ? `To import text, name its column with ${spell('value')}. There ${other === undefined ? 'is' : 'are'} ${labels}.`
      : 'It needs a column of values beside its dates.',
  );
}
