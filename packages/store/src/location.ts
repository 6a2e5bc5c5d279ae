import type { OdslError } from '@odsl/model';
import type { Opener } from './engine.js';
import { malformedAddress, parseAddress } from './postgres/address.js';
import { PostgresEngine, type PostgresLink } from './postgres/engine.js';
import { storeProblem } from './problems.js';
import { openSqlite } from './sqlite/location.js';
import { EngineStore, type Store } from './store.js';

/** Names only the scheme, since the rest of a URL may hold a password. */
const unsupported = (scheme: string): OdslError =>
  storeProblem(
    'inaccessible',
    `A ${scheme}:// store is not supported`,
    'Name a folder, a postgres:// URL, or :memory:.',
  );

export const openerAt =
  (location: string, link?: PostgresLink): Opener =>
  (creates) => {
    if (link && /^\s*postgres(ql)?:/i.test(location)) return PostgresEngine.open(parseAddress(location), link, creates);
    // Treating this as a folder would put the data on the local disk, under a name that shows the password.
    if (/^\s*["']?postgres(ql)?[:/][:/]|(^|[\s"';])(host|dbname|password)=/i.test(location))
      throw link ? malformedAddress() : unsupported('postgres');
    const scheme = /^([a-z][a-z\d+:]+):\/\//i.exec(location)?.[1];
    if (scheme) throw unsupported(scheme);
    return openSqlite(location, creates);
  };

/** The store is opened on first use, and created on the first write. PostgreSQL is available only with a `link`. */
export const storeAt = (location: string, link?: PostgresLink): Store => new EngineStore(openerAt(location, link));
