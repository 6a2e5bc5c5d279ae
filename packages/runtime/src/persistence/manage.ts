import { findReservedCalendar, findReservedExpiryCalendar, idBelow, ItemId, quote } from '@odsl/model';
import { hasHistory, storeProblem, type Key, type Revision, type Selector, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { problem } from '../problems.js';
import { checkedName, keyOf, locate, lockNames, noHistory, readStore, writeStore } from './items.js';
import { refuseCycle } from './lenses/inputs.js';
import { locateNamed, type NamedKind } from './lenses/names.js';
import type { Entries } from './properties.js';

/** A saved item, or some of its versions. */
export interface Subject {
  readonly key: Key;
  readonly selector: Selector | 'all' | undefined;
  /** If the script named the item by a value: the revision that the value was read from. */
  readonly revision?: number;
  /** The kind that the item must be. Schedules, frames and lenses share one service, so the key does not say. */
  readonly kind?: NamedKind | undefined;
}

/**
 * Changes an existing item. It is looked up before the write, so that a mistyped id does not create a store, and again
 * under the write lock.
 */
function changeItem(
  { key, selector, kind }: Subject,
  reason: string | undefined,
  context: Context,
  work: (change: Transaction, item: Revision) => void,
): void {
  const find = (view: Transaction): Revision =>
    locate(view, kind ? locateNamed(view, key.id, kind) : key, selector === 'all' ? undefined : selector);
  readStore(context, find);
  const objects = lockNames(key);
  writeStore(context, { reason, objects }, (change) => {
    work(change, find(change));
  });
}

/**
 * Deletes the selected version, or all of them. With no selector, it rolls back the latest version, or removes an item
 * that has no history. With a tag, it removes only the tag.
 */
export function remove(subject: Subject, reason: string | undefined, context: Context): void {
  const { key, selector } = subject;
  if (key.service === 'environment') {
    removeEnvironment(key.id, reason, context);
    return;
  }
  if (typeof selector === 'object' && 'asOf' in selector)
    throw problem('badValue', 'Cannot delete by a date', 'Give a version number, a tag or *.');
  changeItem(subject, reason, context, (change, item) => {
    if (selector === undefined && hasHistory(item) && (subject.revision ?? item.revision) !== item.revision) {
      throw storeProblem(
        'conflict',
        `This is not the latest state of ${key.id}`,
        'Name what to delete by its id and version.',
      );
    }
    if (typeof selector === 'object' && 'tag' in selector) change.untag(item, selector.tag);
    else if (selector === 'all' || !hasHistory(item)) change.remove(key);
    else change.removeVersion(key, item.version);
    const setId = ItemId.parse(key.id).withoutPart().toString();
    if (key.service === 'curve' && change.catalogue.ids('curve', setId).length === 0)
      change.remove(keyOf('data', setId));
  });
}

function removeEnvironment(name: string, reason: string | undefined, context: Context): void {
  checkEnvironment(name, context);
  const work = (change: Transaction): void => {
    change.removeAll();
  };
  writeStore(context, { reason, environment: name }, work);
}

export function checkEnvironment(name: string, context: Context): void {
  const names = readStore(context, (view) => view.environments());
  if (names.includes(name)) return;
  const hint = names.length > 0 ? `There are ${names.join(', ')}.` : 'Nothing has been saved yet.';
  throw storeProblem('unknownId', `There is no environment ${quote(name)}`, hint);
}

export function tag(subject: Subject, name: string, context: Context): void {
  if (subject.selector === 'all')
    throw problem('badValue', 'A tag names one version, not all', 'Give a version number, or none for the latest.');
  if (/^[\d~*]/.test(checkedName(name, 'a tag')))
    throw storeProblem('badId', `${quote(name)} cannot be a tag`, 'Start it with a letter.');
  const { revision, selector = revision === undefined ? undefined : { revision } } = subject;
  changeItem({ ...subject, selector }, undefined, context, (change, item) => {
    if (!hasHistory(item)) throw noHistory(item.id);
    change.tag(item, name);
  });
}

export function rename(subject: Subject, name: string, reason: string | undefined, context: Context): void {
  const { key, selector } = subject;
  if (selector !== undefined || ['curve', 'environment', 'document', 'type'].includes(key.service)) {
    throw problem(
      'badValue',
      'Cannot rename a version, an environment, a type, an object in a collection or the curve of one date',
      'Rename an object, its data or a calendar.',
    );
  }
  const id = key.service === 'data' ? dataId(key.id, name) : checkedName(name, 'an id');
  const renamed = keyOf(key.service, id);
  changeItem(subject, reason, context, (change, item) => {
    const { owner, name: member } = ItemId.parse(id);
    const object = member === undefined ? undefined : change.catalogue.find(keyOf('object', owner));
    const isProperty = (object?.document as Entries | undefined)?.some(([each]) => each === member);
    const isBuiltIn =
      key.service === 'calendar'
        ? findReservedCalendar(id)
        : key.service === 'expiry' && findReservedExpiryCalendar(id);
    if (change.catalogue.find(renamed) ?? (isProperty || isBuiltIn)) {
      throw storeProblem(
        'conflict',
        `${quote(id)} is taken`,
        'Nothing was renamed. Choose another name, or delete what has it.',
      );
    }
    if (member !== undefined && !object) change.put(keyOf('object', owner), 'Object', [], false);
    change.rename(item, renamed.id);
    if (item.kind === 'Lens') refuseCycle(change, renamed.id, context);
  });
}

/** The new id of renamed data. A bare name keeps the object: `SPOT` renames `HUB:OLD` to `HUB:SPOT`. */
function dataId(old: string, name: string): string {
  const given = ItemId.parse(name);
  const owner = given.level === 'top' ? ItemId.parse(old).owner : given.owner;
  return idBelow(checkedName(owner, 'part of an id'), checkedName(given.withinOwner ?? name, 'part of an id'));
}
