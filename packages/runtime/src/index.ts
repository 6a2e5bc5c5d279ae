export { decodeText } from './decode.js';
export { Failure, type Caller, type Location } from './failure.js';
export type { Host, LogLevel } from './host.js';
export { Interpreter } from './interpreter/interpreter.js';
export type * from './library/declaration.js';
export { FUNCTION_GROUPS } from './library/functions.js';
export { MEMBERS } from './library/members.js';
export { RUNTIME_LIMITS, RUNTIME_PROBLEMS } from './problems.js';
export { SERVICES } from './services/services.js';
