// What passes between the extension, the process that it starts with `odsl live`, and its pages. Nothing here may
// import the runtime, since the extension and the pages hold no data.

export * from './calls.js';
export type * from './importing.js';
export type * from './requests.js';
export type * from './running.js';
export type * from './store.js';
export type * from './tables.js';
