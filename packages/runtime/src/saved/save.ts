import { Calendar, ExpiryCalendar, findCalendar, findExpiryCalendar, quote } from '@odsl/model';
import {
  encodeCalendar,
  encodeExpiryCalendar,
  storeProblem,
  type Json,
  type Key,
  type StoredEvent,
  type Transaction,
} from '@odsl/store';
import type { Context } from '../library/declaration.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { SeriesValue } from '../values/series.js';
import { describe, withArticle, type Value, kindOf } from '../values/value.js';
import { curveFields, encode, encodeProperties } from './codec.js';
import { curveId } from './curves.js';
import { checkedName, ID_PROPERTIES, keyOf, writing } from './items.js';
import { changesBetween, mergeProperties, type Entries } from './properties.js';
import { saveNamed } from '../lenses/definitions.js';
import { isNamed } from '../values/schedule.js';
import { ScriptValue } from '../values/script.js';

export interface Save {
  readonly value: Value;
  /** The variable that holds it, whose name is its id unless it has one. */
  readonly name: string | undefined;
  /** The service that the script named, if it did. */
  readonly service: string | undefined;
  readonly replaces: boolean;
  readonly reason: string | undefined;
}

/** One transaction. What can be checked without the store is checked first, so a bad save does not even create one. */
export function save({ value, name, service, replaces, reason }: Save, context: Context): void {
  if (isNamed(value) && (service ?? kindOf(value).toLowerCase()) === kindOf(value).toLowerCase()) {
    saveNamed(value, replaces, reason, context);
    return;
  }
  const own = isNamed(value) ? 'tau' : serviceOf(value);
  const target = service === 'environment' && value instanceof ObjectValue ? service : own;
  if (target === 'tau' || (service !== undefined && service !== target)) {
    throw problem(
      'wrongType',
      `The ${service} service cannot save ${describe(value)}`,
      `Write \`save ${name ?? 'NAME'}\`, which picks the service.`,
    );
  }
  const isMany = own === 'object' && value instanceof ListValue;
  const items = (isMany ? [...value] : [value]).map((item) => ({
    item,
    id: idFor(item, isMany ? undefined : name, target),
  }));
  const environment = target === 'environment' ? items[0]?.id : undefined;
  const work = (change: Transaction): void => {
    const saver = new Saver(change, replaces, context);
    for (const { item, id } of items) saver.save(target, id, item);
  };
  writing(context, reason, work, environment);
}

type Target = 'object' | 'data' | 'calendar' | 'expiry' | 'environment' | 'script';

function serviceOf(value: Value): Target {
  if (value instanceof Calendar) return 'calendar';
  if (value instanceof ExpiryCalendar) return 'expiry';
  if (value instanceof ScriptValue) return 'script';
  if (dataKindOf(value)) return 'data';
  if (value instanceof ObjectValue || isListOf(value, (item) => item instanceof ObjectValue)) return 'object';
  throw problem(
    'wrongType',
    `Cannot save ${describe(value)} by itself`,
    'Make it a property of an object, and save the object.',
  );
}

const isListOf = (value: Value, test: (item: Value) => boolean): value is ListValue =>
  value instanceof ListValue && value.length > 0 && test(value.at(0)) && value.map(test).every(Boolean);

/** The kind of item that an object's property becomes, if it gets an id of its own. */
function dataKindOf(value: Value): string | undefined {
  if (value instanceof SeriesValue) return 'TimeSeries';
  if (value instanceof Definition) return value.kind;
  if (value instanceof CurveValue || isListOf(value, (item) => item instanceof CurveValue)) return 'Curves';
  return value instanceof EventValue || isListOf(value, (item) => item instanceof EventValue) ? 'Events' : undefined;
}

