import { DAY, didYouMean, listed, quote, Series, SPARSE, type Scalar, type Status } from '@odsl/model';
import { storeProblem } from '@odsl/store';
import { tidyTenor, type CurveValue } from '../values/curve.js';
import type { CurveSet } from './curves.js';

/** The history of one tenor across the curves of a set. */
export function tenorSeries(setId: string, set: CurveSet, given: string): Series {
  const tenor = tidyTenor(given);
  const days = set.days();
  const points: { day: number; value: Scalar; status: Status; curve: CurveValue | undefined }[] = [];
  let latest: CurveValue | undefined;
  for (const day of days) {
    latest = set.on(day) ?? latest;
    const contract = latest?.ondate.day === day ? latest.find(tenor) : undefined;
    if (contract) points.push({ day, value: contract.value, status: contract.status, curve: latest });
  }
  if (!latest || points.length === 0) {
    const tenors = latest?.contracts.flatMap((each) => [each.tenor.relative, each.tenor.absolute]) ?? [];
    const hint =
      didYouMean(tenor, tenors) ??
      (tenors.length > 0 ? `Its latest curve has ${listed(tenors.slice(0, 8), 'and')}.` : 'It has no curves.');
    throw storeProblem('unknownId', `No curve of ${setId} has the tenor ${quote(given)}`, hint);
  }

  const preferred = set.calendarOf?.(tenor) ?? latest.ondate.calendar.trading;
  // If the curves disagree on their currency or units, leave the label unset: any choice would be wrong for some.
  const label = (name: string): string | undefined => {
    const [only, other] = new Set(points.flatMap(({ curve }) => curve?.property(name) ?? []));
    return other === undefined ? (only as string | undefined) : undefined;
  };
  const series = Series.empty(days.every((day) => preferred.includes(day * DAY)) ? preferred : SPARSE, {
    tenor,
    currency: label('currency'),
    units: label('units'),
    precision: latest.precision,
  });
  for (const { day, value, status } of points) series.store(series.cover(day * DAY, 1), value, status);
  return series;
}
