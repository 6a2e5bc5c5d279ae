import { MOST_DECIMALS, Precision, ROUNDING_MODES } from '@odsl/model';
import type { Members } from '../../declarations/declaration.js';
import { boolean, defineType, oneOf, orNull, take, wholeFrom } from '../../declarations/parameters.js';

export const decimals = wholeFrom(0, MOST_DECIMALS);
export const roundingMode = oneOf(ROUNDING_MODES, 'a rounding method');

/** A `Precision`, or a number of decimals. */
export const precision = defineType(
  'Precision or Integer',
  (value) => value instanceof Precision || decimals.accepts(value),
  (value, context) =>
    value instanceof Precision ? value : new Precision(decimals.convert(value, context), undefined, false),
);

const TS = 'ts = TimeSeries("2024-01-01", "DAILY", 1.231)\nts.precision.scale = 2\n';

export const PRECISION: Members<'Precision'> = {
  kind: 'Precision',
  summary: "How a series shows its own observations, in place of the script's `set precision` and `set rounding`.",
  properties: [
    {
      name: 'scale',
      type: 'Number',
      summary: 'The number of decimals.',
      example: [`${TS}print ts[0]`, '2024-01-01\t1.23'],
      get: ({ scale }) => scale ?? null,
      set: (old, value, context) => new Precision(take(orNull(decimals), value, context), old.roundingMode, old.store),
    },
    {
      name: 'roundingMode',
      type: 'String',
      summary: 'The rounding method.',
      example: [`${TS}ts.precision.roundingMode = "ceiling"\nprint ts[0]`, '2024-01-01\t1.24'],
      get: (owner) => owner.roundingMode ?? null,
      set: (old, value, context) => new Precision(old.scale, take(orNull(roundingMode), value, context), old.store),
    },
    {
      name: 'store',
      type: 'Boolean',
      summary:
        'If true, numbers are rounded as they are written. `applyPrecision()` rounds those that are there already.',
      example: [`${TS}ts.precision.store = true\nts.addValue(4.567)\nprint ts[1].value`, '4.570000'],
      get: ({ store }) => store,
      set: (old, value, context) => new Precision(old.scale, old.roundingMode, take(boolean, value, context)),
    },
  ],
  methods: [],
};
