import {
  importCurves,
  ImportOptionError,
  refuseOptions,
  warning,
  withPlace,
  type ContractRow,
  type Plan,
} from '@odsl/formats';
import { CurveDate, ExpiryCalendar, Moment, plural, someOf, Zone } from '@odsl/model';
import { tenorFrom } from '../curves/written-tenor.js';
import type { Context } from '../declarations/context.js';
import { deliveryTime, expiryCalendar, orNull, take } from '../declarations/parameters.js';
import { curveSetOf } from '../persistence/curves.js';
import { problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import type { Value } from '../values/value.js';
import { byName, memberName, storedItem, type Imported } from './imported.js';
import { readOption, type ImportRequest } from './request.js';

/** Saving a curve replaces the one that is stored for its day, so the notes say which contracts that removes. */
export function readCurves(plans: readonly Plan[], request: ImportRequest, context: Context): Imported {
  const [{ target, options, spell }, [{ grid, zone }]] = [request, plans as [Plan]];
  refuseOptions(request, ['period', 'periodsAcross', 'step', 'timeIs'], 'curves');
  const { sets, notes } = importCurves(plans);
  if (target && target.name === undefined && sets.length === 1 && options.by === undefined)
    throw new ImportOptionError(
      `${grid.name} holds curves, which need a name`,
      `Give ${spell('to', `${target.owner}:NAME`)}.`,
    );
  const removed: string[] = [];
  const items = sets.map(({ name: parts, contracts }): [string, Value] => {
    const [name, curves] = [memberName(parts, request), curvesOf(contracts, zone, request, context)];
    const item = storedItem(name, request, context);
    const stored = item?.kind === 'Curves' ? curveSetOf(item, context) : undefined;
    const merged = curves.map((curve) => {
      const old = stored?.on(curve.ondate.day);
      if (old && options.mergeContracts) return mergedInto(old, curve, request);
      const lacking = (old?.contracts ?? []).map(({ tenor }) => tenor.absolute).filter((code) => !curve.find(code));
      if (lacking.length > 0) removed.push(`${someOf(lacking, 12)} from ${item?.id}:${curve.ondate.toString()}`);
      return curve;
    });
    return [name, ListValue.of(merged)];
  });
  const more = removed.length > 5 ? `; and contracts from ${plural(removed.length - 5, 'more curve')}` : '';
  const removal = warning(
    `Stored contracts that the file lacks are removed: ${removed.slice(0, 5).join('; ')}${more}. ${spell('mergeContracts')} keeps them.`,
  );
  return { data: byName(items, request), notes: removed.length > 0 ? [...notes, removal] : notes };
}

function mergedInto(old: CurveValue, curve: CurveValue, { spell }: ImportRequest): CurveValue {
  const [before, after] = [old.ondate, curve.ondate];
  if (before.calendar.key === after.calendar.key && before.deliveryZone === after.deliveryZone)
    return curve.contracts.reduce((all, contract) => all.put(contract), old);
  throw new ImportOptionError(
    `The stored curve of ${before.toString()} has another expiry calendar or zone, so its contracts cannot be kept`,
    `Give ${spell('calendar', before.calendar.label.code)} and ${spell('timezone', before.deliveryZone.name)}.`,
  );
}

function curvesOf(
  rows: readonly ContractRow[],
  zone: Zone | undefined,
  request: ImportRequest,
  context: Context,
): CurveValue[] {
  const { options, spell } = request;
  const [curves, calendars] = [new Map<number, CurveValue>(), new Map<string, ExpiryCalendar>()];
  const given = readOption(request, 'calendar', (name) => take(expiryCalendar, name, context));
  const add = (row: ContractRow): void => {
    const word = (name: string): string | undefined => row.extra(name)?.toString();
    const time = (name: string): Moment | undefined => take(orNull(deliveryTime), row.extra(name), context);
    const name = options.calendar ?? word('calendar');
    if (name === undefined)
      throw problem('badValue', 'A curve needs an expiry calendar', `Name one, as in ${spell('calendar', '#REOMB')}.`);
    const calendar = given ?? calendars.get(name) ?? take(expiryCalendar, name, context);
    const curve =
      curves.get(row.day) ??
      new CurveValue(new CurveDate(row.day, calendar, zone ?? Zone.named(word('timezone') ?? 'UTC')));
    const written = {
      code: word('absolute') ?? row.tenor,
      relative: row.tenor,
      start: time('start'),
      end: time('end'),
      expiry: time('expiry'),
    };
    const contract = Object.assign(new ContractValue(curve.ondate, tenorFrom(written, curve.ondate), row.value), {
      status: row.status,
    });
    if (curve.find(contract.tenor.absolute))
      throw problem(
        'badValue',
        `${contract.tenor.absolute} has a second value for ${curve.ondate.toString()}`,
        'Remove one of the two rows.',
      );
    calendars.set(name, calendar);
    curves.set(row.day, curve.put(contract));
  };
  for (const row of rows)
    withPlace(
      () => row.place(),
      () => {
        add(row);
      },
    );
  return [...curves.values()].sort((a, b) => a.ondate.day - b.ondate.day);
}
