const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|infinity)$/i;

let collator: Intl.Collator | undefined;

/** A whole number may have more digits than a float holds. */
export const numberIn = (text: string): number | bigint | undefined =>
  /^-?\d{16,}$/.test(text) ? BigInt(text) : NUMBER.test(text) ? Number(text.replace(/infinity/i, '1e999')) : undefined;

export const order = (a: number | bigint, b: number | bigint): number => (a < b ? -1 : a > b ? 1 : 0);

/** Texts that are numbers come first, by their values. Among the others, case is ignored and `hub 2` precedes `hub 10`. */
export function compareTexts(a: string, b: string): number {
  const [first, second] = [numberIn(a), numberIn(b)];
  if (first !== undefined) return second === undefined ? -1 : order(first, second);
  if (second !== undefined) return 1;
  return (collator ??= new Intl.Collator('en', { numeric: true, sensitivity: 'accent' })).compare(a, b);
}
