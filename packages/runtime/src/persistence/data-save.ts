import { quote } from '@odsl/model';
import { storeProblem, type Json, type Key, type StoredEvent, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { curveFields, encode, encodeProperties } from './codec.js';
import { CURVE, PROPERTIES } from './concurrency/documents.js';
import { EVENTS } from './concurrency/events.js';
import type { Reconciler } from './concurrency/reconciler.js';
import { SERIES } from './concurrency/series.js';
import { curveId } from './curves.js';
import { givenId, ID_PROPERTIES, keyOf } from './items.js';
import { mergeProperties, type Entries } from './properties.js';

// Saves what an object's property holds if that has an id of its own, such as `HUB:SPOT`.

export const isListOf = (value: Value, test: (item: Value) => boolean): value is ListValue =>
  value instanceof ListValue && value.length > 0 && test(value.at(0)) && value.map(test).every(Boolean);

/** The kind of item that an object's property is stored as, if it is data. */
export function dataKindOf(value: Value): string | undefined {
  if (value instanceof SeriesValue) return 'TimeSeries';
  if (value instanceof Definition) return value.kind;
  if (value instanceof CurveValue || isListOf(value, (item) => item instanceof CurveValue)) return 'Curves';
  return value instanceof EventValue || isListOf(value, (item) => item instanceof EventValue) ? 'Events' : undefined;
}

/** What the items of one `save` statement share. */
export interface Saving {
  readonly change: Transaction;
  readonly reconciler: Reconciler;
  readonly replaces: boolean;
  readonly context: Context;
}

/** `isNeeded` is false if another run has deleted or replaced the data, and this run has not changed it. */
export interface DataWrite {
  readonly key: Key;
  readonly kind: string;
  readonly value: Value;
  readonly isNeeded: boolean;
  readonly write: () => void;
}

export function prepareData(id: string, value: Value, saving: Saving): DataWrite {
  const { change, reconciler, replaces, context } = saving;
  const item = { key: keyOf('data', id), kind: dataKindOf(value) ?? 'Events' };
  const { key, kind } = item;
  const prepared = <Given>(given: Given, reconciled: Given | undefined, write: (given: Given) => void): DataWrite => ({
    ...item,
    value,
    isNeeded: reconciled !== undefined,
    write: (): void => {
      write(reconciled ?? given);
    },
  });
  const pending = { ...item, source: value, replaces };

  if (value instanceof SeriesValue) {
    const given = { series: value.series, properties: encodeProperties(value, ID_PROPERTIES) };
    return prepared(given, reconciler.reconcile({ ...pending, contents: SERIES, given, series: given }), (each) => {
      const properties = (before: Json = []): Json => mergeProperties(before as Entries, each.properties, context);
      change.saveSeries(id, { series: each.series, properties, replaces, compileCheck: context.compileCheck });
    });
  }
  if (value instanceof Definition) {
    const given: Json = encodeProperties(value, ID_PROPERTIES);
    return prepared(
      given,
      reconciler.reconcile({ ...pending, contents: PROPERTIES, given, replaces: true }),
      (each) => {
        change.put(key, kind, each, true);
      },
    );
  }
  const items = value instanceof ListValue ? [...value] : [value];
  if (kind === 'Events') {
    const given: readonly StoredEvent[] = storedEvents(id, items as EventValue[]);
    return prepared(given, reconciler.reconcile({ ...pending, contents: EVENTS, given }), (each) => {
      change.saveEvents(id, each, replaces);
    });
  }
  const curves = (items as CurveValue[]).map((source) => ({
    key: keyOf('data', curveId(id, source.ondate.day)),
    given: curveFields(source, ID_PROPERTIES),
    source,
  }));
  const needed = curves.flatMap((curve) => {
    const given = reconciler.reconcile({ ...curve, kind: 'Curve', contents: CURVE, replaces: true });
    return given === undefined ? [] : { ...curve, given };
  });
  return prepared(curves, needed.length > 0 ? needed : undefined, (each) => {
    change.put(key, kind, null, false);
    for (const curve of each) change.put(curve.key, 'Curve', curve.given, true);
  });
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
