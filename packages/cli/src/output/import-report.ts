import { formatWall, idBelow, isMissing, measureLabel, tauAt } from '@odsl/model';
import type { Imported } from '@odsl/runtime/data';
import { CurveValue, ListValue, ScheduleValue, SeriesValue, type Value } from '@odsl/runtime/values';
import { counted } from './report.js';

const PREVIEW = { items: 10, rows: 5 };

/** The lines that say what an import stores. A dry run also shows the first rows. */
export function importReport({ data, notes }: Imported, owner: string, isDryRun: boolean): string[] {
  const items =
    data instanceof ScheduleValue
      ? [[owner, data] as const]
      : Array.from(data, ([name, value]) => [idBelow(owner, name), value] as const);
  const lines = items.flatMap(([id, value], at) => [
    summaryOf(id, value, isDryRun),
    ...(isDryRun && at < PREVIEW.items ? firstRows(value).map((row) => `  ${row}`) : []),
  ]);
  return [
    ...lines,
    ...notes.map(({ text }) => text),
    ...(isDryRun ? ['This was a dry run, so the store is as it was.'] : []),
  ];
}

const curvesIn = (value: Value): CurveValue[] =>
  (value instanceof ListValue ? [...value] : [value]).filter((each) => each instanceof CurveValue);

function summaryOf(id: string, value: Value, isDryRun: boolean): string {
  if (value instanceof ScheduleValue)
    return `${isDryRun ? 'Would append' : 'Appended'} ${counted(value.schedule.size, 'Tau')} to ${id}.`;
  const stored = `${isDryRun ? 'Would store' : 'Stored'} ${id}`;
  if (!(value instanceof SeriesValue)) {
    const curves = curvesIn(value);
    return `${stored}: ${counted(curves.length, 'curve')} with ${counted(
      curves.reduce((sum, { contracts }) => sum + contracts.length, 0),
      'contract',
    )}.`;
  }
  const { series } = value;
  const { axis, calendar, length } = series;
  let missing = 0;
  for (let at = 0; at < length; at++) if (isMissing(series.valueAt(at))) missing++;
  const timeAt = (at: number): string =>
    formatWall(axis.timeAt(at), !calendar.holdsDates) + (calendar.holdsDates ? '' : 'Z');
  const gaps = missing > 0 ? ` and ${counted(missing, 'gap')}` : '';
  return `${stored}: ${counted(length - missing, 'value')}${gaps} on ${calendar.code}${length > 0 ? `, from ${timeAt(0)} to ${timeAt(length - 1)}` : ''}.`;
}

function firstRows(value: Value): string[] {
  const first = (length: number, rowAt: (at: number) => string): string[] =>
    Array.from({ length: Math.min(length, PREVIEW.rows) }, (_, at) => rowAt(at));
  if (value instanceof ScheduleValue)
    return first(value.schedule.size, (at) => {
      const tau = tauAt(value.schedule.taus, at);
      return `${tau.valid}  ${tau.expiry}  ${tau.value}`;
    });
  if (!(value instanceof SeriesValue))
    return (curvesIn(value)[0]?.contracts ?? [])
      .slice(0, PREVIEW.rows)
      .map((each) => `${each.ondate.toString()}  ${each.tenor.absolute}  ${each.value}`);
  const { series } = value;
  const [{ axis, calendar }, { zone, currency, units }] = [series, series.attributes];
  return first(series.length, (at) => {
    const time = calendar.holdsDates
      ? formatWall(axis.timeAt(at))
      : `${formatWall(zone.toWall(axis.timeAt(at)), true)} ${zone.name}`;
    return `${time}  ${isMissing(series.valueAt(at)) ? '-' : `${series.valueAt(at)} ${measureLabel(currency, units)}`}`.trimEnd();
  });
}
