import { Client, TypeOverrides, types as builtIn } from 'pg';
import type { SqlValue } from '../engine.js';
import type { Address } from './address.js';
import type { Batch, Statement } from './engine.js';
import { explain, isLost } from './errors.js';

// The asynchronous side of the PostgreSQL engine.

const CONNECT_MILLISECONDS = 10_000;

interface Connected {
  readonly client: Client;
  /** Behind a pooler such as PgBouncer, each transaction may get another session, which lacks our prepared statements. */
  isPooled: boolean;
}

const connections = new Map<string, Connected>();
const prepared = new Map<string, { name: string; text: string }>();

async function run({ client, isPooled }: Connected, { sql, parameters }: Statement): Promise<SqlValue[][]> {
  if (!parameters) return client.query(sql).then(() => []);
  let [statement, count] = [prepared.get(sql), 0];
  if (!statement)
    prepared.set(sql, (statement = { name: `odsl${prepared.size}`, text: sql.replaceAll('?', () => `$${++count}`) }));
  const query = isPooled ? { text: statement.text } : statement;
  return (await client.query<SqlValue[]>({ ...query, values: [...parameters], rowMode: 'array' })).rows;
}

function drop(key: string): void {
  connections.get(key)?.client.connection.stream.destroy();
  connections.delete(key);
}

async function connect(key: string, { url }: Address): Promise<Connected> {
  const types = new TypeOverrides();
  types.setTypeParser(builtIn.builtins.INT8, Number);
  types.setTypeParser(builtIn.builtins.BYTEA, (hex) => new Uint8Array(Buffer.from(hex.slice(2), 'hex')));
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
  const connected = { client, isPooled: true };
  connections.set(key, connected);
  await client.connect();
  // A pooler makes up the process id that it tells its clients.
  const [[pid] = []] = await run(connected, { sql: 'SELECT pg_backend_pid()', parameters: [] });
  connected.isPooled = pid !== (client as Client & { processID: number }).processID;
  return connected;
}

/** Any error drops the connection, so the server rolls back the transaction. */
export async function runBatch(batch: Batch): Promise<SqlValue[][][]> {
  const { address, slot, statements, begins, ends, answers } = batch;
  const key = `${slot} ${address.url}`;
  const isCached = connections.has(key);
  let stage: 'connecting' | 'working' | 'committing' = isCached ? 'working' : 'connecting';
  try {
    const connected = connections.get(key) ?? (await connect(key, address));
    stage = 'working';
    const outcomes = await Promise.allSettled(statements.map((statement) => run(connected, statement)));
    // The first error is the cause. The statements after it only report that the transaction has failed.
    const results = outcomes.map((outcome) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    });
    if (ends === 'COMMIT') stage = 'committing';
    if (ends) await connected.client.query(ends);
    return results.slice(results.length - answers);
  } catch (error) {
    drop(key);
    // A cached connection may have been closed while idle, so a transaction's first batch is retried on a new one.
    if (begins && isCached && stage === 'working' && isLost(error)) return runBatch(batch);
    throw explain(error, address.place, stage);
  }
}
