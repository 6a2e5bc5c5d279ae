import type { Pieces, Series } from '@odsl/model';
import type { CurveValue } from './curve.js';

/** One named thing on a chart. A schedule or a lens is there as what is in force. */
export type Trace = { readonly name: string } & (
  { readonly series: Series } | { readonly curve: CurveValue } | { readonly pieces: Pieces }
);

/** What `plot` hands to the host, which draws it at once. */
export interface Chart {
  readonly title: string;
  readonly traces: readonly Trace[];
}
