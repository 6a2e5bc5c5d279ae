import type { Rounding, RoundingMode } from '../numbers/rounding.js';
import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { standInNoun } from '../stand-ins.js';
import { Zone } from '../time/zone.js';
import { choose } from '../words.js';

/** What an observation holds. NaN is the missing value, whatever the data type. */
export type Scalar = number | string | boolean;

export const DATA_TYPES = ['any', 'numeric', 'string', 'boolean', 'mask'] as const;
export const VALUE_TYPES = ['TRACKED', 'BASIC'] as const;
export const OBSERVED_SETTINGS = [
  'beginning',
  'end',
  'averaged',
  'summed',
  'high',
  'low',
  'delta',
  'none',
  'weighted',
  'median',
  'count',
] as const;
export const DISTRIBUTIONS = ['constant', 'linear', 'cubic', 'none', 'weighted'] as const;

export type DataType = (typeof DATA_TYPES)[number];
export type Observed = (typeof OBSERVED_SETTINGS)[number];
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** How a series' numbers are rounded for display, and whether they are also stored rounded. */
export class Precision {
  static readonly UNSET = new Precision(undefined, undefined, false);

  constructor(
    readonly scale: number | undefined,
    readonly roundingMode: RoundingMode | undefined,
    readonly store: boolean,
  ) {}

  /** The script's rounding, overridden by whatever this precision sets. */
  over(rounding: Rounding): Rounding {
    if (this === Precision.UNSET) return rounding;
    return { decimals: this.scale ?? rounding.decimals, mode: this.roundingMode ?? rounding.mode };
  }

  /** The rounding of stored numbers, which no script's settings affect. */
  get stored(): Rounding | undefined {
    if (!this.store || this.scale === undefined) return undefined;
    return { decimals: this.scale, mode: this.roundingMode ?? 'half_up' };
  }
}

/** A quality check: its text as the script gave it, and the test that the text stands for. */
export interface Check {
  readonly text: string;
  readonly passes: (value: Scalar) => boolean;
}

/** All that describes a series, apart from its calendar and observations. */
export interface SeriesAttributes {
  readonly description: string;
  readonly currency?: string | undefined;
  readonly units?: string | undefined;
  /**
   * What the values have been multiplied by since they were labelled, as by a conversion that is written out. Only
   * warnings use it, and it is not saved.
   */
  readonly factor?: number | undefined;
  readonly tenor?: string | undefined;
  readonly source?: string | undefined;
  readonly zone: Zone;
  readonly valueType: (typeof VALUE_TYPES)[number];
  readonly dataType: DataType;
  readonly observed?: Observed | undefined;
  readonly precision: Precision;
  readonly checks: readonly Check[];
  /**
   * The attributes that a script set explicitly, even to their defaults, so that a save can tell them from unset ones.
   */
  readonly chosen?: readonly string[];
}

export const DEFAULT_ATTRIBUTES: SeriesAttributes = {
  description: '',
  zone: Zone.UTC,
  valueType: 'TRACKED',
  dataType: 'any',
  precision: Precision.UNSET,
  checks: [],
};

/** The attributes that a calculated series inherits from its input. */
export function derivedAttributes({
  currency,
  units,
  factor,
  zone,
  observed,
  precision,
}: SeriesAttributes): SeriesAttributes {
  const shown = precision.store ? new Precision(precision.scale, precision.roundingMode, false) : precision;
  const { description, valueType, dataType, checks } = DEFAULT_ATTRIBUTES;
  return { description, zone, valueType, dataType, precision: shown, checks, currency, units, factor, observed };
}

/** Like `derivedAttributes`, for a result that is no longer in the currency and units of its input. */
export function unitlessAttributes(attributes: SeriesAttributes): SeriesAttributes {
  return levelAttributes({ ...DEFAULT_ATTRIBUTES, zone: attributes.zone, observed: attributes.observed });
}

/** Like `derivedAttributes`, for a result that it makes no sense to add up, such as a ratio or a running total. */
export function levelAttributes(attributes: SeriesAttributes): SeriesAttributes {
  return {
    ...derivedAttributes(attributes),
    observed: attributes.observed === 'summed' ? undefined : attributes.observed,
  };
}

export const maskAttributes = (zone: Zone): SeriesAttributes => ({ ...DEFAULT_ATTRIBUTES, zone, dataType: 'mask' });

export const isMissing = (value: Scalar): boolean => Number.isNaN(value);

export const dataTypeNamed = (name: string): DataType =>
  name.toLowerCase() === 'number' ? 'numeric' : choose(name, DATA_TYPES, 'a data type');

export function describeScalar(value: Scalar): string {
  return standInNoun(value) ?? `the ${typeof value} ${typeof value === 'string' ? quote(value) : String(value)}`;
}

export function checkDataType(dataType: DataType, value: Scalar): void {
  const wanted = dataType === 'numeric' ? 'number' : dataType === 'mask' ? 'boolean' : dataType;
  if (dataType === 'any' || isMissing(value) || typeof value === wanted) return;
  const message = `A series of data type ${dataType} cannot hold ${describeScalar(value)}`;
  throw new OdslError(
    MODEL_PROBLEMS.wrongDataType,
    message,
    'Convert the value, or give the series the type "any".',
  ).about(value);
}
