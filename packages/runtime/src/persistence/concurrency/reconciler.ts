import { listed, nameBelow, type OdslError } from '@odsl/model';
import { isSameState, stateOf, type Key, type Revision, type State, type Transaction } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { problem } from '../../problems.js';
import type { Baseline, Progress } from '../../values/baseline.js';
import { Container } from '../../values/container.js';
import type { Value } from '../../values/value.js';
import type { Conflict, Contents, Difference } from './contents.js';
import { differencesSince, headerOf, isWithin, type GivenSeries } from './series.js';

/** One item of a save. `source` is the value that it comes from. */
export interface Pending<Given> {
  readonly key: Key;
  readonly kind: string;
  readonly contents: Contents<Given>;
  readonly given: Given;
  readonly source: Value | undefined;
  readonly replaces: boolean;
  /** For a series: the same as `given`. Its baseline may have a snapshot in place of a revision. */
  readonly series?: GivenSeries;
}

const MOST_NAMED = 3;
const LONGEST_VALUE = 40;

/**
 * Keeps one save from undoing what other runs have saved since this run read its items. A part that this run has not
 * changed is left as it is now. If both changed it, the save wins, with a warning.
 */
export class Reconciler {
  private readonly afterwards: (() => void)[] = [];
  private readonly conflicts: (Conflict & { readonly id: string })[] = [];

  constructor(
    private readonly change: Transaction,
    private readonly context: Context,
  ) {}

  /** What to write for an item. Undefined if another run has deleted or replaced it, and this one has not changed it. */
  reconcile<Given>({ key, kind, contents, given, source, replaces, series }: Pending<Given>): Given | undefined {
    const { change, context } = this;
    const own = this.baselineOf(source, key);
    const baseline = own ?? context.reads.latestOf(change.environment, key);
    if (!baseline?.progress.state) return given;
    const head = change.catalogue.find(key);
    const progress = this.catchUp(baseline, head, kind, contents);
    const stale = new Map(progress.stale);
    let result = given;
    if (progress.replaced) {
      if (progress.snapshot && series && isWithin(series, progress.snapshot, replaces)) return undefined;
      const known = own && change.history.revisionIn(key, progress.replaced);
      if (known && familyOf(known.kind) === kind && contents.isIn(change, given, known, replaces)) return undefined;
      this.conflicts.push({ id: key.id, part: '', name: '' });
      stale.clear();
    } else if (head && stale.size > 0) {
      const { compileCheck } = context;
      const rebased = contents.rebase(given, { view: change, head, stale, replaces, compileCheck, wasRead: !!own });
      result = rebased.given;
      for (const conflict of rebased.conflicts) {
        this.conflicts.push({ ...conflict, id: key.id });
        stale.delete(conflict.part);
      }
    }
    this.afterwards.push(() => {
      const [before, saved] = [baseline.progress, change.catalogue.find(key)];
      change.onRollback(() => (baseline.progress = before));
      const snapshot = progress.snapshot &&
        series && { ...progress.snapshot, series: series.series.copy(), header: headerOf(series) };
      baseline.progress = { state: saved && stateOf(saved.item), stale, snapshot };
    });
    return result;
  }

  /** Whether a `replace` may remove some data of an object. It may not if another run added it since the read. */
  mayRemove(owner: Key, source: Value, data: Revision): boolean {
    const { change, context } = this;
    const own = this.baselineOf(source, owner);
    const members = (own ?? context.reads.latestOf(change.environment, owner))?.members;
    const isNew =
      members && !members.includes(nameBelow(owner.id, data.id)) && change.history.isLastChangedByOther(data);
    if (isNew && own) return false;
    const known = context.reads.latestOf(change.environment, data)?.progress.state;
    const isChanged = known && change.history.since(data, known).some(({ isOwn }) => !isOwn);
    if (isNew || isChanged) this.conflicts.push({ id: data.id, part: '', name: '' });
    return true;
  }

  /** Call this once all is written. Returns the warning, if the save has overwritten another run's changes. */
  finish(): OdslError | undefined {
    for (const update of this.afterwards) update();
    const { conflicts } = this;
    if (conflicts.length === 0) return undefined;
    const names = conflicts.slice(0, MOST_NAMED).map(({ id, name }) => (name === '' ? id : `${name} of ${id}`));
    if (conflicts.length > MOST_NAMED) names.push(`${conflicts.length - MOST_NAMED} more`);
    const message = `This save overwrites ${listed(names, 'and')}, which another run changed after this one read it`;
    const advice = 'Put the read and the save in `transaction … end`, so that other runs wait.';
    return problem('lostUpdate', message, storyOf(conflicts[0] as Conflict) + advice);
  }

  private baselineOf(source: Value | undefined, { service, id }: Key): Baseline | undefined {
    const baseline = source instanceof Container ? source.baseline : undefined;
    const isOfKey = baseline?.key.id === id && baseline.key.service === service;
    return isOfKey && baseline.environment === this.change.environment ? baseline : undefined;
  }

  /** Goes through the changes to an item since its baseline last did. */
  private catchUp(baseline: Baseline, head: Revision | undefined, kind: string, contents: Contents<unknown>): Progress {
    const { change } = this;
    const { key, progress } = baseline;
    const start = progress.state as State;
    if (isSameState(start, head && stateOf(head.item))) return progress;
    const stretches = change.history.since(key, start);
    const stale = new Map(progress.stale);
    let replaced: State | undefined;
    const take = (differences: Iterable<Difference> | undefined, isOwn: boolean, before: State | undefined): void => {
      if (!differences) replaced = isOwn ? undefined : (replaced ?? before ?? start);
      if (!differences && isOwn) stale.clear();
      for (const [part, known] of differences ?? []) {
        if (isOwn) stale.delete(part);
        else if (!stale.has(part)) stale.set(part, known);
      }
    };
    if (progress.snapshot) {
      if (stretches.some(({ isOwn }) => !isOwn))
        take(head && differencesSince(progress.snapshot, { view: change, head }), false, start);
      return { ...progress, stale, replaced };
    }
    const revisionIn = (state: State | undefined): Revision | undefined => {
      const revision = state && change.history.revisionIn(key, state);
      return revision && familyOf(revision.kind) === kind ? revision : undefined;
    };
    let before: State | undefined = start;
    for (const { isOwn, state } of stretches) {
      const isSameContent = before?.storage === state?.storage && before?.head === state?.head;
      if (!isSameContent && (!isOwn || stale.size > 0 || replaced)) {
        const [from, to] = [revisionIn(before), revisionIn(state)];
        take(from && to && contents.differences(change, from, to), isOwn, before);
      }
      before = state;
    }
    return { ...progress, stale, replaced };
  }
}

const familyOf = (kind: string): string => (kind === 'VersionedObject' ? 'Object' : kind);

/** What a part held, in a sentence, if its values are short enough to show. */
function storyOf({ values }: Conflict): string {
  if (!values || values.some((text) => text !== undefined && (text.length > LONGEST_VALUE || text.includes('{'))))
    return '';
  const [read, theirs, ours] = values.map((text) => text ?? 'empty');
  return `It was ${read}, the other run made it ${theirs}, and this save makes it ${ours}. `;
}
