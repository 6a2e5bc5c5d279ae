export type { AuditRecord, Author } from './audit.js';
export { decodeCalendar, decodeExpiryCalendar, encodeCalendar, encodeExpiryCalendar } from './calendars.js';
export type { Json } from './engine.js';
export type { EventClock, StoredEvent } from './events.js';
export { restoreAsOf } from './history/restore.js';
export type { Restored } from './history/revive.js';
export { undelete } from './history/undelete.js';
export {
  hasHistory,
  isBasicSeries,
  isSameState,
  nameOf,
  SERVICES,
  servicesBelow,
  stateOf,
  type Key,
  type Revision,
  type Selector,
  type Service,
  type State,
} from './items.js';
export { storeAt, type StoreHost } from './location.js';
export { copyStore } from './maintenance/copy.js';
export { purgeStore } from './maintenance/purge.js';
export { verifyStore } from './maintenance/verify.js';
export type { PostgresLink } from './postgres/engine.js';
export { STORE_PROBLEMS, storeProblem } from './problems.js';
export { tausFromText, tausToText } from './schedules/block.js';
export { StoredSchedule } from './schedules/schedule.js';
export { decodeStatus, encodeStatus } from './series/block.js';
export { decodeHeader, decodePrecision, encodeHeader, encodePrecision, type CompileCheck } from './series/header.js';
export { decodeSeries, encodeSeries, mergeInline } from './series/inline.js';
export { differInHolidays } from './series/new-rules.js';
export { IN_MEMORY } from './sqlite/engine.js';
export { defaultLocation } from './sqlite/location.js';
export { atomically, readOnly, type EngineStore, type Store } from './store.js';
export type { Transaction } from './transaction.js';
