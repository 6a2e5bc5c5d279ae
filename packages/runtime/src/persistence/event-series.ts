import {
  Calendar,
  Column,
  DEFAULT_ATTRIBUTES,
  didYouMean,
  Moment,
  parseDate,
  periodOf,
  RegularCalendar,
  scale,
  select,
  Series,
  SPARSE,
  SparseAxis,
  Status,
  Zone,
  type Observed,
  type Period,
  type Range,
  type Scalar,
} from '@odsl/model';
import type { EventClock, Revision } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { toScalar } from '../operators/elements.js';
import { problem } from '../problems.js';
import type { Definition } from '../values/definition.js';
import type { EventValue } from '../values/event.js';
import { Filter } from '../values/filter.js';
import type { SeriesValue } from '../values/series.js';
import { describe } from '../values/value.js';
import { Decoder } from './decoder.js';
import { keyOf, locate, noHistory, readStore } from './items.js';
import { labelledSeries, measuresOf, requiredProperty, zoneOf } from './labels.js';

/** The list of events that a definition reads. Throws if the item is of another kind. */
function eventListOf(definition: Definition, context: Context): Revision {
  const id = requiredProperty(definition, 'event') as string;
  const list = readStore(context, (view) => locate(view, keyOf('data', id)));
  if (context.derivation.asOf !== undefined) throw noHistory(id);
  if (list.kind === 'Events') return list;
  throw problem(
    'wrongType',
    `${id} is not a list of events`,
    'Save a list of Event values as a property of an object.',
  );
}

/** The events that pass a definition's filter and have its property. */
export function eventsOf(
  definition: Definition,
  clock: EventClock,
  period: Period | undefined,
  context: Context,
): EventValue[] {
  const [filter, property] = [definition.property('filter'), requiredProperty(definition, 'property') as string];
  const decoder = new Decoder(context.compileCheck);
  const stored = readStore(context, (view) => view.events(eventListOf(definition, context)).read(clock, period));
  const events = stored.map((json) => decoder.event(json, definition.text('event') ?? ''));
  if (!period && events.length > 0 && events.every((event) => event.property(property) === undefined)) {
    const hint = didYouMean(property, events[0]?.propertyNames() ?? []) ?? 'Check the name of the property.';
    throw problem('unknownMember', `No event of ${definition.text('event')} has a property named ${property}`, hint);
  }
  const passes = filter instanceof Filter ? context.compileFilter(filter) : (): boolean => true;
  return events.filter((event) => event.field(property) !== null && passes(event));
}

const CLOCKS: ReadonlyMap<string, EventClock> = new Map([
  ['eventstart', 'start'],
  ['eventtime', 'time'],
]);

export function buildEventSeries(definition: Definition, range: Range | undefined, context: Context): SeriesValue {
  const given = definition.text('index') ?? 'start';
  const index = ['start', 'end', 'time'].includes(given) ? `event${given}` : given;
  const calendar = definition.property('calendar');
  const clock = CLOCKS.get(index);
  const isRegular = calendar instanceof RegularCalendar;
  const period = clock && !isRegular && range && 'from' in range ? periodOf(range, SPARSE) : undefined;
  const points = eventsOf(definition, clock ?? 'start', period, context)
    .map((event) => ({ time: timeOf(event, index), value: toScalar(event.field(definition.text('property') ?? '')) }))
    .sort((a, b) => a.time - b.time);

  const zone = zoneOf(definition, calendar instanceof Calendar ? (calendar.zone ?? Zone.UTC) : Zone.UTC);
  const observed = (definition.text('observed') as Observed | undefined) ?? 'end';
  // On a regular calendar, every event counts towards its period. Otherwise the last saved at each instant wins.
  const series = isRegular
    ? scale(sparseSeriesOf(points, zone), calendar, { observed, missing: 'ignore' })
    : sparseSeriesOf(
        points.filter(({ time }, at) => time !== points[at + 1]?.time),
        zone,
      );
  return labelledSeries(definition, select(series, range), measuresOf(definition, null, new Map()));
}

function timeOf(event: EventValue, index: string): number {
  const value = event.field(index);
  if (typeof value === 'string') return parseDate(value).time;
  if (value instanceof Moment) return value.time;
  const message = `The event of ${event.start.toString()} has ${describe(value)} as its ${index}`;
  throw problem('wrongType', message, 'The index must be a date. Check its name, or filter such events out.');
}

function sparseSeriesOf(points: readonly { time: number; value: Scalar }[], zone: Zone): Series {
  const axis = new SparseAxis(Column.of(Float64Array.from(points, ({ time }) => time)));
  const series = new Series(axis, Column.blank(points.length), { ...DEFAULT_ATTRIBUTES, zone });
  points.forEach(({ value }, at) => {
    series.store(at, value, Status.NONE);
  });
  return series;
}
