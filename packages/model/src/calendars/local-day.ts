import { countBelow } from '../search.js';
import { DAY, dayOf, HOUR } from '../time/civil.js';
import type { Stretch, Zone } from '../time/zone.js';

/** A run of a day's slots, from `slots[from]` up to `slots[to]`. Each is measured from the instant `midnight`. */
interface Run {
  readonly midnight: number;
  readonly from: number;
  readonly to: number;
}

/** The points of an intraday calendar on one local day, on which the clocks may change. */
export class LocalDay {
  readonly count: number = 0;
  /** Whether the clocks change on this day or near it. */
  readonly isIrregular: boolean;
  private readonly runs: Run[] = [];

  constructor(
    readonly day: number,
    /** The times of day that have points, in order. */
    private readonly slots: Int32Array,
    period: number,
    zone: Zone,
  ) {
    const start = day * DAY;
    const stretches = zone.stretchesAround(start + DAY / 2);
    this.isIrregular = stretches.length > 1;
    let opens = -Infinity;
    for (const [at, stretch] of stretches.entries()) {
      const next = stretches[at + 1];
      const [closes, nextOpens] = next ? clockChangeBounds(stretch, next, period) : [Infinity, Infinity];
      const [from, to] = [countBelow(slots, opens - start), countBelow(slots, closes - start)];
      if (to > from) {
        this.runs.push({ midnight: start - stretch.offset, from, to });
        this.count += to - from;
      }
      opens = nextOpens;
    }
  }

  timeAt(position: number): number {
    let rest = position;
    for (const { midnight, from, to } of this.runs) {
      if (rest < to - from) return midnight + (this.slots[from + rest] as number);
      rest -= to - from;
    }
    throw new Error(`Day ${this.day} has no point ${position}`);
  }

  /** Writes the day's times from a position on, as many as fit in `times` from `at`. Returns where it stopped. */
  fillTimes(position: number, times: Float64Array, at: number): number {
    const { slots } = this;
    let [skipped, next] = [position, at];
    for (const { midnight, from, to } of this.runs) {
      for (let slot = from + skipped; slot < to && next < times.length; slot++)
        times[next++] = midnight + (slots[slot] as number);
      skipped = Math.max(0, skipped - (to - from));
    }
    return next;
  }

  countUpTo(time: number): number {
    let count = 0;
    for (const { midnight, from, to } of this.runs) {
      count += Math.min(Math.max(countBelow(this.slots, time - midnight + 1), from), to) - from;
    }
    return count;
  }
}

/** At a clock change: the wall time at which the old offset's points stop, and that at which the new offset's start. */
function clockChangeBounds(old: Stretch, next: Stretch, period: number): [number, number] {
  const [closes, opens] = [old.end + old.offset, next.start + next.offset];
  // A period of several hours keeps its local start time, and just runs longer or shorter.
  if (period > Math.max(Math.abs(closes - opens), HOUR)) return [Math.max(closes, opens), Math.max(closes, opens)];
  // If the clocks went back just after midnight, all the points of the day before must still come first.
  const midnight = dayOf(closes) * DAY;
  return [opens < midnight ? midnight : closes, opens];
}
