import {
  CurveDate,
  dayOf,
  ExpiryCalendar,
  findExpiryCalendar,
  HolidayCalendar,
  type ArithmeticOperator,
} from '@odsl/model';
import { asDays, asHours, asMonths, bootstrapped, shaped, strips } from '../../curves/building.js';
import { curveSeries, flat, normalised, offPeak, timeSpreads } from '../../curves/derived.js';
import { byPriority, extended, interpolated, INTERPOLATIONS } from '../../curves/filling.js';
import type { Call } from '../../declarations/context.js';
import {
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type Signature,
} from '../../declarations/declaration.js';
import {
  boolean,
  defineType,
  givenDate,
  holidays,
  listOf,
  number,
  ofKind,
  oneOf,
  regularCalendar,
  scalar,
  text,
  whole,
  wholeFrom,
  zone,
} from '../../declarations/parameters.js';
import { calculate } from '../../operators/arithmetic.js';
import { notYet } from '../../problems.js';
import { ContractList, CurveValue } from '../../values/curve.js';
import { BASE_INPUT } from '../../values/definition.js';
import { kindOf } from '../../values/value.js';
import { ONDATE } from './curves.js';

const curve = ofKind('Curve');
const contract = ofKind('Contract')('contract', 'The contract to split.');
const ondate = ofKind('CurveDate')('ondate', 'The date of the new curve.');
const operand = defineType(
  'Number, Curve or TimeSeries',
  (value) => number.accepts(value) || ['Curve', 'TimeSeries'].includes(kindOf(value)),
  (value) => value,
);
const QUOTES = `${ONDATE}quotes = Curve(ondate).add("2025M01", 45).add("2025Q01", 42)\n`;
const GAPPED = `${ONDATE}quotes = Curve(ondate).add("M01", 40).add("M03", 44)\n`;

function operatorFunction(
  name: string,
  operator: ArithmeticOperator,
  summary: string,
  result: string,
): FunctionDeclaration {
  return {
    name,
    summary,
    example: [`${GAPPED}print ${name}(quotes, 2)["M01"].value`, result],
    signatures: [
      signature(
        [
          curve('curve', 'The curve whose values are changed.'),
          operand(
            'amount',
            "A number, a curve of the same deliveries, or a series, whose value on the curve's date is used.",
          ),
        ],
        'Curve',
        (input, amount, { settings }) => calculate(operator, input, amount, settings.rounding),
      ),
    ],
  };
}

const QUOTED = curve('curve', 'A curve of quoted months, quarters, seasons and years.');
const SECOND_SOURCE = curve('other', 'A curve for the deliveries that `curve` lacks.');

const BOOTSTRAP: readonly Signature[] = [
  signature([QUOTED], 'Curve', bootstrapped),
  signature([QUOTED, SECOND_SOURCE], 'Curve', (a, b) => bootstrapped(byPriority([a, b]))),
  signature(
    [QUOTED, SECOND_SOURCE, curve('third', 'A curve for the deliveries that both `curve` and `other` lack.')],
    'Curve',
    (a, b, c) => bootstrapped(byPriority([a, b, c])),
  ),
];

/**
 * The curve date to use when none is given: the date being built in a smart curve's expression, and otherwise today.
 */
function defaultCurveDate(call: Call): CurveDate {
  const base = call.variable(BASE_INPUT);
  return base instanceof CurveValue
    ? base.ondate
    : new CurveDate(dayOf(call.host.now()), findExpiryCalendar('#REOMB') as ExpiryCalendar);
}

const WITH_GAPS = curve('curve', 'A curve that lacks some periods.');
const MONTHS = wholeFrom(0, 1200)('months', 'The number of months, from `M01` on.');
const VALUE = number('value', 'The value of every month.');
const DELIVERIES = regularCalendar('calendar', 'The calendar whose points are the deliveries.');
const VALUES = listOf(scalar)('values', 'The value of each delivery, in order.');

