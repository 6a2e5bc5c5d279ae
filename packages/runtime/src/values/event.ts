import { formatWall, type Moment } from '@odsl/model';
import { PropertyHolder } from './object.js';
import type { Value } from './value.js';

/** Something that happened at a time or over a period. Its three times are properties, and always dates. */
export class EventValue extends PropertyHolder {
  /** The id of the saved list that it was read from. */
  list: string | undefined = undefined;

  static at(time: Moment): EventValue {
    const event = new EventValue();
    event.setProperty('eventtime', time);
    return event;
  }

  get time(): Moment {
    return this.property('eventtime') as Moment;
  }

  get start(): Moment {
    return (this.property('eventstart') as Moment | undefined) ?? this.time;
  }

  get end(): Moment {
    return (this.property('eventend') as Moment | undefined) ?? this.start;
  }

  /**
   * The identity of an event that has no id: its start and end. A contract has the same start and end on every curve
   * date, so its event adds its time and its absolute code.
   */
  get span(): string {
    const absolute = this.property('absolute');
    const quoted =
      typeof absolute === 'string' && this.property('ondate') ? [formatWall(this.time.time, true), absolute] : [];
    return [...[this.start, this.end].map(({ time }) => formatWall(time, true)), ...quoted].join('_');
  }

  field(name: string): Value {
    if (name === 'eventstart') return this.start;
    if (name === 'event') return this.property(name) ?? this.list ?? null;
    return name === 'eventend' ? this.end : (this.property(name) ?? null);
  }

  clone(): EventValue {
    return Object.assign(new EventValue().takeProperties(this), { list: this.list });
  }
}
