import { Moment, Tau, type Rounding } from '@odsl/model';
import { isData, isTabular, showText, type Named } from '@odsl/runtime/tables';
import { kindOf, ListValue, ObjectValue, PropertyHolder, ScheduleValue, type Value } from '@odsl/runtime/values';
import { shortened, summaryOf } from './describe.js';

/** A list with more items than this is printed as a table, whatever they are. */
const MOST_PRINTED_ITEMS = 100;
const MOST_MEMBERS = 30;

export const membersOf = (object: PropertyHolder, most = Infinity): Named[] =>
  object
    .namesAsWritten()
    .slice(0, most)
    .map((name) => ({ name, value: object.property(name) ?? null }));

const holdsData = (value: Value): value is ObjectValue =>
  value instanceof ObjectValue && membersOf(value).some((member) => isData(member.value));

const isLong = (value: Value): boolean =>
  isTabular(value) || holdsData(value) || (value instanceof ListValue && value.length > MOST_PRINTED_ITEMS);

/** Whether the table of a value has times that do not say their zone, going by its first row. */
function hasBareTimes(value: Value): boolean {
  if (value instanceof ScheduleValue) return true;
  const first = value instanceof ListValue && value.length > 0 ? value.at(0) : null;
  const cells = first instanceof PropertyHolder ? membersOf(first).map((member) => member.value) : [first];
  return cells.some((cell) => cell instanceof Tau || (cell instanceof Moment && cell.hasClock && !cell.zone));
}

/** What an editor prints in place of pages of JSON. It is undefined if none of the values needs that. */
export function shortTables(values: readonly Named[], rounding: Rounding): string | undefined {
  if (!values.some(({ value }) => isLong(value))) return undefined;
  const outlined = values.map(({ name, value }) => ({
    name,
    value: holdsData(value) ? outlineOf(value, rounding) : value,
  }));
  return (
    showText(outlined, rounding) +
    (values.some(({ value }) => hasBareTimes(value)) ? 'Times with no offset are in UTC.\n' : '')
  );
}

/** A line for each property of an object. */
function outlineOf(object: ObjectValue, rounding: Rounding): string {
  const members = membersOf(object);
  const rows = members.slice(0, MOST_MEMBERS).map(({ name, value }) => ({ name: shortened(name, 60), value }));
  const width = Math.max(...rows.map(({ name }) => name.length));
  const lines = rows.map(
    ({ name, value }) =>
      `${name.padEnd(width)}  ${isData(value) ? `${kindOf(value)} · ` : ''}${summaryOf(value, rounding)}`,
  );
  return [...lines, ...(members.length > rows.length ? [`... and ${members.length - rows.length} more`] : [])].join(
    '\n',
  );
}
