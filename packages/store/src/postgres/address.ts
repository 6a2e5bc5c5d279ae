import type { OdslError } from '@odsl/model';
import { storeProblem } from '../problems.js';

export interface Address {
  /** For the driver. */
  readonly url: string;
  readonly schema: string;
  /** For messages. It has no password. */
  readonly place: string;
}

const FORM =
  'Write postgres://USER:PASSWORD@HOST:PORT/DATABASE, with %40 for an @ in a name or a password, %2F for /, %3F for ? and %23 for #.';

export const malformedAddress = (hint = FORM): OdslError =>
  storeProblem('inaccessible', 'The address of the PostgreSQL store is malformed', hint);

/** An error never quotes a malformed address, since any part of it may be meant as the password. */
export function parseAddress(location: string): Address {
  // A URL may leave out its host, for a socket that a parameter names.
  const text = location.trim().replace(/@(?=\/|$)/, '@localhost');
  const url = /^\w+:\/\//.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.hash !== '' || (url.pathname + url.search).includes('@')) throw malformedAddress();
  const schema = url.searchParams.get('schema') ?? 'odsl';
  if (!/^[a-z_]\w{0,62}$/i.test(schema))
    throw malformedAddress("A schema's name has up to 63 letters, digits and underscores, and starts with no digit.");
  const place = `postgres://${url.username && `${url.username}@`}${url.host}${url.pathname}${schema === 'odsl' ? '' : `?schema=${schema}`}`;
  const parameters = url.searchParams;
  parameters.delete('schema');
  // node-postgres takes these for verify-full, and would print a long notice about that.
  if (/^(prefer|require|verify-ca)$/.test(parameters.get('sslmode') ?? '') && !parameters.has('uselibpqcompat'))
    parameters.set('sslmode', 'verify-full');
  return { url: url.href, schema, place };
}
