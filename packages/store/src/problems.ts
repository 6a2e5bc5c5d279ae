import { OdslError, type Hint, type ProblemKind } from '@odsl/model';

export const STORE_PROBLEMS = {
  unknownId: {
    code: 4001,
    dependsOn: 'data',
    title: 'Nothing is saved under that id.',
    example: 'print ${data:"HUB:SPOT"}',
  },
  unknownVersion: {
    code: 4002,
    dependsOn: 'data',
    title: 'An item has no such version or tag, or keeps no history.',
    example: 'A = {X: TimeSeries("DAILY")}\nsave A\nprint ${data:"A:X":2}',
  },
  conflict: {
    code: 4003,
    dependsOn: 'data',
    title: 'A save or a rename does not fit what is stored.',
    example: 'A = {X: TimeSeries("DAILY")}\nsave A\nA.X = TimeSeries("BUSINESS")\nsave A',
  },
  badId: { code: 4004, title: 'An id or a name cannot be used.', example: 'A = {id: "A:B"}\nsave A' },
  readOnly: { code: 4005, dependsOn: 'data', title: 'An expression that may only read tried to write.' },
  notAStore: { code: 4010, dependsOn: 'data', title: 'A file is not a store.' },
  newerFormat: { code: 4011, dependsOn: 'data', title: 'The store was written by a newer version of odsl.' },
  inaccessible: { code: 4012, dependsOn: 'data', title: 'The store cannot be opened, or cannot be written to.' },
  diskFull: { code: 4013, dependsOn: 'data', title: 'The disk is full, or refused a write.' },
  damaged: { code: 4014, dependsOn: 'data', title: 'The store is damaged.' },
  disconnected: {
    code: 4015,
    dependsOn: 'data',
    title: 'The database cannot be reached, or the connection to it was lost.',
  },
  locked: {
    code: 4016,
    dependsOn: 'data',
    title: 'The database gave up waiting for a lock that another writer holds.',
  },
} as const satisfies Record<string, ProblemKind>;

export function storeProblem(kind: keyof typeof STORE_PROBLEMS, message: string, hint: Hint): OdslError {
  return new OdslError(STORE_PROBLEMS[kind], message, hint);
}

const RESTORE_HINT = '`odsl verify` lists what is damaged. Restore it from a backup.';

/** `subject` is the id of an item, or a phrase such as "the list of items". */
export const damaged = (subject: string, detail: string): OdslError =>
  storeProblem('damaged', `The store is damaged at ${subject}: ${detail}`, RESTORE_HINT).about(subject);
