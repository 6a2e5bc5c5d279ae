import type { OdslError } from '@odsl/model';
import { statusOf } from './problems.js';
import type { Operation } from './routes.js';

// What passes between the server and its workers.

export interface ApiRequest {
  readonly operation: Operation;
  /** The named parts of the path, decoded. */
  readonly path: Readonly<Partial<Record<'source' | 'id' | 'version' | 'tag', string>>>;
  readonly query: string;
  readonly environment: string | undefined;
  readonly accept: string | undefined;
  readonly ifMatch: string | undefined;
  readonly ifNoneMatch: string | undefined;
  readonly body: Uint8Array | undefined;
  readonly client: Client;
}

/** Whose token a request has. */
export interface Client {
  /** The user in the audit records. */
  readonly name: string;
  readonly isReadOnly: boolean;
}

export interface ApiResponse {
  readonly status: number;
  readonly type: 'application/json' | 'text/csv' | 'text/plain';
  readonly body: string;
  /** For a page of a list: the number of items in the whole list. */
  readonly total?: number;
  readonly etag?: string | undefined;
}

export function errorResponse({ code, message, hint }: Pick<OdslError, 'code' | 'message' | 'hint'>): ApiResponse {
  const status = statusOf(code);
  return { status, type: 'application/json', body: JSON.stringify({ status, code, message, hint }) };
}
