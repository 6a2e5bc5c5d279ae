import {
  changes,
  cumulate,
  derivedAttributes,
  DISTRIBUTIONS,
  fill,
  FILL_METHODS,
  levelAttributes,
  merge,
  OBSERVED_SETTINGS,
  scale,
  shift,
  unitlessAttributes,
  type Calendar,
  type Cumulation,
  type Distribution,
  type FillMethod,
  type Observed,
  type Series,
} from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type SignatureFacts,
} from '../../declarations/declaration.js';
import {
  calendar,
  count,
  listOf,
  number,
  ofKind,
  oneOf,
  orNull,
  series,
  whole,
  withExtensions,
} from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { MIXED_MEASURES } from '../../traps/mixed-measures.js';
import { NEGATIVE_BASE } from '../../traps/negative-base.js';
import { SCALED_POWER, SUMMED_POWER } from '../../traps/power-for-energy.js';
import { UNEQUAL_PERIODS } from '../../traps/unequal-periods.js';
import { ListValue } from '../../values/list.js';
import { SeriesValue } from '../../values/series.js';
import { FILL_SYNONYMS, OBSERVED_SYNONYMS } from '../synonyms.js';
import { TIME_SERIES } from './series-construction.js';

export const observed = withExtensions(oneOf(OBSERVED_SETTINGS, 'an observed setting', OBSERVED_SYNONYMS), [
  'weighted',
  'median',
  'count',
]);
export const distribution = withExtensions(oneOf(DISTRIBUTIONS, 'a distribution'), ['weighted']);
const fillMethod = oneOf(FILL_METHODS, 'a fill method', FILL_SYNONYMS);
/** Unlike `series`, this type passes the custom properties too, for a function whose result keeps them. */
const seriesWithProperties = ofKind('TimeSeries');

const daily = (values: string): string => `TimeSeries("2024-01-01", "DAILY", ${values})`;

function scaleSeries(
  input: Series,
  to: Calendar,
  { settings }: Context,
  as?: Observed,
  spread?: Distribution,
): SeriesValue {
  return new SeriesValue(
    scale(input, to, {
      observed: as ?? settings.observed ?? input.attributes.observed ?? 'end',
      distribution: spread ?? settings.distribution,
      missing: settings.missing,
    }),
  );
}

const CUMULATED = series('data', 'The series to run along.');
const NEW_CALENDAR = calendar('calendar', 'The calendar of the result.');

function cumulative(name: string, kind: Cumulation, noun: string, output: string): FunctionDeclaration {
  const traps = kind === 'sum' ? [SUMMED_POWER] : [];
  const accumulate = (input: Series, { settings }: Context): Series =>
    input.withNumbers(cumulate(input.numbers(), kind, settings.missing), levelAttributes(input.attributes));
  return {
    name,
    summary: `At each value, the ${noun} of all the values so far. With a calendar, the running ${noun} at the end of each of its periods.`,
    example: [`print ${name}([4, 2, 6])`, `[\n${output.replaceAll(' ', '\n')}\n]`],
    signatures: [
      signature([CUMULATED], 'TimeSeries', (input, call) => new SeriesValue(accumulate(input, call)), { traps }),
      signature([listOf(orNull(number))('data', 'The numbers, in order.')], 'List<Number>', (values, { settings }) =>
        ListValue.of([
          ...cumulate(
            Float64Array.from(values, (value) => value ?? NaN),
            kind,
            settings.missing,
          ),
        ]),
      ),
      signature(
        [CUMULATED, NEW_CALENDAR],
        'TimeSeries',
        (input, to, call) => scaleSeries(accumulate(input, call), to, call, 'end', 'constant'),
        { result: { is: 'series', calendar: NEW_CALENDAR, labels: CUMULATED }, traps },
      ),
    ],
  };
}

const fillSeries = (input: SeriesValue, method: FillMethod, limit?: number): SeriesValue =>
  input.withSeries(fill(input.series, method, limit));
const fillEach = (inputs: SeriesValue[], method: FillMethod, limit?: number): ListValue =>
  ListValue.of(inputs.map((input) => fillSeries(input, method, limit)));

const overlaySeries = (base: SeriesValue, other: SeriesValue): SeriesValue =>
  base.withSeries(merge(base.series, other.series, 'base'));

const TO_SCALE = series('series', 'The series to move.');
const OBSERVED = observed('observed', 'How values are gathered into a longer period.');
const METHOD = fillMethod('method', 'How each gap gets its value.');
const OF_NUMBERS = series('series', 'A series of numbers.');
const BASE = seriesWithProperties('base', 'The series whose values win.');
const OTHER = seriesWithProperties('other', 'The series that fills its gaps.');

const ON_NEW_CALENDAR = { is: 'series', calendar: NEW_CALENDAR, labels: TO_SCALE } as const;
const SCALED: SignatureFacts = { result: ON_NEW_CALENDAR, traps: [UNEQUAL_PERIODS, SCALED_POWER] };
const SCALED_AS_TOLD: SignatureFacts = {
  ...SCALED,
  result: { ...ON_NEW_CALENDAR, observed: OBSERVED, dropsUnits: (valueOf) => valueOf(OBSERVED) === 'count' },
};
const GAPPED = seriesWithProperties('series', 'A series with gaps.');
const ALL_GAPPED = listOf(seriesWithProperties)('series', 'Several series with gaps.');
const LIMIT = count('limit', 'The most observations that a gap may have. A longer gap is left whole.');

