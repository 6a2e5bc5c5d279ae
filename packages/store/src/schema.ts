/** The format that this version writes. docs/store-format.md describes it. */
export const FORMAT = 1;

/** Every key starts with the environment and the id, so that a database can be sharded by them. */
export const SCHEMA = `
CREATE TABLE store_format (version INTEGER NOT NULL);
INSERT INTO store_format VALUES (${FORMAT});

CREATE TABLE items (
  environment TEXT NOT NULL, id TEXT NOT NULL, service TEXT NOT NULL,
  head INTEGER NOT NULL,
  PRIMARY KEY (environment, id, service)
);
CREATE INDEX items_by_service ON items (environment, service, id);

CREATE TABLE revisions (
  environment TEXT NOT NULL, id TEXT NOT NULL, service TEXT NOT NULL, revision INTEGER NOT NULL,
  version INTEGER NOT NULL, recorded INTEGER NOT NULL, kind TEXT NOT NULL, document TEXT NOT NULL,
  PRIMARY KEY (environment, id, service, revision)
);

CREATE TABLE tags (
  environment TEXT NOT NULL, id TEXT NOT NULL, service TEXT NOT NULL, tag TEXT NOT NULL,
  revision INTEGER NOT NULL,
  PRIMARY KEY (environment, id, service, tag)
);

CREATE TABLE blocks (
  environment TEXT NOT NULL, id TEXT NOT NULL, died INTEGER NOT NULL, first_time INTEGER NOT NULL,
  born INTEGER NOT NULL, size INTEGER NOT NULL, times BLOB NOT NULL, extras TEXT NOT NULL, numbers BLOB NOT NULL,
  PRIMARY KEY (environment, id, died, first_time)
);

CREATE TABLE events (
  environment TEXT NOT NULL, id TEXT NOT NULL, identity TEXT NOT NULL,
  start_time INTEGER NOT NULL, event_time INTEGER NOT NULL, sequence INTEGER NOT NULL, document TEXT NOT NULL,
  PRIMARY KEY (environment, id, identity)
);
CREATE INDEX events_by_start ON events (environment, id, start_time, sequence);
CREATE INDEX events_by_time ON events (environment, id, event_time, sequence);

CREATE TABLE audit (
  environment TEXT NOT NULL, id TEXT NOT NULL, sequence INTEGER PRIMARY KEY,
  service TEXT NOT NULL, recorded INTEGER NOT NULL, document TEXT NOT NULL
);
CREATE INDEX audit_by_id ON audit (environment, id, sequence);
`;
