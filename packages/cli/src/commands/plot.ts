import { idBelow, ItemId } from '@odsl/model';
import { chartOf, tracesOf } from '@odsl/runtime/charts';
import type { Named } from '@odsl/runtime/tables';
import { CurveValue, type Value } from '@odsl/runtime/values';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { withCharts } from '../output/charts.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface PlotOptions extends SavedOptions {
  readonly plot?: string;
}

export function plot(ids: readonly string[], options: PlotOptions): ExitStatus {
  withSaved(options, (context, read) => {
    withCharts(options.plot, context.host, (host) => {
      const traces = ids.flatMap((id) => chartedIn(id, read(id)));
      host.plot(chartOf(traces.flatMap(({ name, value }) => tracesOf(value, name, context))));
    });
  });
  return EXIT.success;
}

export const curveName = (id: string, curve: CurveValue): string =>
  idBelow(ItemId.parse(id).withoutPart().toString(), curve.ondate.toString());

/** What a chart draws of the values that were read under an id. Of a set of curves, that is only the latest. */
function chartedIn(id: string, values: readonly Value[]): Named[] {
  const last = values.at(-1);
  if (last === undefined)
    throw new UsageError(`${id} has no curve in that range`, '`odsl ls` shows its first and last date.');
  return last instanceof CurveValue
    ? [{ name: curveName(id, last), value: last }]
    : values.map((value) => ({ name: id, value }));
}
