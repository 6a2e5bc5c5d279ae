import { csvLine, escapeTextCell } from '@odsl/formats';
import { formatWall, Status, STATUS_KINDS, Zone, type Scalar, type Series } from '@odsl/model';
import type { Sink } from '../printing/json.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import { describe, type Value } from '../values/value.js';
import { asAppended } from './to-wire.js';

/** A series, a schedule or some curves as CSV, from which an import gets the same data back. */
export function writeCsv(values: readonly Value[], sink: Sink): void {
  const [first = null, second] = values;
  if (values.every((each) => each instanceof CurveValue)) writeCurves(values, sink);
  else if (second !== undefined)
    throw problem('wrongType', 'A frame is more than one table', 'Export each of its members, or all as JSON.');
  else if (first instanceof SeriesValue) writeSeries(first.series, sink);
  else if (first instanceof ScheduleValue) writeTaus(first, sink);
  else
    throw problem(
      'wrongType',
      `Cannot write ${describe(first)} as CSV`,
      'Series, curves, schedules and lenses can be. Anything can be JSON.',
    );
}

/**
 * In a column that also has numbers (`isMixed`), every string gets a leading apostrophe, or an import would take it for
 * a bad row.
 */
function cellOf(value: Scalar, isMixed: boolean): string {
  if (typeof value === 'string') return isMixed || value === '' ? `'${value}` : escapeTextCell(value);
  return Number.isNaN(value) ? '' : Object.is(value, -0) ? '-0' : String(value);
}

/** A column for each kind of status that is in use. */
function statusColumns(statuses: ReadonlySet<Status>): { names: string[]; cellsOf: (status: Status) => string[] } {
  const kinds = STATUS_KINDS.filter((kind) =>
    [...statuses].some(({ states }) => states.some((state) => state.kind === kind)),
  );
  return {
    names: kinds.map((kind) => `status.${kind}`),
    cellsOf: ({ states }) => kinds.map((kind) => states.find((state) => state.kind === kind)?.toString() ?? ''),
  };
}

function writeSeries(series: Series, sink: Sink): void {
  const { axis, calendar, length, isBare } = series;
  const statuses = new Set([Status.NONE]);
  let isMixed = false;
  for (let at = 0; at < length && !isBare; at++) {
    const value = series.valueAt(at);
    statuses.add(series.statusAt(at));
    isMixed ||= typeof value === 'number' && !Number.isNaN(value);
  }
  const { names, cellsOf } = statusColumns(statuses);
  sink(csvLine(['time', 'value', ...names]));
  for (let at = 0; at < length; at++) {
    const time = calendar.holdsDates ? formatWall(axis.timeAt(at)) : `${formatWall(axis.timeAt(at), true)}Z`;
    const value = cellOf(series.valueAt(at), isMixed);
    sink(isBare ? `${time},${value}\n` : csvLine([time, value, ...cellsOf(series.statusAt(at))]));
  }
}

function writeTaus({ schedule }: ScheduleValue, sink: Sink): void {
  const appended = asAppended(schedule.taus);
  sink('valid_ns,expiry_ns,value\n');
  for (let index = 0; index < schedule.size; index++) {
    const { valid, expiry, value } = appended(index);
    sink(`${valid},${expiry},${cellOf(value, false)}\n`);
  }
}

function writeCurves(curves: readonly CurveValue[], sink: Sink): void {
  const { names, cellsOf } = statusColumns(
    new Set(curves.flatMap(({ contracts }) => contracts.map(({ status }) => status))),
  );
  const hasZones = curves.some(({ ondate }) => ondate.deliveryZone !== Zone.UTC);
  sink(
    csvLine([
      'ondate',
      'tenor',
      'value',
      'absolute',
      'start',
      'end',
      'expiry',
      'calendar',
      ...(hasZones ? ['timezone'] : []),
      ...names,
    ]),
  );
  for (const { ondate, contracts } of curves) {
    const labels = [ondate.calendar.label.code, ...(hasZones ? [ondate.deliveryZone.name] : [])].map(escapeTextCell);
    for (const { tenor, value, status } of contracts) {
      const dates = [tenor.start, tenor.end, tenor.expiry].map((time) => formatWall(time));
      sink(
        csvLine([
          ondate.toString(),
          escapeTextCell(tenor.relative),
          cellOf(value, false),
          escapeTextCell(tenor.absolute),
          ...dates,
          ...labels,
          ...cellsOf(status),
        ]),
      );
    }
  }
}
