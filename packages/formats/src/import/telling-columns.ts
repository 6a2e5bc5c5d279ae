import { cellText, kindOf } from '../cells.js';
import type { Cell } from '../grid.js';
import { TIME_WORD } from '../layout.js';
import { mostly, nameOf, textsOf } from './columns.js';
import { isContract } from './contracts.js';
import { Rows } from './series-rows.js';
import { indexesOf } from './time-columns.js';
import { isBareClock, isClock, periodNumber } from './time-texts.js';

// Finds the columns that tell apart some rows with the same time, and what each of them seems to be.

export interface Telling {
  readonly index: number;
  readonly role: 'period' | 'clock' | 'tenor' | 'time' | 'key';
  /** Whether its texts come again at other times, as keys do. A time of publication does not. */
  readonly isKeyLike: boolean;
  readonly holdsText: boolean;
  readonly variety: number;
}

const PERIOD_WORD = /hour|period|interval|stunde|uur|heure|hora|^(h|hr|he|sp|ptu|isp|ora)$/i;
const TENOR_WORD = /tenor|contract|deliver|maturity|product|strip/i;
const KEY_WORD = /id$|code|key|number|\bno\b|node|meter|station|sensor|site|unit/i;

/** The number of hours, half hours and quarter hours that a day may have. */
const PERIOD_COUNTS = [23, 24, 25, 46, 48, 50, 92, 96, 100];

/** What a column holds in the rows that share their times. */
interface Evidence {
  readonly name: string;
  readonly distinct: readonly string[];
  readonly isDated: boolean;
  /** Whether every row has a text of its own. */
  readonly isUnique: boolean;
  /** Whether the texts of one time come again at others. With only one time, they may. */
  readonly mayComeAgain: boolean;
}

function holdsPeriods({ name, distinct }: Evidence): boolean {
  if (PERIOD_WORD.test(name)) return distinct.every((text) => periodNumber(text) <= 300);
  return (
    !KEY_WORD.test(name) &&
    PERIOD_COUNTS.includes(distinct.length) &&
    distinct.every((text) => periodNumber(text) <= distinct.length + 1)
  );
}

function holdsContracts({ name, distinct, isDated, mayComeAgain }: Evidence): boolean {
  return isDated
    ? TENOR_WORD.test(name) && mayComeAgain && !distinct.every((text) => /\d:\d/.test(text))
    : mostly(distinct, isContract);
}

function roleOf({ plan, hasPeriods }: Rows, column: Evidence, times: number): Telling['role'] {
  const { layout, time, tenor, options } = plan;
  const hasOnlyDates =
    time.clock.length === 0 && !textsOf(layout, time.dates[0] ?? -1).some((text) => /[1-9]\d?:\d\d/.test(text));
  if (
    hasOnlyDates &&
    column.distinct.every(isBareClock) &&
    column.distinct.some((text) => text.startsWith('0')) &&
    !KEY_WORD.test(column.name)
  )
    return 'clock';
  if (hasOnlyDates && holdsPeriods(column)) return 'period';
  if (hasOnlyDates && column.distinct.every(isClock)) return 'clock';
  if (hasPeriods && time.clock.length === 1 && /interval|quarter|min/i.test(column.name)) return 'clock';
  if (hasOnlyDates && tenor === undefined && holdsContracts(column)) return 'tenor';
  return column.isDated && column.isUnique && options.time === undefined && (times > 1 || TIME_WORD.test(column.name))
    ? 'time'
    : 'key';
}

/** Gives nothing for a column that does not vary, or that holds measurements. */
function describeColumn(rows: Rows, index: number, runs: readonly (readonly Cell[])[][]): Telling[] {
  const { layout, values, options } = rows.plan;
  const [name, texts] = [nameOf(layout, index), runs.flat().map((cells) => cellText(cells[index]))];
  const distinct = [...new Set(texts)];
  if (distinct.length < 2 || (values.includes(index) && (options.value !== undefined || values.length === 1)))
    return [];
  const isDated = distinct.every((text) => kindOf(text) === 'date');
  const mayComeAgain = runs.length === 1 || distinct.length <= 0.75 * texts.length;
  const role = roleOf(
    rows,
    { name, distinct, isDated, mayComeAgain, isUnique: distinct.length === texts.length },
    runs.length,
  );
  const holdsText = distinct.some((text) => ['text', 'code'].includes(kindOf(text)));
  const holdsIds =
    distinct.every((text) => /^\d+$/.test(text)) &&
    (KEY_WORD.test(name) || (runs.length > 1 && 2 * distinct.length <= texts.length));
  if (role === 'key' && !holdsText && !isDated && !holdsIds) return [];
  return [
    { index, role, isKeyLike: role !== 'key' || (mayComeAgain && !isDated), holdsText, variety: distinct.length },
  ];
}

/** Few columns that together tell the rows of each run apart, or that get the nearest to it. */
export function tellingColumns(rows: Rows, given: readonly (readonly Cell[])[][], mayRepeatAnHour: boolean): Telling[] {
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
          (a.role === 'period' && b.role === 'period' ? a.index - b.index : 0) ||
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
