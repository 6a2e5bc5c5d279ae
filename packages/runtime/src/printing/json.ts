import {
  Calendar,
  ExpiryCalendar,
  formatNumber,
  formatWall,
  Precision,
  Status,
  Tau,
  Zone,
  type CurveDate,
  type Rounding,
} from '@odsl/model';
import { ContractList, ContractValue, CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { MatrixValue } from '../values/matrix.js';
import { ObjectValue, RegressionValue, type PropertyHolder } from '../values/object.js';
import { hasShape } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { FrameValue, isNamed, listOfTaus, ScheduleValue, type Named } from '../values/schedule.js';
import { ScriptValue } from '../values/script.js';
import { Observation, SeriesValue } from '../values/series.js';
import { definitionText, TransformerValue, TypeValue } from '../values/structures.js';
import { kindOf, type Value } from '../values/value.js';

/** Takes text piece by piece, so that a long series never has to be one string. */
export type Sink = (text: string) => void;

/** A key with its value, or with a function that writes the value. A key whose value is undefined is left out. */
type Entry = readonly [key: string, value: Value | (() => void) | undefined];

/** Writes values as indented JSON. Numbers are rounded as `print` rounds them. */
export class JsonWriter {
  private indent = '\n';

  constructor(
    private readonly sink: Sink,
    private rounding: Rounding,
  ) {}

  /** `name` is the variable or property that holds the value. It is written as the `_id` if the value has no id. */
  write(value: Value, name?: string): void {
    if (typeof value === 'number') this.number(value);
    else if (typeof value === 'string') this.sink(JSON.stringify(value));
    else if (typeof value !== 'object' || value === null) this.sink(String(value));
    else if (value instanceof ListValue) this.list(value);
    else if (value instanceof SeriesValue) this.series(value, name);
    else if (value instanceof RegressionValue) this.regression(value, name);
    else if (value instanceof ObjectValue) this.object([idOf(value, name), ...propertiesOf(value)]);
    else if (value instanceof CurveValue) this.curve(value, name);
    else if (value instanceof ContractValue) this.contract(value);
    else if (value instanceof EventValue) this.event(value);
    else if (value instanceof Definition || value instanceof ScriptValue)
      this.object([['_type', `Var${kindOf(value)}`], idOf(value, name), ...propertiesOf(value)]);
    else if (value instanceof Reference)
      this.object(Object.entries({ _type: 'VarReference', _service: value.service, _oid: value.id }));
    else if (value instanceof ExpiryCalendar) this.write(value.label.code);
    else if (value instanceof Tau)
      this.object(Object.entries({ value: value.value, valid_ns: value.valid, expiry_ns: value.expiry }));
    else if (isNamed(value)) this.object([['_type', `Var${kindOf(value)}`], ['name', value.name], ...partsOf(value)]);
    else if (value instanceof Observation) this.observation(value);
    else if (value instanceof Status) this.object(value.states.map((state) => [state.kind, state.toString()]));
    else if (value instanceof Precision) this.precision(value);
    else if (hasShape(value)) this.unrounded(value.shape);
    else if (value instanceof MatrixValue) this.matrix(value, name);
    else if (value instanceof TypeValue || value instanceof TransformerValue)
      this.object([
        ['_type', `Var${kindOf(value)}`],
        idOf(value, name),
        ...propertiesOf(value),
        ['definition', definitionText(value)],
      ]);
    else this.write(value instanceof Calendar ? value.code : value.toString());
  }

  private number(value: number): void {
    const text = formatNumber(value, this.rounding);
    this.sink(Number.isFinite(value) ? text : `"${text}"`);
  }

  private block(brackets: '[]' | '{}', length: number, writeItem: (index: number) => void): void {
    const outer = this.indent;
    this.indent += '  ';
    this.sink(brackets.charAt(0));
    for (let index = 0; index < length; index++) {
      this.sink(index === 0 ? this.indent : `,${this.indent}`);
      writeItem(index);
    }
    this.indent = outer;
    this.sink((length === 0 ? '' : outer) + brackets.charAt(1));
  }

  private list(list: ListValue): void {
    this.block('[]', list.length, (index) => {
      this.write(list.at(index));
    });
  }

  private object(entries: readonly Entry[]): void {
    const present = entries.filter(([, value]) => value !== undefined);
    this.block('{}', present.length, (index) => {
      const [key, value = null] = present[index] as Entry;
      this.sink(`${JSON.stringify(key)}: `);
      if (typeof value === 'function') value();
      else this.write(value, key);
    });
  }

  private nested(entries: readonly Entry[]): () => void {
    return () => {
      this.object(entries);
    };
  }

  private series(value: SeriesValue, name: string | undefined): void {
    const { calendar, attributes, axis, length } = value.series;
    const { description, currency, units, zone, tenor, source, valueType, dataType, observed, precision } = attributes;
    this.object([
      ['_type', 'VarTimeSeries'],
      idOf(value, name),
      ['description', description],
      ['start', length === 0 ? '' : formatWall(axis.timeAt(0), !calendar.holdsDates)],
      ['calendar', calendar],
      ['currency', currency],
      ['units', units],
      ['timezone', zone.name],
      ['tenor', tenor],
      ['source', source],
      ['valueType', valueType],
      ['dataType', dataType],
      ['observed', observed],
      ['precision', precision === Precision.UNSET ? undefined : precision],
      ['properties', this.nested(propertiesOf(value))],
      ['data', value.observations()],
    ]);
  }

  private observation({ time, value, status, isDated, precision }: Observation): void {
    const outer = this.rounding;
    this.rounding = precision.over(outer);
    this.object([
      ['time', time.toString(!isDated)],
      ['value', value],
      ['status', status],
      ['_type', 'TimeValue'],
      ['_links', this.nested([])],
    ]);
    this.rounding = outer;
  }

  private curve(curve: CurveValue, name: string | undefined): void {
    const own = propertiesOf(curve);
    const isStandard = ([key]: Entry): boolean => ['currency', 'units', 'description', 'precision'].includes(key);
    const writeContracts = (): void => {
      const outer = this.rounding;
      this.rounding = curve.precision.over(outer);
      this.list(new ContractList(curve));
      this.rounding = outer;
    };
    this.object([
      ['_type', 'VarCurve'],
      idOf(curve, name),
      this.ondate(curve.ondate),
      ...own.filter(isStandard),
      ['properties', this.nested(own.filter((entry) => !isStandard(entry)))],
      ['contracts', writeContracts],
    ]);
  }

  private ondate(ondate: CurveDate): Entry {
    const timezone = ondate.deliveryZone === Zone.UTC ? undefined : ondate.deliveryZone.name;
    return ['ondate', this.nested(Object.entries({ curveDate: ondate, expiryCalendar: ondate.calendar, timezone }))];
  }

  private contract(contract: ContractValue): void {
    const { tenor, value, ondate, status } = contract;
    const dates = (['start', 'end', 'expiry'] as const).map((key): Entry => [key, formatWall(tenor[key], true)]);
    const custom = contract.propertyNames().map((key): Entry => [key, contract.property(key)]);
    const properties: Entry[] = [['absolute', tenor.absolute], ['relative', tenor.relative], ...dates, ...custom];
    this.object([
      ['tenor', tenor.relative],
      ['value', value],
      ['status', status === Status.NONE ? undefined : status],
      this.ondate(ondate),
      ['properties', this.nested(properties.sort(([a], [b]) => (a < b ? -1 : 1)))],
    ]);
  }

  private event(event: EventValue): void {
    const times = Object.entries({ eventtime: event.time, eventstart: event.start, eventend: event.end });
    const others = propertiesOf(event).filter(([key]) => !times.some(([each]) => each === key));
    this.object([
      ['_type', 'VarEvent'],
      idOf(event, undefined),
      ...times.map(([key, time]): Entry => [key, time.toString(true)]),
      ...others,
    ]);
  }

  private regression(value: RegressionValue, name: string | undefined): void {
    this.object([
      idOf(value, name),
      ['properties', this.nested(propertiesOf(value))],
      [
        '_version',
        this.nested([
          ['version', 0],
          ['tag', ListValue.of([])],
        ]),
      ],
      ['_type', 'VarObjectWrapper'],
      ['_links', this.nested([])],
    ]);
  }

  private precision({ roundingMode, scale, store }: Precision): void {
    this.object(Object.entries({ roundingMode, scale, store }));
  }

  /** Writes coordinates without rounding, which would move the place. */
  private unrounded(part: unknown): void {
    if (typeof part !== 'object' || part === null) this.sink(JSON.stringify(part));
    else if (Array.isArray(part))
      this.block('[]', part.length, (index) => {
        this.unrounded(part[index]);
      });
    else
      this.object(
        Object.entries(part).map(([key, inner]) => [
          key,
          (): void => {
            this.unrounded(inner);
          },
        ]),
      );
  }

  private matrix(matrix: MatrixValue, name: string | undefined): void {
    const outer = this.rounding;
    this.rounding = (matrix.property('precision') as Precision | undefined)?.over(outer) ?? outer;
    const data = ListValue.of(matrix.rowLabels.map((_, row) => ListValue.of(matrix.row(row))));
    const labels = Object.entries({
      xLabels: ListValue.of([...matrix.columnLabels]),
      yLabels: ListValue.of([...matrix.rowLabels]),
    });
    this.object([['_type', 'VarMatrix'], idOf(matrix, name), ...propertiesOf(matrix), ...labels, ['data', data]]);
    this.rounding = outer;
  }
}

function partsOf(value: Named): Entry[] {
  if (value instanceof ScheduleValue) return [['taus', listOfTaus(value.schedule.taus)]];
  if (value instanceof FrameValue) return [['members', ListValue.of([...value.members])]];
  const { id, description, expression, bindings } = value;
  return Object.entries({ id, description, expression, inputs: ObjectValue.of(bindings) });
}

const idKeyOf = (holder: PropertyHolder): string => (holder.property('_id') === undefined ? 'id' : '_id');

const idOf = (holder: PropertyHolder, name: string | undefined): Entry => [
  '_id',
  holder.property(idKeyOf(holder)) ?? name,
];

function propertiesOf(holder: PropertyHolder): Entry[] {
  const names = holder.propertyNames().filter((name) => name !== idKeyOf(holder));
  return names.map((name) => [name, holder.property(name)]);
}

export function toJson(value: Value, rounding: Rounding, name?: string): string {
  let text = '';
  new JsonWriter((piece) => (text += piece), rounding).write(value, name);
  return text;
}
