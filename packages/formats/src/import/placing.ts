import {
  alignedIndex,
  Calendar,
  checkDateRange,
  Column,
  DAY,
  hasCode,
  MODEL_PROBLEMS,
  OdslError,
  RegularAxis,
  RegularCalendar,
  Series,
  SparseAxis,
  Zone,
  type Axis,
  type SeriesAttributes,
} from '@odsl/model';
import { EndClock, isNewestFirst, LocalClock } from '../local-times.js';
import { seemsToEndPeriods } from './period-ends.js';
import { placeOf, valueOf, type Points } from './points.js';
import { Group, Rows } from './series-rows.js';
import { StatusReader } from './statuses.js';

// Converts the times written in a file to instants, and those to positions on a calendar.

/**
 * Each row's time, as a date if `holdsDates` or else an instant. An empty row at a time that the clocks skip gets NaN.
 * `zone` is that of times with no offset, and `seriesZone` says on which date an instant falls.
 */
export function resolveTimes(
  group: Group,
  holdsDates: boolean,
  zone: Zone | undefined,
  seriesZone: Zone | undefined,
  onLoneRepeat: (wall: number | undefined) => void,
): Float64Array {
  const { walls, offsets, rows } = group;
  const endsPeriods = rows.plan.options.timeIs === 'end' && !rows.hasPeriods;
  const clock = zone && zone !== Zone.UTC && !holdsDates ? new (endsPeriods ? EndClock : LocalClock)(zone) : undefined;
  const times = clock || offsets ? walls.slice() : walls;
  const isBackwards = clock !== undefined && isNewestFirst(walls);
  const first = rows.values[0] && group.part(rows.values[0].numbers);
  const isEmptyAt = (at: number): boolean => Number.isNaN(first?.[at]) && rows.isEmpty(group.rowAt(at));
  let at = 0;
  try {
    for (let step = 0; step < times.length; step++) {
      at = isBackwards ? times.length - 1 - step : step;
      const wall = walls[at] as number;
      if (Number.isNaN(wall)) continue;
      checkDateRange(wall);
      const offset = offsets ? (offsets[at] as number) : NaN;
      if (!Number.isNaN(offset)) times[at] = holdsDates ? (seriesZone?.toWall(wall - offset) ?? wall) : wall - offset;
      else if (clock)
        times[at] = isEmptyAt(at) && isSkipped(wall, zone as Zone, endsPeriods) ? NaN : clock.instantOf(wall);
    }
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    const advice =
      zone && hasCode(error, MODEL_PROBLEMS.skippedTime)
        ? ` ${skippedTimeAdvice(rows, zone, walls[at] as number)}`
        : '';
    throw new OdslError(error, `${rows.place(group.rowAt(at))}: ${error.message}`, `${error.hint}${advice}`);
  }
  if (clock instanceof LocalClock) onLoneRepeat(clock.loneRepeat);
  return rows.skipped.size > 0 ? times.map((time, each) => (rows.skipped.has(group.rowAt(each)) ? NaN : time)) : times;
}

function skippedTimeAdvice({ plan, hasPeriods }: Rows, zone: Zone, wall: number): string {
  if (plan.options.timeIs === undefined && !hasPeriods && seemsToEndPeriods(plan))
    return `If the times end their periods, give ${plan.spell('timeIs', 'end')}.`;
  return `If the file keeps standard time all year, give ${plan.spell('timezone', Zone.fixed(zone.offsetAt(wall - 2 * DAY)).name)}.`;
}

const isSkipped = (wall: number, zone: Zone, endsPeriod: boolean): boolean =>
  zone.instantsOf(wall - Number(endsPeriod)).length === 0;

/** Moves each time to the point whose period it lies in. One that lies in none, such as a weekend, stays. */
export function snapped(times: Float64Array, calendar: RegularCalendar): Float64Array {
  return times.map((time) => {
    const index = calendar.periodIndex(time);
    return time < calendar.endAt(index) ? calendar.timeAt(index) : time;
  });
}

/** The series of sorted points. */
export function seriesOf(points: Points, calendar: Calendar, attributes: SeriesAttributes): Series {
  const { times, numbers, isBare } = points;
  const { axis, positions } = axisOf(calendar, points);
  const placed = positions ? new Float64Array(axis.length).fill(NaN) : numbers;
  positions?.forEach((position, at) => (placed[position] = numbers[at] as number));
  const series = new Series(axis, Column.of(placed), attributes);
  const statuses = new StatusReader();
  for (let at = 0; at < times.length && !isBare; at++)
    series.store(positions?.[at] ?? at, valueOf(points, at), statuses.read(points.originOf(at)));
  return series;
}

/** `positions` is omitted if the times fill the whole axis. */
function axisOf(calendar: Calendar, points: Points): { axis: Axis; positions?: Uint32Array } {
  const { times } = points;
  if (!(calendar instanceof RegularCalendar)) return { axis: new SparseAxis(Column.of(times.slice()), calendar) };
  if (times.length === 0) return { axis: new RegularAxis(calendar, 0, 0) };
  let index = 0;
  try {
    const first = alignedIndex(calendar, times[0] as number);
    while (index < times.length && calendar.timeAt(first + index) === times[index]) index++;
    if (index === times.length) return { axis: new RegularAxis(calendar, first, times.length) };
    const positions = new Uint32Array(times.length);
    for (index = 0; index < times.length; index++)
      positions[index] = alignedIndex(calendar, times[index] as number) - first;
    return {
      axis: new RegularAxis(calendar, first, alignedIndex(calendar, times[--index] as number) - first + 1),
      positions,
    };
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    const maySnap = hasCode(error, MODEL_PROBLEMS.misaligned) && snapsApart(times, calendar);
    const hint = maySnap
      ? `${error.hint} If each stands for the period that it lies in, give ${points.originOf(index).rows.plan.spell('snap')}.`
      : error.hint;
    throw new OdslError(error, `${placeOf(points, index)}: ${error.message}`, hint);
  }
}

/** Whether each of some sorted times lies in a period of its own. */
export const snapsApart = (times: Float64Array, calendar: RegularCalendar): boolean =>
  snapped(times, calendar).every((time, at, all) => time !== all[at - 1] && calendar.includes(time));
