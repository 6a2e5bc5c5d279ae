import type { OdslError } from '@odsl/model';
import { damaged, storeProblem } from '../problems.js';

/** The SQLSTATE of an error that the server reported. */
function stateOf(error: unknown): string | undefined {
  const { severity, code } = error as { severity?: string; code?: string };
  return severity === undefined ? undefined : code;
}

export const isLost = (error: unknown): boolean => /^(08|57P0|25P03)/.test(stateOf(error) ?? '08');

export const lacksRights = (place: string, reason: string): OdslError =>
  storeProblem(
    'inaccessible',
    `The role lacks a right on ${place} (${reason})`,
    'Nothing was changed. Ask the owner for USAGE of the schema, and for SELECT on its tables, or to write also INSERT, UPDATE and DELETE. The first write to a store of an older format must be by its owner.',
  );

/** What to do about each way in which TLS can fail. The first pattern that matches the reason counts. */
const TLS_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/ALTNAME/, 'Connect by the name that the certificate has.'],
  [/CERT_(HAS_EXPIRED|NOT_YET_VALID)/, "Renew the server's certificate, or check this machine's clock."],
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_/,
    'Add sslrootcert=FILE to the URL, with the certificate or that of its issuer. sslmode=no-verify encrypts without checking.',
  ],
  [/does not support SSL/, 'Turn on ssl in the server, or leave sslmode out of the URL.'],
  [
    /no encryption|SSL (off|required)/,
    'If the server takes only encrypted connections, add sslmode=verify-full to the URL.',
  ],
];

/** Translates an error of the driver or the server into a problem for the user. Neither source quotes a password. */
export function explain(error: unknown, place: string, stage: 'connecting' | 'working' | 'committing'): OdslError {
  const { code, message } = error as { code?: string; message: string };
  const state = stateOf(error);
  const reason = state === undefined ? (code ?? message) : message;
  const advice = stage === 'connecting' ? TLS_ADVICE.find(([words]) => words.test(reason))?.[1] : undefined;
  if (advice) return storeProblem('inaccessible', `No trusted connection to ${place} can be made (${reason})`, advice);
  if (stage === 'connecting' && (error as { syscall?: string }).syscall === 'open')
    return storeProblem(
      'inaccessible',
      `A file that the URL of ${place} names cannot be read (${reason})`,
      'Check sslrootcert, sslcert and sslkey.',
    );
  if (state === '42501') return lacksRights(place, reason);
  if (state === '55P03' || state === '40P01')
    return storeProblem(
      'locked',
      `${place} gave up waiting for another writer (${reason})`,
      'Nothing was changed. Run it again.',
    );
  if (stage === 'connecting' && (state?.startsWith('28') === true || /password|authentication failed/i.test(message)))
    return storeProblem(
      'inaccessible',
      `${place} refused the login (${reason})`,
      'Check the user and the password, which PGPASSWORD can also give.',
    );
  if (state === '3D000' || /^no such database/.test(message))
    return storeProblem('inaccessible', `${place} names no database`, 'Check its name, or make it with createdb.');
  if (stage === 'connecting')
    return storeProblem(
      'disconnected',
      `${place} cannot be reached (${reason})`,
      'Nothing was changed. Check that PostgreSQL runs there.',
    );
  if (isLost(error)) {
    const hint =
      stage === 'committing'
        ? 'The change is stored whole or not at all. Read it back to see which.'
        : 'Nothing was changed. Try again once the server is back.';
    return storeProblem('disconnected', `The connection to ${place} was lost (${reason})`, hint);
  }
  if (state === '53100')
    return storeProblem(
      'diskFull',
      `The disk of ${place} is full`,
      'Nothing was changed. Free some space, and run it again.',
    );
  if (state === '54000')
    return storeProblem(
      'badId',
      `An id is too long for PostgreSQL (${reason})`,
      'Nothing was changed. Keep it within 2,000 bytes.',
    );
  if (/^(XX00[12]|42P01|42703|23505)/.test(state ?? '')) return damaged(place, reason);
  return storeProblem(
    'inaccessible',
    `${place} refused it (${reason})`,
    "Nothing was changed. Check the user's rights and the server's log.",
  );
}
