export { Debuggee } from './debuggee.js';
export type { Launch } from './messages.js';
