import { ImportOptionError, type Note } from '@odsl/formats';
import { idBelow, quote } from '@odsl/model';
import type { Revision } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { keyOf, readStore } from '../persistence/items.js';
import { ScheduleValue } from '../values/schedule.js';
import type { Value } from '../values/value.js';
import type { ImportRequest } from './request.js';

/** What some files hold: a schedule, or an object's data items by name. */
export interface Imported {
  readonly data: ScheduleValue | ReadonlyMap<string, Value>;
  /** Whether the names come from keys in the files, so that another day's file may give more or fewer. */
  readonly isKeyed?: boolean;
  /** What was assumed or left out, for the user to read. */
  readonly notes: readonly Note[];
}

/** The name of some data in its object: its keys, and then its column or the name that it was given. */
export function memberName(parts: readonly string[], { target }: ImportRequest): string {
  return (
    [...parts, ...(target?.name === undefined ? [] : [target.name])]
      .join('_')
      .replaceAll(':', '')
      .replace(/\p{Cc}+/gu, ' ') || 'blank'
  );
}

/** What is stored under a member's name already. */
export const storedItem = (name: string, { target }: ImportRequest, context: Context): Revision | undefined =>
  target && readStore(context, (view) => view.catalogue.find(keyOf('data', idBelow(target.owner, name))));

export function byName(
  items: readonly (readonly [name: string, value: Value])[],
  { spell }: ImportRequest,
): Map<string, Value> {
  const data = new Map<string, Value>();
  for (const [name, value] of items) {
    if (data.has(name) || /^_(id|type)$/.test(name))
      throw new ImportOptionError(
        data.has(name) ? `Two series would have the name ${quote(name)}` : `Data cannot be named ${name}`,
        `Import each by itself, with ${spell('value')} or ${spell('where')}, and ${spell('to', 'OBJECT:NAME')}.`,
      );
    data.set(name, value);
  }
  return data;
}
