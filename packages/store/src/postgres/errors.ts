import type { OdslError } from '@odsl/model';
import { storeProblem } from '../problems.js';

/** The SQLSTATE of an error that the server reported. */
function stateOf(error: unknown): string | undefined {
  const { severity, code } = error as { severity?: string; code?: string };
  return severity === undefined ? undefined : code;
}

export const isLost = (error: unknown): boolean => /^(08|57P0|25P03)/.test(stateOf(error) ?? '08');

/** Translates an error of the driver or the server into a problem for the user. Neither source quotes a password. */
export function explain(error: unknown, place: string, stage: 'connecting' | 'working' | 'committing'): OdslError {
  const { code, message } = error as { code?: string; message: string };
  const state = stateOf(error);
  const reason = state === undefined ? (code ?? message) : message;
  if (stage === 'connecting' && (state?.startsWith('28') ?? /password/i.test(message)))
    return storeProblem(
      'inaccessible',
      `${place} refused the login (${reason})`,
      'Check the user and the password, which PGPASSWORD can also give.',
    );
  if (state === '3D000')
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
  if (/^(XX00[12]|42P01|42703)/.test(state ?? ''))
    return storeProblem(
      'damaged',
      `The store ${place} is damaged (${reason})`,
      'Nothing was changed. Restore it from a backup.',
    );
  return storeProblem(
    'inaccessible',
    `${place} refused it (${reason})`,
    "Nothing was changed. Check the user's rights and the server's log.",
  );
}
