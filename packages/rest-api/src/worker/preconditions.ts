import { createHash } from 'node:crypto';
import { readStore } from '@odsl/runtime/data';
import { servicesBelow, type Key, type Transaction } from '@odsl/store';
import type { ApiRequest, ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Exchange } from './exchange.js';

/** The tag of an item as it stands, with all that is saved below it. Undefined if there is no such item. */
export function etagOf({ catalogue, environment }: Transaction, key: Key): string | undefined {
  const item = catalogue.find(key)?.item;
  if (!item) return undefined;
  const below = servicesBelow(key.service).map((service) => catalogue.digest(service, key.id));
  const state = JSON.stringify([environment, key, item.id, item.step, below]);
  return `"${createHash('sha256').update(state).digest('base64url').slice(0, 22)}"`;
}

/** Whether a header names a tag. Only `If-None-Match` takes a weak tag for the strong one. */
function names(header: string, etag: string | undefined, takesWeak: boolean): boolean {
  if (!/^\s*(\*|(W\/)?"[^"]*"(\s*,\s*(W\/)?"[^"]*")*)\s*$/.test(header))
    throw restProblem(
      'badRequest',
      'If-Match or If-None-Match is malformed',
      'Send the ETag as it came, in its quotes, or *.',
    );
  const given = Array.from(header.matchAll(/(W\/)?("[^"]*")/g), ([, weak, tag]) =>
    weak && !takesWeak ? undefined : tag,
  );
  return etag !== undefined && (header.trim() === '*' || given.includes(etag));
}

/** Throws unless the headers hold. `keys` are the items whose tags may stand for one thing that the request changes. */
export function checkPreconditions(
  { ifMatch, ifNoneMatch }: ApiRequest,
  view: Transaction,
  keys: readonly Key[],
): void {
  if (ifMatch === undefined && ifNoneMatch === undefined) return;
  const etags = keys.map((key) => etagOf(view, key));
  const id = keys[0]?.id ?? '';
  if (ifMatch !== undefined && !etags.some((etag) => names(ifMatch, etag, false))) {
    const message = etags[0] === undefined ? `${id} does not exist` : `${id} has changed since that ETag was given`;
    throw restProblem('preconditionFailed', message, 'Nothing was changed. Read it again, and send the new ETag.');
  }
  if (ifNoneMatch !== undefined && names(ifNoneMatch, etags[0], true))
    throw restProblem(
      'preconditionFailed',
      `${id} exists already`,
      'Nothing was changed. Leave out If-None-Match to change it.',
    );
}

/**
 * Answers a read with the tag of its item, from the same snapshot. `If-None-Match` gets the whole answer, since derived
 * data changes with its inputs while its own tag stays.
 */
export const withEtag = (exchange: Exchange, key: Key, respond: () => ApiResponse): ApiResponse =>
  readStore(exchange.context, (view) => {
    const response = respond();
    checkPreconditions({ ...exchange.request, ifNoneMatch: undefined }, view, [key]);
    return { ...response, etag: etagOf(view, key) };
  });
