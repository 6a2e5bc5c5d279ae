import { Client, TypeOverrides, types as builtIn, type QueryResult } from 'pg';
import type { Address } from './address.js';
import type { Batch, Statement } from './engine.js';
import { explain, isLost } from './errors.js';

// The asynchronous side of the PostgreSQL engine.

const CONNECT_MILLISECONDS = 10_000;

/** Each query is written as a look-up in an index. On a table that was once small, the planner might settle on a scan. */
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
  // The next statement fails, and says why.
  client.on('error', () => undefined);
  clients.set(key, client);
  await client.connect();
  await client.query(SETTINGS);
  return client;
}

/** Any fault drops the connection, so the server rolls back what the transaction has done. */
export async function runBatch(batch: Batch): Promise<unknown[]> {
  const { address, slot, statements, begins, ends } = batch;
  const key = `${slot} ${address.url}`;
  const isKept = clients.has(key);
  let stage: 'connecting' | 'working' | 'committing' = isKept ? 'working' : 'connecting';
  try {
    const client = clients.get(key) ?? (await connect(key, address));
    stage = 'working';
    const results = await Promise.all(statements.map((statement) => run(client, statement)));
    if (ends === 'COMMIT') stage = 'committing';
    if (ends) await client.query(ends);
    return ends ? [] : ((results.at(-1)?.rows ?? []) as unknown[]);
  } catch (error) {
    drop(key);
    // A connection that was kept may have been closed while it lay idle.
    if (begins && isKept && stage === 'working' && isLost(error)) return runBatch(batch);
    throw explain(error, address.place, stage);
  }
}
