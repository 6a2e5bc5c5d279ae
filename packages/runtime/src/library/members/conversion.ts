import {
  currencyCode,
  currencyCodes,
  isKnownUnit,
  MODEL_PROBLEMS,
  OdslError,
  quote,
  UNIT_NAMES,
  unknownUnit,
} from '@odsl/model';
import { precondition, signature, type Example, type MethodDeclaration } from '../../declarations/declaration.js';
import { defineType, ofKind, orNull, receiver, text, type Type } from '../../declarations/parameters.js';
import { convert } from '../../persistence/conversion/convert.js';

/** A label, or undefined for null or an empty string. Any text is allowed, since the data may have a factor or a rate. */
function labelAmong(suggestions: () => readonly string[]): Type<string | undefined> {
  const base = orNull(text);
  return defineType(
    base.label,
    (value) => base.accepts(value),
    (value, context) => base.convert(value, context)?.trim() || undefined,
    { suggestions },
  );
}

const CURRENCY = labelAmong(currencyCodes)('currency', 'The new currency, or null or `""` to leave it alone.');
const UNITS = labelAmong(() => UNIT_NAMES)('units', 'The new units, or null or `""` to leave them alone.');

const SPELLING = precondition([UNITS], (units) => {
  if (units !== undefined && !isKnownUnit(units)) throw unknownUnit(units, units);
});

const ORDER = precondition([CURRENCY], (currency) => {
  if (currency === undefined || !isKnownUnit(currency) || currencyCodes().includes(currencyCode(currency))) return;
  const kind = { ...MODEL_PROBLEMS.unknownMeasure, dependsOn: 'likely slip' } as const;
  throw new OdslError(
    kind,
    `${quote(currency)} is a unit, and not a currency`,
    `The order is convert(currency, units), as in convert(null, ${quote(currency)}).`,
  ).about(currency);
});

export function convertMethod(kind: 'TimeSeries' | 'Curve', example: Example): MethodDeclaration {
  const self = receiver(ofKind(kind));
  return {
    name: 'convert',
    summary:
      'A copy in another currency or other units. With a currency a value is a price for one unit, and without one it is a ' +
      'quantity. It uses the properties `factors`, `density`, `heatRate`, `timefactor` and `currencyProvider`, and the saved rates.',
    example,
    impure: true,
    signatures: [
      signature(
        [self, CURRENCY, UNITS],
        kind,
        (data, currency, units, call) => convert(data, { currency, units }, call),
        {
          ...(kind === 'TimeSeries' && { result: { is: 'converted', series: self, currency: CURRENCY, units: UNITS } }),
          preconditions: [ORDER, SPELLING],
        },
      ),
    ],
  };
}
