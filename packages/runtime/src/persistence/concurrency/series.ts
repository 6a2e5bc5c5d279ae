import { formatWall, isMissing, RegularCalendar, Series, Status, type Scalar } from '@odsl/model';
import { decodeCalendar, decodeHeader, differInHolidays, encodeHeader, type Json } from '@odsl/store';
import type { Progress } from '../../values/baseline.js';
import type { Entries } from '../properties.js';
import type { Conflict, Contents, Difference, Rebase } from './contents.js';
import { entryDifferences, rebaseEntries } from './documents.js';

// The parts of a series are its observations, by their times, and its labels and properties, by their paths.

export interface GivenSeries {
  readonly series: Series;
  readonly properties: Entries;
}

interface StoredHeader {
  readonly calendar: Json;
  readonly attributes: Readonly<Record<string, Json | undefined>>;
  readonly properties: Entries;
}

export const headerOf = ({ series: { calendar, attributes }, properties }: GivenSeries): Json =>
  encodeHeader({ calendar, attributes, extent: undefined, properties });

function labelsOf(header: Json): Entries {
  const { attributes, properties } = header as unknown as StoredHeader;
  const labels = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return [...labels, ['properties', { $: 'Object', properties }]];
}

/** Whether observations under one header mean the same under the other. */
function areComparable(...headers: [Json, Json]): boolean {
  const [a, b] = headers as unknown as [StoredHeader, StoredHeader];
  const [first, second] = [decodeCalendar(a.calendar), decodeCalendar(b.calendar)];
  const agree = (name: string): boolean =>
    !a.attributes[name] || !b.attributes[name] || a.attributes[name] === b.attributes[name];
  return (
    (first.equals(second) || (first.code === second.code && differInHolidays(first, second))) &&
    agree('currency') &&
    agree('units')
  );
}

/** An observation as text. A gap is the same as no observation. */
function textAt(series: Series, position: number): string | undefined {
  if (position < 0 || isMissing(series.valueAt(position))) return undefined;
  const [value, status] = [series.valueAt(position), series.statusAt(position)];
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return status === Status.NONE ? text : `${text} ${status.key}`;
}

function* observationDifferences(from: Series, to: Series): Generator<Difference> {
  for (let [left, right] = [0, 0]; left < from.length || right < to.length;) {
    const before = left < from.length ? from.axis.timeAt(left) : Infinity;
    const after = right < to.length ? to.axis.timeAt(right) : Infinity;
    const [old, fresh] = [textAt(from, before <= after ? left++ : -1), textAt(to, after <= before ? right++ : -1)];
    if (old !== fresh) yield [Math.min(before, after), old];
  }
}

/** Like `SERIES.differences`, from a snapshot. Of a part of a series, it knows nothing outside that part. */
export function differencesSince(
  snapshot: NonNullable<Progress['snapshot']>,
  { view, head }: Pick<Rebase, 'view' | 'head'>,
): Difference[] | undefined {
  const { series, header, isWhole } = snapshot;
  if (head.kind !== 'TimeSeries' || !areComparable(header, head.document)) return undefined;
  const [from, to] = series.length === 0 ? [0, -1] : [series.axis.timeAt(0), series.axis.timeAt(series.length - 1)];
  const latest = isWhole ? view.series(head).read() : view.series(head).between(from, to);
  return [...entryDifferences(labelsOf(header), labelsOf(head.document)), ...observationDifferences(series, latest)];
}

/** Whether a save of `given` would change nothing in a series. */
export function isWithin(
  given: GivenSeries,
  { series, header }: { series: Series; header: Json },
  replaces: boolean,
): boolean {
  const labels = entryDifferences(labelsOf(headerOf(given)), labelsOf(header));
  for (const differences of [labels, observationDifferences(given.series, series)])
    for (const [, ours] of differences) if (replaces || ours !== undefined) return false;
  return true;
}

