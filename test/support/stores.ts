import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { storeAt, type Store } from '@odsl/store';
import { inject } from 'vitest';
import { bridgeIn } from '../../packages/cli/src/host/bridge.js';
import { folderWith } from './command.js';

// The tests of the store run on SQLite, and in the project `postgres` on a cluster of their own.

declare module 'vitest' {
  interface ProvidedContext {
    cluster?: { url: string; folder: string };
  }
}

export const cluster = inject('cluster');

/** The place for a store that does not exist yet. */
export const newLocation = () =>
  cluster ? `${cluster.url}?schema=t${randomBytes(8).toString('hex')}` : join(folderWith(), 'store');

const call = bridgeIn(resolve('dist'));

let last: Store | undefined;

/** It closes the one before, since each holds a connection. */
export function newStore() {
  last?.close();
  return (last = storeAt(cluster ? newLocation() : ':memory:', (batch) => call('runBatch', batch)));
}
