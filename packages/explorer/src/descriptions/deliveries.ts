import { DAY, endOf, type Tenor, type Zone } from '@odsl/model';

export interface Delivery {
  /** Absent if the times are dates. */
  readonly zone: Zone | undefined;
  readonly startOf: (tenor: Tenor) => number;
  /** The last date of delivery, or the instant at which it ends. */
  readonly lastOf: (tenor: Tenor) => number;
}

/** The bounds of some contracts: dates if all are whole days, and otherwise instants in the zone of delivery. */
export function deliveryOf(tenors: readonly Tenor[], zone: Zone): Delivery {
  const isDated = ({ end }: Tenor): boolean => end % DAY === 0;
  if (tenors.every(isDated)) return { zone: undefined, startOf: ({ start }) => start, lastOf: ({ end }) => end };
  const instant = (tenor: Tenor, time: number): number => (isDated(tenor) ? zone.firstInstantFrom(time) : time);
  return { zone, startOf: (tenor) => instant(tenor, tenor.start), lastOf: (tenor) => instant(tenor, endOf(tenor)) };
}
