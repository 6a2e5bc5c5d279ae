import { DAY, type Zone } from '@odsl/model';

/**
 * Converts the local times of rows to instants. Rows must come oldest first: when the clocks go back, the order tells
 * the two occurrences of the repeated hour apart.
 */
export class LocalClock {
  /** A cached range of wall times that all have the same offset. */
  private steady = { from: 0, to: 0, offset: 0 };
  private readonly seen = new Set<number>();
  private readonly unpaired = new Set<number>();
  private previous = NaN;
  private hasGoneBack = false;

  constructor(private readonly zone: Zone) {}

  /** A time that the clocks show twice and the rows only once. It was taken as the first, with nothing to show that. */
  get loneRepeat(): number | undefined {
    return this.hasGoneBack ? undefined : [...this.unpaired][0];
  }

  /** A time that the clocks skip is an error, except for midnight, which may just mean the date. */
  instantOf(wall: number): number {
    const { zone, previous } = this;
    this.previous = wall;
    if (wall < this.steady.from || wall >= this.steady.to) {
      const [stretch, other] = zone.stretchesAround(wall);
      if (stretch && !other) this.steady = { from: wall - DAY, to: wall + DAY, offset: stretch.offset };
      else return this.nearChange(wall, previous);
    }
    return wall - this.steady.offset;
  }

  private nearChange(wall: number, previous: number): number {
    const [earlier, later] = this.zone.instantsOf(wall);
    if (earlier === undefined || later === undefined) return this.zone.startOf(wall);
    const followsRepeat = Math.abs(wall - previous) < later - earlier && this.seen.has(previous);
    this.hasGoneBack = followsRepeat && (this.hasGoneBack || wall < previous);
    const isSecond = this.seen.has(wall) || this.hasGoneBack;
    if (isSecond) this.unpaired.delete(wall);
    else this.unpaired.add(wall);
    this.seen.add(wall);
    return isSecond ? later : earlier;
  }
}

/** Whether most rows are earlier than the row before. Some files list the days backwards, and each day's hours forwards. */
export function isNewestFirst(walls: ArrayLike<number>): boolean {
  let balance = 0;
  for (let at = 1; at < walls.length; at++)
    balance += Math.sign((walls[at] as number) - (walls[at - 1] as number)) || 0;
  return balance < 0;
}

/**
 * A `LocalClock` for times that end their period. Publishers write the end of the last period before a change of the
 * clocks by either the old clocks or the new, so both are accepted.
 */
export class EndClock {
  private readonly seen = new Set<number>();
  private previous = NaN;

  constructor(private readonly zone: Zone) {}

  instantOf(wall: number): number {
    const { zone, seen } = this;
    const [stretch, other] = zone.stretchesAround(wall);
    if (stretch && !other) return wall - stretch.offset;
    const byOldClocks = zone.instantsOf(wall - 1).map((instant) => instant + 1);
    const instants = [...byOldClocks, ...zone.instantsOf(wall)].sort((a, b) => a - b);
    const instant =
      instants.find((each) => !seen.has(each) && !this.hasPassed(each, instants)) ??
      instants.at(-1) ??
      zone.startOf(wall);
    seen.add((this.previous = instant));
    return instant;
  }

  /** Whether the row before lies between `instant` and its repeat, so that this row must be the repeat. */
  private hasPassed(instant: number, instants: readonly number[]): boolean {
    return this.previous > instant && this.previous < (instants.at(-1) as number);
  }
}
