import { formatWall, type Moment } from '@odsl/model';
import { PropertyHolder } from './object.js';
import type { Value } from './value.js';

/** Something that happened at a time or over a period. Its three times are properties, and always dates. */
export class EventValue extends PropertyHolder {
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

  /** What identifies it if it has no id. */
  get span(): string {
    return [this.start, this.end].map(({ time }) => formatWall(time, true)).join('_');
  }

  field(name: string): Value {
    if (name === 'eventstart') return this.start;
    return name === 'eventend' ? this.end : (this.property(name) ?? null);
  }

  clone(): EventValue {
    return new EventValue().takeProperties(this);
  }
}
