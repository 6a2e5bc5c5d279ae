import Database from 'libsql';

// A module of its own, so that the build can load the native library on demand.

export type Connection = Database.Database;

export const connect = (location: string): Connection => new Database(location);
