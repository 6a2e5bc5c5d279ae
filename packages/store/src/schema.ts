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

CREATE TABLE taus (
  environment TEXT NOT NULL, id TEXT NOT NULL, first_valid INTEGER NOT NULL, first_sequence INTEGER NOT NULL,
  least_sequence INTEGER NOT NULL, written INTEGER NOT NULL,
  reach INTEGER NOT NULL, reach_level INTEGER NOT NULL, in_force INTEGER NOT NULL, in_force_level INTEGER NOT NULL,
  content BLOB NOT NULL,
  PRIMARY KEY (environment, id, first_valid, first_sequence)
);
CREATE INDEX taus_by_reach ON taus (environment, id, reach_level, first_valid, reach);
CREATE INDEX taus_by_force ON taus (environment, id, in_force_level, first_valid, in_force);

CREATE TABLE appends (
  environment TEXT NOT NULL, id TEXT NOT NULL, recorded INTEGER NOT NULL, total INTEGER NOT NULL,
  PRIMARY KEY (environment, id, recorded)
);

CREATE TABLE audit (
  environment TEXT NOT NULL, id TEXT NOT NULL, sequence INTEGER PRIMARY KEY,
  service TEXT NOT NULL, recorded INTEGER NOT NULL, document TEXT NOT NULL
);
CREATE INDEX audit_by_id ON audit (environment, id, sequence);
`;
