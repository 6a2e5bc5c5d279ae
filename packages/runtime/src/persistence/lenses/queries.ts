import { joinTaus, piecesBetween, tauAt } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import { problem } from '../../problems.js';
import { listOfTaus, type ScheduleValue } from '../../values/schedule.js';
import type { Value } from '../../values/value.js';
import { readStore } from '../items.js';
import { Sources } from './sources.js';

const LINES_PER_BATCH = 2000;

/** Asks for the value in force `at` a time, or for the Taus that overlap the times `from` to `to`. */
export type Query = { readonly at: bigint } | { readonly from: bigint; readonly to: bigint };

export function rangeQuery(from: bigint, to: bigint): Query {
  if (from <= to) return { from, to };
  throw problem('badValue', `The range ends at ${to}, before its start at ${from}`, 'Give the earlier time first.');
}

/** Runs `work` with sources that all read from one snapshot of the store. */
export const withSources = <Result>(context: Context, work: (sources: Sources) => Result, asOf?: number): Result =>
  readStore(context, (view) => work(new Sources(view, context, asOf)));

/** A query's answer as a value: a number or null, or a list of Taus. */
export function answer(source: Value, query: Query, sources: Sources): Value {
  if ('at' in query) return sources.valueAt(source, query.at) ?? null;
  return listOfTaus(joinTaus([...sources.taus(source, query.from, query.to)]));
}

/** Like `answer`, for a schedule in memory, which needs no store. */
export function answerFromMemory({ schedule }: ScheduleValue, query: Query): Value {
  if ('at' in query) return piecesBetween(schedule.pieces, query.at, query.at).values[0] ?? null;
  return listOfTaus(schedule.between(query.from, query.to));
}

/** A query's answer as a command prints it, in batches of lines. */
export function* linesOf(source: Value, query: Query, sources: Sources, prefix: string): Generator<string> {
  if ('at' in query) {
    yield `${prefix}${sources.valueAt(source, query.at) ?? 'null'}\n`;
    return;
  }
  for (const taus of sources.taus(source, query.from, query.to)) {
    for (let from = 0; from < taus.values.length; from += LINES_PER_BATCH) {
      const length = Math.min(LINES_PER_BATCH, taus.values.length - from);
      yield Array.from({ length }, (_, at) => `${prefix}${tauAt(taus, from + at).toString()}\n`).join('');
    }
  }
}
