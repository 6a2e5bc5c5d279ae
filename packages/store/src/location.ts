import type { OdslError } from '@odsl/model';
import type { Engine } from './engine.js';
import { malformedAddress, parseAddress } from './postgres/address.js';
import { PostgresEngine, type PostgresLink } from './postgres/engine.js';
import { storeProblem } from './problems.js';
import { openSqlite } from './sqlite/location.js';
import { EngineStore } from './store.js';

/** Names only the scheme, since the rest of a URL may hold a password. */
const unsupported = (scheme: string): OdslError =>
  storeProblem(
    'inaccessible',
    `A ${scheme}:// store is not supported`,
    'Name a folder, a postgres:// URL, or :memory:.',
  );

/** What a store needs from the program that uses it. */
export interface StoreHost {
  /** Without it, PostgreSQL is not available. */
  readonly postgres?: PostgresLink;
  /** Called when a write has waited a while for another process to release its lock. */
  readonly onWait?: (place: string) => void;
}

function open(location: string, { postgres, onWait }: StoreHost, creates: boolean): Engine | undefined {
  if (postgres && /^\s*postgres(ql)?:/i.test(location))
    return PostgresEngine.open(parseAddress(location), postgres, creates, onWait);
  // Treating this as a folder would put the data on the local disk, under a name that shows the password.
  if (/^\s*["']?postgres(ql)?[:/][:/]|(^|[\s"';])(host|dbname|password)=/i.test(location))
    throw postgres ? malformedAddress() : unsupported('postgres');
  const scheme = /^([a-z][a-z\d+:]+):\/\//i.exec(location)?.[1];
  if (scheme) throw unsupported(scheme);
  return openSqlite(location, creates, onWait);
}

/** The store is opened on first use, and created on the first write. */
export const storeAt = (location: string, host: StoreHost = {}): EngineStore =>
  new EngineStore((creates) => open(location, host, creates));
