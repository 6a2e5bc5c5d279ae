import { Calendar, ExpiryCalendar, idBelow, ItemId, nameBelow, type OdslError } from '@odsl/model';
import { encodeCalendar, encodeExpiryCalendar, storeProblem, type Json, type Key, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { ScriptValue } from '../values/script.js';
import { TransformerValue, TypeValue } from '../values/structures.js';
import { describe, kindOf, withArticle, type Value } from '../values/value.js';
import { encode, encodeProperties } from './codec.js';
import { documentKey } from './collections.js';
import { PROPERTIES, WHOLE } from './concurrency/documents.js';
import { Reconciler } from './concurrency/reconciler.js';
import { dataKindOf, prepareData, type DataWrite, type Saving } from './data-save.js';
import { checkedName, ID_PROPERTIES, keyOf } from './items.js';
import { changesBetween, mergeProperties, type Entries } from './properties.js';
import { applyType } from './typed-save.js';
import { findType, readType, saveMissingTypes } from './types.js';

export type Target = 'object' | 'data' | 'calendar' | 'expiry' | 'environment' | 'script' | 'type' | 'transformer';

/** Writes the values of one `save` statement. */
export class Saver {
  private readonly saving: Saving;

  constructor(
    private readonly change: Transaction,
    private readonly replaces: boolean,
    private readonly context: Context,
  ) {
    this.saving = { change, replaces, context, reconciler: new Reconciler(change, context) };
  }

  save(target: Target, id: string, value: Value): void {
    const key = keyOf(target, id);
    saveMissingTypes(this.change, value);
    if (value instanceof Calendar) {
      this.putWhole(key, 'Calendar', encodeCalendar(value.labelled({ code: id })), value);
    } else if (value instanceof ExpiryCalendar) {
      this.putWhole(key, 'ExpiryCalendar', encodeExpiryCalendar(value.labelled({ code: id })), value);
    } else if (value instanceof ScriptValue) {
      this.putWhole(key, 'Script', encodeProperties(value, ID_PROPERTIES), value);
    } else if (value instanceof TypeValue || value instanceof TransformerValue) {
      const named = value.clone();
      named.setProperty('id', id);
      this.putWhole(key, kindOf(value), encode(named), value);
      if (value instanceof TypeValue) readType(id, this.context);
    } else if (target === 'data') {
      const { owner, name = '' } = ItemId.parse(id);
      const data = prepareData(id, value, this.saving);
      if (!data.isNeeded) return;
      this.putProperties(keyOf('object', owner), [], [name], false);
      this.writeData(data);
    } else if (value instanceof ObjectValue) {
      if (target === 'object') this.saveObject(id, value);
      else this.putProperties(key, encodeProperties(value, ID_PROPERTIES), [], this.replaces);
    }
  }

  /** Saves an object to a named collection. A numeric `_id` stays a number. */
  saveDocument(collection: string, id: string | number, object: ObjectValue): void {
    saveMissingTypes(this.change, object);
    const key = documentKey(collection, String(id));
    const given: Entries = [['_id', id], ...encodeProperties(object, [idProperty(object)])];
    const reconciled = this.reconcile(key, 'Document', given, object);
    if (reconciled) this.putProperties(key, reconciled, [], this.replaces, object);
  }

  /** Call this after the last value. Returns the warning, if the save has overwritten another run's changes. */
  finish(): OdslError | undefined {
    return this.saving.reconciler.finish();
  }

  private saveObject(id: string, object: ObjectValue): void {
    const { change, replaces, saving } = this;
    const key = keyOf('object', id);
    const stored = new Map(change.catalogue.list('data', id).map((item) => [nameBelow(id, item.id), item]));
    const dataNames = object.propertyNames().flatMap((name) => {
      const value = object.property(name) ?? null;
      const addsNoEvents = value instanceof ListValue && value.length === 0 && stored.get(name)?.kind === 'Events';
      return dataKindOf(value) || addsNoEvents ? [checkedName(name, 'the name of data')] : [];
    });
    const given = encodeProperties(object, [idProperty(object), ...dataNames]);
    const reconciled = this.reconcile(key, 'Object', given, object);
    const all = dataNames.map((name) => prepareData(idBelow(id, name), object.property(name) ?? null, saving));
    if (!reconciled && !all.some(({ isNeeded }) => isNeeded)) return;

    // If another run deleted the object, a change to any of it brings back all of it.
    const data = change.catalogue.find(key) ? all.filter(({ isNeeded }) => isNeeded) : all;
    const plain = reconciled ?? given;
    this.putProperties(
      key,
      plain,
      data.map((each) => nameBelow(id, each.key.id)),
      replaces,
      object,
    );
    for (const [name, item] of stored) {
      const isNowPlain = plain.some(([each]) => each === name);
      if (!dataNames.includes(name) && (isNowPlain || (replaces && saving.reconciler.mayRemove(key, object, item))))
        this.removeForReplace(item, item.kind, object.property(name) ?? null);
    }
    for (const each of data) this.writeData(each);
  }

  /** A property that holds only its type's default is not written over a stored one, so it is no change. */
  private reconcile(key: Key, kind: string, all: Entries, source: ObjectValue): Entries | undefined {
    const { replaces } = this;
    const isDefault = ([name]: Entries[number]): boolean => !replaces && source.defaulted.includes(name);
    const given = all.filter((entry) => !isDefault(entry));
    const reconciled = this.saving.reconciler.reconcile({ key, kind, contents: PROPERTIES, given, source, replaces });
    return reconciled === given ? all : reconciled ? [...(reconciled as Entries), ...all.filter(isDefault)] : undefined;
  }

  private putWhole(key: Key, kind: string, given: Json, source: Value): void {
    const document = this.saving.reconciler.reconcile({ key, kind, contents: WHOLE, given, source, replaces: true });
    if (document !== undefined) this.change.put(key, kind, document, true);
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
    const after =
      type && object
        ? applyType(this.change, { key, type, merged, replaces, given: object, dataNames }, this.context)
        : merged;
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

  private writeData({ key, kind, value, write }: DataWrite): void {
    const stored = this.change.catalogue.find(key);
    if (stored && stored.kind !== kind) this.removeForReplace(key, stored.kind, value);
    write();
  }
}

/** `id` is a property like any other on an object that also has an `_id`. */
const idProperty = (object: ObjectValue): string => (object.property('_id') === undefined ? 'id' : '_id');
