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
  readonly body: Uint8Array | undefined;
}

export interface ApiResponse {
  readonly status: number;
  readonly type: 'application/json' | 'text/csv' | 'text/plain';
  readonly body: string;
  /** For a page of a list: the number of items in the whole list. */
  readonly total?: number;
}

export function errorResponse({ code, message, hint }: Pick<OdslError, 'code' | 'message' | 'hint'>): ApiResponse {
  const status = statusOf(code);
  return { status, type: 'application/json', body: JSON.stringify({ status, code, message, hint }) };
}
