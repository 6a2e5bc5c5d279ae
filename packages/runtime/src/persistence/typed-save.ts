import { ItemId, nameBelow } from '@odsl/model';
import type { Key, Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { validateForSave } from '../declared-types/objects.js';
import { ObjectValue } from '../values/object.js';
import { definitionText, type TypeValue } from '../values/structures.js';
import { encodeProperties } from './codec.js';
import { Decoder } from './decoder.js';
import type { Entries } from './properties.js';
import { readObject } from './read.js';
import { withTypes } from './types.js';
import { findDuplicate } from './unique-keys.js';

/** An object of a declared type that is being saved. */
export interface TypedSave {
  readonly key: Key;
  readonly type: TypeValue;
  /** Its properties, merged with the stored ones unless it `replaces` those. */
  readonly merged: Entries;
  readonly replaces: boolean;
  readonly given: ObjectValue;
  /** The names of those of its properties that are saved as data. */
  readonly dataNames: readonly string[];
}

/**
 * Validates the merged properties against their type, and returns them with its conversions and defaults. Stored data,
 * such as a series, is loaded too if the type's rules mention its name.
 */
export function applyType(change: Transaction, save: TypedSave, context: Context): Entries {
  const { key, type, merged, replaces, given, dataNames } = save;
  const { service, id } = key;
  const rules = type.lineage.map(definitionText).join();
  const isNamed = (name: string): boolean =>
    /not\s+null|constraint|default/.test(rules) &&
    rules.includes(name) &&
    !dataNames.includes(name) &&
    given.property(name) === undefined;
  const isStored = service === 'object' && !replaces && change.catalogue.find({ service, id });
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
  const collection = service === 'document' ? ItemId.parse(id).owner : undefined;
  validateForSave(object, id, (constraint) => findDuplicate(change, key, collection, constraint, context), context);
  return encodeProperties(object, [...dataNames, ...storedData]);
}
