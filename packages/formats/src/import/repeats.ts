import { civilDate, DAY, dayOf, floorMod, formatWall, HOUR, isMissing, listed, quote } from '@odsl/model';
import { cellText, kindOf } from '../cells.js';
import type { Cell } from '../grid.js';
import { fileProblem } from '../problems.js';
import { mostly, nameOf, referenceTo, textsOf } from './columns.js';
import { isContract } from './contracts.js';
import { isEmptyRow, placeOf, valueOf, type Points } from './points.js';
import { Rows } from './series-rows.js';
import { indexesOf, isClock, periodNumber } from './time-columns.js';

// When a time comes more than once, the likely reason is a column that the import was not told about: a key, the hour or
// the contract. Only if no column tells the rows apart are they duplicates.

/** How the times of a series are held: as dates, as local times that were read as UTC, or as true instants. */
export type TimeKind = 'dates' | 'local' | 'instants';

type Run = readonly number[];

const MOST_STUDIED_ROWS = 3000;

/** Throws unless the points in each run say the same, and come from rows that no key tells apart. */
export function checkRepeats(points: Points, runs: readonly Run[], kind: TimeKind, wereMoved: boolean): void {
  const conflict = firstConflict(points, runs);
  const { rows } = points.originOf(conflict?.[0] ?? runs[0]?.[0] ?? 0);
  const isAtChange = ([at = 0]: Run): boolean =>
    kind !== 'instants' && mayBeRepeatedHour((points.times[at] as number) + (kind === 'dates' ? HOUR : 0));
  const isClockChange = kind === 'local' && runs.every((run) => run.length === 2 && isAtChange(run));
  const telling =
    isClockChange || wereMoved ? [] : tellingColumns(rows, studiedRows(points, runs, rows), runs.some(isAtChange));
  const isKeyed = telling.some(({ isKeyLike, holdsText }) => isKeyLike && holdsText);
  const [before, after] = conflict ?? (isKeyed ? (runs[0] ?? []) : []);
  if (before === undefined || after === undefined) return;
  const time = `${formatWall(points.times[after] as number, kind !== 'dates')}${kind === 'instants' ? 'Z' : ''}`;
  const [first, second] = [before, after]
    .map((at) => valueOf(points, at))
    .map((value) => (typeof value === 'string' ? quote(value) : isMissing(value) ? 'none' : String(value)));
  const message =
    telling.length > 0
      ? `${time} has several rows, which differ in ${listed(
          telling.map(({ index }) => nameOf(rows.plan.layout, index)),
          'and',
        )}`
      : `${time} has two values: ${second} here, and ${first} at ${placeOf(points, before)}`;
  throw fileProblem('ambiguous', placeOf(points, after), message, hintFor(rows, telling, isClockChange, wereMoved));
}

function firstConflict(points: Points, runs: readonly Run[]): [number, number] | undefined {
  for (const run of runs) {
    const [first = 0, ...rest] = run.filter((at) => !isEmptyRow(points, at));
    const other = rest.find((at) => !Object.is(valueOf(points, at), valueOf(points, first)));
    if (other !== undefined) return [first, other];
  }
  return undefined;
}

/** Clocks go back in the night, at the end of a week, in autumn or in a southern autumn. */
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

interface Telling {
  readonly index: number;
  readonly role: 'period' | 'clock' | 'tenor' | 'time' | 'key';
  /** Whether its texts come again at other times, as keys do. A time of publication does not. */
  readonly isKeyLike: boolean;
  readonly holdsText: boolean;
  readonly variety: number;
}

const PERIOD_WORD = /hour|period|interval|stunde|uur|heure|hora|^(h|hr|he|sp|ptu|isp|ora)$/i;
const TENOR_WORD = /tenor|contract|deliver|maturity|product/i;
const KEY_WORD = /id$|code|key|number|\bno\b|node|meter|station|sensor|unit/i;

function describeColumn({ plan }: Rows, index: number, runs: readonly (readonly Cell[])[][]): Telling[] {
  const [name, texts] = [nameOf(plan.layout, index), runs.flat().map((cells) => cellText(cells[index]))];
  const distinct = [...new Set(texts)];
  const all = (test: (text: string) => boolean): boolean => distinct.every(test);
  const holdsText = distinct.some((text) => ['text', 'code'].includes(kindOf(text)));
  const comesAgain = distinct.length <= 0.75 * texts.length;
  const countsUp =
    all((text) => periodNumber(text) <= distinct.length + 1) &&
    (PERIOD_WORD.test(name) || [23, 24, 25, 46, 48, 50, 92, 96, 100].includes(distinct.length));
  const hasClock =
    plan.time.clock.length > 0 ||
    textsOf(plan.layout, plan.time.dates[0] ?? -1).some((text) => /[1-9]\d?:\d\d/.test(text));
  const isDated = all((text) => kindOf(text) === 'date');
  const mayBeCurve = plan.tenor === undefined && !hasClock;
  const role =
    !hasClock &&
    (countsUp || (PERIOD_WORD.test(name) && all((text) => periodNumber(text) <= 300))) &&
    !KEY_WORD.test(name.replace(/.*(hour|period).*/i, ''))
      ? 'period'
      : !hasClock && all(isClock)
        ? 'clock'
        : mayBeCurve && (isDated ? TENOR_WORD.test(name) && comesAgain : mostly(distinct, isContract))
          ? 'tenor'
          : isDated && distinct.length === texts.length && runs.length > 1 && plan.options.time === undefined
            ? 'time'
            : 'key';
  const isKeyLike = role !== 'key' || ((comesAgain || runs.length === 1) && !isDated);
  const isMeasure =
    role === 'key' &&
    !holdsText &&
    !isDated &&
    !(all((text) => /^\d+$/.test(text)) && (KEY_WORD.test(name) || (comesAgain && runs.length > 2)));
  const isChosenValue = plan.options.value !== undefined && plan.values.includes(index);
  const isOnlyValue = plan.values.length === 1 && plan.values[0] === index;
  return isMeasure || isChosenValue || isOnlyValue || distinct.length < 2
    ? []
    : [{ index, role, isKeyLike, holdsText, variety: distinct.length }];
}

