import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { formatWall } from '../time/format.js';
import { parseDate } from '../time/iso.js';

// A time here is a signed 64-bit count of nanoseconds since 1970. A single time is a `bigint`.

export const FIRST_NANO = -(2n ** 63n);
/** The latest possible expiry. Since an expiry is exclusive, nothing is ever in force at this time. */
export const LAST_NANO = 2n ** 63n - 1n;

const PER_MILLI = 1_000_000n;

export const earlier = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const later = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const clampNanos = (time: bigint): bigint => earlier(LAST_NANO, later(FIRST_NANO, time));

export const toNanos = (millis: number): bigint => BigInt(millis) * PER_MILLI;
export const floorMillis = (time: bigint): number => Number(time / PER_MILLI) - (time % PER_MILLI < 0n ? 1 : 0);
export const ceilMillis = (time: bigint): number => 0 - floorMillis(-time);

/** `shown` is the time as the user gave it. */
export function checkedNanos(time: bigint, shown: string): bigint {
  if (time === clampNanos(time)) return time;
  const hint = `Times run from 1677-09-22 to 2262-04-11. For an interval with no end, write ${LAST_NANO}.`;
  throw new OdslError(MODEL_PROBLEMS.badInstant, `${shown} does not fit in 64 bits of nanoseconds`, hint);
}

/** Past 2^53 a float is trusted only as whole seconds, such as `1700000000 * 1e9`, which it holds exactly. */
export const isExactWhole = (value: number): boolean =>
  Number.isSafeInteger(value) || (Math.abs(value) < 2 ** 63 && value % 1e9 === 0);

export function nanosOfNumber(value: number): bigint {
  if (isExactWhole(value)) return BigInt(value);
  if (Number.isInteger(value)) checkedNanos(BigInt(value), String(value));
  const hint = Number.isInteger(value)
    ? 'It may have been rounded, as past 2^53 only + and - are exact. Write it in full, or add to an instant.'
    : 'Give a whole number, a Date, or an ISO date in quotes.';
  throw new OdslError(MODEL_PROBLEMS.badInstant, `${value} is not an exact whole number of nanoseconds`, hint);
}

/** An ISO date, whose seconds may have nine decimals. */
export function parseNanos(text: string): bigint {
  const finer = /(?<=:\d\d[.,]\d{3})\d{1,6}(?!\d)/;
  const rest = BigInt((finer.exec(text)?.[0] ?? '').padEnd(6, '0'));
  return checkedNanos(toNanos(parseDate(text.replace(finer, '')).time) + rest, text);
}

/** ISO text in UTC, with as many groups of decimals as it needs. `parseNanos` reads it back. */
export function formatNanos(time: bigint): string {
  const millis = floorMillis(time);
  const [whole = '', decimals = '000'] = formatWall(millis, true).split('.');
  const fraction = (decimals + String(time - toNanos(millis)).padStart(6, '0')).replace(/(000)+$/, '');
  return fraction === '' ? whole : `${whole}.${fraction}`;
}

/** Times nearer to 1970 than this are shown as counts of nanoseconds. */
const FIRST_DATED = 10n ** 15n;

export const isNanoCount = (time: bigint): boolean => time < FIRST_DATED && time > -FIRST_DATED;