export const SERIES: Contents<GivenSeries> = {
  differences: (view, from, to) => {
    if (!areComparable(from.document, to.document)) return undefined;
    const parts = view.series(from).differingParts(view.series(to));
    return [...entryDifferences(labelsOf(from.document), labelsOf(to.document)), ...observationDifferences(...parts)];
  },

  isIn: (view, given, revision, replaces) =>
    isWithin(given, { series: view.series(revision).read(), header: revision.document }, replaces),

  rebase: (given, rebase) => {
    const [labelled, observed] = [rebaseLabels(given, rebase), rebaseObservations(given.series, rebase)];
    observed.series.attributes = labelled.attributes;
    return {
      given: { series: observed.series, properties: labelled.properties },
      conflicts: [...observed.conflicts, ...labelled.conflicts],
    };
  },
};

function rebaseLabels(
  given: GivenSeries,
  rebase: Rebase,
): { attributes: Series['attributes']; properties: Entries; conflicts: Conflict[] } {
  const { attributes } = given.series;
  const ours = labelsOf(headerOf(given));
  const { given: entries, conflicts } = rebaseEntries(ours, labelsOf(rebase.head.document), rebase);
  // A new series has a default for each label, which a save does not write.
  const meant = conflicts.filter(({ values }) => rebase.wasRead || rebase.replaces || values?.[0] !== values?.[2]);
  if (entries === ours) return { attributes, properties: given.properties, conflicts: meant };
  const { properties, ...labels } = Object.fromEntries(entries);
  const header = { ...(headerOf(given) as object), attributes: labels };
  return {
    attributes: {
      ...decodeHeader(header, rebase.compileCheck).attributes,
      ...(attributes.chosen && { chosen: attributes.chosen }),
    },
    properties: (properties as { properties: Entries }).properties,
    conflicts: meant,
  };
}

function rebaseObservations(given: Series, rebase: Rebase): { series: Series; conflicts: Conflict[] } {
  const { view, head, stale, replaces, wasRead } = rebase;
  const [kept, conflicting]: [number[], number[]] = [[], []];
  const oursAt = (time: number): string | undefined => textAt(given, given.axis.positionOf(time));
  for (const [time, known] of stale) {
    if (typeof time !== 'number' || (!replaces && oursAt(time) === undefined)) continue;
    (wasRead && oursAt(time) === known ? kept : conflicting).push(time);
  }
  const times = [...kept, ...conflicting].sort((a, b) => a - b);
  if (times.length === 0) return { series: given.copy(), conflicts: [] };

  const latest = view.series(head).between(times[0] as number, times.at(-1) as number);
  const series = given.copy();
  const emptied = new Set<number>();
  for (const time of kept.sort((a, b) => a - b)) {
    const at = latest.axis.positionOf(time);
    const [value, status]: [Scalar, Status] = at < 0 ? [NaN, Status.NONE] : [latest.valueAt(at), latest.statusAt(at)];
    series.store(series.cover(time, 1), value, status);
    if (at < 0) emptied.add(time);
  }
  const conflicts = conflicting.map((time): Conflict => ({
    part: time,
    name: formatWall(time, !given.calendar.holdsDates) + (given.calendar.holdsDates ? '' : ' UTC'),
    values: [stale.get(time), textAt(latest, latest.axis.positionOf(time)), oursAt(time)],
  }));
  return { series: without(series, emptied), conflicts };
}

/** Leaves out the observations that another run has removed, as far as the calendar allows. */
function without(series: Series, times: ReadonlySet<number>): Series {
  if (times.size === 0) return series;
  const { axis, calendar, attributes, length } = series;
  const isLeftOut = (at: number): boolean => times.has(axis.timeAt(at));
  if (calendar instanceof RegularCalendar) {
    let [from, to] = [0, length];
    const isBlank = (at: number): boolean => isMissing(series.valueAt(at));
    if (isLeftOut(from)) while (from < to && isBlank(from)) from++;
    if (isLeftOut(length - 1)) while (to > from && isBlank(to - 1)) to--;
    return series.slice(from, to);
  }
  const result = Series.empty(calendar, attributes);
  for (let at = 0; at < length; at++)
    if (!isLeftOut(at)) result.store(result.cover(axis.timeAt(at), 1), series.valueAt(at), series.statusAt(at));
  return result;
}
