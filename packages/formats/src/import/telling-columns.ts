import { cellText, kindOf } from '../cells.js';
import type { Cell } from '../grid.js';
import { TIME_WORD } from '../layout.js';
import { mostly, nameOf, textsOf } from './columns.js';
import { isContract } from './contracts.js';
import { Rows } from './series-rows.js';
import { indexesOf, isClock, periodNumber } from './time-columns.js';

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
const KEY_WORD = /id$|code|key|number|\bno\b|node|meter|station|sensor|unit/i;

function describeColumn({ plan, hasPeriods }: Rows, index: number, runs: readonly (readonly Cell[])[][]): Telling[] {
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
      : (!hasClock && all(isClock)) ||
          (hasPeriods && plan.time.clock.length === 1 && /interval|quarter|min/i.test(name))
        ? 'clock'
        : mayBeCurve &&
            (isDated
              ? TENOR_WORD.test(name) && (comesAgain || runs.length === 1) && !all((text) => /\d:\d/.test(text))
              : mostly(distinct, isContract))
          ? 'tenor'
          : isDated &&
              distinct.length === texts.length &&
              (runs.length > 1 || TIME_WORD.test(name)) &&
              plan.options.time === undefined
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
