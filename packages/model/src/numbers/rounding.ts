export const ROUNDING_MODES = ['up', 'down', 'ceiling', 'floor', 'half_up', 'half_down', 'half_even'] as const;

export type RoundingMode = (typeof ROUNDING_MODES)[number];

export const MOST_DECIMALS = 30;

export interface Rounding {
  /** `Infinity` keeps all of a number's decimals. */
  readonly decimals: number;
  readonly mode: RoundingMode;
}

/**
 * Formats a finite number with exactly `decimals` decimals. It rounds the number's shortest decimal form, which is what
 * a person typed, so 2.675 rounds up although its binary value lies just below.
 */
export function toFixed(value: number, { decimals: most, mode }: Rounding): string {
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const significant = mantissa.replace('.', '');
  const decimals = most === Infinity ? Math.max(0, significant.length - 1 - Number(exponent)) : most;
  const keeps = Number(exponent) + 1 + decimals;
  let digits = keeps > 0 ? significant.slice(0, keeps).padEnd(keeps, '0') : '0';
  const dropped = keeps >= 0 ? significant.slice(keeps) : `0${significant}`;
  if (/[1-9]/.test(dropped) && roundsAway(mode, value < 0, digits, dropped)) digits = String(BigInt(digits) + 1n);

  digits = digits.padStart(decimals + 1, '0');
  const sign = value < 0 && /[1-9]/.test(digits) ? '-' : '';
  return decimals === 0 ? sign + digits : `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

export const round = (value: number, rounding: Rounding): number =>
  Number.isFinite(value) ? Number(toFixed(value, rounding)) : value;

/** Formats a whole number with no decimals, and any other number with the decimals of `rounding`. */
export function formatNumber(value: number, rounding: Rounding): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  return toFixed(value, Number.isInteger(value) ? { decimals: 0, mode: rounding.mode } : rounding);
}

/** `dropped` has no trailing zeros, so it is exactly a half only if it is "5". */
function roundsAway(mode: RoundingMode, isNegative: boolean, kept: string, dropped: string): boolean {
  switch (mode) {
    case 'up':
      return true;
    case 'down':
      return false;
    case 'ceiling':
      return !isNegative;
    case 'floor':
      return isNegative;
    case 'half_up':
      return dropped >= '5';
    case 'half_down':
      return dropped > '5';
    case 'half_even':
      return dropped > '5' || (dropped === '5' && Number(kept.at(-1)) % 2 === 1);
  }
}
