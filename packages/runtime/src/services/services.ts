import type { Range } from '@odsl/model';
import type { Selector, Service as StoreService } from '@odsl/store';
import type { Context, Example } from '../library/declaration.js';
import type { Value } from '../values/value.js';
import { DATE_SERVICE } from './date.js';
import { SAVED_SERVICES } from './saved.js';
import { NAMED_SERVICES } from './named.js';

/** The parts of an active variable: `${service:source/id:selector} for range`. */
export interface Request {
  readonly source: Value | undefined;
  readonly id: Value | undefined;
  readonly selector: Selector | 'all' | undefined;
  readonly range: Range | undefined;
}

/** What an active variable such as `${date:"today"}` reads from. */
export interface Service {
  readonly name: string;
  readonly summary: string;
  readonly example: Example;
  /** Where the store keeps the items that its ids name. */
  readonly holds?: StoreService;
  readonly takes?: readonly ('selector' | 'range')[];
  read(request: Request, context: Context): Value;
}

export const SERVICES: ReadonlyMap<string, Service> = new Map(
  [DATE_SERVICE, ...SAVED_SERVICES, ...NAMED_SERVICES].map((each) => [each.name, each]),
);
