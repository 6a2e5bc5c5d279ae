import { ItemId } from '@odsl/model';
import type { Json } from './engine.js';
import type { ITEMS, REVISIONS, RowOf } from './schema.js';

/**
 * The namespace of an item. `curve` holds the curves of single dates, with ids such as `HUB:FWD:2024-01-31`, where
 * `HUB:FWD` is their set's id in `data`. `tau` holds schedules, frames and lenses, which share one set of names.
 * `document` holds the objects of named collections, whose ids start with their collection and a colon.
 */
export const SERVICES = [
  'object',
  'data',
  'curve',
  'calendar',
  'expiry',
  'environment',
  'tau',
  'script',
  'type',
  'transformer',
  'document',
] as const;

export type Service = (typeof SERVICES)[number];

export interface Key {
  readonly service: Service;
  readonly id: string;
}

/**
 * The row of an item. Users know it by its `name`. Its `id` is its storage id, under which all its contents lie, and
 * which stays the same when it is renamed or deleted. Each change to it is one more `step`.
 */
export type Item = RowOf<typeof ITEMS>;

/** A text that stands for a key of an environment, for use in a map. */
export const nameOf = (environment: string, { service, id }: Key): string => `${environment}\n${service}\n${id}`;

export const keyOfItem = ({ service, name }: Item): Key => ({ service: service as Service, id: name });

/** How an item stood after one of its steps. */
export interface State {
  readonly storage: string;
  readonly step: number;
  /** Its latest revision then. */
  readonly head: number;
  /** The number of its tags then. */
  readonly tags: number;
}

export const stateOf = ({ id, step, head, tags }: Item): State => ({ storage: id, step, head, tags });

export const isSameState = (a: State | undefined, b: State | undefined): boolean =>
  a?.storage === b?.storage && a?.step === b?.step;

/**
 * One saved content of an item, numbered by the step that saved it. Every save that changes something adds a revision;
 * a correction also starts a version.
 */
export interface Revision extends Key {
  readonly revision: number;
  readonly version: number;
  /** When it was saved. */
  readonly recorded: number;
  readonly kind: string;
  readonly document: Json;
  /** The item as it is now, even if this is an earlier revision. */
  readonly item: Item;
  readonly row: RowOf<typeof REVISIONS>;
}

/** Selects a revision. A version selects the last revision of that version. */
export type Selector =
  { readonly version: number } | { readonly tag: string } | { readonly asOf: number } | { readonly revision: number };

export const isBasicSeries = ({ kind, document }: Pick<Revision, 'kind' | 'document'>): boolean =>
  kind === 'TimeSeries' && (document as { attributes: { valueType: string } }).attributes.valueType === 'BASIC';

/** Whether an item's earlier revisions can be read as its versions. */
export function hasHistory(revision: Revision): boolean {
  const { service, kind } = revision;
  if (kind === 'TimeSeries') return !isBasicSeries(revision);
  return (
    kind === 'VersionedObject' ||
    (!['object', 'environment', 'tau', 'document'].includes(service) && kind !== 'Events' && kind !== 'Curves')
  );
}

/** The bounds of the ids that start with `id` and a colon. `;` is the character after `:`. */
export const childIdBounds = (id: string): [string, string] => [`${id}:`, `${id};`];

// An item's family is the item and all that is saved below it: an object's data, and a curve's dates.

const SERVICES_BELOW: Partial<Record<Service, readonly Service[]>> = { object: ['data', 'curve'], data: ['curve'] };

export const servicesBelow = (service: Service): readonly Service[] => SERVICES_BELOW[service] ?? [];

export const isInFamily = (key: Key, { service, id }: Key): boolean =>
  service === key.service ? id === key.id : servicesBelow(key.service).includes(service) && id.startsWith(`${key.id}:`);

/** The items that an item lies below, outermost first. */
export function ancestorsOf({ service, id }: Key): Key[] {
  if (service !== 'data' && service !== 'curve') return [];
  const parsed = ItemId.parse(id);
  const object: Key = { service: 'object', id: parsed.owner };
  return service === 'data' ? [object] : [object, { service: 'data', id: parsed.withoutPart().toString() }];
}
