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
import { tenorFrom } from './curve-rows.js';

type Branch = Readonly<Partial<Record<string, Tree>>>;

/** What the vendor's platform and `to-wire.ts` say about a saved item, which is not a part of it. */
const BOOKKEEPING = ['_version', '_timestamp', '_oid', '_user', '_tag', '_links', '_objid', '_dataid', '_objtype'];

/** Reads the JSON of other programs as values. A fault says where it lies, as `MYOBJ.TS1.data[3]`. */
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

  /** The step stays on the path if the work fails. */
  private under<Result>(step: string | number, work: () => Result): Result {
    this.path.push(typeof step === 'number' ? `[${step}]` : `.${step}`);
    const result = work();
    this.path.pop();
    return result;
  }

  private value(tree: Tree | undefined): Value {
    if (typeof tree !== 'object' || tree === null) return tree ?? null;
    if (isList(tree)) return ListValue.of(tree.map((item, index) => this.under(index, () => this.value(item))));
    const branch: Branch = tree;
    const type = typeof branch._type === 'string' ? branch._type : '';
    switch (type) {
      case 'VarTimeSeries':
        return this.series(branch);
      case 'VarCurve':
        return this.curve(branch);
      case 'VarEvent':
        return this.fill(
          EventValue.at(
            parseDate(
              this.text(branch, branch.eventtime === undefined && branch.eventstart ? 'eventstart' : 'eventtime'),
            ),
          ),
          branch,
        );
      case 'VarSmartTimeSeries':
      case 'VarEventTimeSeries':
      case 'VarSmartCurve':
      case 'VarEventCurve':
        return this.fill(new Definition(type.slice(3) as Definition['kind']), branch);
      case 'VarSchedule':
        return this.schedule(branch);
      case 'VarReference':
        return reference(this.text(branch, '_service'), this.text(branch, '_oid'));
      case 'VarDate':
        return new Moment(parseDate(this.text(branch, 'value')).time, this.zone(branch));
      case 'VarNumber':
        return numberOf(this.text(branch, 'value'));
      case 'VarGeometry':
        return geometryOf(shapeOf(branch));
      case 'VarValue':
        return decoded(() => new Decoder(this.context.compileCheck).value(branch.stored as Json));
      default: {
        const isPlain = type === 'VarSimpleObject';
        if (/^Var[A-Z]/.test(type) && !isPlain)
          throw problem(
            'badValue',
            `The _type ${type} is not supported`,
            'It may be VarTimeSeries, VarCurve, VarEvent, or a smart or event series or curve.',
          );
        const entries = Object.entries(branch).filter(
          ([name]) => !BOOKKEEPING.includes(name) && !(isPlain && name === '_type'),
        );
        return ObjectValue.of(entries.map(([name, part]) => [name, this.under(name, () => this.value(part))]));
      }
    }
  }

  private text(branch: Branch, name: string): string {
    if (branch[name] === undefined) throw problem('badValue', `It has no ${name}`, `Give it one, as a string.`);
    return this.under(name, () => take(text, this.value(branch[name]), this.context));
  }

  private zone(branch: Branch): Zone | undefined {
    return branch.timezone ? Zone.named(this.text(branch, 'timezone')) : undefined;
  }

  private each(branch: Branch, name: string, visit: (item: Tree, index: number) => void): void {
    this.under(name, () => {
      const items = branch[name] ?? [];
      if (!isList(items)) throw problem('wrongType', 'It is not a list', 'Put its items in square brackets.');
      items.forEach((item, index) => {
        this.under(index, () => {
          visit(item, index);
        });
      });
    });
  }

  /** Sets what is left of a branch, and its `properties`, as a script would. */
  private fill<Holder extends PropertyHolder & Value>(
    holder: Holder,
    branch: Branch,
    handled: readonly string[] = [],
  ): Holder {
    const nested = holder instanceof EventValue ? undefined : branch.properties;
    const own = Object.entries(branch).filter(
      ([name]) =>
        ![...BOOKKEEPING, ...handled, '_type', ...(nested === undefined ? [] : ['properties'])].includes(name),
    );
    for (const [name, part] of [...own, ...Object.entries(branchOf(nested ?? {}))]) {
      this.under(name, () => {
        const [, service, , id] =
          (holder instanceof Definition && typeof part === 'string' && /^\$\{(\w+):(["'])(.*)\2\}$/.exec(part)) || [];
        const value =
          service !== undefined && id !== undefined
            ? reference(service, id)
            : name === 'precision'
              ? this.precision(part)
              : this.value(part);
        if (value !== null || holder instanceof EventValue)
          writeProperty(holder, name === '_id' && branch.id === undefined ? 'id' : name, value, this.context);
      });
    }
    return holder;
  }

  private precision(tree: Tree | undefined): Value {
    const branch = branchOf(tree ?? {});
    if (branch._type !== undefined) return this.value(tree);
    return Object.entries(branch).reduce<Value>(
      (all, [name, part]) => (part === null ? all : writeProperty(all, name, this.value(part), this.context)),
      Precision.UNSET,
    );
  }

  private status(tree: Tree | undefined): Status {
    const branch = only(STATUS_KINDS, branchOf(tree ?? {}));
    return STATUS_KINDS.reduce(
      (all, kind) => (branch[kind] ? all.with(StatusState.parse(this.text(branch, kind), kind)) : all),
      Status.NONE,
    );
  }

  private scalar(tree: Tree | undefined): Scalar {
    return take(scalar, this.value(tree), this.context);
  }

  private series(branch: Branch): SeriesValue {
    const { calendarRules } = branch;
    const calendar = calendarRules
      ? decoded(() => decodeCalendar(calendarRules as Json))
      : take(calendarType, this.text(branch, 'calendar'), this.context);
    const series = Series.empty(
      calendar,
      branch.dataType ? { dataType: dataTypeNamed(this.text(branch, 'dataType')) } : {},
    );
    const value = this.fill(new SeriesValue(series), branch, [
      'calendar',
      'calendarRules',
      'dataType',
      'start',
      'data',
      'checks',
    ]);
    this.each(branch, 'checks', (check) => {
      value.series.addCheck(this.context.compileCheck(take(text, this.value(check), this.context)));
    });
    this.each(branch, 'data', (item, index) => {
      const observation =
        typeof item === 'object' && item !== null && !isList(item) && item._type !== 'VarNumber'
          ? valued(only(['time', 'value', 'status'], item))
          : undefined;
      if (!observation && index > 0) {
        value.series.append(this.scalar(item));
        return;
      }
      const time = calendar.timeOf(
        parseGivenDate(observation ? this.text(observation, 'time') : this.text(branch, 'start')),
      );
      const held = value.series.axis.positionOf(time);
      if (held >= 0 && !Number.isNaN(value.series.valueAt(held)))
        throw problem('badValue', 'Its time is given twice', 'A series has one value for each time.');
      // `json()` spells the missing value so.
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

  private curve(branch: Branch): CurveValue {
    const ondate = this.under('ondate', () => {
      const given = only(['curveDate', 'expiryCalendar', 'calendarRules', 'timezone'], branchOf(branch.ondate));
      const { calendarRules } = given;
      const calendar = calendarRules
        ? decoded(() => decodeExpiryCalendar(calendarRules as Json))
        : take(expiryCalendar, this.text(given, 'expiryCalendar'), this.context);
      return new CurveDate(take(writtenDay, this.text(given, 'curveDate'), this.context), calendar, this.zone(given));
    });
    const curve = this.fill(new CurveValue(ondate), branch, ['ondate', 'contracts']);
    this.each(branch, 'contracts', (item) => {
      const given = valued(only(['tenor', 'value', 'status', 'properties', 'ondate'], branchOf(item)));
      const facts = branchOf(given.properties ?? {});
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

  private schedule(branch: Branch): ScheduleValue {
    const value = new ScheduleValue(this.text(branch, 'name'));
    this.each(branch, 'taus', (item) => {
      const given = branchOf(item);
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

function branchOf(tree: Tree | undefined): Branch {
  if (typeof tree === 'object' && tree !== null && !isList(tree)) return tree;
  throw problem('wrongType', 'An object is needed here', 'Write it in braces.');
}

/** A field that is not read would be lost without a word. */
function only(names: readonly string[], branch: Branch): Branch {
  const other = Object.keys(branch).find(
    (name) => !names.includes(name) && name !== '_type' && !BOOKKEEPING.includes(name),
  );
  if (other === undefined) return branch;
  throw problem(
    'badValue',
    `It cannot have a field ${quote(other)}`,
    didYouMean(other, names) ?? `Its fields are ${listed(names, 'and')}.`,
  );
}

function valued(branch: Branch): Branch {
  if (branch.value !== undefined) return branch;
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

/** The store's own readers trust what they are given. */
function decoded<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    throw error instanceof OdslError
      ? error
      : problem('badValue', 'It is not as odsl wrote it', 'Send it back unchanged, or leave it out.');
  }
}
