import { endOf, formatNumber, measureLabel, Moment, plural, someOf, Tau, tauAt, type Rounding } from '@odsl/model';
import { isPlottable } from '@odsl/runtime/charts';
import type { Named } from '@odsl/runtime/tables';
import {
  ContractValue,
  CurveValue,
  Definition,
  FrameValue,
  kindOf,
  LensValue,
  ListValue,
  MatrixValue,
  ObjectValue,
  Observation,
  PropertyHolder,
  ScheduleValue,
  SeriesValue,
  toText,
  type Value,
} from '@odsl/runtime/values';
import type { Description } from '../protocol/index.js';
import { deliveryOf } from './deliveries.js';
import { momentText, nanosText, spanText } from './times.js';

const MOST_CHARACTERS = 120;
const MOST_ITEMS = 6;

/** The start of a text, on one line. */
export function shortened(text: string, most = MOST_CHARACTERS): string {
  const line = text
    .slice(0, 4 * most)
    .trim()
    .replace(/\s+/g, ' ');
  return line.length > most || text.length > 4 * most ? `${line.slice(0, most - 1)}…` : line;
}

/** The names of some values, as the title of their table or chart. */
export const titleOf = (values: readonly Named[]): string =>
  someOf(
    values.map(({ name }) => name),
    4,
  );

/** A number with no trailing zeros. One that would round to 0 keeps its digits, so that it is not taken for 0. */
function numberText(value: number, rounding: Rounding): string {
  if (Number.isNaN(value)) return 'missing';
  const text = formatNumber(value, rounding)
    .replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '');
  return value !== 0 && Number(text) === 0 ? value.toPrecision(3) : text;
}

/** It takes little time however large the value is, and reads nothing from the store. */
export function describeValue(value: Value, rounding: Rounding): Description {
  return {
    type: kindOf(value),
    isPlottable: isPlottable(value),
    hasMembers: value instanceof ObjectValue && value.namesAsWritten().length > 0,
    ...(detailsOf(value) ?? { text: shortened(textOf(value, rounding)) }),
  };
}

/** A description on one line. */
export function summaryOf(value: Value, rounding: Rounding): string {
  const { text, calendar, units, span } = describeValue(value, rounding);
  return [text, calendar, units, span].filter(Boolean).join(' · ');
}

function detailsOf(value: Value): Pick<Description, 'text' | 'calendar' | 'span' | 'units'> | undefined {
  if (value instanceof SeriesValue) {
    const { axis, calendar, attributes, length, clock } = value.series;
    return {
      text: plural(length, 'point'),
      calendar: calendar.code,
      span:
        length > 0
          ? spanText(axis.timeAt(0), axis.timeAt(length - 1), calendar.holdsDates ? undefined : clock)
          : undefined,
      units: measureLabel(attributes.currency, attributes.units),
    };
  }
  if (value instanceof CurveValue) {
    const { contracts, ondate } = value;
    const tenors = contracts.map(({ tenor }) => tenor);
    const { zone, startOf, lastOf } = deliveryOf(tenors, ondate.deliveryZone);
    const [first, last] = [tenors[0], tenors.toSorted((a, b) => endOf(a) - endOf(b)).at(-1)];
    return {
      text: `${plural(contracts.length, 'contract')} as of ${ondate.toString()}`,
      calendar: ondate.calendar.label.code,
      span: first && last && spanText(startOf(first), lastOf(last), zone),
      units: measureLabel(value.property('currency'), value.property('units')),
    };
  }
  if (!(value instanceof ScheduleValue)) return undefined;
  const { size, taus } = value.schedule;
  return { text: plural(size, 'Tau'), span: size > 0 ? `from ${nanosText(tauAt(taus, 0).valid)}` : undefined };
}

function textOf(value: Value, rounding: Rounding): string {
  if (typeof value === 'number') return numberText(value, rounding);
  if (typeof value === 'string') return `"${value.slice(0, 4 * MOST_CHARACTERS)}"`;
  if (value instanceof Moment) return momentText(value);
  if (value instanceof Observation)
    return `${textOf(value.value, value.precision.over(rounding))} at ${momentText(value.time, !value.isDated)}`;
  if (value instanceof ContractValue) return `${textOf(value.value, rounding)} for ${value.tenor.absolute}`;
  if (value instanceof Tau) return `${value.value} from ${nanosText(value.valid)} to ${nanosText(value.expiry)}`;
  if (value instanceof LensValue) return value.expression;
  if (value instanceof Definition) return value.text('expression') ?? value.kind;
  if (value instanceof FrameValue) return someOf(value.members, MOST_ITEMS);
  if (value instanceof MatrixValue) return `${plural(value.rows, 'row')}, ${plural(value.columns, 'column')}`;
  if (value instanceof ListValue) {
    const items = Array.from({ length: Math.min(value.length, MOST_ITEMS) }, (_, at) => value.at(at));
    const isWhole = value.length <= MOST_ITEMS && items.every((item) => typeof item !== 'object');
    return isWhole ? `[${items.map((item) => textOf(item, rounding)).join(', ')}]` : plural(value.length, 'item');
  }
  if (value instanceof PropertyHolder) {
    const names = value.namesAsWritten();
    return `{${names.slice(0, MOST_ITEMS).join(', ')}${names.length > MOST_ITEMS ? ', …' : ''}}`;
  }
  return toText(value, rounding);
}
