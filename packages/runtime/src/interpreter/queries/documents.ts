import type { Context } from '../../declarations/context.js';
import { formulaValue } from '../../declared-types/objects.js';
import { declaredMembers } from '../../library/lookup.js';
import { fieldOf, propertyNames } from '../../library/members.js';
import { DATA_FIELDS } from '../../persistence/data-fields.js';
import { EventValue } from '../../values/event.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { RowValue } from '../../values/row.js';
import type { TypeValue } from '../../values/structures.js';
import { unwrap, type Value } from '../../values/value.js';
import type { Datum, Document } from './pipeline/data.js';

// Converts the language's values to the documents that a pipeline works on.

/**
 * `words` are all the words in the pipeline's text. Only for those names is a type's formula evaluated, or a row's
 * column looked up by its loose (inexact) name.
 */
export class Documents {
  constructor(
    private readonly words: ReadonlySet<string>,
    private readonly context: Context,
  ) {}

  /** A record of any kind, with its id as `_id`. */
  ofRecord(record: Value): Document {
    if (record instanceof ObjectValue || record instanceof EventValue) {
      const document = this.of(record) as Document;
      return record.origin && record instanceof ObjectValue
        ? new Map([['_id', document.get('id')], ...document])
        : document;
    }
    const names = [...propertyNames(record), ...DATA_FIELDS].filter((name) => this.words.has(name));
    return new Map(['_id', ...names].map((name) => [name, this.of(fieldOf(record, name, this.context))]));
  }

  /** Converts a stage that is written as an object, keeping its fields in their written order, which `$sort` needs. */
  ofStage(value: Value): Datum {
    if (value instanceof ListValue) return value.map((item) => this.ofStage(item));
    if (!(value instanceof ObjectValue) || value instanceof RowValue || value.type) return this.of(value);
    return new Map(value.namesAsWritten().map((name) => [name, this.ofStage(value.property(name) ?? null)]));
  }

  of(given: Value): Datum {
    const value = unwrap(given);
    if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? null : value;
    if (value instanceof ListValue) return value.map((item) => this.of(item));
    if (!(value instanceof ObjectValue || value instanceof EventValue)) return value;
    const entries = new Map(value.propertyNames().map((name) => [name, value.property(name) ?? null]));
    if (value instanceof EventValue)
      for (const name of ['event', 'eventstart', 'eventend']) entries.set(name, value.field(name));
    for (const name of value instanceof RowValue || (value instanceof ObjectValue && value.type) ? this.words : []) {
      const more =
        value instanceof RowValue
          ? value.property(name)
          : declaredMembers((value as ObjectValue).type as TypeValue).has(name)
            ? formulaValue(value as ObjectValue, name, this.context)
            : undefined;
      if (more !== undefined) entries.set(name, more);
    }
    return new Map([...entries].map(([name, part]) => [name, this.of(part)]));
  }
}
