import { Calendar, Duration, ExpiryCalendar, formatNumber, Moment, StatusState, Tau, type Rounding } from '@odsl/model';
import { ContractList, ContractValue } from '../values/curve.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { Reference } from '../values/reference.js';
import { Observation } from '../values/series.js';
import type { Value } from '../values/value.js';
import { JsonWriter, type Sink } from './json.js';

/** Writes a value as `print` shows it. `name` is the variable or property that holds it. */
export function writeText(value: Value, rounding: Rounding, sink: Sink, name?: string): void {
  if (typeof value === 'number') sink(formatNumber(value, rounding));
  else if (typeof value !== 'object' || value === null) sink(String(value));
  else if (value instanceof Moment || value instanceof Duration || value instanceof Tau) sink(value.toString());
  else if (value instanceof Calendar) sink(value.code);
  else if (value instanceof ExpiryCalendar) sink(value.label.code);
  else if (value instanceof Reference || value instanceof Filter) sink(value.toString());
  else if (value instanceof ContractValue) sink(`${value.tenor.relative}: ${toText(value.value, rounding)}`);
  else if (value instanceof ContractList)
    sink(value.map((each) => toText(each, value.curve.precision.over(rounding))).join('\n'));
  else if (value instanceof StatusState) sink(value.state);
  else if (value instanceof Observation) sink(observationText(value, rounding));
  else if (value instanceof ListValue && !holdsOnlyDates(value)) writeLines(value, rounding, sink);
  else new JsonWriter(sink, rounding).write(value, name);
}

export function toText(value: Value, rounding: Rounding, name?: string): string {
  if (typeof value === 'string') return value;
  let text = '';
  writeText(value, rounding, (piece) => (text += piece), name);
  return text;
}

function observationText({ time, value, isDated, precision }: Observation, rounding: Rounding): string {
  const text = toText(value, precision.over(rounding));
  return `${time.toString(!isDated)}\t${text}${Number.isInteger(value) ? '.0' : ''}`;
}

function holdsOnlyDates(list: ListValue): boolean {
  for (const item of list) if (!(item instanceof Moment)) return false;
  return list.length > 0;
}

function writeLines(list: ListValue, rounding: Rounding, sink: Sink): void {
  sink('[\n');
  for (const item of list) {
    writeText(item, rounding, sink);
    sink('\n');
  }
  sink(']');
}

const PIECE_LENGTH = 1 << 16;

/**
 * Buffers what `work` writes and passes it on in large pieces, so that a long series takes few calls and little memory.
 */
export function inPieces(write: Sink, work: (sink: Sink) => void): void {
  let pending = '';
  work((text) => {
    if ((pending += text).length < PIECE_LENGTH) return;
    write(pending);
    pending = '';
  });
  if (pending !== '') write(pending);
}
