import type { Range } from '@odsl/model';
import type { Problem } from '@odsl/model';
import type { Selector, Service as StoreService } from '@odsl/store';
import type { Source } from '@odsl/syntax';
import type { Context } from '../../declarations/context.js';
import type { Example } from '../../declarations/declaration.js';
import type { Kind, Value } from '../../values/value.js';
import { DATE_SERVICE } from './date.js';
import { NAMED_SERVICES } from './named.js';
import type { Options } from './options.js';
import { READERS } from './readers.js';
import { SAVED_SERVICES } from './saved.js';
import { SERIES_SERVICE } from './series.js';
import { STRUCTURE_SERVICES } from './structures.js';

/** The parts of an active variable: `${service:source/id:selector} for range`. */
export interface Request {
  readonly source: Value | undefined;
  readonly id: Value | undefined;
  readonly selector: Selector | 'all' | undefined;
  readonly range: Range | undefined;
  readonly options: Options;
  /** The script that makes the request. A path is relative to its folder. */
  readonly from?: Source;
  /** Reports a warning at the place of the request. */
  readonly warn?: (warning: Problem) => void;
}

/** A request that has only an id. */
export const requestFor = (id: Value | undefined): Request => ({
  source: undefined,
  id,
  selector: undefined,
  range: undefined,
  options: [],
});

/** What an active variable such as `${date:"today"}` reads from. */
export interface Service {
  readonly name: string;
  readonly summary: string;
  readonly example: Example;
  /** Set if the vendor's manual does not define it. */
  readonly isExtension?: true;
  /** The kind of value that the service returns, if that is always the same. */
  readonly gives?: Kind;
  /** The kind of the records that `find` searches in this service, if that is always the same. */
  readonly records?: Kind;
  /** Set if it needs only the clock and the calendars, so that the checker can run it. */
  readonly isComputed?: true;
  /** Where the store keeps the items that its ids name. */
  readonly holds?: StoreService;
  readonly takes?: readonly ('selector' | 'range')[];
  /** The names of the options that the service accepts, if it reads files. */
  readonly options?: readonly string[];
  /** Set if the start of a file does not show what the service makes of all of it. */
  readonly needsWholeFile?: true;
  read(request: Request, context: Context): Value;
}

export const SERVICES: ReadonlyMap<string, Service> = new Map(
  [DATE_SERVICE, ...SAVED_SERVICES, ...NAMED_SERVICES, ...STRUCTURE_SERVICES, ...READERS, SERIES_SERVICE].map(
    (each) => [each.name, each],
  ),
);
