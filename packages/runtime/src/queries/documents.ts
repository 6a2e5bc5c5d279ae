/* eslint-disable no-restricted-globals -- The library knows dates as `Date`s. The clock is never read. */
import { Moment } from '@odsl/model';
import type { Context } from '../library/declaration.js';
import { computed } from '../modelling/objects.js';
import { membersOf } from '../modelling/schema.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { RowValue } from '../values/row.js';
import type { TypeValue } from '../values/structures.js';
import { plain, type Value } from '../values/value.js';
import { fieldOf } from '../interpreter/filters.js';
import { propertyNames } from '../library/members.js';
import type { Document } from './mingo.js';

// Values as the plain data that a pipeline works on, and back.

/** A value that a pipeline can only pass along. */
class Opaque {
  constructor(readonly value: Value) {}
}

/** `words` are those of the pipeline's text. A formula is worked out, and a row's loose name is found, only for one of them. */
export class Documents {
  constructor(
    private readonly words: ReadonlySet<string>,
    private readonly context: Context,
  ) {}

  /** A record of any kind, with its id as `_id`. */
  ofRecord(record: Value): Document {
    if (record instanceof ObjectValue || record instanceof EventValue) {
      const document = this.of(record) as Document;
      return record.origin && record instanceof ObjectValue ? { _id: document.id, ...document } : document;
    }
    const names = propertyNames(record).filter((name) => this.words.has(name));
    return Object.fromEntries(['_id', ...names].map((name) => [name, this.of(fieldOf(record, name, this.context))]));
  }

  of(given: Value): unknown {
    const value = plain(given);
    if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? null : value;
    if (value instanceof Moment) return new Date(value.time);
    if (value instanceof ListValue) return value.map((item) => this.of(item));
    if (!(value instanceof ObjectValue || value instanceof EventValue)) return new Opaque(value);
    const entries = new Map(value.propertyNames().map((name) => [name, value.property(name) ?? null]));
    if (value instanceof EventValue)
      for (const name of ['event', 'eventstart', 'eventend']) entries.set(name, value.field(name));
    for (const name of value instanceof RowValue || (value instanceof ObjectValue && value.type) ? this.words : []) {
      const more =
        value instanceof RowValue
          ? value.property(name)
          : membersOf((value as ObjectValue).type as TypeValue).has(name)
            ? computed(value as ObjectValue, name, this.context)
            : undefined;
      if (more !== undefined) entries.set(name, more);
    }
    return Object.fromEntries([...entries].map(([name, part]) => [name, this.of(part)]));
  }
}

export function valueOf(data: unknown): Value {
  if (typeof data !== 'object' || data === null) return (data ?? null) as Value;
  if (data instanceof Opaque) return data.value;
  if (data instanceof Date) return new Moment(data.getTime());
  if (Array.isArray(data)) return ListValue.of(data.map(valueOf));
  return ObjectValue.of(
    Object.entries(data).flatMap(([name, part]) => (part === undefined ? [] : [[name, valueOf(part)] as const])),
  );
}
