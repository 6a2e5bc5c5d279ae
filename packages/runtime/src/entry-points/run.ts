// Running scripts: the interpreter, what it needs of its host, and what it throws.

export type { Context } from '../declarations/context.js';
export { logLine, type Files, type Host } from '../declarations/host.js';
export { Failure, type Caller, type Location, type Warning } from '../failure.js';
export { Activation, type Observer } from '../interpreter/activation.js';
export type { Completions } from '../interpreter/completion.js';
export { createContext, Interpreter } from '../interpreter/interpreter.js';
export { mayNestDeeply } from '../interpreter/recursion.js';
export { isSavedSource } from '../persistence/scripts.js';
export { RUNTIME_PROBLEMS } from '../problems.js';
export { defaultSettings, type Settings } from '../settings.js';
export type { WarningMode } from '../interpreter/warnings.js';
