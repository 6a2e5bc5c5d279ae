import { sameName, withPlace, type Table } from '@odsl/formats';
import {
  CurveDate,
  DAY,
  OdslError,
  resolveTenor,
  STATUS_KINDS,
  StatusState,
  Zone,
  type ExpiryCalendar,
  type Moment,
  type Tenor,
} from '@odsl/model';
import type { Context } from '../declarations/context.js';
import { date, deliveryTime, expiryCalendar, number, orNull, take, text } from '../declarations/parameters.js';
import { problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';

/** What a file says of a contract's delivery. */
export interface WrittenTenor {
  readonly code: string;
  readonly relative?: string | undefined;
  readonly type?: string | undefined;
  readonly start?: Moment | undefined;
  readonly end?: Moment | undefined;
  readonly expiry?: Moment | undefined;
}

function standardTenor(code: string, ondate: CurveDate): Tenor | undefined {
  try {
    return resolveTenor(code, ondate);
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}

/**
 * Checks that the relative and absolute codes agree, since someone who edits a curve's date or a tenor may forget the
 * absolute code. A contract with custom dates, which differ from those of its code, is not checked.
 */
function checkCodesAgree({ code, relative = code, start, end, expiry }: WrittenTenor, ondate: CurveDate): void {
  if (relative === code) return;
  const [byCode, byRelative] = [code, relative].map((each) => standardTenor(each, ondate));
  if (!byCode || !byRelative || byCode.relative === byRelative.relative || byCode.absolute === byRelative.absolute)
    return;
  if (
    (start && start.time !== byCode.start) ||
    (end && end.time !== byCode.end) ||
    (expiry && expiry.time !== byCode.expiry)
  )
    return;
  throw problem(
    'badValue',
    `On ${ondate.toString()} the tenor ${relative} is ${byRelative.absolute}, not ${code}`,
    'Give only the tenor, and leave out the absolute code and the dates.',
  );
}

/**
 * Explicit dates override those that the calendar gives for the code. With a start, an end and an expiry, any code is
 * accepted.
 */
export function tenorFrom(written: WrittenTenor, ondate: CurveDate): Tenor {
  const { code, relative, type, start, end, expiry } = written;
  if (!start !== !end)
    throw problem('badValue', 'The delivery has only one of a start and an end', 'Give both, or neither.');
  checkCodesAgree(written, ondate);
  const custom = start &&
    end &&
    expiry && {
      type: type ?? 'Custom',
      absolute: code,
      relative: relative ?? code,
      start: start.time,
      end: end.time,
      expiry: expiry.time,
    };
  if (start && end && end.time < start.time)
    throw problem('badValue', 'The delivery ends before it starts', 'Give its first date, and then its last.');
  if (custom && type !== undefined) return custom;
  const tenor = custom ? (standardTenor(code, ondate) ?? custom) : resolveTenor(code, ondate);
  return {
    ...tenor,
    ...(start && end && { start: start.time, end: end.time }),
    ...(expiry && { expiry: expiry.time }),
  };
}

export const holdsCurves = (names: readonly string[]): boolean =>
  ['ondate', 'tenor'].every((name) => names.some((each) => sameName(each, name)));

export interface CurveColumns {
  readonly value: string;
  /** The expiry calendar for all rows. Without it, each row must name its own. */
  readonly calendar: string | undefined;
  place(line: number): string;
}

/** The curves in a table that has a row for each contract. */
export function curvesOf({ names, columns, lines }: Table, given: CurveColumns, context: Context): CurveValue[] {
  const columnOf = (name: string): (typeof columns)[number] | undefined =>
    columns[names.findIndex((each) => sameName(each, name))];
  const values = columnOf(given.value);
  if (!values)
    throw problem(
      'badValue',
      `${given.place(1)}: There is no column ${given.value}`,
      'Name the column of prices with --value.',
    );
  // One bad cell makes its whole column text.
  const bad = values.findIndex((cell) => typeof cell === 'string' && !/^[-+\d.,\s]+$|^n\/?a$/i.test(cell));
  if (bad >= 0)
    withPlace(
      () => given.place(lines[bad] ?? 0),
      () => take(number, values[bad] ?? null, context),
    );
  const curves = new Map<number, CurveValue>();
  const calendars = new Map<string, ExpiryCalendar>();
  lines.forEach((line, row) => {
    withPlace(
      () => given.place(line),
      () => {
        const word = (name: string): string | undefined => {
          const cell = columnOf(name)?.[row] ?? null;
          return cell === null || Number.isNaN(cell) ? undefined : String(cell);
        };
        const time = (name: string): Moment | undefined =>
          take(orNull(deliveryTime), columnOf(name)?.[row] ?? null, context);
        const name = given.calendar ?? word('calendar');
        if (name === undefined)
          throw problem('badValue', 'A curve needs an expiry calendar', 'Name one with --calendar, such as "#REOMB".');
        calendars.set(name, calendars.get(name) ?? take(expiryCalendar, name, context));
        const { day, wall } = take(date, columnOf('ondate')?.[row] ?? null, context);
        // The offset has been lost by now, so midnight east of Greenwich would be read as the day before.
        if (wall !== day * DAY)
          throw problem('badValue', 'The ondate has a time of day or an offset', 'Write only its date.');
        const curve =
          curves.get(day) ??
          new CurveValue(
            new CurveDate(day, calendars.get(name) as ExpiryCalendar, Zone.named(word('timezone') ?? 'UTC')),
          );
        const written = {
          code: word('absolute') ?? take(text, word('tenor') ?? null, context),
          relative: word('tenor'),
          start: time('start'),
          end: time('end'),
          expiry: time('expiry'),
        };
        const contract = new ContractValue(
          curve.ondate,
          tenorFrom(written, curve.ondate),
          take(number, values[row] ?? NaN, context),
        );
        if (curve.find(contract.tenor.absolute))
          throw problem(
            'badValue',
            `${contract.tenor.absolute} has a second value for ${curve.ondate.toString()}`,
            'Remove one of the two rows.',
          );
        for (const kind of STATUS_KINDS) {
          const state = word(`status.${kind}`);
          if (state !== undefined) contract.status = contract.status.with(StatusState.parse(state, kind));
        }
        curves.set(day, curve.put(contract));
      },
    );
  });
  return [...curves.values()];
}
