import { Client, TypeOverrides, types as builtIn, type QueryResult } from 'pg';
import type { Address } from './address.js';
import type { Batch, Statement } from './engine.js';
import { explain, isLost } from './errors.js';

// The asynchronous side of the PostgreSQL engine.

const CONNECT_MILLISECONDS = 10_000;

/** Every query is written as an index look-up. For a table that was once small, the planner might keep using a scan. */
const SETTINGS =
  'SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off; SET jit = off; SET bytea_output = hex';

const clients = new Map<string, Client>();
const prepared = new Map<string, { name: string; text: string }>();

function run(client: Client, { sql, parameters }: Statement): Promise<QueryResult> {
  if (!parameters) return client.query(sql);
  let [statement, count] = [prepared.get(sql), 0];
  if (!statement)
    prepared.set(sql, (statement = { name: `odsl${prepared.size}`, text: sql.replaceAll('?', () => `$${++count}`) }));
  return client.query({ ...statement, values: [...parameters] });
}

function drop(key: string): void {
  clients.get(key)?.connection.stream.destroy();
  clients.delete(key);
}

async function connect(key: string, { url }: Address): Promise<Client> {
  const types = new TypeOverrides();
  types.setTypeParser(builtIn.builtins.INT8, Number);
  types.setTypeParser(builtIn.builtins.BYTEA, (hex) => new Uint8Array(Buffer.from(hex.slice(2), 'hex')).buffer);
  const client = new Client({
    connectionString: url,
    fallback_application_name: 'odsl',
    types,
    pipeline: true,
    connectionTimeoutMillis: CONNECT_MILLISECONDS,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_MILLISECONDS,
  });
  // The event can be ignored: the next statement fails, and reports the reason.
  client.on('error', () => undefined);
  clients.set(key, client);
  await client.connect();
  await client.query(SETTINGS);
  return client;
}

/** Any error drops the connection, so the server rolls back the transaction. */
export async function runBatch(batch: Batch): Promise<unknown[]> {
  const { address, slot, statements, begins, ends } = batch;
  const key = `${slot} ${address.url}`;
  const isCached = clients.has(key);
  let stage: 'connecting' | 'working' | 'committing' = isCached ? 'working' : 'connecting';
  try {
    const client = clients.get(key) ?? (await connect(key, address));
    stage = 'working';
    const results = await Promise.all(statements.map((statement) => run(client, statement)));
    if (ends === 'COMMIT') stage = 'committing';
    if (ends) await client.query(ends);
    return ends ? [] : ((results.at(-1)?.rows ?? []) as unknown[]);
  } catch (error) {
    drop(key);
    // A cached connection may have been closed while idle, so a transaction's first batch is retried on a new one.
    if (begins && isCached && stage === 'working' && isLost(error)) return runBatch(batch);
    throw explain(error, address.place, stage);
  }
}
