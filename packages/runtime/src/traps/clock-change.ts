import { DAY, Duration, formatWall, HOUR, Zone } from '@odsl/model';
import { SeriesValue } from '../values/series.js';
import { operandAt, replacing, type Trap } from './trap.js';

/** The first change of the clocks after one time and up to another. */
function firstChange(zone: Zone, after: number, upTo: number): number | undefined {
  for (let time = zone.stretchAt(after).end; time <= upTo; time = zone.stretchAt(time).end)
    if (zone.offsetAt(time) !== zone.offsetAt(after)) return time;
  return undefined;
}

export const OFFSET_OVER_CLOCK_CHANGE: Trap = {
  kind: {
    code: 8103,
    title: 'Warning: `@` counts a day as 24 hours, and the clocks change within the series.',
    example:
      'ts = TimeSeries("2025-03-29T00:00Z", "HOURLY", initialiseList(48, 1))\nts.timezone = "Europe/Berlin"\nprint ts@-1D',
  },
  find([owner, span], operation) {
    if (!(owner instanceof SeriesValue) || !(span instanceof Duration) || span.days === 0 || span.calendar)
      return undefined;
    const { calendar, clock } = owner.series;
    const series =
      calendar.holdsDates || clock === Zone.UTC || span.totalMonths !== 0 ? undefined : operation.withData(owner);
    if (!series || series.length === 0) return undefined;
    const { axis, length } = series;
    const [first, last, shift] = [axis.timeAt(0), axis.timeAt(length - 1), span.days * DAY + span.clockMillis()];
    const change = last - first < Math.abs(shift) ? undefined : firstChange(clock, first, last);
    if (change === undefined) return undefined;
    // The first point whose partner lies on the other side of the change.
    const from = shift < 0 ? Math.max(change, first - shift) : Math.max(first, change - shift);
    const time = axis.timeAt(Math.min(axis.countBefore(from), length - 1));
    if (clock.offsetAt(time) === clock.offsetAt(time + shift)) return undefined;
    const [own, other] = [time, time + shift].map((each) => formatWall(clock.toWall(each), true));
    const hours = `${span.days * 24 + span.clockMillis() / HOUR}h`;
    const byClock = `lag(${operation.textOf(operandAt(operation, 0))}, ${span.times(-1).toString()})`;
    return {
      message: `The clocks change in ${clock.name}, so ${own} gets the value of ${other}`,
      hint: `@ counts a day as 24 hours. For the same time on the clock use lag, and for elapsed time write @${hours}.`,
      fixes: [
        ...(shift < 0 ? [replacing(operation.node, 'Take the same time on the clock', byClock)] : []),
        ...(hours.includes('.') ? [] : [replacing(operandAt(operation, 1), 'Keep to elapsed time', hours)]),
      ],
    };
  },
};
