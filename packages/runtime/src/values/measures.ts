import { currencyCode, isSameUnit } from '@odsl/model';
import { CurveValue } from './curve.js';
import { SeriesValue } from './series.js';
import type { Value } from './value.js';

// The currency and the units that a series or a curve is labelled with.

export const MEASURES = ['currency', 'units'] as const;

export type Measure = (typeof MEASURES)[number];

export type Measures = { readonly [Name in Measure]?: string | undefined };

export const nonBlank = (label: Value | undefined): string | undefined =>
  typeof label === 'string' && label.trim() !== '' ? label : undefined;

export const measureOf = (value: Value | undefined, name: Measure): string | undefined =>
  nonBlank(
    value instanceof SeriesValue
      ? value.series.attributes[name]
      : value instanceof CurveValue
        ? value.property(name)
        : undefined,
  );

export const isSameMeasure = (name: Measure, a: string, b: string): boolean =>
  name === 'units' ? isSameUnit(a, b) : currencyCode(a) === currencyCode(b);
