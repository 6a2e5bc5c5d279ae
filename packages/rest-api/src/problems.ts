import { OdslError, type Hint, type ProblemKind } from '@odsl/model';
import { STORE_PROBLEMS } from '@odsl/store';

export const REST_PROBLEMS = {
  badRequest: { code: 4050, title: 'An HTTP request is malformed, or asks for what is not supported.' },
  unauthorized: { code: 4051, title: "A request lacks the server's token." },
  noRoute: { code: 4052, title: 'The server has no such route.' },
  tooLarge: { code: 4053, title: 'The body of a request is too large.' },
  notAcceptable: { code: 4054, title: 'An answer cannot be given in the format that was asked for.' },
  timeLimit: { code: 4055, title: 'A request was stopped at the time limit.' },
  busy: { code: 4056, title: 'Too many requests are waiting.' },
  internal: { code: 4057, title: 'The server failed.' },
  forbidden: { code: 4058, title: 'A request with a read-only token would change the store.' },
  preconditionFailed: { code: 4059, title: 'An item is not as `If-Match` or `If-None-Match` requires.' },
} as const satisfies Record<string, ProblemKind>;

export const restProblem = (kind: keyof typeof REST_PROBLEMS, message: string, hint: Hint): OdslError =>
  new OdslError(REST_PROBLEMS[kind], message, hint);

export const readOnlyToken = (name: string): OdslError =>
  restProblem('forbidden', `The token of ${name} may only read`, 'Nothing was changed. Use a token that may write.');

const { unauthorized, forbidden, preconditionFailed, noRoute, tooLarge, notAcceptable, timeLimit, busy, internal } =
  REST_PROBLEMS;
const { unknownId, unknownVersion, conflict, notAStore, newerFormat, inaccessible, diskFull, damaged, disconnected } =
  STORE_PROBLEMS;

const STATUSES: readonly [number, ...ProblemKind[]][] = [
  [401, unauthorized],
  [403, forbidden],
  [404, noRoute, unknownId, unknownVersion],
  [406, notAcceptable],
  [409, conflict],
  [412, preconditionFailed],
  [413, tooLarge],
  [500, internal, notAStore, newerFormat, damaged],
  [503, busy, inaccessible, disconnected, STORE_PROBLEMS.locked],
  [504, timeLimit],
  [507, diskFull],
];

/** The HTTP status for a problem's code. A problem that is not in `STATUSES` is a bad request. */
export const statusOf = (code: number): number =>
  STATUSES.find(([, ...kinds]) => kinds.some((kind) => kind.code === code))?.[0] ?? 400;
