import {
  clampNanos,
  FIRST_NANO,
  ItemId,
  joinTaus,
  LAST_NANO,
  Schedule,
  sliceTaus,
  toNanos,
  type Moment,
  type Range,
  type Taus,
} from '@odsl/model';
import type { Context } from '../declarations/context.js';
import { problem } from '../problems.js';
import type { ListValue } from '../values/list.js';
import { ScheduleValue } from '../values/schedule.js';
import type { Value } from '../values/value.js';
import { curveSetOf } from './curves.js';
import { keyOf, readStore, unknownId } from './items.js';
import { findNamed, frameOf, keyOfName } from './lenses/names.js';
import { withSources } from './lenses/queries.js';
import { curveOn, readData } from './read.js';

/** The first and the last nanosecond of a range, both included. */
export function nanosOf(range: Range | undefined): [from: bigint, to: bigint] {
  if (!range || 'last' in range) return [FIRST_NANO, LAST_NANO];
  return [clampNanos(toNanos(range.from.start)), range.to ? clampNanos(toNanos(range.to.end) - 1n) : LAST_NANO];
}

/**
 * Reads the data that a command names by an id alone, with no service: one series, curve or list of events, or several
 * curves or schedules. A lens gives its result as a schedule, a frame gives its members, and a set of curves gives the
 * curves in the range.
 */
export function readById(id: string, range: Range | undefined, context: Context): Value[] {
  return readStore(context, (view) => {
    const { level } = ItemId.parse(id);
    if (level !== 'top') {
      const item = level === 'data' ? view.catalogue.find(keyOf('data', id)) : undefined;
      const [set, value] = [item && curveSetOf(item, context), readData(id, { range }, context)];
      return set
        ? (value as ListValue).map((date) => curveOn(set, (date as Moment).day, id, view.environment))
        : [value];
    }
    const item = findNamed(view, id);
    if (item)
      return (item.kind === 'Frame' ? frameOf(item).members : [id]).map((name) => scheduleOf(name, range, context));
    const [member] = view.catalogue.ids('data', id);
    if (member === undefined) throw unknownId(view, keyOfName(id));
    throw problem('wrongType', `${id} is an object`, `Name some of its data, such as ${member}.`);
  });
}

function scheduleOf(name: string, range: Range | undefined, context: Context): ScheduleValue {
  const all: Taus = withSources(context, (sources) => joinTaus([...sources.taus(name, ...nanosOf(range))]));
  const { length } = all.values;
  const taus = range && 'last' in range ? sliceTaus(all, Math.max(0, length - range.last), length) : all;
  return new ScheduleValue(name, Schedule.ofSome(taus));
}

/** The ids of an object's data. There are none if the id is that of anything else. */
export const membersOfObject = (id: string, context: Context): string[] =>
  ItemId.parse(id).level === 'top'
    ? readStore(context, (view) => (findNamed(view, id) ? [] : [...view.catalogue.ids('data', id)]))
    : [];
