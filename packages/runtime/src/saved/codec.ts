import {
  Calendar,
  CurveDate,
  Duration,
  ExpiryCalendar,
  HolidayCalendar,
  Moment,
  Precision,
  round,
  Status,
  StatusState,
  Zone,
  Schedule,
  Tau,
  shapeOf,
} from '@odsl/model';
import type { Scalar, StatusKind, Tenor } from '@odsl/model';
import {
  decodeCalendar,
  decodeExpiryCalendar,
  decodePrecision,
  decodeSeries,
  decodeStatus,
  tausFromText,
  tausToText,
} from '@odsl/store';
import { encodeCalendar, encodeExpiryCalendar, encodePrecision, encodeSeries, encodeStatus } from '@odsl/store';
import type { CompileCheck, Json } from '@odsl/store';
import type { ast } from '@odsl/syntax';
import { hold } from '../values/container.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { Definition, type DefinitionKind } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, RegressionValue, type PropertyHolder } from '../values/object.js';
import { Point, Geometry } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { Observation, SeriesValue } from '../values/series.js';
import { kindOf, type Value } from '../values/value.js';
import { FrameValue, LensValue, ScheduleValue } from '../values/schedule.js';
import { ScriptValue } from '../values/script.js';
import { MatrixValue } from '../values/matrix.js';
import { RowValue } from '../values/row.js';
import { definitionText, structureIn, TransformerValue, TypeValue } from '../values/structures.js';

// Values as stored JSON. Strings, booleans, null, finite numbers and lists are themselves. Any other value is an
// object with its kind under `$`. docs/store-format.md lists them: what is written here must stay readable.

type Tagged = Readonly<Record<string, Json>>;
type Entries = readonly (readonly [string, Json])[];

export function encode(value: Value): Json {
  if (typeof value === 'bigint') return { $: 'Instant', digits: String(value) };
  if (typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0))) {
    return { $: 'Number', digits: value === 0 ? '-0' : String(value) };
  }
  if (typeof value !== 'object' || value === null) return value;
  return value instanceof ListValue ? value.map(encode) : { $: kindOf(value), ...fieldsOf(value) };
}

/** As pairs, so that no name means anything to JSON. An item's own id is its key, and is left out with `without`. */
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

/** A contract keeps its dates as they were worked out, and its own curve date only if that is not its curve's. */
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

export class Decoder {
  constructor(private readonly compileCheck: CompileCheck) {}

  value(json: Json | undefined): Value {
    if (typeof json !== 'object' || json === null) return json ?? null;
    return Array.isArray(json) ? ListValue.of(json.map((item: Json) => this.value(item))) : this.tagged(json as Tagged);
  }

  properties<Holder extends PropertyHolder>(holder: Holder, entries: Json | undefined): Holder {
    for (const [name, value] of entries as Entries) holder.setProperty(name, this.value(value));
    return holder;
  }

  event(json: Json, list: string): EventValue {
    return Object.assign(this.value(json) as EventValue, { list });
  }

  curve(json: Json): CurveValue {
    const { ondate, properties, contracts } = json as Tagged;
    const curve = this.properties(new CurveValue(this.value(ondate) as CurveDate), properties);
    for (const contract of contracts as Tagged[]) curve.put(this.contract(contract, curve.ondate));
    return curve;
  }

  private contract(json: Tagged, curveDate?: CurveDate): ContractValue {
    const [type, absolute, relative, start, end, expiry] = json.tenor as [
      string,
      string,
      string,
      number,
      number,
      number,
    ];
    const tenor: Tenor = { type, absolute, relative, start, end, expiry };
    const contract = new ContractValue(
      (this.value(json.ondate) ?? curveDate) as CurveDate,
      tenor,
      this.value(json.value) as Scalar,
    );
    contract.status = decodeStatus(json.status ?? []);
    return this.properties(contract, json.properties);
  }

