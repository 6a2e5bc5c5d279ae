export { check, type Checked } from './check.js';
export { CHECKER_PROBLEMS, type Diagnostic, type Fix, type Severity } from './diagnostics.js';
export { embeddedExpression, type Embedded } from './embedded.js';
export { Notes } from './notes.js';
export type { Program, Unit } from './program.js';
export type { Surroundings } from './sandbox.js';
export { occurrencesIn, type Occurrence } from './symbols.js';
export { spellType, type Type } from './types.js';
export { storedNamesIn } from './commands.js';
