/** The hundredths in which some markets quote, each with its currency. */
const HUNDREDTHS: ReadonlyMap<string, string> = new Map([
  ['GBX', 'GBP'],
  ['USX', 'USD'],
  ['EUX', 'EUR'],
]);

/** A code in capitals. Case is ignored, except that `GBp` is how markets write pence. */
export const currencyCode = (label: string): string => (label.trim() === 'GBp' ? 'GBX' : label.trim().toUpperCase());

export interface Denomination {
  /** The currency for which rates are quoted. */
  readonly currency: string;
  /** How many of this denomination make one of that currency. */
  readonly parts: number;
}

export function denominationOf(label: string): Denomination {
  const code = currencyCode(label);
  const whole = HUNDREDTHS.get(code);
  return { currency: whole ?? code, parts: whole === undefined ? 1 : 100 };
}

/** The ISO 4217 codes, and the hundredths. A saved rate may also use any other code. */
export const currencyCodes = (): string[] => [...Intl.supportedValuesOf('currency'), ...HUNDREDTHS.keys()];
