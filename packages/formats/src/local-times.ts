import { DAY, type Zone } from '@odsl/model';

/**
 * Converts the local times of rows to instants. Rows must come oldest first: when the clocks go back, the order tells
 * the two occurrences of the repeated hour apart.
 */
export class LocalClock {
  /** A cached range of wall times that all have the same offset. */
  private steady = { from: 0, to: 0, offset: 0 };
  private readonly seen = new Set<number>();
  private previous = NaN;
  private hasGoneBack = false;

  constructor(private readonly zone: Zone) {}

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
    this.seen.add(wall);
    return isSecond ? later : earlier;
  }
}