/** Few columns that together tell the rows of each run apart, or that get the nearest to it. */
function tellingColumns(rows: Rows, given: readonly (readonly Cell[])[][], mayRepeatAnHour: boolean): Telling[] {
  const { layout, time, keys, tenor, extras } = rows.plan;
  const used = [...indexesOf(time), ...keys, tenor, ...extras];
  const candidates = [...layout.names.keys()].flatMap((index) =>
    used.includes(index) ? [] : describeColumn(rows, index, given),
  );
  const split = (runs: typeof given, index: number): typeof given =>
    runs.flatMap((run) => {
      const parts = new Map<string, (readonly Cell[])[]>();
      for (const cells of run) {
        const text = cellText(cells[index]);
        if (!parts.get(text)?.push(cells)) parts.set(text, [cells]);
      }
      return [...parts.values()].filter(({ length }) => length > 1);
    });
  const excess = (runs: typeof given): number => runs.reduce((sum, { length }) => sum + length - 1, 0);
  const chosen: Telling[] = [];
  for (let runs = given; excess(runs) > 0;) {
    const [best] = candidates
      .map((column) => ({ column, left: split(runs, column.index) }))
      .filter(({ column, left }) => excess(left) < excess(runs) && (column.isKeyLike || chosen.length === 0))
      .sort(
        ({ column: a, left: x }, { column: b, left: y }) =>
          Number(b.isKeyLike) - Number(a.isKeyLike) ||
          Number(a.role === 'key') - Number(b.role === 'key') ||
          Number(b.holdsText) - Number(a.holdsText) ||
          excess(x) - excess(y) ||
          a.variety - b.variety,
      );
    if (!best) break;
    chosen.push(best.column);
    // A few pairs that are left may be the hour that the clocks repeat, which no key should explain.
    const isNearlyDone = best.left.every(({ length }) => length === 2) && 5 * excess(best.left) < excess(given);
    runs = isNearlyDone && mayRepeatAnHour ? [] : best.left;
  }
  return chosen;
}

function hintFor(
  { plan, scan }: Rows,
  telling: readonly Telling[],
  isClockChange: boolean,
  wereMoved: boolean,
): string {
  const { layout, time, options, spell } = plan;
  const choosing = `choose with ${spell('duplicates', 'first')} or ${spell('duplicates', 'last')}`;
  if (isClockChange)
    return `If the clocks went back then, name their zone with ${spell('timezone')}. Otherwise ${choosing}.`;
  if (wereMoved) return 'Both lie in one period of the calendar. Give a finer calendar.';
  if (telling.length === 0 && scan.repeatedHeader !== undefined)
    return `A second table starts on line ${scan.repeatedHeader}. Give ${spell('rows', `${options.rows?.first ?? 1}:${scan.repeatedHeader - 1}`)} for the first, or ${spell('rows', `${scan.repeatedHeader}:`)} for the rest.`;
  if (telling.length === 0) return `No other column tells the rows apart. If one corrects the other, ${choosing}.`;
  const flags = telling.map(({ index, role }, at) => {
    const column = referenceTo(layout, index);
    if (role === 'key' || telling.slice(0, at).some((each) => each.role !== 'key')) return spell('by', column);
    if (role === 'tenor')
      return `${spell('tenor', column)}${options.calendar === undefined ? ` ${spell('calendar', '#REOMB')}` : ''}`;
    return role === 'clock'
      ? spell('time', [...time.dates, index].map((each) => referenceTo(layout, each)).join('+'))
      : spell(role, column);
  });
  if (!telling.every(({ isKeyLike }) => isKeyLike))
    return `If each is a series of its own, give ${flags.join(' ')}. If one corrects the other, ${choosing}.`;
  const picking = telling.every(({ role }) => role === 'key') ? ` To take only some, there is ${spell('where')}.` : '';
  return `Give ${flags.join(' ')}.${picking}`;
}
