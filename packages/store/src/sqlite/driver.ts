import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';

// A module of its own, so that the build can load the native library on demand.

export const connect = (): DatabaseSyncInstance => new DatabaseSync(':memory:');
