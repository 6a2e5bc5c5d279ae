import { civilDate, DAY, dayOf, floorMod, formatWall, HOUR, isMissing, quote } from '@odsl/model';
import type { Cell } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import { fileProblem } from '../problems.js';
import { nameOf, namesOf, referenceTo } from './columns.js';
import { seemsToEndPeriods } from './period-ends.js';
import { isEmptyRow, placeOf, valueOf, type Points } from './points.js';
import { Rows } from './series-rows.js';
import { tellingColumns, type Telling } from './telling-columns.js';
import { indexesOf } from './time-columns.js';

// When a time comes more than once, the likely reason is a column that the import was not told about: a key, the hour or
// the contract. Only if no column tells the rows apart are they duplicates.

/** How the times of a series are held: as dates, as local times that were read as UTC, or as true instants. */
export type TimeKind = 'dates' | 'local' | 'instants';

type Run = readonly number[];

const MOST_STUDIED_ROWS = 3000;

/** Throws unless the points in each run say the same, and come from rows that no key tells apart. */
export function checkRepeats(points: Points, runs: readonly Run[], kind: TimeKind): void {
  const conflict = firstConflict(points, runs);
  const { rows } = points.originOf(conflict?.[0] ?? runs[0]?.[0] ?? 0);
  const { layout, options, zone, spell } = rows.plan;
  const timeOf = ([at = 0]: Run): number => points.times[at] as number;
  const arePairs = runs.every(({ length }) => length === 2);
  // A date that has not been joined to its hours yet stands for its night.
  const isAtChange = (run: Run): boolean =>
    kind !== 'instants' && mayBeRepeatedHour(timeOf(run) + (kind === 'dates' ? HOUR : 0));
  const isNearChange = (run: Run): boolean => zone !== undefined && zone.stretchesAround(timeOf(run)).length > 1;
  const lacksZone = kind === 'local' && arePairs && runs.every(isAtChange);
  const telling = lacksZone ? [] : tellingColumns(rows, studiedRows(points, runs, rows), runs.some(isAtChange));
  // A single row that comes twice with another comment is not a long table.
  const isOneCopy = runs.length === 1 && !runs.flat().some((at) => isEmptyRow(points, at));
  const isSpliced = telling.some(({ role, isKeyLike, holdsText }) =>
    role === 'key' ? isKeyLike && holdsText && !isOneCopy : role !== 'time',
  );
  const [before, after] = conflict ?? (isSpliced ? (runs[0] ?? []) : []);
  if (before === undefined || after === undefined) return;

  const hint = (): string => {
    if (lacksZone)
      return `If the clocks went back then, name their zone with ${spell('timezone')}. Otherwise ${choosing(spell)}.`;
    if (
      options.timeIs === undefined &&
      !rows.hasPeriods &&
      arePairs &&
      runs.every(isNearChange) &&
      seemsToEndPeriods(rows.plan)
    )
      return `If the times end their periods, give ${spell('timeIs', 'end')}.`;
    const other = points.originOf(after).rows;
    return other !== rows && telling.length === 0 ? hintForFiles(rows, other) : hintFor(rows, telling);
  };
  const names = namesOf(
    layout,
    telling.map(({ index }) => index),
  );
  const what = telling.length > 0 ? `has several rows, which differ in ${names}` : twoValues(points, before, after);
  throw fileProblem('ambiguous', placeOf(points, after), `${timeText(timeOf([after]), kind)} ${what}`, hint());
}

/** Throws if points with different values have met, on being moved to the start of their period. */
export function checkMeetings(points: Points, runs: readonly Run[], kind: TimeKind): void {
  const [before, after] = firstConflict(points, runs) ?? [];
  if (before === undefined || after === undefined) return;
  const message = `${timeText(points.times[after] as number, kind)} ${twoValues(points, before, after)}`;
  throw fileProblem(
    'ambiguous',
    placeOf(points, after),
    message,
    'Both lie in one period of the calendar. Give a finer calendar.',
  );
}

const timeText = (time: number, kind: TimeKind): string =>
  `${formatWall(time, kind !== 'dates')}${kind === 'instants' ? 'Z' : ''}`;

