import type { IncomingMessage } from 'node:http';
import type { Token } from './tokens.js';

interface Outcome {
  readonly address: string | null;
  readonly user: string | null;
  /** Null if the client went away before the answer. */
  readonly status: number | null;
  readonly milliseconds: number;
}

/**
 * One line of JSON for a request. It has no header but the environment, no body, and of the query only the names of the
 * parameters. A token that was put anywhere else by mistake is masked.
 */
export function accessLine(
  { method, url = '', headers }: IncomingMessage,
  { address, user, status, milliseconds }: Outcome,
  tokens: readonly Token[],
): string {
  const masked = (text: string): string =>
    tokens.reduce(
      (all, { secret }) => all.replaceAll(secret, '***').replaceAll(encodeURIComponent(secret), '***'),
      text,
    );
  const [path = '', query = ''] = masked(url).split(/\?(.*)/s);
  const environment = headers['x-odsl-environment'];
  return JSON.stringify({
    time: new Date().toISOString(),
    address,
    user,
    method,
    // A client of a proxy sends the whole URL, which may have a login.
    path: path.replace(/^\w+:\/\/[^/]*/, ''),
    parameters: [...new URLSearchParams(query).keys()],
    environment: typeof environment === 'string' ? masked(environment) : null,
    status,
    milliseconds: Math.round(milliseconds),
  });
}
