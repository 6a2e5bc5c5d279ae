import { Calendar, ExpiryCalendar, idBelow, ItemId, nameBelow, quote } from '@odsl/model';
import {
  encodeCalendar,
  encodeExpiryCalendar,
  storeProblem,
  type Json,
  type Key,
  type StoredEvent,
  type Transaction,
} from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { validateForSave } from '../declared-types/objects.js';
import { CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { ScriptValue } from '../values/script.js';
import { SeriesValue } from '../values/series.js';
import { definitionText, TransformerValue, TypeValue } from '../values/structures.js';
import { describe, kindOf, withArticle, type Value } from '../values/value.js';
import { curveFields, encode, encodeProperties } from './codec.js';
import { documentKey, documentsIn } from './collections.js';
import { curveId } from './curves.js';
import { Decoder } from './decoder.js';
import { checkedName, ID_PROPERTIES, keyOf } from './items.js';
import { changesBetween, mergeProperties, type Entries } from './properties.js';
import { readObject } from './read.js';
import { findType, readType, saveMissingTypes, withTypes } from './types.js';

export type Target = 'object' | 'data' | 'calendar' | 'expiry' | 'environment' | 'script' | 'type' | 'transformer';

export const isListOf = (value: Value, test: (item: Value) => boolean): value is ListValue =>
  value instanceof ListValue && value.length > 0 && test(value.at(0)) && value.map(test).every(Boolean);

/** The kind of item that an object's property is stored as, if it is data with an id of its own, such as `HUB:SPOT`. */
export function dataKindOf(value: Value): string | undefined {
  if (value instanceof SeriesValue) return 'TimeSeries';
  if (value instanceof Definition) return value.kind;
  if (value instanceof CurveValue || isListOf(value, (item) => item instanceof CurveValue)) return 'Curves';
  return value instanceof EventValue || isListOf(value, (item) => item instanceof EventValue) ? 'Events' : undefined;
}

export function givenId(value: Value): string | undefined {
  if (value instanceof Calendar) return value.id;
  if (value instanceof ExpiryCalendar) return value.label.id;
  if (value instanceof ListValue) return value.origin?.reference.id;
  const id = value instanceof PropertyHolder ? (value.property('_id') ?? value.property('id') ?? null) : null;
  if (id === null) return undefined;
  if (typeof id !== 'object' && typeof id !== 'boolean') return String(id);
  throw storeProblem('badId', `An id cannot be ${describe(id)}`, 'Make it a string.');
}

/** Writes values in one transaction. */
export class Saver {
  constructor(
    private readonly change: Transaction,
    private readonly replaces: boolean,
    private readonly context: Context,
  ) {}

  save(target: Target, id: string, value: Value): void {
    const key = keyOf(target, id);
    saveMissingTypes(this.change, value);
    if (value instanceof Calendar) {
      this.change.put(key, 'Calendar', encodeCalendar(value.labelled({ code: id })), true);
    } else if (value instanceof ExpiryCalendar) {
      this.change.put(key, 'ExpiryCalendar', encodeExpiryCalendar(value.labelled({ code: id })), true);
    } else if (value instanceof ScriptValue) {
      this.change.put(key, 'Script', encodeProperties(value, ID_PROPERTIES), true);
    } else if (value instanceof TypeValue || value instanceof TransformerValue) {
      const named = value.clone();
      named.setProperty('id', id);
      this.change.put(key, kindOf(value), encode(named), true);
      if (value instanceof TypeValue) readType(id, this.context);
    } else if (target === 'data') {
      const { owner, name = '' } = ItemId.parse(id);
      this.putProperties(keyOf('object', owner), [], [name], false);
      this.saveData(id, value);
    } else if (value instanceof ObjectValue) {
      if (target === 'object') this.saveObject(id, value);
      else this.putProperties(key, encodeProperties(value, ID_PROPERTIES), [], this.replaces);
    }
  }

  private saveObject(id: string, object: ObjectValue): void {
    const given = new Map(object.propertyNames().map((name) => [name, object.property(name) ?? null]));
    const stored = new Map(this.change.catalogue.list('data', id).map((item) => [nameBelow(id, item.id), item]));
    const dataNames = [...given].flatMap(([name, value]) => {
      const addsNoEvents = value instanceof ListValue && value.length === 0 && stored.get(name)?.kind === 'Events';
      return dataKindOf(value) || addsNoEvents ? [checkedName(name, 'the name of data')] : [];
    });
    // `id` is a property like any other on an object that also has an `_id`.
    const plain = encodeProperties(object, [object.property('_id') === undefined ? 'id' : '_id', ...dataNames]);
    this.putProperties(keyOf('object', id), plain, dataNames, this.replaces, object);
    for (const [name, item] of stored) {
      if (!dataNames.includes(name) && (this.replaces || given.has(name)))
        this.removeForReplace(item, item.kind, given.get(name) ?? null);
    }
    for (const name of dataNames) this.saveData(idBelow(id, name), given.get(name) ?? null);
  }

  /** Saves an object to a named collection. A numeric `_id` stays a number. */
  saveDocument(collection: string, id: string | number, object: ObjectValue): void {
    saveMissingTypes(this.change, object);
    this.putProperties(
      documentKey(collection, String(id)),
      [['_id', id], ...encodeProperties(object, [object.property('_id') === undefined ? 'id' : '_id'])],
      [],
      this.replaces,
      object,
    );
  }

  /** `object` is the object that the properties come from, if a whole object is being saved. */
  private putProperties(
    key: Key,
    all: Entries,
    dataNames: readonly string[],
    replaces: boolean,
    object?: ObjectValue,
  ): void {
    const head = this.change.catalogue.find(key);
    const before = (head?.document ?? []) as Entries;
    const given = replaces
      ? all
      : all.filter(([name]) => !(object?.defaulted.includes(name) && before.some(([each]) => each === name)));
    const merged = replaces
      ? given
      : mergeProperties(before, given, this.context).filter(([name]) => !dataNames.includes(name));
    const type =
      key.service === 'environment'
        ? undefined
        : (findType(merged.find(([name]) => name === '_type')?.[1] as Value, this.context) ?? object?.type);
    const after = type && object ? this.applyType(key, merged, type, object, dataNames) : merged;
    const isVersioned = key.service === 'object' && (head?.kind === 'VersionedObject' || type?.isVersioned === true);
    this.change.put(
      key,
      key.service === 'document' ? 'Document' : isVersioned ? 'VersionedObject' : 'Object',
      after,
      isVersioned,
      changesBetween(before, after),
    );
  }

  /**
   * Validates the merged properties against their type, and returns them with its conversions and defaults. Stored
   * data, such as a series, is loaded too if the type's rules mention its name.
   */
  private applyType(
    { service, id }: Key,
    merged: Entries,
    type: TypeValue,
    given: ObjectValue,
    dataNames: readonly string[],
  ): Entries {
    const { change, context } = this;
    const rules = type.lineage.map(definitionText).join();
    const isNamed = (name: string): boolean =>
      /not\s+null|constraint|default/.test(rules) &&
      rules.includes(name) &&
      !dataNames.includes(name) &&
      given.property(name) === undefined;
    const isStored = service === 'object' && !this.replaces && change.catalogue.find({ service, id });
    const storedData = isStored
      ? change.catalogue
          .ids('data', id)
          .map((each) => nameBelow(id, each))
          .filter(isNamed)
      : [];
    const stored = storedData.length > 0 ? readObject(id, context, undefined, isNamed) : undefined;
    const object = Object.assign(
      withTypes(new Decoder(context.compileCheck).properties(new ObjectValue(), merged), context),
      { type },
    );
    for (const name of [...dataNames, ...storedData])
      object.setProperty(name, given.property(name) ?? stored?.property(name) ?? null);
    const { owner: collection, withinOwner } = ItemId.parse(id);
    const others = (owner: TypeValue): ObjectValue[] =>
      (service === 'document'
        ? documentsIn(change, collection, context).filter((each) => givenId(each) !== withinOwner)
        : change.catalogue
            .ids('object')
            .flatMap((each) => (each === id ? [] : readObject(each, context, undefined, () => false)))
      ).filter((each) => each.type?.lineage.some((ancestor) => ancestor.id === owner.id));
    validateForSave(object, id, others, context);
    return encodeProperties(object, [...dataNames, ...storedData]);
  }

  /**
   * Removes stored data whose name is being given to something else. Throws unless the save has `replace`, so that
   * data, or a definition and its history, is never dropped by accident.
   */
  private removeForReplace(key: Key, storedKind: string, value: Value): void {
    const held = { Curves: 'a set of curves', Events: 'a list of events' }[storedKind] ?? withArticle(storedKind);
    if (!this.replaces) {
      const hint = 'Nothing was saved. Use another name, delete what is stored, or save with `replace`.';
      throw storeProblem('conflict', `${key.id} is ${held}, and ${describe(value)} cannot be merged into it`, hint);
    }
    this.change.remove(key);
  }

  private saveData(id: string, value: Value): void {
    const { change, replaces } = this;
    const [key, kind] = [keyOf('data', id), dataKindOf(value) ?? 'Events'];
    const stored = change.catalogue.find(key);
    if (stored && stored.kind !== kind) this.removeForReplace(key, stored.kind, value);
    const items = value instanceof ListValue ? [...value] : [value];

    if (value instanceof SeriesValue) {
      const properties = (before: Json = []): Json =>
        mergeProperties(before as Entries, encodeProperties(value, ID_PROPERTIES), this.context);
      change.saveSeries(id, { series: value.series, properties, replaces, compileCheck: this.context.compileCheck });
    } else if (value instanceof Definition) {
      change.put(key, kind, encodeProperties(value, ID_PROPERTIES), true);
    } else if (kind === 'Curves') {
      change.put(key, kind, null, false);
      for (const curve of items as CurveValue[])
        change.put(keyOf('data', curveId(id, curve.ondate.day)), 'Curve', curveFields(curve, ID_PROPERTIES), true);
    } else {
      change.saveEvents(id, storedEvents(id, items as EventValue[]), replaces);
    }
  }
}

function storedEvents(listId: string, events: readonly EventValue[]): StoredEvent[] {
  const identities = new Set<string>();
  return events.map((event) => {
    const name = givenId(event) ?? event.span;
    const identity = JSON.stringify(name);
    if (identities.has(identity)) {
      const hint =
        'Nothing was saved. An event without an id is known by its start and end: give each an id, as with ObjectId().';
      throw storeProblem('conflict', `Two events of ${listId} have the same identity, ${quote(name)}`, hint);
    }
    identities.add(identity);
    return { identity, start: event.start.time, time: event.time.time, document: encode(event) };
  });
}