export const SERIES: FunctionGroup = {
  title: 'Time series',
  functions: [
    TIME_SERIES,
    {
      name: 'scale',
      summary:
        'Moves a series to another calendar. `observed` says how values are gathered into longer periods, and ' +
        '`distribution` how they are spread over shorter ones.',
      example: ['print scale(TimeSeries("2024-02-01", "MONTHLY", 58), "DAILY", "summed")[0]', '2024-02-01\t2.0'],
      signatures: [
        signature([TO_SCALE, NEW_CALENDAR], 'TimeSeries', (input, to, call) => scaleSeries(input, to, call), SCALED),
        signature(
          [TO_SCALE, NEW_CALENDAR, OBSERVED],
          'TimeSeries',
          (input, to, as, call) => scaleSeries(input, to, call, as),
          SCALED_AS_TOLD,
        ),
        signature(
          [
            TO_SCALE,
            NEW_CALENDAR,
            OBSERVED,
            distribution('distribution', 'How a value is spread over shorter periods.'),
          ],
          'TimeSeries',
          (input, to, as, spread, call) => scaleSeries(input, to, call, as, spread),
          SCALED_AS_TOLD,
        ),
      ],
    },
    {
      name: 'fill',
      summary:
        'Fills gaps from the value before, the value after or the line between them, and marks them `Filled`. ' +
        '`remove` drops them, which makes the series sparse. Unlike in pandas, a gap that is longer than `limit` is not filled in part.',
      example: [`print fill(${daily('[1, null, 4]')}, "linear")[1].value`, '2.500000'],
      signatures: [
        signature([GAPPED, METHOD], 'TimeSeries', (input, method) => fillSeries(input, method)),
        signature([GAPPED, METHOD, LIMIT], 'TimeSeries', fillSeries, { isExtension: true }),
        signature([ALL_GAPPED, METHOD], 'List<TimeSeries>', (inputs, method) => fillEach(inputs, method)),
        signature([ALL_GAPPED, METHOD, LIMIT], 'List<TimeSeries>', fillEach, { isExtension: true }),
      ],
    },
    {
      name: 'shift',
      summary: 'Moves every observation so many points of the calendar later, or earlier if negative.',
      example: ['print shift(TimeSeries("2024-01-05", "BUSINESS", 7), 1).start', '2024-01-08'],
      signatures: [
        signature(
          [series('series', 'The series to shift.'), whole('observations', 'The number of points to move by.')],
          'TimeSeries',
          (input, by) => new SeriesValue(shift(input, by)),
        ),
      ],
    },
    {
      name: 'diff',
      summary: 'The change from the observation before. It is missing for the first, and beside a gap.',
      example: [`print diff(${daily('[10, 7]')}).observations`, '[\nNaN\n-3\n]'],
      signatures: [
        signature(
          [OF_NUMBERS],
          'TimeSeries',
          (input) =>
            new SeriesValue(
              input.withNumbers(changes(input.numbers(), 'difference'), derivedAttributes(input.attributes)),
            ),
        ),
      ],
    },
    {
      name: 'pct',
      summary:
        'The change from the observation before, in percent of it. It is missing for the first, and beside a gap.',
      example: [`print pct(${daily('[40, 50]')})[1].value`, '25'],
      signatures: [
        signature(
          [OF_NUMBERS],
          'TimeSeries',
          (input) =>
            new SeriesValue(
              input.withNumbers(changes(input.numbers(), 'percent'), unitlessAttributes(input.attributes)),
            ),
          { traps: [NEGATIVE_BASE] },
        ),
      ],
    },
    {
      name: 'overlay',
      summary: '`base`, with the values of `other` wherever it has none of its own.',
      example: [`print overlay(${daily('[1, null]')}, ${daily('[7, 8, 9]')}).observations`, '[\n1\n8\n9\n]'],
      signatures: [signature([BASE, OTHER], 'TimeSeries', overlaySeries, { traps: [MIXED_MEASURES] })],
    },
    {
      name: 'sequence',
      summary: 'The same as `overlay`. Given a list, it takes each value from the first series that has one.',
      example: [`print sequence([${daily('1')}, ${daily('[7, 8]')}]).observations`, '[\n1\n8\n]'],
      signatures: [
        signature([BASE, OTHER], 'TimeSeries', overlaySeries, { traps: [MIXED_MEASURES] }),
        signature(
          [listOf(seriesWithProperties)('series', 'The series, from the most trusted to the least.')],
          'TimeSeries',
          (inputs) => {
            if (inputs.length === 0) throw problem('badValue', 'The list is empty', 'Give at least one series.');
            return inputs.reduce(overlaySeries);
          },
        ),
      ],
    },
    cumulative('csum', 'sum', 'sum', '4 6 12'),
    cumulative('cave', 'mean', 'mean', '4 3 4'),
    cumulative('cmin', 'min', 'lowest', '4 2 2'),
    cumulative('cmax', 'max', 'highest', '4 4 6'),
    {
      name: 'missing',
      summary: 'The series with the check `missing` added, so that its gaps have the quality `Failed`.',
      example: [`print missing(${daily('[1, null]')})[1].status.quality`, 'FAILED'],
      signatures: [
        signature([seriesWithProperties('series', 'The series to check for gaps.')], 'TimeSeries', (input, call) => {
          const checked = input.clone();
          checked.series.addCheck(call.compileCheck('missing'));
          return checked;
        }),
      ],
    },
  ],
};
