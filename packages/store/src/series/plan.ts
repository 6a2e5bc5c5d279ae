import { isMissing, merge, Series } from '@odsl/model';
import { areSameBlocks, BLOCK_SIZE, cutBlock, joinBlocks, type Block } from './block.js';
import type { BlockTable } from './block-table.js';
import { checkMerge, mergeAttributes, type Extent, type SeriesHeader } from './header.js';
import { onNewRules, settleCalendar, type Editions } from './new-rules.js';
import { checkExtent } from './read.js';

/** What a save does to the blocks of a series. */
export interface Plan extends Omit<SeriesHeader, 'properties'> {
  readonly retired: readonly Block[];
  readonly added: readonly Block[];
  /** The last block, if it only grows. */
  readonly extended: Block | undefined;
  /** Whether a stored observation is changed or removed, as opposed to only gaps being filled. */
  readonly corrects: boolean;
}

interface Save {
  readonly series: Series;
  readonly replaces: boolean;
  readonly editions: Editions;
}

/** Plans a save, reading only the blocks that it touches. */
export function planSave(id: string, save: Save, stored: SeriesHeader | undefined, table: BlockTable): Plan {
  const kept = save.replaces ? undefined : stored;
  const { series: given, takesCalendar: isRelaid } = kept
    ? settleCalendar(id, kept.calendar, save.series, save.editions)
    : { series: save.series, takesCalendar: false };
  if (kept) checkMerge(id, kept, given, isRelaid);
  const attributes = kept ? mergeAttributes(kept.attributes, given.attributes) : given.attributes;
  const addedChecks = kept ? attributes.checks.slice(kept.attributes.checks.length) : [];
  const incoming = given.copy();
  if (attributes.precision.stored) incoming.round(attributes.precision.stored);

  const span = touchedSpan(stored?.extent, kept && addedChecks.length === 0 && !isRelaid ? incoming : undefined);
  const blocks = span ? table.spanning(...span) : [];
  const before = stored ? joinBlocks(id, stored, blocks) : Series.empty(given.calendar);
  if (stored && span) checkExtent(id, stored, before, ...span);
  before.attributes = attributes;
  const base = isRelaid ? onNewRules(id, before, given.calendar, 'stored') : before;
  const after = kept ? merge(base, incoming, 'other') : incoming;
  for (const check of addedChecks) after.addCheck(check);

  const reachesEnd = !kept?.extent || (before.length > 0 && before.axis.timeAt(before.length - 1) === kept.extent.last);
  return {
    calendar: kept && !isRelaid ? kept.calendar : given.calendar,
    attributes,
    extent: extentAfter(isRelaid ? undefined : kept?.extent, before, after),
    ...compareBlocks(blocks, before, after, reachesEnd),
  };
}

/** The times whose blocks the incoming observations fall in or next to, or without `incoming` all the times. */
function touchedSpan(extent: Extent | undefined, incoming: Series | undefined): [from: number, to: number] | undefined {
  if (!extent || incoming?.length === 0) return undefined;
  if (!incoming) return [extent.first, extent.last];
  return [incoming.axis.timeAt(0), Math.max(extent.first, incoming.axis.timeAt(incoming.length - 1))];
}

function extentAfter(kept: Extent | undefined, before: Series, after: Series): Extent | undefined {
  if (after.length === 0) return kept;
  const [first, last] = [after.axis.timeAt(0), after.axis.timeAt(after.length - 1)];
  if (!kept) return { first, last, count: after.length };
  return {
    first: Math.min(first, kept.first),
    last: Math.max(last, kept.last),
    count: kept.count + after.length - before.length,
  };
}

/** Splits a series where the old blocks began, so that unchanged observations stay in the same blocks. */
function recut(old: readonly Block[], series: Series, reachesEnd: boolean): Block[] {
  const bounds = [0, ...old.slice(1).map(({ firstTime }) => series.axis.countBefore(firstTime)), series.length];
  return bounds.slice(1).flatMap((to, at) => {
    const from = bounds[at] as number;
    const parts = Math.ceil((to - from) / BLOCK_SIZE);
    // A series grows at its end, so blocks there are filled completely. Elsewhere they are split evenly, to leave room.
    const size = reachesEnd && to === series.length ? BLOCK_SIZE : Math.ceil((to - from) / parts);
    return Array.from({ length: parts }, (_, part) =>
      cutBlock(series, from + part * size, Math.min(to, from + (part + 1) * size)),
    );
  });
}

function compareBlocks(
  stored: readonly Block[],
  before: Series,
  after: Series,
  reachesEnd: boolean,
): Pick<Plan, 'retired' | 'added' | 'extended' | 'corrects'> {
  const isComparable = before.calendar.equals(after.calendar);
  const cut = recut(isComparable ? stored : [], after, reachesEnd);
  const added = new Map(cut.map((block) => [block.firstTime, block]));
  const retired: Block[] = [];
  let [extended, corrects, start]: [Block | undefined, boolean, number] = [undefined, false, 0];
  for (const [at, { firstTime, size }] of stored.entries()) {
    const old = cutBlock(before, start, Math.min(start + size, before.length));
    const successor = isComparable ? added.get(firstTime) : undefined;
    const [wasLast, isLast] = [reachesEnd && at === stored.length - 1, reachesEnd && successor === cut.at(-1)];
    const from = after.axis.countBefore(firstTime);
    // The last block may grow in place, so a block from the middle of an earlier revision must not become the last.
    if (successor && (wasLast || !isLast) && areSameBlocks(old, successor)) {
      added.delete(firstTime);
    } else if (
      successor &&
      wasLast &&
      successor.size > old.size &&
      areSameBlocks(old, cutBlock(after, from, from + old.size))
    ) {
      extended = successor;
      added.delete(firstTime);
    } else {
      retired.push(old);
      corrects ||= losesAny(before, start, start + old.size, after);
    }
    start += size;
  }
  return { retired, added: [...added.values()], extended, corrects };
}

function losesAny(before: Series, from: number, to: number, after: Series): boolean {
  for (let at = from; at < to; at++) {
    if (isMissing(before.valueAt(at))) continue;
    const position = after.axis.positionOf(before.axis.timeAt(at));
    if (position < 0 || !Object.is(after.valueAt(position), before.valueAt(at))) return true;
    if (after.statusAt(position).key !== before.statusAt(at).key) return true;
  }
  return false;
}
