import { IANAZone } from 'luxon';
import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { didYouMean, nearest, suggest } from '../words.js';
import { civilDate, DAY, dayOf, HOUR, MINUTE, SECOND, toDay } from './civil.js';
import { formatOffset, formatWall } from './format.js';

/** Instants from `start` up to `end`, over which a zone's clocks stand `offset` ahead of UTC. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
}

/** No zone has changed its clocks twice within this time, so sampling at this step finds every change. */
const SAMPLING_STEP = 4 * DAY;
/** Clocks never changed before this year. */
const FIRST_RULED_YEAR = 1800;
/** From this year on only standing rules apply, and they repeat with the calendar every 400 years. */
const FIRST_CYCLIC_YEAR = 2100;

/**
 * A time zone, as a table of its offsets that is filled a year at a time. Asking Luxon costs microseconds, which is
 * too slow for each point of a series.
 */
export class Zone {
  static readonly UTC = new Zone('UTC', 0);
  private static readonly cache = new Map<string, Zone>();
  private static readonly byOffset = new Map([[0, Zone.UTC]]);

  private readonly years = new Map<number, readonly Stretch[]>();
  private recent: Stretch;
  /** Wall times that lie far from any change of the clocks, as last found. */
  private steady: Stretch = { start: 0, end: 0, offset: 0 };

  private constructor(
    readonly name: string,
    private readonly rules: IANAZone | number,
  ) {
    const isFixed = typeof rules === 'number';
    this.recent = isFixed ? { start: -Infinity, end: Infinity, offset: rules } : { start: 0, end: 0, offset: 0 };
  }

  /** An IANA name such as `Europe/London`, or a fixed offset such as `+05:30`. */
  static named(text: string): Zone {
    const name = text.trim();
    if (/^(UTC|Z)$/i.test(name)) return Zone.UTC;
    let zone = Zone.cache.get(name);
    if (!zone) {
      zone = new Zone(name, parseOffset(name.replace(/^(UTC|GMT)(?=[+-])/i, '')) ?? ianaRules(name));
      Zone.cache.set(name, zone);
    }
    return zone;
  }

  static fixed(offset: number): Zone {
    let zone = Zone.byOffset.get(offset);
    if (!zone) Zone.byOffset.set(offset, (zone = new Zone(formatOffset(offset), offset)));
    return zone;
  }

  offsetAt(time: number): number {
    return this.stretchAt(time).offset;
  }

  toWall(time: number): number {
    return time + this.offsetAt(time);
  }

  /** The instants at which the clocks show a time: none if they skip it, and two if they repeat it. */
  instantsOf(wall: number): number[] {
    return this.stretchesAround(wall)
      .filter(({ start, end, offset }) => wall - offset >= start && wall - offset < end)
      .map(({ offset }) => wall - offset);
  }

  /** The first instant at which the clocks show a time, or undefined if they skip it. */
  firstInstantOf(wall: number): number | undefined {
    if (wall < this.steady.start || wall >= this.steady.end) {
      const { start, end, offset } = this.stretchAt(wall);
      this.steady = { start: start + 2 * DAY, end: end - 2 * DAY, offset };
    }
    return wall >= this.steady.start && wall < this.steady.end ? wall - this.steady.offset : this.instantsOf(wall)[0];
  }

  /** The instant of a wall time. A repeated time means its first occurrence, and a skipped time is an error. */
  toInstant(wall: number): number {
    const [instant] = this.instantsOf(wall);
    if (instant !== undefined) return instant;
    const change = this.firstInstantFrom(wall);
    const [from, to] = [this.toWall(change - 1) + 1, this.toWall(change)].map((time) => formatWall(time, true));
    const message = `${formatWall(wall, true)} does not exist in ${this.name}`;
    throw new OdslError(MODEL_PROBLEMS.skippedTime, message, `The clocks go straight from ${from} to ${to}.`);
  }

  /** Like `toInstant`, but a midnight written with no time of day is a date, and gives that day's first instant. */
  startOf(wall: number, hasClock = false): number {
    return hasClock || wall % DAY !== 0 ? this.toInstant(wall) : this.firstInstantFrom(wall);
  }

  /** Like `toInstant`, but a skipped time moves forward by the length of the gap, as in Java and Python. */
  nearestInstant(wall: number): number {
    if (typeof this.rules === 'number') return wall - this.rules;
    return this.firstInstantOf(wall) ?? wall - this.offsetAt(this.firstInstantFrom(wall) - 1);
  }

  /** The first instant at which the clocks show a time or a later one. */
  firstInstantFrom(wall: number): number {
    if (typeof this.rules === 'number') return wall - this.rules;
    const { start, offset } = this.stretchesAround(wall).find(({ end, offset }) => wall - offset < end) as Stretch;
    return Math.max(start, wall - offset);
  }

