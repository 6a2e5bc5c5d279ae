import type { Members } from '../declarations/declaration.js';
import { BINARY_TRAPS, INDEX_TRAPS, OFFSET_TRAPS } from '../traps/operators.js';
import type { Trap } from '../traps/trap.js';
import { FUNCTIONS } from './functions.js';
import { MEMBERS } from './members.js';

/** The traps that are declared with an operator or with a built-in's signature. */
export const allTraps = (): Trap[] => [
  ...Object.values(BINARY_TRAPS).flat(),
  ...INDEX_TRAPS,
  ...OFFSET_TRAPS,
  ...[...FUNCTIONS.values(), ...Object.values<Members>(MEMBERS).flatMap(({ methods }) => methods)].flatMap(
    ({ signatures }) => signatures.flatMap(({ traps = [] }) => traps),
  ),
];
