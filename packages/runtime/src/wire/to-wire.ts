import {
  asAppended,
  Calendar,
  ExpiryCalendar,
  findReservedCalendar,
  findReservedExpiryCalendar,
  formatWall,
  Moment,
  Precision,
  Status,
  Zone,
  type CurveDate,
  type Scalar,
  type Tau,
} from '@odsl/model';
import { encodeCalendar, encodeExpiryCalendar, type Json } from '@odsl/store';
import { findProperty } from '../library/members.js';
import { encode } from '../persistence/codec.js';
import { ID_PROPERTIES } from '../persistence/items.js';
import type { Sink } from '../printing/json.js';
import { CurveValue, type ContractValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import type { PropertyHolder } from '../values/object.js';
import { Geometry, Point } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import { kindOf, type Value } from '../values/value.js';

// Values as JSON for other programs, in the shapes of the vendor's REST guide. Unlike `json()`, it rounds nothing and
// leaves nothing out, so `from-wire.ts` gets the same value back.

/** A lazy list: each item is made only when it is written. */
class Items {
  constructor(
    readonly length: number,
    readonly at: (index: number) => Wire,
  ) {}
}

export type Wire = Json | Items | readonly Wire[] | { readonly [key: string]: Wire | undefined };

export function writeWire(wire: Wire, sink: Sink): void {
  if (wire instanceof Items || Array.isArray(wire)) {
    const items = wire as Pick<Items, 'length' | 'at'>;
    for (let index = 0; index < items.length; index++) {
      sink(index === 0 ? '[\n' : ',\n');
      writeWire(items.at(index), sink);
    }
    sink(items.length === 0 ? '[]' : '\n]');
  } else if (typeof wire === 'object' && wire !== null) {
    let opening = '{';
    for (const [key, part] of Object.entries(wire) as [string, Wire | undefined][]) {
      if (part === undefined) continue;
      sink(`${opening}${JSON.stringify(key)}:`);
      writeWire(part, sink);
      opening = ',';
    }
    sink(opening === '{' ? '{}' : '}');
  } else sink(Object.is(wire, -0) ? '-0.0' : JSON.stringify(wire));
}

export function toWire(value: Value): Wire {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
    return { _type: 'VarNumber', value: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof ListValue) return new Items(value.length, (index) => toWire(value.at(index)));
  if (value instanceof SeriesValue) return series(value);
  if (value instanceof CurveValue) return curve(value);
  if (value instanceof EventValue) return event(value);
  if (value instanceof Definition) return definition(value);
  if (value instanceof Reference) return { _type: 'VarReference', _service: value.service, _oid: value.id };
  if (value instanceof Point || value instanceof Geometry) return { _type: 'VarGeometry', ...value.shape };
  if (value instanceof ScheduleValue) return schedule(value);
  const kind = kindOf(value);
  if (kind === 'Date')
    return { _type: 'VarDate', value: formatWall((value as Moment).time), timezone: (value as Moment).zone?.name };
  const holder = value as PropertyHolder;
  if (kind === 'Object' && holder.origin)
    return {
      _id: toWire(holder.property('_id') ?? holder.origin.reference.id),
      ...propertiesExceptId(holder),
    };
  return kind === 'Object' ? properties(holder, []) : { _type: 'VarValue', kind, stored: encode(value) };
}

const properties = (holder: PropertyHolder, without: readonly string[] = ID_PROPERTIES): Record<string, Wire> =>
  Object.fromEntries(
    holder
      .propertyNames()
      .flatMap((name) => (without.includes(name) ? [] : [[name, toWire(holder.property(name) ?? null)]])),
  );

/** All the properties except the id. If the holder has an `_id`, then `id` is an ordinary property. */
const propertiesExceptId = (holder: PropertyHolder): Record<string, Wire> =>
  properties(holder, [holder.property('_id') === undefined ? 'id' : '_id']);

function identity(holder: PropertyHolder): Record<string, Wire | undefined> {
  const [id, { origin }] = [holder.property('_id') ?? holder.property('id'), holder];
  return {
    _id: id === undefined ? undefined : toWire(id),
    _type: `Var${kindOf(holder as Value)}`,
    _version: origin?.version,
    _timestamp: origin && `${formatWall(origin.recorded, true)}Z`,
  };
}

const observationValue = (value: Scalar): Wire => (Number.isNaN(value) ? null : toWire(value));

const statusOf = (status: Status): Wire | undefined =>
  status === Status.NONE ? undefined : Object.fromEntries(status.states.map((state) => [state.kind, state.toString()]));

const precisionOf = (precision: Precision): Wire | undefined =>
  precision === Precision.UNSET
    ? undefined
    : { scale: precision.scale, roundingMode: precision.roundingMode, store: precision.store };

function series(value: SeriesValue): Wire {
  const { series: data } = value;
  const { calendar, axis, attributes } = data;
  const { description, currency, units, tenor, source, valueType, dataType, observed: setting } = attributes;
  const timeAt = (at: number): string => formatWall(axis.timeAt(at), !calendar.holdsDates);
  return {
    ...identity(value),
    description,
    start: data.length === 0 ? '' : timeAt(0),
    calendar: calendar.code,
    calendarRules: findReservedCalendar(calendar.code)?.equals(calendar) ? undefined : encodeCalendar(calendar),
    timezone: attributes.zone.name,
    currency,
    units,
    tenor,
    source,
    valueType,
    dataType,
    observed: setting,
    precision: precisionOf(attributes.precision),
    checks: attributes.checks.length > 0 ? attributes.checks.map(({ text }) => text) : undefined,
    properties: properties(value),
    data: new Items(data.length, (at) => ({
      time: timeAt(at),
      value: observationValue(data.valueAt(at)),
      status: statusOf(data.statusAt(at)),
    })),
  };
}

const isBuiltIn = (calendar: ExpiryCalendar): boolean =>
  findReservedExpiryCalendar(calendar.label.code)?.key === calendar.key;

const ondateOf = (ondate: CurveDate): Wire => ({
  curveDate: formatWall(ondate.time),
  expiryCalendar: ondate.calendar.label.code,
  calendarRules: isBuiltIn(ondate.calendar) ? undefined : encodeExpiryCalendar(ondate.calendar),
  timezone: ondate.deliveryZone === Zone.UTC ? undefined : ondate.deliveryZone.name,
});

function curve(value: CurveValue): Wire {
  const standard = ['currency', 'units', 'description'];
  const contract = (each: ContractValue): Wire => {
    const { type, absolute, relative, start, end, expiry } = each.tenor;
    const dates = Object.entries({ start, end, expiry }).map(([name, time]) => [name, formatWall(time, true)] as const);
    return {
      tenor: relative,
      value: observationValue(each.value),
      status: statusOf(each.status),
      properties: { ...properties(each, []), absolute, relative, periodCodeType: type, ...Object.fromEntries(dates) },
    };
  };
  return {
    ...identity(value),
    ondate: ondateOf(value.ondate),
    precision: precisionOf(value.precision),
    ...Object.fromEntries(
      standard.flatMap((name) =>
        value.property(name) === undefined ? [] : [[name, toWire(value.property(name) ?? null)]],
      ),
    ),
    properties: properties(value, [...ID_PROPERTIES, ...standard, 'precision']),
    contracts: value.contracts.map(contract),
  };
}

function event(value: EventValue): Wire {
  const times = ['eventtime', 'eventstart', 'eventend'].flatMap((name) => {
    const time = value.property(name);
    return time instanceof Moment ? [[name, formatWall(time.time, true)] as const] : [];
  });
  return { ...identity(value), ...propertiesExceptId(value), ...Object.fromEntries(times) };
}

function definition(value: Definition): Wire {
  const asTextIfPossible = (part: Value): Wire => {
    if (part instanceof Reference && !part.id.includes("'")) return `\${${part.service}:'${part.id}'}`;
    if (part instanceof Filter && part.variables.size === 0) return part.text;
    if (part instanceof Calendar && findReservedCalendar(part.code)?.equals(part)) return part.code;
    return part instanceof ExpiryCalendar && isBuiltIn(part) ? part.label.code : toWire(part);
  };
  const names = value.propertyNames().filter((name) => !ID_PROPERTIES.includes(name));
  const declared = names.filter((name) => findProperty(value.kind, name));
  const custom = (name: string): Wire =>
    (value.property(name) instanceof Reference ? asTextIfPossible : toWire)(value.property(name) ?? null);
  return {
    ...identity(value),
    ...Object.fromEntries(declared.map((name) => [name, asTextIfPossible(value.property(name) ?? null)])),
    properties: Object.fromEntries(
      names.filter((name) => !declared.includes(name)).map((name) => [name, custom(name)]),
    ),
  };
}

/** Nanoseconds are strings, since most readers of JSON would round them. */
function schedule({ name, schedule: { taus, size } }: ScheduleValue): Wire {
  const appended = asAppended(taus);
  const wire = ({ valid, expiry, value }: Tau): Wire => ({ valid_ns: String(valid), expiry_ns: String(expiry), value });
  return { _type: 'VarSchedule', name, taus: new Items(size, (index) => wire(appended(index))) };
}
