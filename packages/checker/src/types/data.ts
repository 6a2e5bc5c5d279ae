import { kindOf, ListValue, ObjectValue, RowValue, type Value } from '@odsl/runtime/values';
import { listOf, MOST_TRACKED_ITEMS, ofKind, UNKNOWN, withProperties, type Type } from './type.js';

// The likely type of what is read from a file or found in the store, which may be different by the time of the run.

const MOST_DEPTH = 6;

/**
 * The type that some values share. `areAll` is false if they come from the head of a file, so that a later record may
 * have other properties.
 */
export function typeOfData(given: readonly Value[], areAll: boolean, depth = 0): Type {
  const values = given.filter((value) => value !== null).slice(0, MOST_TRACKED_ITEMS);
  const isWhole = areAll && given.length <= MOST_TRACKED_ITEMS;
  const [first] = values;
  if (first === undefined || depth > MOST_DEPTH || values.some((value) => kindOf(value) !== kindOf(first)))
    return UNKNOWN;
  // A later row may settle whether the day or the month comes first, and the column then holds dates.
  if (!areAll && typeof first === 'string' && /^\d\d?[./-]\d\d?[./-]\d\d/.test(first)) return UNKNOWN;
  const guess: Type = { kind: kindOf(first), isGuess: true };
  if (first instanceof ListValue) {
    const items = (values as ListValue[]).flatMap((list) =>
      Array.from({ length: Math.min(list.length, MOST_TRACKED_ITEMS + 1) }, (_, at) => list.at(at)),
    );
    const someItems = {
      at: (round: number): Value | undefined => (round < first.length ? first.at(round) : undefined),
    };
    return { ...listOf(typeOfData(items, isWhole, depth + 1)), ...guess, someItems };
  }
  if (!(first instanceof ObjectValue)) return guess;
  const objects = values as ObjectValue[];
  const names = [...new Set(objects.flatMap((object) => object.namesAsWritten()))];
  const properties = names.slice(0, MOST_TRACKED_ITEMS).map(
    (name) =>
      [
        name,
        typeOfData(
          objects.map((object) => object.property(name) ?? null),
          isWhole,
          depth + 1,
        ),
      ] as const,
  );
  // All the rows of a table have the columns of its header.
  const isComplete = (isWhole || first instanceof RowValue) && names.length <= MOST_TRACKED_ITEMS;
  return withProperties({ ...guess, isComplete }, new Map(properties), false);
}

/** What may be assumed of a value that was saved: another run can change it, but seldom its kind. */
export const asGuess = ({ kind }: Type): Type =>
  kind && kind !== 'Null' && kind !== 'Reference' ? { ...ofKind(kind), isGuess: true } : UNKNOWN;

/** The type of a record that may be any of some objects. */
export function recordAmong(objects: readonly Type[], areAll: boolean): Type {
  const properties = new Map<string, Type>();
  for (const [name, type] of objects.flatMap((object) => [...(object.properties ?? [])])) {
    const before = properties.get(name);
    properties.set(name, !before || before.kind === type.kind ? asGuess(type) : UNKNOWN);
  }
  const isComplete = areAll && objects.length > 0 && objects.every((object) => object.isComplete);
  return withProperties({ kind: 'Object', isComplete }, properties, false);
}
