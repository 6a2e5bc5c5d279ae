import { parseJson, withPlace } from '@odsl/formats';
import { hasCode, ItemId, quote, type Problem } from '@odsl/model';
import { Failure } from '@odsl/runtime';
import { DefinitionError, projected, selectRecords, toWire, valuesOf, type Wire } from '@odsl/runtime/data';
import { distinct, ObjectValue, type Value } from '@odsl/runtime/values';
import { STORE_PROBLEMS } from '@odsl/store';
import type { ApiResponse } from '../messages.js';
import { restProblem, statusOf } from '../problems.js';
import { conditionsOf } from './conditions.js';
import type { Exchange } from './exchange.js';

export interface Items {
  readonly ids: readonly string[];
  /** The record that an item is filtered and sorted by, and that the response shows. */
  readonly recordOf: (id: string) => ObjectValue;
  /** The data to show in place of the record, if the request asked for data. */
  readonly contentOf: ((id: string) => Value[]) | undefined;
}

const DEFAULT_PAGE_SIZE = 100;

/** Calls `otherwise` if a saved definition cannot be worked out, or an item is damaged. Neither is the request's fault. */
export function unlessBroken<Result>(id: string, read: () => Result, otherwise: (problem: Problem) => Result): Result {
  try {
    return read();
  } catch (error) {
    const isBroken =
      error instanceof DefinitionError ||
      error instanceof Failure ||
      hasCode(error, STORE_PROBLEMS.damaged) ||
      // Only the id of a curve or a tenor comes from the request. Any other exists, but may refer to what does not.
      (hasCode(error, STORE_PROBLEMS.unknownId) && ItemId.parse(id).level !== 'part');
    if (isBroken && statusOf((error as Problem).code) !== 503) return otherwise(error as Problem);
    throw error;
  }
}

/** Parses a list of fields: `a,-b`, or JSON such as `{"a":1}`. Each field maps to 1, or to `other`, which `-` means. */
function fieldsOf(exchange: Exchange, name: '_sort' | '_project', other: number): [string, number][] {
  const text = exchange.parameter(name)?.trim() ?? '';
  const fields: [string, unknown][] = text.startsWith('{')
    ? Object.entries(parseJson(text, name) as object)
    : text
        .split(',')
        .flatMap((each) =>
          each.trim() === '' ? [] : [[each.trim().replace(/^-/, ''), each.trim().startsWith('-') ? other : 1]],
        );
  if (fields.every((field): field is [string, number] => field[1] === 1 || field[1] === other)) return fields;
  throw restProblem('badRequest', `Each field of ${name} must be 1 or ${other}`, `Write ${name}=a,-b.`);
}

export function projection(exchange: Exchange): {
  keeps: (name: string) => boolean;
  apply: (record: ObjectValue) => ObjectValue;
} {
  const fields = fieldsOf(exchange, '_project', 0);
  const [wanted = [], unwanted = []] = [1, 0].map((mark) =>
    fields.flatMap(([name, given]) => (given === mark ? name : [])),
  );
  return {
    keeps: (name) =>
      !unwanted.includes(name) && (wanted.length === 0 || wanted.some((path) => path.split('.')[0] === name)),
    apply: (record): ObjectValue => {
      const whole = wanted.length > 0 ? projected(record, wanted, exchange.context) : record;
      return ObjectValue.of(
        whole
          .propertyNames()
          .flatMap((name) => (unwanted.includes(name) ? [] : [[name, whole.property(name) ?? null] as const])),
      );
    },
  };
}

function countOf(exchange: Exchange, name: '_limit' | '_skip', fallback: number): number {
  const text = exchange.parameter(name) ?? String(fallback);
  if (/^\d+$/.test(text) || (text === '-1' && name === '_limit')) return text === '-1' ? Infinity : Number(text);
  throw restProblem('badRequest', `${name} cannot be ${quote(text)}`, 'It is a whole number. _limit=-1 gives all.');
}

/** A page of the items that the request's parameters select. Without a condition or an order, only that page is read. */
export function listing(exchange: Exchange, { ids, recordOf, contentOf }: Items): ApiResponse {
  const { context } = exchange;
  const [skip, limit] = [countOf(exchange, '_skip', 0), countOf(exchange, '_limit', DEFAULT_PAGE_SIZE)];
  const [conditions, order, field] = [
    conditionsOf(exchange.parameters),
    fieldsOf(exchange, '_sort', -1),
    exchange.parameter('_distinct'),
  ];
  if (contentOf) exchange.refuse('_project', 'a read of data');
  const { apply } = projection(exchange);
  let chosen = ids.filter((id) => exchange.request.path.source !== 'public' || id.startsWith('#'));
  if (conditions.length + order.length > 0) {
    const records = withPlace(
      () => 'The filter',
      () => selectRecords(chosen.map(recordOf), conditions, order, context),
    );
    chosen = records.map((record) => record.property('_id') as string);
  }
  if (field !== undefined) {
    const values = distinct(valuesOf(chosen.map(recordOf), field, context));
    return { ...exchange.json(values.slice(skip, skip + limit).map(toWire)), total: values.length };
  }
  const page = chosen.slice(skip, skip + limit).flatMap((id) =>
    unlessBroken(
      id,
      () => (contentOf?.(id) ?? [apply(recordOf(id))]).map(toWire),
      ({ code, message, hint }): Wire[] => [{ _id: id, _error: { code, message, hint: hint ?? null } }],
    ),
  );
  return { ...exchange.json(page), total: chosen.length };
}