export const CURVE_BUILDING: FunctionGroup = {
  title: 'Building curves',
  functions: [
    {
      name: 'bootstrapCurve',
      summary: 'A curve of months with no arbitrage against the quarters, seasons and years of one to three curves.',
      example: [`${QUOTES}print bootstrapCurve(quotes)["2025M02"].value`, '40.423729'],
      signatures: BOOTSTRAP,
    },
    {
      name: 'bootstrap',
      summary: 'The same as `bootstrapCurve`.',
      example: [`${QUOTES}print bootstrap(quotes).size`, '3'],
      signatures: BOOTSTRAP,
    },
    {
      name: 'shape',
      summary:
        'Gives each flat run of months the differences that those months have a year before, and keeps its mean.',
      example: [`${QUOTES}print shape(bootstrapCurve(quotes.add("2026Q01", 32)))["2026M01"].value`, '35'],
      signatures: [signature([curve('curve', 'A curve of months, as `bootstrapCurve` gives.')], 'Curve', shaped)],
    },
    {
      name: 'bootstrapAndShape',
      summary: 'Bootstraps a curve into months and then shapes them, as `shape(bootstrapCurve(curve))` does.',
      example: [`${QUOTES}print bootstrapAndShape(quotes.add("2026Q01", 32))["2026M01"].value`, '35'],
      signatures: [signature([QUOTED], 'Curve', (input) => shaped(bootstrapped(input)))],
    },
    {
      name: 'asStrips',
      summary: 'The calendar years that a curve covers in full, each the weighted mean of its bootstrapped months.',
      example: [`${ONDATE}print asStrips(Curve(ondate).add("2025HY01", 0).add("2025HY02", 365)).contracts`, 'Y01: 184'],
      signatures: [signature([QUOTED], 'Curve', strips)],
    },
    {
      name: 'asMonths',
      summary: 'The months of a contract, each at its value.',
      example: [`${ONDATE}print asMonths(Contract(ondate, "Q01", 42))`, 'M03: 42\nM04: 42\nM05: 42'],
      signatures: [signature([contract], 'Contracts', (each) => new ContractList(asMonths(each)))],
    },
    {
      name: 'asDays',
      summary: 'The days on which a contract delivers, each at its value.',
      example: [`${ONDATE}print asDays(Contract(ondate, "2025M02", 42)).size`, '28'],
      signatures: [signature([contract], 'Contracts', (each) => new ContractList(asDays(each)))],
    },
    {
      name: 'asHours',
      summary:
        'The hours in which a contract delivers, each at its value, in a given time zone or in that of its curve date.',
      example: [`${ONDATE}print asHours(Contract(ondate, "2025D0330", 42), "Europe/Paris").size`, '23'],
      signatures: [
        signature([contract], 'Contracts', (each) => new ContractList(asHours(each))),
        signature(
          [contract, zone('timezone', 'The time zone whose hours are counted.')],
          'Contracts',
          (each, clock) => new ContractList(asHours(each, clock)),
        ),
      ],
    },
    {
      name: 'interpolate',
      summary: 'Fills the periods that are absent between two of one kind. `cubic` is the natural spline.',
      example: [`${GAPPED}print interpolate(quotes, "LINEAR")["M02"].value`, '42'],
      signatures: [
        signature(
          [
            WITH_GAPS,
            oneOf(INTERPOLATIONS, 'a way to interpolate')('method', 'How the absent periods get their values.'),
          ],
          'Curve',
          interpolated,
        ),
      ],
    },
    {
      name: 'forwardFillCurve',
      summary: 'Fills the periods that are absent from a curve, each with the value of the period before.',
      example: [`${GAPPED}print forwardFillCurve(quotes)["M02"].value`, '40'],
      signatures: [signature([WITH_GAPS], 'Curve', (input) => interpolated(input, 'forward'))],
    },
    {
      name: 'extendCurve',
      summary: 'Repeats the last period and its value for so many years more.',
      example: [`${GAPPED}print extendCurve(quotes, 1)["M15"].value`, '44'],
      signatures: [
        signature(
          [curve('curve', 'The curve to extend.'), wholeFrom(0, 100)('years', 'The number of years to add.')],
          'Curve',
          extended,
        ),
      ],
    },
    {
      name: 'combine',
      summary:
        "The contracts of two curves, on the first one's date. For a delivery that both have, `replace` takes the other's.",
      example: [`${GAPPED}print combine(quotes, flatCurve(ondate, 2, 1), false).contracts`, 'M01: 40\nM02: 1\nM03: 44'],
      signatures: [
        signature(
          [
            curve('base', 'The curve whose date and labels the result has.'),
            curve('other', 'The curve whose contracts are added.'),
            boolean('replace', 'Whether `other` wins where both have a delivery.'),
          ],
          'Curve',
          (base, other, replaces) => byPriority(replaces ? [other, base] : [base, other], base),
        ),
      ],
    },
    {
      name: 'priority',
      summary: 'For each delivery, the contract of the first of some curves that has a value for it.',
      example: [`${GAPPED}print priority([flatCurve(ondate, 1, 7), quotes]).contracts`, 'M01: 7\nM03: 44'],
      signatures: [
        signature([listOf(curve)('curves', 'The curves, from the most trusted to the least.')], 'Curve', (curves) =>
          byPriority(curves),
        ),
      ],
    },
    {
      name: 'normaliseCurve',
      summary: 'Divides each value of a curve by the plain mean of them all.',
      example: [`${GAPPED}print normaliseCurve(quotes)["M03"].value`, '1.047619'],
      signatures: [signature([curve('curve', 'The curve to normalise.')], 'Curve', normalised)],
    },
    {
      name: 'flatCurve',
      summary:
        'A curve of a number of months, all at one value. Its date defaults to that of `BASE`, or else to today with `#REOMB`.',
      example: [`${ONDATE}print flatCurve(ondate, 2, 25).contracts`, 'M01: 25\nM02: 25'],
      signatures: [
        signature([MONTHS, VALUE], 'Curve', (months, value, call) => flat(defaultCurveDate(call), months, value), {
          impure: true,
        }),
        signature([ondate, MONTHS, VALUE], 'Curve', flat),
      ],
    },
    {
      name: 'offPeak',
      summary:
        'The off-peak prices that base and peak prices imply, given that the base price is the mean over all hours.',
      example: [
        `${ONDATE}base = Curve(ondate).add("M01", 50)\nday = IntradayCalendar(12h, null, [0])\nnight = IntradayCalendar(12h, null, [12])\nprint offPeak(base, base + 10, day, night).contracts`,
        'M01: 40',
      ],
      signatures: [
        signature(
          [
            curve('base', 'The prices for all hours.'),
            curve('peak', 'The prices for the peak hours.'),
            regularCalendar('peakHours', 'The calendar of the peak hours.'),
            regularCalendar('offPeakHours', 'The calendar of the other hours.'),
          ],
          'Curve',
          offPeak,
        ),
      ],
    },
    {
      name: 'timespread',
      summary: 'Each bootstrapped month less the one before it, as spreads.',
      example: [`${GAPPED}print timespread(quotes).contracts`, 'M01-M03: 4'],
      signatures: [signature([QUOTED], 'Curve', timeSpreads)],
    },
    operatorFunction('addPremium', '+', '`curve + amount`.', '42'),
    operatorFunction('discount', '-', '`curve - amount`.', '38'),
    operatorFunction('multiplyByFactor', '*', '`curve * amount`.', '80'),
    operatorFunction('divideByFactor', '/', '`curve / amount`.', '20'),
    {
      name: 'CurveSeries',
      summary:
        "A curve with a contract for each point of a calendar: from a start, or from the first point after the curve's date.",
      example: [`${ONDATE}print CurveSeries("MONTHLY", ondate, [40, 41]).contracts`, 'M01: 40\nM02: 41'],
      signatures: [
        signature([DELIVERIES, ondate], 'Curve', (calendar, on) => curveSeries(calendar, on, undefined, [])),
        signature([DELIVERIES, ondate, VALUES], 'Curve', (calendar, on, values) =>
          curveSeries(calendar, on, undefined, values),
        ),
        signature([DELIVERIES, ondate, givenDate('start', 'The first delivery.'), VALUES], 'Curve', curveSeries),
      ],
    },
    {
      name: 'FinancialExpiryCalendar',
      summary:
        'An expiry calendar that trades on the days on which three calendars are all open. The offset must be 0.',
      example: [
        'print CurveDate("2024-03-27", FinancialExpiryCalendar("GBPUSD", "#HENG", "BUSINESS", "BUSINESS", 0)).calendar.calendar.includes("2024-03-29")',
        'false',
      ],
      signatures: [
        signature(
          [
            text('code', 'Its short name.'),
            holidays('holiday', 'The holiday calendar of the market.'),
            holidays('cross', 'The holiday calendar of the cross currency.'),
            holidays('base', 'The holiday calendar of the base currency.'),
            whole('offset', 'Only 0 is supported.'),
          ],
          'ExpiryCalendar',
          (code, a, b, c, offset) => {
            if (offset !== 0)
              throw notYet(
                'A FinancialExpiryCalendar with an offset',
                "The vendor's manual does not say what it moves.",
              );
            return ExpiryCalendar.of(HolidayCalendar.combining([a, b, c])).labelled({
              code,
              name: code,
            });
          },
        ),
      ],
    },
  ],
};
