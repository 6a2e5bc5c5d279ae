import {
  CurveDate,
  Duration,
  HolidayCalendar,
  Moment,
  Schedule,
  shapeOf,
  StatusState,
  Tau,
  Zone,
  type Scalar,
  type StatusKind,
  type Tenor,
} from '@odsl/model';
import {
  decodeCalendar,
  decodeExpiryCalendar,
  decodePrecision,
  decodeSeries,
  decodeStatus,
  tausFromText,
  type CompileCheck,
  type Json,
} from '@odsl/store';
import type { ast } from '@odsl/syntax';
import { hold } from '../values/container.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { Definition, type DefinitionKind } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { MatrixValue } from '../values/matrix.js';
import { ObjectValue, RegressionValue, type PropertyHolder } from '../values/object.js';
import { Geometry, Point } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { RowValue } from '../values/row.js';
import { FrameValue, LensValue, ScheduleValue } from '../values/schedule.js';
import { ScriptValue } from '../values/script.js';
import { Observation, SeriesValue } from '../values/series.js';
import { parseSavedDefinition, TransformerValue, TypeValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import type { Entries, Tagged } from './codec.js';

// Reads what `codec.ts` writes.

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
        const { node, source } = parseSavedDefinition(json.text as string, 'Transform');
        return this.properties(new TransformerValue(node as ast.Transform, source), properties);
      }
      case 'Type': {
        const { node, source } = parseSavedDefinition(json.text as string, 'TypeDefinition');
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
