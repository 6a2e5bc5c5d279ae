import type { Pieces, Series } from '@odsl/model';
import type { CurveValue } from './curve.js';

/** One named item on a chart. A schedule or a lens is given as its pieces: the values in force over time. */
export type Trace = { readonly name: string } & (
  { readonly series: Series } | { readonly curve: CurveValue } | { readonly pieces: Pieces }
);

/** What `plot` hands to the host, which draws it at once. */
export interface Chart {
  readonly title: string;
  readonly traces: readonly Trace[];
}