  /** The stretches for the days around a wall time. Neighbours differ in offset, and the outer ends are infinite. */
  stretchesAround(wall: number): Stretch[] {
    const found: Stretch[] = [];
    for (let time = wall - 2 * DAY; time < wall + 2 * DAY;) {
      const { start, end, offset } = this.stretchAt(time);
      const joins = found.at(-1)?.offset === offset ? found.pop() : undefined;
      time = end;
      const from = joins?.start ?? (found.length === 0 ? -Infinity : start);
      found.push({ start: from, end: time < wall + 2 * DAY ? end : Infinity, offset });
    }
    return found;
  }

  /** The zone's abbreviation at an instant, such as `EST`, or else its offset, such as `GMT+1`. */
  abbreviationAt(time: number): string {
    if (typeof this.rules === 'number') return this.name;
    return this.rules.offsetName(time, { format: 'short', locale: 'en-US' }) ?? this.name;
  }

  /** A stretch that holds an instant. The next one may have the same offset. */
  stretchAt(time: number): Stretch {
    if (time < this.recent.start || time >= this.recent.end) {
      this.recent = this.stretchesOf(civilDate(dayOf(time)).year).find(({ end }) => time < end) as Stretch;
    }
    return this.recent;
  }

  private stretchesOf(year: number): readonly Stretch[] {
    let stretches = this.years.get(year);
    if (!stretches) {
      stretches = this.compute(year);
      this.years.set(year, stretches);
    }
    return stretches;
  }

  private compute(year: number): Stretch[] {
    const [start, end] = [toDay(year, 1, 1) * DAY, toDay(year + 1, 1, 1) * DAY];
    if (year < FIRST_RULED_YEAR) return [{ start, end, offset: this.offsetAt(toDay(FIRST_RULED_YEAR, 1, 1) * DAY) }];
    if (year < FIRST_CYCLIC_YEAR + 400) return sample(this.rules as IANAZone, start, end);
    const twin = FIRST_CYCLIC_YEAR + ((year - FIRST_CYCLIC_YEAR) % 400);
    const shift = start - toDay(twin, 1, 1) * DAY;
    return this.stretchesOf(twin).map((each) => ({ ...each, start: each.start + shift, end: each.end + shift }));
  }
}

function sample(rules: IANAZone, from: number, to: number): Stretch[] {
  const offsetAt = (time: number): number => Math.round(rules.offset(time) * 60) * SECOND;
  const stretches: Stretch[] = [];
  let [start, offset] = [from, offsetAt(from)];
  for (let same = from; same < to - SECOND;) {
    let other = Math.min(same + SAMPLING_STEP, to - SECOND);
    if (offsetAt(other) !== offset) {
      while (other - same > SECOND) {
        const middle = same + Math.floor((other - same) / SECOND / 2) * SECOND;
        if (offsetAt(middle) === offset) same = middle;
        else other = middle;
      }
      stretches.push({ start, end: other, offset });
      [start, offset] = [other, offsetAt(other)];
    }
    same = other;
  }
  return [...stretches, { start, end: to, offset }];
}

/** Reads `Z`, `+02`, `+0200` or `+02:00`. */
export function parseOffset(text: string): number | undefined {
  if (text.toUpperCase() === 'Z') return 0;
  const [, sign, hours, minutes = 0, seconds = 0] = /^([+-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?$/.exec(text) ?? [];
  if (!sign || Number(hours) > 18) return undefined;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return sign === '-' ? 0 - size : size;
}

/** ICU knows more three-letter names than the IANA database, and takes `BST` for Bangladesh. */
const IANA_ABBREVIATIONS = /^(GMT|UCT|CET|EET|MET|WET|EST|MST|HST)$/i;

function ianaRules(name: string): IANAZone {
  const isAbbreviation =
    /^[a-z]{3,4}$/i.test(name) && !IANA_ABBREVIATIONS.test(name) && !/^(Cuba|Eire|Iran)$/i.test(name);
  if (!isAbbreviation && /^[a-z]/i.test(name) && IANAZone.isValidZone(name)) return IANAZone.create(name);
  const zones = Intl.supportedValuesOf('timeZone');
  const cityOf = (zone: string): string => zone.slice(zone.lastIndexOf('/') + 1);
  const city = isAbbreviation ? undefined : (nearest(name, zones.map(cityOf)) ?? name);
  const inCity = zones.find((zone) => cityOf(zone) === name) ?? zones.find((zone) => cityOf(zone) === city);
  const hint =
    suggest(name, inCity) ??
    didYouMean(name, zones) ??
    'Name a region and a city, such as Europe/London, or an offset such as +01:00.';
  throw new OdslError(MODEL_PROBLEMS.unknownZone, `${quote(name)} is not a time zone`, hint)
    .about(name)
    .offering(['UTC', ...zones]);
}