  private tagged(json: Tagged): Value {
    const { calendar = null, zone, properties } = json;
    switch (json.$) {
      case 'Instant':
        return BigInt(json.digits as string);
      case 'Number':
        return Number(json.digits);
      case 'Date':
        return new Moment(json.time as number, zone === undefined ? undefined : Zone.named(zone as string));
      case 'CurveDate':
        return new CurveDate(json.day as number, decodeExpiryCalendar(calendar), Zone.named(zone as string));
      case 'Duration': {
        const days = calendar === null ? undefined : HolidayCalendar.from(decodeCalendar(calendar));
        return new Duration(Duration.parse(json.code as string).fields, days, json.spannedMonths as number | undefined);
      }
      case 'Calendar':
        return decodeCalendar(calendar);
      case 'ExpiryCalendar':
        return decodeExpiryCalendar(calendar);
      case 'Status':
        return decodeStatus(json.status ?? []);
      case 'StatusState':
        return new StatusState(json.kind as StatusKind, json.state as string, json.info as string);
      case 'Precision':
        return decodePrecision(json.precision);
      case 'Point':
        return new Point(json.coordinates as [number, number]);
      case 'Reference':
        return new Reference(json.service as string, json.id as string);
      case 'Filter':
        return new Filter(
          json.text as string,
          new Map((json.variables as Entries).map(([name, each]) => [name, hold(this.value(each))])),
        );
      case 'TimeValue': {
        const [time, value] = [this.value(json.time) as Moment, this.value(json.value) as Scalar];
        return new Observation(
          time,
          value,
          decodeStatus(json.status ?? []),
          json.isDated === true,
          decodePrecision(json.precision),
        );
      }
      case 'TimeSeries': {
        const inline = decodeSeries(json.series ?? null, this.compileCheck);
        return this.properties(new SeriesValue(inline.series), inline.properties);
      }
      case 'Tau':
        return new Tau(this.value(json.value) as number, BigInt(json.valid as string), BigInt(json.expiry as string));
      case 'Schedule':
        return new ScheduleValue(json.name as string, new Schedule(tausFromText(json.taus as string)));
      case 'Frame':
        return new FrameValue(json.name as string, json.members as string[]);
      case 'Lens': {
        const { id, name, description, expression } = json as Record<
          'id' | 'name' | 'description' | 'expression',
          string
        >;
        return new LensValue(id, name, description, expression).bind(
          (json.inputs as Entries).map(([input, each]) => [input, this.value(each)]),
        );
      }
      case 'Geometry':
        return new Geometry(shapeOf(json.shape));
      case 'Row':
        return this.properties(new RowValue(), properties);
      case 'Matrix': {
        const numbers = Float64Array.from(json.numbers as Json[], (each) => this.value(each) as number);
        return this.properties(new MatrixValue(json.rows as string[], json.columns as string[], numbers), properties);
      }
      case 'Transformer': {
        const { node, source } = structureIn(json.text as string, 'Transform');
        return this.properties(new TransformerValue(node as ast.Transform, source), properties);
      }
      case 'Type': {
        const { node, source } = structureIn(json.text as string, 'TypeDefinition');
        const variables = new Map((json.variables as Entries).map(([name, each]) => [name, hold(this.value(each))]));
        return this.properties(
          new TypeValue(
            { node: node as ast.TypeDefinition, source, variables },
            json.base ? (this.value(json.base) as TypeValue) : undefined,
          ),
          properties,
        );
      }
      case 'Contract':
        return this.contract(json);
      case 'Curve':
        return this.curve(json);
      case 'Object':
        return this.properties(new ObjectValue(), properties);
      case 'Regression':
        return this.properties(new RegressionValue(), properties);
      case 'Script':
        return this.properties(new ScriptValue(), properties);
      case 'Event':
        return this.properties(new EventValue(), properties);
      default:
        return this.properties(new Definition(json.$ as DefinitionKind), properties);
    }
  }
}
