import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { storeAt, type Store } from '@odsl/store';
import { DatabaseSync } from '@photostructure/sqlite';
import { Client } from 'pg';
import { inject, onTestFinished } from 'vitest';
import { bridgeIn } from '../../packages/cli/src/host/bridge.js';
import { folderWith } from './command.js';

// The tests of the store run on SQLite, and in the projects `postgres` and `pgbouncer` on a cluster of their own.

declare module 'vitest' {
  interface ProvidedContext {
    /** `url` leads through PgBouncer if there is one. */
    cluster?: { url: string; directUrl: string; folder: string };
  }
}

export const cluster = inject('cluster');

/** The place for a store that does not exist yet. */
export const newLocation = () =>
  cluster ? `${cluster.url}?schema=t${randomBytes(8).toString('hex')}` : join(folderWith(), 'store');

const call = bridgeIn(resolve('dist'));
const host = { postgres: (batch) => call('runBatch', batch) };

let last: Store | undefined;

/** It closes the one before, since each holds a connection. */
export function newStore() {
  last?.close();
  return (last = storeAt(cluster ? newLocation() : ':memory:', host));
}

/** One more run's connection to a store, which is closed when the test ends. */
export function openStore(location: string) {
  const store = storeAt(location, host);
  onTestFinished(() => store.close());
  return store;
}

const schemaOf = (location: string) => new URL(location).searchParams.get('schema')!;

/** Runs SQL on a store's tables behind odsl's back, and returns the rows of its last statement. */
export async function runSql(location: string, sql: string) {
  if (cluster) {
    const client = new Client(cluster.directUrl);
    await client.connect();
    const results = await client.query(`SET search_path = ${schemaOf(location)}; ${sql}`).finally(() => client.end());
    return [results].flat().at(-1)!.rows;
  }
  const database = new DatabaseSync(':memory:');
  database.exec(`ATTACH '${join(location, 'store.db')}' AS store`);
  try {
    if (/^SELECT/.test(sql)) return database.prepare(sql).all();
    database.exec(sql);
    return [];
  } finally {
    database.exec('DETACH store');
  }
}

/** A copy of the fixture that has every kind of item and value, in a format. */
export async function everyKind(format: number) {
  const fixture = `test/fixtures/every-kind-${format}`;
  if (!cluster) return folderWith({ 'store.db': readFileSync(`${fixture}.db`) });
  const location = newLocation();
  await runSql(
    location,
    String(gunzipSync(readFileSync(`${fixture}.sql.gz`))).replace(/\bfixture\b/g, schemaOf(location)),
  );
  return location;
}

/** The reads of that fixture, and what they print together. */
export const EVERY_READ = readFileSync('test/fixtures/every-kind-reads.odsl', 'utf8').split('\n\n');
export const EVERY_ANSWER = readFileSync('test/fixtures/every-kind-reads.txt', 'utf8');