function givenId(value: Value): string | undefined {
  if (value instanceof Calendar) return value.id;
  if (value instanceof ExpiryCalendar) return value.label.id;
  if (value instanceof ListValue) return value.origin?.reference.id;
  const id = value instanceof PropertyHolder ? (value.property('_id') ?? value.property('id') ?? null) : null;
  if (id === null) return undefined;
  if (typeof id !== 'object' && typeof id !== 'boolean') return String(id);
  throw storeProblem('badId', `An id cannot be ${describe(id)}`, 'Make it a string.');
}

function idFor(value: Value, name: string | undefined, target: Target): string {
  if (target === 'data') {
    const [owner, member, ...rest] = (value instanceof EventValue ? undefined : givenId(value))?.split(':') ?? [];
    if (owner !== undefined && member !== undefined && rest.length <= (value instanceof CurveValue ? 1 : 0)) {
      return `${checkedName(owner, 'the id of an object')}:${checkedName(member, 'the name of data')}`;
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
  if ((target === 'calendar' && findCalendar(id)) || (target === 'expiry' && findExpiryCalendar(id))) {
    throw storeProblem(
      'badId',
      `${quote(id)} is the name of a built-in calendar`,
      'Save it under another name, or set its code.',
    );
  }
  return checkedName(id, `the id of ${withArticle(target)}`);
}

class Saver {
  constructor(
    private readonly change: Transaction,
    private readonly replaces: boolean,
    private readonly context: Context,
  ) {}

  save(target: Target, id: string, value: Value): void {
    const key = keyOf(target, id);
    if (value instanceof Calendar) {
      this.change.put(key, 'Calendar', encodeCalendar(value.labelled({ code: id })), true);
    } else if (value instanceof ExpiryCalendar) {
      this.change.put(key, 'ExpiryCalendar', encodeExpiryCalendar(value.labelled({ code: id })), true);
    } else if (value instanceof ScriptValue) {
      this.change.put(key, 'Script', encodeProperties(value, ID_PROPERTIES), true);
    } else if (target === 'data') {
      const [owner = '', name = ''] = id.split(':');
      this.putProperties(keyOf('object', owner), [], [name], false);
      this.saveData(id, value);
    } else if (value instanceof ObjectValue) {
      if (target === 'object') this.saveObject(id, value);
      else this.putProperties(key, encodeProperties(value, ID_PROPERTIES), [], this.replaces);
    }
  }

  private saveObject(id: string, object: ObjectValue): void {
    const given = new Map(object.propertyNames().map((name) => [name, object.property(name) ?? null]));
    const stored = new Map(this.change.catalogue.list('data', id).map((item) => [item.id.slice(id.length + 1), item]));
    const dataNames = [...given].flatMap(([name, value]) => {
      const addsNoEvents = value instanceof ListValue && value.length === 0 && stored.get(name)?.kind === 'Events';
      return dataKindOf(value) || addsNoEvents ? [checkedName(name, 'the name of data')] : [];
    });
    // `id` is a property like any other on an object that also has an `_id`.
    const plain = encodeProperties(object, [object.property('_id') === undefined ? 'id' : '_id', ...dataNames]);
    this.putProperties(keyOf('object', id), plain, dataNames, this.replaces);
    for (const [name, item] of stored) {
      if (!dataNames.includes(name) && (this.replaces || given.has(name)))
        this.makeWay(item, item.kind, given.get(name) ?? null);
    }
    for (const name of dataNames) this.saveData(`${id}:${name}`, given.get(name) ?? null);
  }

  private putProperties(key: Key, given: Entries, nowData: readonly string[], replaces: boolean): void {
    const before = (this.change.catalogue.find(key)?.document ?? []) as Entries;
    const after = replaces
      ? given
      : mergeProperties(before, given, this.context).filter(([name]) => !nowData.includes(name));
    this.change.put(key, 'Object', after, false, changesBetween(before, after));
  }

  /** A save must not drop data, or a definition and its history, by giving the name to something else. */
  private makeWay(key: Key, storedKind: string, value: Value): void {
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
    if (stored && stored.kind !== kind) this.makeWay(key, stored.kind, value);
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
