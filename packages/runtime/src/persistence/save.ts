import {
  Calendar,
  ExpiryCalendar,
  findReservedCalendar,
  findReservedExpiryCalendar,
  idBelow,
  isPlainName,
  ItemId,
  quote,
  type OdslError,
} from '@odsl/model';
import { storeProblem, type Key, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { isNamed } from '../values/schedule.js';
import { ScriptValue } from '../values/script.js';
import { TransformerValue, TypeValue } from '../values/structures.js';
import { describe, kindOf, withArticle, type Value } from '../values/value.js';
import { collectionNamed, documentKey } from './collections.js';
import { dataKindOf, isListOf } from './data-save.js';
import { checkedName, givenId, keyOf, lockNames, writeStore } from './items.js';
import { newId, saveNamed } from './lenses/definitions.js';
import { Saver, type Target } from './saver.js';

export interface Save {
  readonly value: Value;
  /** The name of the variable that holds the value. It is the id of a value that has none. */
  readonly name: string | undefined;
  /** The service that the script named, if it did. */
  readonly service: string | undefined;
  /** The named collection to save to, if any. */
  readonly collection?: string | undefined;
  readonly replaces: boolean;
  readonly reason: string | undefined;
  /** Is told if the save overwrites what another run has changed since this one read it. */
  readonly warn?: (warning: OdslError) => void;
  /** Is told the same before the commit, which it can prevent by throwing. */
  readonly veto?: (warning: OdslError) => void;
}

/** Saves in one transaction. Checks that need no store come first, so that a bad save does not create a store. */
export function save(request: Save, context: Context): void {
  const { value, name, service, collection, replaces, reason } = request;
  // A query or a transformer may well return an empty list, so saving one is not an error.
  if (value instanceof ListValue && value.length === 0 && !value.origin && (service ?? 'object') === 'object') return;
  if (isNamed(value) && (service ?? kindOf(value).toLowerCase()) === kindOf(value).toLowerCase()) {
    saveNamed(value, replaces, reason, context);
    return;
  }
  const own = isNamed(value) ? 'tau' : targetOf(value);
  const target = service === 'environment' && value instanceof ObjectValue ? service : own;
  if (target === 'tau' || (service !== undefined && service !== target)) {
    throw problem(
      'wrongType',
      `The ${service} service cannot save ${describe(value)}`,
      `Write \`save ${name ?? 'NAME'}\`, which picks the service.`,
    );
  }
  const isMany = own === 'object' && value instanceof ListValue;
  if (collection !== undefined) {
    if (target !== 'object')
      throw problem('wrongType', `A collection holds objects, not ${describe(value)}`, 'Leave out its name.');
    collectionNamed(collection);
    const documents = ((isMany ? [...value] : [value]) as ObjectValue[]).map((object) => ({
      object,
      id: documentId(object, isMany ? undefined : name, context),
    }));
    const keys = documents.map(({ id }) => documentKey(collection, String(id)));
    write(request, keys, context, (saver) => {
      for (const { id, object } of documents) saver.saveDocument(collection, id, object);
    });
    return;
  }
  const items = (isMany ? [...value] : [value]).map((item) => ({
    item,
    id: idFor(item, isMany ? undefined : name, target),
  }));
  const keys = items.map(({ id }) => keyOf(target, id));
  write(request, keys, context, (saver) => {
    for (const { item, id } of items) saver.save(target, id, item);
  });
}

/** `keys` are those of the items that `work` saves. */
function write(
  { replaces, reason, warn, veto }: Save,
  keys: readonly Key[],
  context: Context,
  work: (saver: Saver) => void,
): void {
  const environment = keys[0]?.service === 'environment' ? keys[0].id : undefined;
  const objects = keys[0] && lockNames(keys[0]) && keys.flatMap((key) => lockNames(key) ?? []);
  const warning = context.reads.unnoted(() =>
    writeStore(context, { reason, environment, objects }, (change) => {
      const saver = new Saver(change, replaces, context);
      work(saver);
      const found = saver.finish();
      if (found) veto?.(found);
      return found;
    }),
  );
  if (warning) warn?.(warning);
}

/** Saves objects to a named collection, inside a write. */
export function saveDocuments(
  change: Transaction,
  collection: string,
  objects: readonly Value[],
  replaces: boolean,
  context: Context,
): void {
  const saver = new Saver(change, replaces, context);
  for (const object of objects as ObjectValue[])
    saver.saveDocument(collection, documentId(object, undefined, context), object);
  saver.finish();
}

/** An object with neither an id nor a `name` gets a new id. */
function documentId(object: ObjectValue, name: string | undefined, context: Context): string | number {
  const given = object.property('_id') ?? object.property('id');
  return typeof given === 'number' ? given : (givenId(object) ?? name ?? newId(context));
}

/** The service that a value is saved to. Throws if it cannot be saved by itself. */
export function targetOf(value: Value): Target {
  if (value instanceof Calendar) return 'calendar';
  if (value instanceof ExpiryCalendar) return 'expiry';
  if (value instanceof ScriptValue) return 'script';
  if (value instanceof TypeValue) return 'type';
  if (value instanceof TransformerValue) return 'transformer';
  if (dataKindOf(value)) return 'data';
  if (value instanceof ObjectValue || isListOf(value, (item) => item instanceof ObjectValue)) return 'object';
  throw problem(
    'wrongType',
    `Cannot save ${describe(value)} by itself`,
    'Make it a property of an object, and save the object.',
  );
}

export function idFor(value: Value, name: string | undefined, target: Target): string {
  if (target === 'data') {
    const {
      owner,
      name: member,
      part,
    } = ItemId.parse((value instanceof EventValue ? undefined : givenId(value)) ?? '');
    // A curve that was read from the store has its date in its id.
    if (member !== undefined && (part === undefined || (value instanceof CurveValue && isPlainName(part)))) {
      return idBelow(checkedName(owner, 'the id of an object'), checkedName(member, 'the name of data'));
    }
    throw storeProblem(
      'badId',
      `Cannot save ${describe(value)} without an object`,
      `Write HUB.SPOT = ${name ?? 'data'}, and then save HUB.`,
    );
  }
  const id = givenId(value) ?? name;
  if (id === undefined)
    throw storeProblem('badId', `This ${target} has no id`, 'Set its id, or assign it to a variable and save that.');
  if ((target === 'calendar' && findReservedCalendar(id)) || (target === 'expiry' && findReservedExpiryCalendar(id))) {
    throw storeProblem(
      'badId',
      `${quote(id)} is the name of a built-in calendar`,
      'Save it under another name, or set its code.',
    );
  }
  return checkedName(id, `the id of ${withArticle(target)}`);
}
