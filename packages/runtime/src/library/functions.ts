import { findCalendar, findExpiryCalendar } from '@odsl/model';
import type { FunctionDeclaration, FunctionGroup } from '../declarations/declaration.js';
import type { Value } from '../values/value.js';
import { ASSERTIONS } from './functions/assertions.js';
import { CALENDARS } from './functions/calendars.js';
import { CHARTS } from './functions/charts.js';
import { CURVE_BUILDING } from './functions/curve-building.js';
import { CURVES } from './functions/curves.js';
import { DATES } from './functions/dates.js';
import { FILES } from './functions/files.js';
import { GENERAL } from './functions/general.js';
import { GEOMETRIES } from './functions/geometry.js';
import { LISTS } from './functions/lists.js';
import { MASKS } from './functions/masks.js';
import { MATRICES } from './functions/matrices.js';
import { NUMERIC } from './functions/numeric.js';
import { SAVED } from './functions/saved.js';
import { SCHEDULES } from './functions/schedules.js';
import { SERIES } from './functions/series.js';
import { STATISTICS } from './functions/statistics.js';
import { STRINGS } from './functions/strings.js';
import { WINDOWS } from './functions/windows.js';

export const FUNCTION_GROUPS: readonly FunctionGroup[] = [
  SERIES,
  MASKS,
  WINDOWS,
  STATISTICS,
  CURVES,
  CURVE_BUILDING,
  SAVED,
  FILES,
  CHARTS,
  SCHEDULES,
  CALENDARS,
  DATES,
  NUMERIC,
  MATRICES,
  STRINGS,
  LISTS,
  GEOMETRIES,
  GENERAL,
  ASSERTIONS,
];

export const FUNCTIONS: ReadonlyMap<string, FunctionDeclaration> = new Map(
  FUNCTION_GROUPS.flatMap((group) => group.functions).map((declaration) => [declaration.name, declaration]),
);

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

/** The value of a name that the script has not assigned: a number, or a built-in calendar such as `#HENG`. */
export const constantNamed = (name: string): Value | undefined =>
  name.startsWith('#') ? (findCalendar(name) ?? findExpiryCalendar(name)) : CONSTANTS.get(name);
