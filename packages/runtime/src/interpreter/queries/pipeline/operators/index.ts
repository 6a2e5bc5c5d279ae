import type { Operator } from '../environment.js';
import { ACCUMULATORS } from './accumulators.js';
import { ARITHMETIC_OPERATORS } from './arithmetic.js';
import { CONVERSION_OPERATORS } from './conversions.js';
import { DATE_FORMAT_OPERATORS } from './date-formats.js';
import { DATE_OPERATORS, nullWithoutZone } from './dates.js';
import { LIST_OPERATORS } from './lists.js';
import { LOGIC_OPERATORS } from './logic.js';
import { OBJECT_OPERATORS } from './objects.js';
import { STRING_OPERATORS } from './strings.js';

/** Keyed by name, without the `$`. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  [
    ACCUMULATORS,
    ARITHMETIC_OPERATORS,
    CONVERSION_OPERATORS,
    nullWithoutZone({ ...DATE_FORMAT_OPERATORS, ...DATE_OPERATORS }),
    LIST_OPERATORS,
    LOGIC_OPERATORS,
    OBJECT_OPERATORS,
    STRING_OPERATORS,
  ].flatMap((family) => Object.entries(family)),
);
