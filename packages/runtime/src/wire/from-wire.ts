import { isList, withPlace, type Tree } from '@odsl/formats';
import {
  checkedNanos,
  checkedValue,
  CurveDate,
  dataTypeNamed,
  didYouMean,
  listed,
  Moment,
  OdslError,
  parseDate,
  parseGivenDate,
  parseNanos,
  Precision,
  quote,
  Series,
  shapeOf,
  Status,
  STATUS_KINDS,
  StatusState,
  Zone,
  type Scalar,
} from '@odsl/model';
import { decodeCalendar, decodeExpiryCalendar, type Json } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import {
  calendar as calendarType,
  deliveryTime,
  expiryCalendar,
  number,
  scalar,
  take,
  text,
  writtenDay,
} from '../declarations/parameters.js';
import { geometryOf } from '../library/functions/geometry.js';
import { newTau } from '../library/functions/schedules.js';
import { writeProperty } from '../library/members.js';
import { Decoder } from '../persistence/decoder.js';
import { problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { wholeNumber } from '../values/instant.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, type PropertyHolder } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { ScheduleValue } from '../values/schedule.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { tenorFrom } from '../curves/written-tenor.js';

type JsonObject = Readonly<Partial<Record<string, Tree>>>;

/** Metadata that the vendor's platform and `to-wire.ts` add to a saved item. It is ignored on reading. */
const METADATA_FIELDS = ['_version', '_timestamp', '_oid', '_user', '_tag', '_links', '_objid', '_dataid', '_objtype'];

/** Reads the JSON of other programs as values. A problem names its path in the JSON, such as `MYOBJ.TS1.data[3]`. */
export class WireReader {
  private readonly path: string[];

  constructor(
    private readonly context: Context,
    root: string,
  ) {
    this.path = [root];
  }

  read(tree: Tree): Value {
    return withPlace(
      () => this.path.join(''),
      () => this.value(tree),
    );
  }

  /** Runs `work` with `step` added to the path. If `work` throws, the step stays there for the error message. */
  private withStep<Result>(step: string | number, work: () => Result): Result {
    this.path.push(typeof step === 'number' ? `[${step}]` : `.${step}`);
    const result = work();
    this.path.pop();
    return result;
  }

  private value(tree: Tree | undefined): Value {
    if (typeof tree !== 'object' || tree === null) return tree ?? null;
    if (isList(tree)) return ListValue.of(tree.map((item, index) => this.withStep(index, () => this.value(item))));
    const object: JsonObject = tree;
    const type = typeof object._type === 'string' ? object._type : '';
    switch (type) {
      case 'VarTimeSeries':
        return this.series(object);
      case 'VarCurve':
        return this.curve(object);
      case 'VarEvent':
        return this.fill(
          EventValue.at(
            parseDate(
              this.text(object, object.eventtime === undefined && object.eventstart ? 'eventstart' : 'eventtime'),
            ),
          ),
          object,
        );
      case 'VarSmartTimeSeries':
      case 'VarEventTimeSeries':
      case 'VarSmartCurve':
      case 'VarEventCurve':
        return this.fill(new Definition(type.slice(3) as Definition['kind']), object);
      case 'VarSchedule':
        return this.schedule(object);
      case 'VarReference':
        return reference(this.text(object, '_service'), this.text(object, '_oid'));
      case 'VarDate':
        return new Moment(parseDate(this.text(object, 'value')).time, this.zone(object));
      case 'VarNumber':
        return numberOf(this.text(object, 'value'));
      case 'VarGeometry':
        return geometryOf(shapeOf(object));
      case 'VarValue':
        return decodeUntrusted(() => new Decoder(this.context.compileCheck).value(object.stored as Json));
      default: {
        const isPlain = type === 'VarSimpleObject';
        if (/^Var[A-Z]/.test(type) && !isPlain)
          throw problem(
            'badValue',
            `The _type ${type} is not supported`,
            'It may be VarTimeSeries, VarCurve, VarEvent, or a smart or event series or curve.',
          );
        const entries = Object.entries(object).filter(
          ([name]) => !METADATA_FIELDS.includes(name) && !(isPlain && name === '_type'),
        );
        return ObjectValue.of(entries.map(([name, part]) => [name, this.withStep(name, () => this.value(part))]));
      }
    }
  }

  private text(object: JsonObject, name: string): string {
    if (object[name] === undefined) throw problem('badValue', `It has no ${name}`, `Give it one, as a string.`);
    return this.withStep(name, () => take(text, this.value(object[name]), this.context));
  }

  private zone(object: JsonObject): Zone | undefined {
    return object.timezone ? Zone.named(this.text(object, 'timezone')) : undefined;
  }

  private each(object: JsonObject, name: string, visit: (item: Tree, index: number) => void): void {
    this.withStep(name, () => {
      const items = object[name] ?? [];
      if (!isList(items)) throw problem('wrongType', 'It is not a list', 'Put its items in square brackets.');
      items.forEach((item, index) => {
        this.withStep(index, () => {
          visit(item, index);
        });
      });
    });
  }

  /** Sets the fields that are not in `handled`, and those under `properties`, on `holder` as a script would. */
  private fill<Holder extends PropertyHolder & Value>(
    holder: Holder,
    object: JsonObject,
    handled: readonly string[] = [],
  ): Holder {
    const nested = holder instanceof EventValue ? undefined : object.properties;
    const own = Object.entries(object).filter(
      ([name]) =>
        ![...METADATA_FIELDS, ...handled, '_type', ...(nested === undefined ? [] : ['properties'])].includes(name),
    );
    for (const [name, part] of [...own, ...Object.entries(asObject(nested ?? {}))]) {
      this.withStep(name, () => {
        const [, service, , id] =
          (holder instanceof Definition && typeof part === 'string' && /^\$\{(\w+):(["'])(.*)\2\}$/.exec(part)) || [];
        const value =
          service !== undefined && id !== undefined
            ? reference(service, id)
            : name === 'precision'
              ? this.precision(part)
              : this.value(part);
        if (value !== null || holder instanceof EventValue)
          writeProperty(holder, name === '_id' && object.id === undefined ? 'id' : name, value, this.context);
      });
    }
    return holder;
  }

  private precision(tree: Tree | undefined): Value {
    const object = asObject(tree ?? {});
    if (object._type !== undefined) return this.value(tree);
    return Object.entries(object).reduce<Value>(
      (all, [name, part]) => (part === null ? all : writeProperty(all, name, this.value(part), this.context)),
      Precision.UNSET,
    );
  }

  private status(tree: Tree | undefined): Status {
    const object = checkFields(STATUS_KINDS, asObject(tree ?? {}));
    return STATUS_KINDS.reduce(
      (all, kind) => (object[kind] ? all.with(StatusState.parse(this.text(object, kind), kind)) : all),
      Status.NONE,
    );
  }

  private scalar(tree: Tree | undefined): Scalar {
    return take(scalar, this.value(tree), this.context);
  }

  private series(object: JsonObject): SeriesValue {
    const { calendarRules } = object;
    const calendar = calendarRules
      ? decodeUntrusted(() => decodeCalendar(calendarRules as Json))
      : take(calendarType, this.text(object, 'calendar'), this.context);
    const series = Series.empty(
      calendar,
      object.dataType ? { dataType: dataTypeNamed(this.text(object, 'dataType')) } : {},
    );
    const value = this.fill(new SeriesValue(series), object, [
      'calendar',
      'calendarRules',
      'dataType',
      'start',
      'data',
      'checks',
    ]);
    this.each(object, 'checks', (check) => {
      value.series.addCheck(this.context.compileCheck(take(text, this.value(check), this.context)));
    });
    this.each(object, 'data', (item, index) => {
      const observation =
        typeof item === 'object' && item !== null && !isList(item) && item._type !== 'VarNumber'
          ? requireValue(checkFields(['time', 'value', 'status'], item))
          : undefined;
      if (!observation && index > 0) {
        value.series.append(this.scalar(item));
        return;
      }
      const time = calendar.timeOf(
        parseGivenDate(observation ? this.text(observation, 'time') : this.text(object, 'start')),
      );
      const held = value.series.axis.positionOf(time);
      if (held >= 0 && !Number.isNaN(value.series.valueAt(held)))
        throw problem('badValue', 'Its time is given twice', 'A series has one value for each time.');
      // This is how `json()` writes a missing value.
      const given =
        observation?._type === 'TimeValue' && observation.value === 'NaN'
          ? NaN
          : this.scalar(observation ? observation.value : item);
      const status = this.status(observation?.status);
      value.series.write(time, [given], status);
      if (status !== Status.NONE) value.series.setStatus(value.series.axis.positionOf(time), status);
    });
    return value;
  }

  private curve(object: JsonObject): CurveValue {
    const ondate = this.withStep('ondate', () => {
      const given = checkFields(['curveDate', 'expiryCalendar', 'calendarRules', 'timezone'], asObject(object.ondate));
      const { calendarRules } = given;
      const calendar = calendarRules
        ? decodeUntrusted(() => decodeExpiryCalendar(calendarRules as Json))
        : take(expiryCalendar, this.text(given, 'expiryCalendar'), this.context);
      return new CurveDate(take(writtenDay, this.text(given, 'curveDate'), this.context), calendar, this.zone(given));
    });
    const curve = this.fill(new CurveValue(ondate), object, ['ondate', 'contracts']);
    this.each(object, 'contracts', (item) => {
      const given = requireValue(checkFields(['tenor', 'value', 'status', 'properties', 'ondate'], asObject(item)));
      const facts = asObject(given.properties ?? {});
      const fact = (name: string): string | undefined => (facts[name] ? this.text(facts, name) : undefined);
      const [start, end, expiry] = ['start', 'end', 'expiry'].map((name) =>
        facts[name] ? take(deliveryTime, this.text(facts, name), this.context) : undefined,
      );
      const tenor = tenorFrom(
        {
          code: fact('absolute') ?? this.text(given, 'tenor'),
          relative: given.tenor ? this.text(given, 'tenor') : undefined,
          type: fact('periodCodeType'),
          start,
          end,
          expiry,
        },
        ondate,
      );
      if (curve.find(tenor.absolute))
        throw problem(
          'badValue',
          `The delivery ${tenor.absolute} is given twice`,
          'A curve has one contract for each.',
        );
      const contract = Object.assign(new ContractValue(ondate, tenor, this.scalar(given.value)), {
        status: this.status(given.status),
      });
      curve.put(this.fill(contract, facts, ['absolute', 'relative', 'periodCodeType', 'start', 'end', 'expiry']));
    });
    return curve;
  }

  private schedule(object: JsonObject): ScheduleValue {
    const value = new ScheduleValue(this.text(object, 'name'));
    this.each(object, 'taus', (item) => {
      const given = asObject(item);
      const [valid, expiry] = ['valid_ns', 'expiry_ns'].map((name) => {
        const digits =
          typeof given[name] === 'bigint' || Number.isSafeInteger(given[name])
            ? (given[name] as number).toString()
            : this.text(given, name);
        return /^-?\d{1,30}$/.test(digits) ? checkedNanos(BigInt(digits), digits) : parseNanos(digits);
      }) as [bigint, bigint];
      value.schedule.append(newTau(checkedValue(take(number, this.value(given.value), this.context)), valid, expiry));
    });
    return value;
  }
}

function asObject(tree: Tree | undefined): JsonObject {
  if (typeof tree === 'object' && tree !== null && !isList(tree)) return tree;
  throw problem('wrongType', 'An object is needed here', 'Write it in braces.');
}

/** Rejects any field that is not in `names`, since it would otherwise be lost silently. */
function checkFields(names: readonly string[], object: JsonObject): JsonObject {
  const other = Object.keys(object).find(
    (name) => !names.includes(name) && name !== '_type' && !METADATA_FIELDS.includes(name),
  );
  if (other === undefined) return object;
  throw problem(
    'badValue',
    `It cannot have a field ${quote(other)}`,
    didYouMean(other, names) ?? `Its fields are ${listed(names, 'and')}.`,
  );
}

function requireValue(object: JsonObject): JsonObject {
  if (object.value !== undefined) return object;
  throw problem('badValue', 'It has no value', 'Give it one, or null if it is missing.');
}

function reference(service: string, id: string): Reference {
  if (['object', 'data', 'calendar', 'expiry'].includes(service)) return new Reference(service, id);
  throw problem(
    'badValue',
    `A reference cannot be to the service ${service}`,
    'It may be to data, an object or a calendar.',
  );
}

function numberOf(digits: string): number | bigint {
  if (/^(NaN|-?Infinity)$/.test(digits)) return Number(digits);
  if (/^-?\d{1,19}$/.test(digits)) return wholeNumber(BigInt(digits));
  throw problem('badValue', 'A VarNumber is a whole number, NaN or Infinity', 'Write any other number as itself.');
}

/** Runs one of the store's decoders. They do not validate their input, so any exception is reported as bad input. */
function decodeUntrusted<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    throw error instanceof OdslError
      ? error
      : problem('badValue', 'It is not as odsl wrote it', 'Send it back unchanged, or leave it out.');
  }
}
