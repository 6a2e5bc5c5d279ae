import { suggest, type Hint } from '@odsl/model';

// The names that a newcomer brings from pandas or Excel, each with what it is called here. They appear only in hints.

/** `table` has our name for each group of their names, which are in lower case and separated by spaces. */
const byTheirName = (table: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(table).flatMap(([ours, theirs]) => theirs.split(' ').map((each) => [each, ours] as const)));

export const STATISTIC_SYNONYMS = byTheirName({
  mean: 'average avg averaged',
  sum: 'total summed',
  min: 'minimum low lowest',
  max: 'maximum high highest',
  stdev: 'std stddev sd',
  var: 'variance',
  count: 'size counta',
});

export const OBSERVED_SYNONYMS = byTheirName({
  averaged: 'mean average avg',
  summed: 'sum total',
  high: 'max',
  low: 'min',
  beginning: 'first open',
  end: 'last close',
});

export const FILL_SYNONYMS = byTheirName({ forward: 'ffill pad', backward: 'bfill backfill', remove: 'drop dropna' });

/** The functions that take the same arguments under another name. */
const RENAMED = new Map([
  ...STATISTIC_SYNONYMS,
  ...byTheirName({
    correlation: 'corr correl',
    covariance: 'cov covar',
    csum: 'cumsum',
    cmin: 'cummin',
    cmax: 'cummax',
    highest: 'nlargest',
    lowest: 'nsmallest',
    kurtosis: 'kurt',
    log: 'ln',
    coalesce: 'fillna combine_first ifnull ifna',
    sort: 'sorted sort_values',
    asOf: 'merge_asof',
    ema: 'ewm',
    groupBy: 'groupby',
    weightedMean: 'wavg',
  }),
]);

/** What to write for the others. `x` stands for the data. */
const REWRITTEN = byTheirName({
  'scale(x, "MONTHLY", "averaged")': 'resample asfreq',
  'x.size': 'len length size shape',
  'x.values, whose items each have a time': 'index',
  'x.last(n)': 'tail',
  'show(x)': 'head describe',
  'fill(x, "forward")': 'ffill',
  'fill(x, "backward")': 'bfill',
  'fill(x, "remove")': 'dropna',
  'pct(x), which is in percent': 'pct_change',
  'percentile(x, 95), with a percentage': 'quantile',
  'highest(x, 1)[0].time': 'idxmax argmax',
  'lowest(x, 1)[0].time': 'idxmin argmin',
  'filter(x, mask), or iif(mask, a, b)': 'where mask',
  'sum(filter(x, mask))': 'sumif sumifs',
  'mean(filter(x, mask))': 'averageif averageifs',
  'coalesce(x, 0) to fill the gaps, or `not coalesce(eq(x, x), false)` for a mask of them':
    'isna isnull notna notnull ismissing',
  'sum(mask)': 'countif countifs',
  'sum(a * b)': 'sumproduct',
  'min(max(x, low), high)': 'clip',
  'x.timezone = "Europe/Berlin"': 'tz_convert',
});

/** Reading one of these from a series gives null and no error, as for any property that was never set. */
export const FOREIGN_PROPERTIES: readonly string[] = [
  'length',
  'len',
  'shape',
  'index',
  'count',
  'mean',
  'sum',
  'std',
  'min',
  'max',
];

/** A hint for a function that has another name here. */
export function functionSynonym(name: string): Hint | undefined {
  const phrase = REWRITTEN.get(name.toLowerCase());
  return phrase === undefined ? suggest(name, RENAMED.get(name.toLowerCase())) : `Write ${phrase}.`;
}

/**
 * A hint for a member that a series, a list or a curve lacks. `takesData` says whether a function of some name takes
 * that value as its first argument.
 */
export function memberSynonym(name: string, takesData: (name: string) => boolean): string | undefined {
  const phrase = REWRITTEN.get(name.toLowerCase());
  if (phrase !== undefined) return `Write ${phrase}.`;
  const ours = [name, RENAMED.get(name.toLowerCase()) ?? name].find(takesData);
  return ours && `It is a function here: write ${ours}(x), with any other arguments after x.`;
}