function twoValues(points: Points, before: number, after: number): string {
  const [first, second] = [before, after]
    .map((at) => valueOf(points, at))
    .map((value) => (typeof value === 'string' ? quote(value) : isMissing(value) ? 'none' : String(value)));
  return `has two values: ${second} here, and ${first} at ${placeOf(points, before)}`;
}

function firstConflict(points: Points, runs: readonly Run[]): [number, number] | undefined {
  for (const run of runs) {
    const [first = 0, ...rest] = run.filter((at) => !isEmptyRow(points, at));
    const other = rest.find((at) => !Object.is(valueOf(points, at), valueOf(points, first)));
    if (other !== undefined) return [first, other];
  }
  return undefined;
}

/** Clocks go back in the night before a Friday, Saturday or Sunday, in a northern or a southern autumn. */
function mayBeRepeatedHour(wall: number): boolean {
  const day = dayOf(wall - 22 * HOUR) + 1;
  return (
    wall - day * DAY < 4 * HOUR &&
    [2, 3, 4, 9, 10, 11].includes(civilDate(day).month) &&
    [3, 2, 1].includes(floorMod(day, 7))
  );
}

/** The cells of the first runs, as far as they come from one table. */
function studiedRows(points: Points, runs: readonly Run[], rows: Rows): (readonly Cell[])[][] {
  const lines: number[][] = [];
  for (let [at, count] = [0, 0]; at < runs.length && count < MOST_STUDIED_ROWS; at++) {
    const own = (runs[at] as Run)
      .slice(0, MOST_STUDIED_ROWS)
      .map((each) => points.originOf(each))
      .filter((origin) => origin.rows === rows);
    if (own.length > 1) lines.push(own.map(({ row }) => rows.lines.of(row)));
    count += Math.max(1, own.length);
  }
  const [wanted, cellsAt] = [new Set(lines.flat()), new Map<number, readonly Cell[]>()];
  rows.plan.grid.each((cells, line) => (wanted.has(line) ? cellsAt.set(line, cells) : cellsAt).size < wanted.size);
  return lines.map((run) => run.map((line) => cellsAt.get(line) ?? []));
}

const choosing = (spell: OptionFormatter): string =>
  `choose with ${spell('duplicates', 'first')} or ${spell('duplicates', 'last')}`;

function hintForFiles({ unused, plan: { spell } }: Rows, other: Rows): string {
  const variation = unused.differenceFrom(other.unused);
  if (variation)
    return `The files differ in ${nameOf(variation.layout, variation.index)}. Give ${spell('by', referenceTo(variation.layout, variation.index))}.`;
  return `If the files hold different series, import each by itself. If one corrects the other, ${choosing(spell)}.`;
}

function hintFor({ plan, scan }: Rows, telling: readonly Telling[]): string {
  const { layout, time, options, spell } = plan;
  if (telling.length === 0 && scan.repeatedHeader !== undefined)
    return `A second table starts on line ${scan.repeatedHeader}. Give ${spell('rows', `${options.rows?.first ?? 1}:${scan.repeatedHeader - 1}`)} for the first, or ${spell('rows', `${scan.repeatedHeader}:`)} for the rest.`;
  if (telling.length === 0)
    return `No other column tells the rows apart. If one corrects the other, ${choosing(spell)}.`;
  // One column of the time is hinted at once. A second, such as the interval within the hour, is hinted next.
  const flags = telling.flatMap(({ index, role }, at) => {
    const column = referenceTo(layout, index);
    const isSecond = telling.slice(0, at).some((each) => each.role !== 'key');
    if (role === 'period' && isSecond) return [];
    if (role === 'key' || isSecond) return spell('by', column);
    if (role === 'tenor')
      return `${spell('tenor', column)}${options.calendar === undefined ? ` ${spell('calendar', '#REOMB')}` : ''}`;
    return role === 'clock'
      ? spell('time', [...indexesOf(time), index].map((each) => referenceTo(layout, each)).join('+'))
      : spell(role, column);
  });
  if (!telling.every(({ isKeyLike }) => isKeyLike))
    return `If each is a series of its own, give ${flags.join(' ')}. If one corrects the other, ${choosing(spell)}.`;
  const picking = telling.every(({ role }) => role === 'key') ? ` To take only some, there is ${spell('where')}.` : '';
  return `Give ${flags.join(' ')}.${picking}`;
}
