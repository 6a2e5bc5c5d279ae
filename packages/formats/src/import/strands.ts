import { plural } from '@odsl/model';
import { note, type Note } from '../grid.js';
import { ImportOptionError } from '../problems.js';
import { nameOf } from './columns.js';
import { inOrder, joined, pointsOf, type Points } from './points.js';
import { Reading } from './reading.js';
import { checkRepeats } from './repeats.js';
import { Group } from './series-rows.js';
import { ValueReader } from './value-reader.js';

/** The cells of all the files that belong to one series, or to one contract of some curves. */
export interface Strand {
  readonly key: readonly string[];
  /** The name of its column, unless the data has been given a name or its files have one column of values beside keys. */
  readonly column: string | undefined;
  readonly parts: { readonly reading: Reading; readonly group: Group; readonly column: ValueReader }[];
}

export function strandsOf(readings: readonly Reading[]): Strand[] {
  const strands = new Map<string, Strand>();
  const columns = new Set(readings.flatMap(({ plan }) => plan.values.map((index) => nameOf(plan.layout, index))));
  for (const reading of readings) {
    const { layout, keys, isNamed, values, grid, spell } = reading.plan;
    if (new Set(values.map((index) => nameOf(layout, index))).size < values.length)
      throw new ImportOptionError(
        `Two columns of ${grid.name} have one name`,
        `Import each by its number, with ${spell('value')} and ${spell('to', 'OBJECT:NAME')}.`,
      );
    for (const group of reading.groups)
      for (const column of reading.rows.values) {
        const isUnnamed = values.length === 1 && (isNamed || (keys.length > 0 && columns.size === 1));
        const name = isUnnamed ? undefined : nameOf(layout, column.index);
        const id = JSON.stringify([name, group.key]);
        const strand = strands.get(id) ?? { key: group.key, column: name, parts: [] };
        strands.set(id, strand);
        strand.parts.push({ reading, group, column });
      }
  }
  return [...strands.values()];
}

/** The points of a strand in time order, one for each time. */
export function orderedPoints(
  { parts }: Strand,
  holdsDates: boolean,
  adjust = (times: Float64Array): Float64Array => times,
): { points: Points; repeats: number } {
  const all = joined(
    parts.map(({ reading, group, column }) => pointsOf(group, adjust(reading.timesOf(group, holdsDates)), column)),
  );
  const kind = holdsDates ? 'dates' : parts.some(({ reading }) => reading.lacksZone) ? 'local' : 'instants';
  const points = inOrder(all, parts[0]?.reading.plan.options.duplicates, (runs) => {
    checkRepeats(all, runs, kind);
  });
  const skipped = parts.reduce((sum, { group }) => sum + group.skippedCount, 0);
  return { points, repeats: all.times.length - points.times.length - skipped };
}

export const repeatNotes = (count: number): Note[] =>
  count > 0 ? [note(`It passed over ${plural(count, 'row')}, for a time that is repeated or does not exist.`)] : [];

/** The parts that name a strand's data. A key that is blank needs a name too. */
export const partsOfName = (key: readonly string[], column: string | undefined): string[] => [
  ...key.map((text) => text || 'blank'),
  ...(column === undefined ? [] : [column]),
];
