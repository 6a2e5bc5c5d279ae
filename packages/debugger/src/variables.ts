import { DAY, formatNanos, isNanoCount, Moment, OdslError, Tau, tauAt, Zone } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import { isPlottable } from '@odsl/runtime/charts';
import { MEMBERS, readProperty } from '@odsl/runtime/library';
import {
  ContractValue,
  CurveValue,
  kindOf,
  ListValue,
  Observation,
  PropertyHolder,
  ScheduleValue,
  SeriesValue,
  toText,
  type Value,
} from '@odsl/runtime/values';
import type { DebugProtocol } from '@vscode/debugprotocol';

/** VS Code chooses a variable's menu by this field. */
type Variable = DebugProtocol.Variable & { __vscodeVariableMenuContext?: string };

type Entry = readonly [name: string, value: Value];

/** The items of a list, or the dated rows of some data. A row is created only when its page is requested. */
interface Rows {
  readonly length: number;
  at(index: number): Entry;
}

/** The most rows that are sent to a client that cannot page, and so asks for all of them. */
const MOST_ROWS = 10_000;
const LONGEST_TEXT = 10_000;

const nanosText = (time: bigint): string => (isNanoCount(time) ? String(time) : `${formatNanos(time)}Z`);

function rowsOf(value: Value): Rows | undefined {
  const rows = <Row extends Value>(
    length: number,
    rowAt: (index: number) => Row,
    nameOf: (row: Row, index: number) => string,
  ): Rows => ({
    length,
    at: (index): Entry => {
      const row = rowAt(index);
      return [nameOf(row, index), row];
    },
  });
  if (value instanceof SeriesValue) {
    const zone = value.series.clock;
    return rows(
      value.series.length,
      (at) => value.observationAt(at, zone.name === 'UTC' ? undefined : zone),
      ({ time, isDated }) => time.toZonedString(!isDated),
    );
  }
  if (value instanceof CurveValue)
    return rows(
      value.contracts.length,
      (at) => value.contracts[at] as ContractValue,
      ({ tenor }) => `${new Moment(tenor.start).toZonedString(tenor.end % DAY !== 0)} ${tenor.relative}`,
    );
  if (value instanceof ScheduleValue)
    return rows(
      value.schedule.size,
      (at) => tauAt(value.schedule.taus, at),
      ({ valid, expiry }) => `${nanosText(valid)} to ${nanosText(expiry)}`,
    );
  return value instanceof ListValue
    ? rows(
        value.length,
        (at) => value.at(at),
        (_, at) => String(at),
      )
    : undefined;
}

/** The zone in which a value's own times, such as its `start`, are shown. It is undefined if they are dates. */
function zoneOfTimes(value: Value): Zone | undefined {
  if (value instanceof SeriesValue) return value.series.calendar.holdsDates ? undefined : value.series.clock;
  return value instanceof Observation && !value.isDated ? (value.time.zone ?? Zone.UTC) : undefined;
}

/** Values as the protocol shows them: a line of text each, and a reference number for requesting their children. */
export class Variables {
  private readonly handles: { name: string; value: Value; fields: () => readonly Entry[] }[] = [];

  constructor(private readonly context: Context) {}

  scope(fields: () => readonly Entry[]): number {
    return this.handles.push({ name: '', value: null, fields });
  }

  named(reference: number): (typeof this.handles)[number] {
    const handle = this.handles[reference - 1];
    if (!handle) throw new Error('That variable is from before the script went on.');
    return handle;
  }

  within({ variablesReference, filter, start = 0, count }: DebugProtocol.VariablesArguments): Variable[] {
    const { value, fields } = this.named(variablesReference);
    const rows = filter === 'named' ? undefined : rowsOf(value);
    const length = Math.max(0, Math.min(count || MOST_ROWS, (rows?.length ?? 0) - start));
    const entries = [
      ...(filter === 'indexed' ? [] : fields()),
      ...Array.from({ length }, (_, at) => (rows as Rows).at(start + at)),
    ];
    return entries.map(([name, part]) => ({ name, ...this.describe(name, part) }));
  }

  describe(name: string, value: Value): Omit<Variable, 'name'> {
    const rows = rowsOf(value);
    const hasParts = typeof value === 'object' && value !== null && !['Date', 'Duration'].includes(kindOf(value));
    return {
      value: this.summaryOf(value),
      type: kindOf(value),
      variablesReference: hasParts ? this.handles.push({ name, value, fields: () => this.fieldsOf(value) }) : 0,
      ...(rows && { indexedVariables: rows.length, namedVariables: this.fieldsOf(value).length }),
      ...(isPlottable(value) && { __vscodeVariableMenuContext: 'plottable' }),
    };
  }

  /** Numbers are not rounded here, as rounding could hide what the user is looking for. */
  private summaryOf(value: Value): string {
    if (typeof value === 'string')
      return `"${value.slice(0, LONGEST_TEXT)}${value.length > LONGEST_TEXT ? '...' : ''}"`;
    if (typeof value !== 'object' || value === null) return String(value);
    if (value instanceof Moment) return value.toZonedString();
    if (value instanceof Tau) return String(value.value);
    if (value instanceof Observation || value instanceof ContractValue)
      return [this.summaryOf(value.value), ...value.status.states].join(' ');
    const [kind, size] = [kindOf(value), rowsOf(value)?.length];
    const counted = (noun: string): string => `${size?.toLocaleString('en')} ${noun}${size === 1 ? '' : 's'}`;
    if (value instanceof SeriesValue) return `TimeSeries<${value.series.calendar.code}>, ${counted('observation')}`;
    if (value instanceof CurveValue) return `Curve of ${value.ondate.toString()}, ${counted('contract')}`;
    if (size !== undefined) return `${kind}, ${counted(value instanceof ScheduleValue ? 'Tau' : 'item')}`;
    if (value instanceof PropertyHolder)
      return `${kind} {${value.propertyNames().slice(0, 6).join(', ')}${value.propertyNames().length > 6 ? ', ...' : ''}}`;
    const text = toText(value, this.context.settings.rounding);
    return text.includes('\n') ? kind : text;
  }

  /** A value's properties, except those that are unset or that only repeat its rows. */
  private fieldsOf(value: Value): Entry[] {
    if (value instanceof ListValue) return [];
    const hasRows = rowsOf(value) !== undefined;
    const declared = MEMBERS[kindOf(value)].properties.filter(
      ({ type }) => !(hasRows && /^(List|Contracts)/.test(type)),
    );
    const zone = zoneOfTimes(value);
    const builtIn = declared.flatMap(({ name }): Entry[] => {
      try {
        const part = readProperty(value, name, this.context);
        if (part instanceof Moment && zone) return [[name, new Moment(part.time, part.zone ?? zone)]];
        return part === null || part === '' ? [] : [[name, part]];
      } catch (error) {
        if (error instanceof OdslError) return [];
        throw error;
      }
    });
    const own =
      value instanceof PropertyHolder
        ? value.propertyNames().map((name): Entry => [name, value.property(name) ?? null])
        : [];
    return [...new Map([...builtIn, ...own])];
  }
}
