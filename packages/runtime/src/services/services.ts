import type { Context, Example } from '../library/declaration.js';
import { calendar, take } from '../library/parameters.js';
import type { Value } from '../values/value.js';
import { DATE_SERVICE } from './date.js';

/** What an active variable such as `${date:"today"}` reads from. */
export interface Service {
  readonly name: string;
  readonly summary: string;
  readonly example: Example;
  /** `path` is empty, or the id, or a source and then the id. */
  read(path: readonly Value[], context: Context): Value;
}

const CALENDAR_SERVICE: Service = {
  name: 'calendar',
  summary: 'The calendar of a name.',
  example: ['print ${calendar:"#HENG"}.name', 'England and Wales'],
  read: (path, context) => take(calendar, path.at(-1) ?? null, context),
};

export const SERVICES: ReadonlyMap<string, Service> = new Map(
  [DATE_SERVICE, CALENDAR_SERVICE].map((each) => [each.name, each]),
);
