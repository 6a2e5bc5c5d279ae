import {
  civilDate,
  DAY,
  dayOf,
  formatNanos,
  formatWall,
  HOUR,
  MINUTE,
  Moment,
  SECOND,
  timeAt,
  toDay,
  Zone,
} from '@odsl/model';
import type { Figure, Line, Span } from './lines.js';

// The ticks along a figure's axes, and the labels of its points. This module runs in a browser too.

export interface Tick {
  readonly place: number;
  readonly label: string;
}

/** About `count` ticks at round numbers, at least `least` apart. */
export function numberTicks({ from, to }: Span, count: number, least = 0): Tick[] {
  const rough = Math.max(least, to / count - from / count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) || 0 }, (_, at) => {
    const place = Number(((first + at) * step).toPrecision(15));
    return { place, label: String(place) };
  });
}

const CLOCK_STEPS = [
  1,
  2,
  5,
  10,
  20,
  50,
  100,
  200,
  500,
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
];
const MONTH_STEPS = [1, 2, 3, 6, ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].map((years) => years * 12)];

/** A Monday, from which steps of days are counted. */
const FIRST_MONDAY = 4 * DAY;

/** At most about `count` ticks at round local times in the figure's zone. */
export function timeTicks({ origin, zone: zoneName, lines }: Figure, span: Span, count: number): Tick[] {
  if (origin !== undefined) return numberTicks(span, count, 1);
  const zone = Zone.named(zoneName);
  const rough = Math.max((span.to - span.from) / count, lines.every((line) => line.holdsDates) ? DAY : 1);
  const [from, to] = [zone.toWall(span.from), zone.toWall(span.to)];
  const walls: [wall: number, label: string][] = [];
  const step = CLOCK_STEPS.find((each) => each >= rough);
  if (step) {
    for (let wall = Math.ceil((from - FIRST_MONDAY) / step) * step + FIRST_MONDAY; wall <= to; wall += step) {
      const [date = '', clock = ''] = formatWall(wall, true).split('T');
      const time = step >= MINUTE ? clock.slice(0, 5) : clock;
      walls.push([wall, wall % DAY === 0 ? date : time]);
    }
  } else {
    const months = MONTH_STEPS.find((each) => each * 30.5 * DAY >= rough) ?? Infinity;
    const { year, month } = civilDate(dayOf(from));
    for (let at = Math.floor((year * 12 + month - 1) / months) * months; ; at += months) {
      const wall = toDay(Math.floor(at / 12), (at % 12) + 1, 1) * DAY;
      if (!(wall <= to)) break;
      walls.push([wall, formatWall(wall).slice(0, months >= 12 ? 4 : 7)]);
    }
  }
  const ticks = walls
    .flatMap(([wall, label]) =>
      ((step ?? DAY) < DAY ? zone.instantsOf(wall) : [zone.firstInstantFrom(wall)]).map((place) => ({ place, label })),
    )
    .filter(({ place }) => place >= span.from && place <= span.to);
  return ticks.sort((a, b) => a.place - b.place);
}

/** The title of the time axis: its unit or zone, and its start if the ticks do not show that. */
export function axisTitle({ origin, zone, lines }: Figure, span: Span): string {
  if (origin !== undefined)
    return origin === '0' ? 'nanoseconds' : `nanoseconds after ${formatNanos(BigInt(origin))} UTC`;
  if (lines.every((line) => line.holdsDates)) return '';
  return span.to - span.from < 2 * DAY
    ? `from ${formatWall(dayOf(Zone.named(zone).toWall(span.from)) * DAY)}, ${zone}`
    : zone;
}

/** The time of a point, or a bound of an interval. A period of dates ends with its last date. */
export function timeText(figure: Figure, line: Line, at: number, bound: 'start' | 'end' = 'start'): string {
  if (line.nanos) {
    const time = timeAt(bound === 'start' ? line.nanos.valid : line.nanos.expiry, at);
    return figure.origin === '0' ? String(time) : formatNanos(time);
  }
  const zone = Zone.named(figure.zone);
  const place = (bound === 'start' ? (line.points ?? line.starts) : line.ends)?.[at] ?? 0;
  if (line.holdsDates) return formatWall((dayOf(zone.toWall(place)) - (bound === 'end' ? 1 : 0)) * DAY);
  return new Moment(place, zone === Zone.UTC ? undefined : zone).toString(true);
}

/** The zone that `timeText` gives a line's times in, or '' if they are dates or counts of nanoseconds. */
export const zoneOf = ({ origin, zone }: Figure, line: Line): string =>
  line.nanos ? (origin === '0' ? '' : 'UTC') : line.holdsDates ? '' : zone;

const MOST_VALUE_AXES = 4;

/** An axis of values for each of the units, as the indexes of its lines. A line with no units is on the first. */
export function valueAxes(lines: readonly Line[]): { readonly title: string; readonly lines: number[] }[] {
  const all = [...new Set(lines.map(({ units }) => units).filter(Boolean))];
  const axisOf = (units: string): number => Math.min(Math.max(0, all.indexOf(units)), MOST_VALUE_AXES - 1);
  return Array.from({ length: axisOf(all.at(-1) ?? '') + 1 }, (_, axis) => ({
    title: all.filter((units) => axisOf(units) === axis).join(', '),
    lines: lines.flatMap(({ units }, index) => (axisOf(units) === axis ? [index] : [])),
  }));
}

export const valueText = (value: number): string =>
  Number.isNaN(value) ? 'missing' : String(Number(value.toPrecision(12)));
