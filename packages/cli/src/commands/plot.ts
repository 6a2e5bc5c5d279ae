import { idBelow, ItemId } from '@odsl/model';
import { chartOf, tracesOf } from '@odsl/runtime/charts';
import { CurveValue } from '@odsl/runtime/values';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { withCharts } from '../output/charts.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface PlotOptions extends SavedOptions {
  readonly plot?: string;
}

/** For a set of curves, only the latest curve in the range is drawn. */
export function plot(ids: readonly string[], options: PlotOptions): ExitStatus {
  withSaved(options, (context, read) => {
    withCharts(options.plot, context.host, (host) => {
      const traces = ids.flatMap((id) => {
        const values = read(id);
        const last = values.at(-1);
        if (last === undefined)
          throw new UsageError(`${id} has no curve in that range`, '`odsl ls` shows its first and last date.');
        if (last instanceof CurveValue)
          return tracesOf(last, idBelow(ItemId.parse(id).withoutPart().toString(), last.ondate.toString()), context);
        return values.flatMap((value) => tracesOf(value, id, context));
      });
      host.plot(chartOf(traces));
    });
  });
  return EXIT.success;
}
