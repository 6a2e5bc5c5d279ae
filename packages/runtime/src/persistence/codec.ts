import {
  Calendar,
  CurveDate,
  Duration,
  ExpiryCalendar,
  Moment,
  Precision,
  round,
  Status,
  StatusState,
  Tau,
} from '@odsl/model';
import {
  encodeCalendar,
  encodeExpiryCalendar,
  encodePrecision,
  encodeSeries,
  encodeStatus,
  tausToText,
  type Json,
} from '@odsl/store';
import { problem, RUNTIME_LIMITS } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { MatrixValue } from '../values/matrix.js';
import type { PropertyHolder } from '../values/object.js';
import { Geometry, Point } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { RowValue } from '../values/row.js';
import { FrameValue, LensValue, ScheduleValue } from '../values/schedule.js';
import { Observation, SeriesValue } from '../values/series.js';
import { definitionText, TransformerValue, TypeValue } from '../values/structures.js';
import { kindOf, type Value } from '../values/value.js';

// Encodes values as JSON for the store. Strings, booleans, null, finite numbers and lists are plain JSON. Any other
// value is an object with its kind under `$`. docs/store-format.md lists the encodings: stores that were written with
// them must stay readable.

export type Tagged = Readonly<Record<string, Json>>;
export type Entries = readonly (readonly [string, Json])[];

/** How deep the value that is being encoded lies. A thread with a large stack could save what no other could read. */
let depth = 0;

export function checkDepth(levels: number): void {
  if (levels <= RUNTIME_LIMITS.savedDepth) return;
  const hint = 'Nothing was saved. Up to 2,000 lists or 1,300 objects may lie inside each other: make it flatter.';
  throw problem('tooManyCalls', 'This value nests too deeply to be read back', hint);
}

export function encode(value: Value): Json {
  if (typeof value === 'bigint') return { $: 'Instant', digits: String(value) };
  if (typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0))) {
    return { $: 'Number', digits: value === 0 ? '-0' : String(value) };
  }
  if (typeof value !== 'object' || value === null) return value;
  const weight = value instanceof ListValue ? 1 : 1.5;
  try {
    checkDepth((depth += weight));
    return value instanceof ListValue ? value.map(encode) : { $: kindOf(value), ...fieldsOf(value) };
  } finally {
    depth -= weight;
  }
}

/**
 * Encodes properties as [name, value] pairs, so that no name is special. `without` lists the names to leave out, such
 * as an item's own id, which is already its key.
 */
export function encodeProperties(holder: PropertyHolder, without: readonly string[] = []): Entries {
  const names = holder.propertyNames().filter((name) => !without.includes(name));
  return names.map((name) => [name, encode(holder.property(name) ?? null)]);
}

function fieldsOf(value: Value & object): Record<string, Json | undefined> {
  if (value instanceof CurveDate)
    return { day: value.day, calendar: encodeExpiryCalendar(value.calendar), zone: value.deliveryZone.name };
  if (value instanceof Moment) return { time: value.time, zone: value.zone?.name };
  if (value instanceof Duration) {
    const calendar = value.calendar instanceof Calendar ? encodeCalendar(value.calendar) : undefined;
    return { code: value.toString(), calendar, spannedMonths: value.spannedMonths };
  }
  if (value instanceof Calendar) return { calendar: encodeCalendar(value) };
  if (value instanceof ExpiryCalendar) return { calendar: encodeExpiryCalendar(value) };
  if (value instanceof Status) return { status: encodeStatus(value) };
  if (value instanceof StatusState) return { kind: value.kind, state: value.state, info: value.info };
  if (value instanceof Precision) return { precision: encodePrecision(value) };
  if (value instanceof Point) return { coordinates: value.coordinates };
  if (value instanceof Geometry) return { shape: value.shape };
  if (value instanceof MatrixValue)
    return {
      rows: value.rowLabels,
      columns: value.columnLabels,
      numbers: Array.from(value.numbers, encode),
      properties: encodeProperties(value),
    };
  if (value instanceof RowValue)
    return { properties: value.columns.map((name) => [name, encode(value.property(name) ?? null)]) };
  if (value instanceof TransformerValue) return { text: definitionText(value), properties: encodeProperties(value) };
  if (value instanceof TypeValue) {
    const variables = [...value.definition.variables].map(([name, each]) => [name, encode(each)]);
    return {
      text: definitionText(value),
      variables,
      base: value.base && encode(value.base),
      properties: encodeProperties(value),
    };
  }
  if (value instanceof Reference) return { service: value.service, id: value.id };
  if (value instanceof Filter)
    return { text: value.text, variables: [...value.variables].map(([name, each]) => [name, encode(each)]) };
  if (value instanceof Observation) {
    const { time, status, isDated, precision } = value;
    return {
      time: encode(time),
      value: encode(value.value),
      status: encodeStatus(status),
      isDated,
      precision: encodePrecision(precision),
    };
  }
  if (value instanceof SeriesValue) return { series: encodeSeries(value.series, encodeProperties(value)) };
  if (value instanceof Tau)
    return { value: encode(value.value), valid: String(value.valid), expiry: String(value.expiry) };
  if (value instanceof ScheduleValue) return { name: value.name, taus: tausToText(value.schedule.taus) };
  if (value instanceof FrameValue) return { name: value.name, members: value.members };
  if (value instanceof LensValue) {
    const { id, name, description, expression, bindings } = value;
    return {
      id,
      name,
      description,
      expression,
      inputs: Array.from(bindings, ([input, source]) => [input, encode(source)]),
    };
  }
  if (value instanceof ContractValue) return contractFields(value);
  if (value instanceof CurveValue) return curveFields(value);
  return { properties: encodeProperties(value as PropertyHolder) };
}

/** A contract is stored with its resolved dates. Its curve date is stored only if it differs from its curve's. */
function contractFields(contract: ContractValue, curve?: CurveValue): Record<string, Json | undefined> {
  const { ondate, tenor, value, status } = contract;
  const rounding = curve?.precision.stored;
  const hasOwnDate =
    ondate !== curve?.ondate && JSON.stringify(encode(ondate)) !== JSON.stringify(curve && encode(curve.ondate));
  return {
    ondate: hasOwnDate ? encode(ondate) : undefined,
    tenor: [tenor.type, tenor.absolute, tenor.relative, tenor.start, tenor.end, tenor.expiry],
    value: encode(rounding && typeof value === 'number' ? round(value, rounding) : value),
    status: encodeStatus(status),
    properties: encodeProperties(contract),
  };
}

export function curveFields(curve: CurveValue, without: readonly string[] = []): Record<string, Json> {
  const contracts = curve.contracts.map((contract) => contractFields(contract, curve));
  return { ondate: encode(curve.ondate), properties: encodeProperties(curve, without), contracts };
}
