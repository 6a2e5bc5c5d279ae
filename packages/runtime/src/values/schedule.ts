import { Schedule, tauAt, type Taus } from '@odsl/model';
import { Container, hold, release } from './container.js';
import { ListValue } from './list.js';
import type { Value } from './value.js';

export class ScheduleValue extends Container {
  /**
   * For the id of each stored schedule, how many of these Taus it already has. A save appends only the rest. Each count
   * is a function, since a rollback may lower it for this value and all its copies.
   */
  saved: ReadonlyMap<string, () => number> = new Map();

  constructor(
    readonly name: string,
    readonly schedule = new Schedule(),
  ) {
    super();
  }

  clone(): ScheduleValue {
    return Object.assign(new ScheduleValue(this.name, new Schedule(this.schedule.taus)), { saved: this.saved });
  }
}

/** A named expression over intervals. It holds no data. */
export class LensValue extends Container {
  /** The inputs that were added, in order, each with its source: a name in the store, or a value. */
  private readonly sources = new Map<string, Value>();

  constructor(
    readonly id: string,
    readonly name: string,
    readonly description: string,
    readonly expression: string,
  ) {
    super();
  }

  get bindings(): ReadonlyMap<string, Value> {
    return this.sources;
  }

  bind(bindings: Iterable<readonly [name: string, source: Value]>): this {
    for (const [name, source] of bindings) {
      hold(source);
      release(this.sources.get(name));
      this.sources.set(name, source);
    }
    return this;
  }

  clone(): LensValue {
    return new LensValue(this.id, this.name, this.description, this.expression).bind(this.sources);
  }
}

/** The names of stored schedules and lenses that are queried together. */
export class FrameValue {
  constructor(
    readonly name: string,
    readonly members: readonly string[],
  ) {}
}

/** The values that share one namespace in the store. */
export type Named = ScheduleValue | LensValue | FrameValue;

export const isNamed = (value: Value | undefined): value is Named =>
  value instanceof ScheduleValue || value instanceof LensValue || value instanceof FrameValue;

export const listOfTaus = (taus: Taus): ListValue =>
  ListValue.viewing({ length: taus.values.length, at: (at) => tauAt(taus, at) });
