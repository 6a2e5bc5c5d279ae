import { isMissing, Zone, type Scalar } from '@odsl/model';

/** A table to write, whatever the format. Its cells are made only when they are written. NaN is an empty cell. */
export interface OutputTable {
  readonly length: number;
  readonly columns: readonly OutputColumn[];
}

export type OutputColumn = { readonly name: string } & (
  | {
      /** Dates, or times on the clock that belong to no zone. */
      readonly type: 'date' | 'wall';
      at(row: number): number;
    }
  | {
      readonly type: 'instant';
      /** The zone that a workbook shows them in. */
      readonly zone: Zone;
      at(row: number): number;
    }
  | { readonly type: 'nanos'; at(row: number): bigint }
  | {
      /** A `mixed` column has values of more than one of the other types. */
      readonly type: ScalarType;
      /** Set if it has both numbers and text. */
      readonly hasTextAmongNumbers?: boolean;
      at(row: number): Scalar;
    }
);

export type ScalarType = 'number' | 'string' | 'boolean' | 'mixed';

/** A column of values, with the type that they share. */
export function scalarColumn(name: string, length: number, at: (row: number) => Scalar): OutputColumn {
  const types = new Set<string>();
  for (let row = 0; row < length; row++) {
    const value = at(row);
    if (!isMissing(value)) types.add(typeof value);
    // An empty text must be told from a gap, as a text must from a number.
    if (value === '') types.add('empty');
  }
  const [type = 'number', other] = types;
  return {
    name,
    type: other ? 'mixed' : (type as ScalarType),
    hasTextAmongNumbers: types.has('number') && types.has('string'),
    at,
  };
}
